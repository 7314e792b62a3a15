// What the planner last said of each robot, for the clients that come later.
import { robotIdsOf } from "../client/mirror.ts";
import { PROTOCOL_VERSION, type RobotSnapshot, type Snapshot } from "../client/protocol.ts";
import { missionOf } from "../scenario/apply.ts";
import { DEFAULT_ROBOT, type Message, type ProgressReply } from "../scenario/message.ts";
import type { PlanResult } from "../scenario/plan.ts";
import type { Ledger } from "./ledger.ts";
import type { PlanReport } from "./round.ts";

export class Standing {
  readonly #ledger: Ledger;
  readonly #robots = new Map<string, { json: string; progress?: ProgressReply }>();
  #replacedAt = 0;
  #editedAt: number;
  #plannedAt = -1;
  #planningTime = 0;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    this.#editedAt = ledger.revision;
  }

  /** For a message that the ledger has just taken. */
  edited(message: Message): void {
    if (message.type === "pose") return;
    this.#editedAt = this.#ledger.revision;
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

  /** Notes the end of a round, and says whether clients were waiting for it. */
  settle(revision: number, planningTime: number): boolean {
    const awaited = this.#plannedAt < this.#editedAt;
    this.#plannedAt = revision;
    if (awaited) this.#planningTime = planningTime;
    return awaited;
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
      planning: this.#plannedAt < this.#editedAt,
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
