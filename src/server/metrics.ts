// Figures for /metrics, in Prometheus's text format.
import { isFailure } from "../model/plan.ts";
import type { StoreUpdate } from "../stream/store.ts";
import { isHeldUp, NO_TRAFFIC } from "../traffic/coordinator.ts";

const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

type Sample = readonly [suffix: string, value: number];
type Family = readonly [name: string, help: string, samples: number | readonly Sample[]];

/** By the convention for names, a counter's ends in `_total`. */
function family([name, help, samples]: Family): string {
  const type = name.endsWith("_total") ? "counter" : typeof samples === "number" ? "gauge" : "histogram";
  const lines = typeof samples === "number" ? [` ${samples}`] : samples.map((sample) => sample.join(" "));
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.map((line) => `${name}${line}\n`).join("")}`;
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

  observeStep({ event, replies, state }: StoreUpdate): void {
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
    const waiting = members.all.filter(isHeldUp).length;
    const rounds: Sample[] = [
      ...BUCKETS.map((bound, index): Sample => [`_bucket{le="${bound}"}`, this.#within[index]]),
      ['_bucket{le="+Inf"}', this.#rounds],
      ["_sum", this.#seconds],
      ["_count", this.#rounds],
    ];
    const families: Family[] = [
      ["fairway_clients", "Clients connected.", now.clients],
      ["fairway_robots", "Robots in the scenario.", now.robots],
      ["fairway_backlog_messages", "Robots that wait for a plan job to end.", now.backlog],
      ["fairway_messages_total", "Messages, by outcome.", labelled("outcome", this.messages)],
      ["fairway_plans_total", "Plans, by status.", labelled("status", this.plans)],
      ["fairway_planning_seconds", "Time to make all the plans that an edit, or a burst of edits, calls for.", rounds],
      ["fairway_planner_faults_total", "Candidate paths refused for a fault of the planner's own.", this.ownFaults],
      ["fairway_robots_waiting", "Robots that stand waiting for another.", waiting],
      ["fairway_waits_total", "Times that a robot came to rest for another.", totals.waits],
      ["fairway_wait_seconds_total", "Time that robots stood waiting.", totals.seconds],
      ["fairway_deadlocks_total", "Deadlocks reported.", totals.deadlocks],
      ["fairway_clients_dropped_total", "Clients dropped as slow or silent.", this.clientsDropped],
      ["fairway_planners_replaced_total", "Workers that died or hung.", this.plannersReplaced],
      ["process_resident_memory_bytes", "Resident memory.", process.memoryUsage.rss()],
      ["process_cpu_seconds_total", "Processor time.", (user + system) / 1e6],
    ];
    return families.map(family).join("");
  }
}
