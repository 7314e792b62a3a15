// What the planner last said of each robot, for the clients that come later.
import { robotIdsOf } from "../client/mirror.ts";
import { type Planned, PROTOCOL_VERSION, type RobotSnapshot, type Snapshot } from "../client/protocol.ts";
import { missionOf } from "../model/apply.ts";
import { DEFAULT_ROBOT, type Message, type ProgressReply } from "../model/message.ts";
import type { PlanResult } from "../model/plan.ts";
import type { Ledger } from "./ledger.ts";
import type { DoneReport, PlanReport } from "./round.ts";

export class Standing {
  readonly #ledger: Ledger;
  readonly #robots = new Map<string, { json: string; progress?: ProgressReply }>();
  #replacedAt = 0;
  /** The revisions of the edits whose plans are not all made, and the time spent on them so far. */
  #unplanned: number[];
  #spent = 0;
  #planningTime = 0;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    this.#unplanned = [ledger.revision];
  }

  /** For a message that the ledger has just taken. */
  edited(message: Message): void {
    if (message.type === "pose") return;
    this.#unplanned.push(this.#ledger.revision);
    if (message.type === "robot.remove") this.#robots.delete(message.robotId ?? DEFAULT_ROBOT);
    if (message.type === "scenario.set") {
      this.#replacedAt = this.#ledger.revision;
      this.#robots.clear();
    }
  }

  /** Whether an answer is about a scenario that has since been replaced as a whole. */
  isObsolete({ revision }: { revision: number }): boolean {
    return revision < this.#replacedAt;
  }

  keepPlan({ robotId, json }: PlanReport): void {
    if (missionOf(this.#ledger.scenario, robotId)) this.#robots.set(robotId, { json });
  }

  keepProgress(progress: ProgressReply): void {
    const robot = this.#robots.get(progress.robotId);
    if (robot) robot.progress = progress;
  }

  /** Notes the end of a round. Gives the news if that was the last that an edit was waiting for. */
  settle({ revision, seconds, pending }: DoneReport): Planned | undefined {
    const [oldest] = this.#unplanned;
    if (oldest === undefined || oldest > revision) return undefined;
    this.#spent += seconds;
    if (pending) return undefined;
    this.#unplanned = this.#unplanned.filter((edit) => edit > revision);
    this.#planningTime = this.#spent;
    this.#spent = 0;
    return { type: "planned", revision, planningTime: this.#planningTime };
  }

  planOf(robotId: string): PlanResult | undefined {
    const robot = this.#robots.get(robotId);
    return robot && JSON.parse(robot.json);
  }

  progressOf(robotId: string): ProgressReply | undefined {
    return this.#robots.get(robotId)?.progress;
  }

  snapshot(): Omit<Snapshot, "simulation" | "maySteer"> {
    const { revision, scenario } = this.#ledger;
    return {
      type: "snapshot",
      protocol: PROTOCOL_VERSION,
      revision,
      scenario,
      robots: robotIdsOf(scenario).map((robotId) => this.#snapshotOf(robotId)),
      planning: this.#unplanned.length > 0,
      planningTime: this.#planningTime,
    };
  }

  #snapshotOf(robotId: string): RobotSnapshot {
    const seen = this.#ledger.sightings.get(robotId);
    const progress = this.progressOf(robotId);
    return {
      robotId,
      plan: this.planOf(robotId),
      ...(seen && { pose: seen.pose, poseAge: (performance.now() - seen.at) / 1000, simulated: seen.simulated }),
      progress: progress && { next: progress.next, distance: progress.distance, arrived: progress.arrived },
    };
  }
}
