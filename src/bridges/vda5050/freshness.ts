import type { ClientEvent } from "../../client/client.ts";
import type { Mirror } from "../../client/mirror.ts";
import { DEFAULT_ROBOT, type Message } from "../../model/message.ts";

const ABOUT_ONE_ROBOT: readonly Message["type"][] = [
  "pose",
  "waypoints.set",
  "waypoint.set",
  "waypoint.remove",
  "robot.set",
  "robot.remove",
];

/** Whether one robot's plan reflects the edits so far. `planned` says so too, but waits for the slowest of the fleet. */
export class Freshness {
  readonly #robotId: string;
  /** The revision of the last message that may concern the robot. A pose may have reached a waypoint of the plan. */
  #concerned = Infinity;
  /** The last revision that the planner has answered for it. */
  answered = -1;

  constructor(robotId: string) {
    this.#robotId = robotId;
  }

  hear(event: ClientEvent): void {
    if (event.type === "snapshot") [this.#concerned, this.answered] = [event.revision, -1];
    else if (event.type === "change" && this.#isConcernedBy(event.message)) this.#concerned = event.revision;
    else if (event.type === "planned" || ("robotId" in event && event.robotId === this.#robotId))
      this.answered = Math.max(this.answered, event.revision);
  }

  holds({ awaited }: Mirror): boolean {
    return awaited === undefined || this.answered >= this.#concerned;
  }

  #isConcernedBy({ type, robotId = DEFAULT_ROBOT }: Message): boolean {
    return robotId === this.#robotId || !ABOUT_ONE_ROBOT.includes(type);
  }
}
