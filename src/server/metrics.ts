// Figures for /metrics, in Prometheus's text format.
import { isFailure } from "../model/plan.ts";
import type { Step } from "../stream/store.ts";
import { isHeldUp, NO_TRAFFIC } from "../traffic/coordinator.ts";

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

type Sample = readonly [suffix: string, value: number];

function family(name: string, type: string, help: string, samples: readonly Sample[]): string {
  const lines = samples.map(([suffix, value]) => `${name}${suffix} ${value}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join("")}`;
}

const labelled = (label: string, counts: Record<string, number>): Sample[] =>
  Object.entries(counts).map(([value, count]) => [`{${label}="${value}"}`, count]);

export class Metrics {
  readonly messages = { accepted: 0, refused: 0 };
  readonly plans = { ok: 0, failed: 0 };
  clientsDropped = 0;
  plannersReplaced = 0;
  ownFaults = 0;
  readonly #within = BUCKETS.map(() => 0);
  #traffic = NO_TRAFFIC;
  #rounds = 0;
  #seconds = 0;

  observeStep({ event, replies, state }: Step): void {
    this.#traffic = state.traffic ?? NO_TRAFFIC;
    if (event.type === "result") this.ownFaults += event.result.faults?.length ?? 0;
    for (const reply of replies) {
      if (reply.type === "plan") this.plans[isFailure(reply.adopted.outcome) ? "failed" : "ok"]++;
    }
  }

  observePlanning(seconds: number): void {
    this.#rounds++;
    this.#seconds += seconds;
    for (const [index, bound] of BUCKETS.entries()) if (seconds <= bound) this.#within[index]++;
  }

  render(now: { clients: number; robots: number; backlog: number }): string {
    const { user, system } = process.cpuUsage();
    const { members, totals } = this.#traffic;
    const waiting = [...members.values()].filter(isHeldUp).length;
    return [
      family("fairway_clients", "gauge", "Clients connected.", [["", now.clients]]),
      family("fairway_robots", "gauge", "Robots in the scenario.", [["", now.robots]]),
      family("fairway_backlog_messages", "gauge", "Robots that wait for a plan job to end.", [["", now.backlog]]),
      family("fairway_messages_total", "counter", "Messages, by outcome.", labelled("outcome", this.messages)),
      family("fairway_plans_total", "counter", "Plans, by status.", labelled("status", this.plans)),
      family(
        "fairway_planning_seconds",
        "histogram",
        "Time to make all the plans that an edit, or a burst of edits, calls for.",
        [
          ...BUCKETS.map((bound, index): Sample => [`_bucket{le="${bound}"}`, this.#within[index]]),
          ['_bucket{le="+Inf"}', this.#rounds],
          ["_sum", this.#seconds],
          ["_count", this.#rounds],
        ],
      ),
      family("fairway_planner_faults_total", "counter", "Candidate paths refused for a fault of the planner's own.", [
        ["", this.ownFaults],
      ]),
      family("fairway_robots_waiting", "gauge", "Robots that stand waiting for another.", [["", waiting]]),
      family("fairway_waits_total", "counter", "Times that a robot came to rest for another.", [["", totals.waits]]),
      family("fairway_wait_seconds_total", "counter", "Time that robots stood waiting.", [["", totals.seconds]]),
      family("fairway_deadlocks_total", "counter", "Deadlocks reported.", [["", totals.deadlocks]]),
      family("fairway_clients_dropped_total", "counter", "Clients dropped as slow or silent.", [
        ["", this.clientsDropped],
      ]),
      family("fairway_planners_replaced_total", "counter", "Workers that died or hung.", [["", this.plannersReplaced]]),
      family("process_resident_memory_bytes", "gauge", "Resident memory.", [["", process.memoryUsage.rss()]]),
      family("process_cpu_seconds_total", "counter", "Processor time.", [["", (user + system) / 1e6]]),
    ].join("");
  }
}
