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
  /** The last message that may concern the robot, until it is answered. A pose may have reached a waypoint of the plan. */
  #unanswered?: number = Infinity;

  constructor(robotId: string) {
    this.#robotId = robotId;
  }

  hear(event: ClientEvent): void {
    if (event.type === "snapshot") this.#unanswered = event.revision;
    else if (event.type === "change" && this.#isConcernedBy(event.message)) this.#unanswered = event.revision;
    else if (event.type === "planned" || ("robotId" in event && event.robotId === this.#robotId)) {
      if (event.revision >= (this.#unanswered ?? 0)) this.#unanswered = undefined;
    }
  }

  holds({ awaited }: Mirror): boolean {
    return awaited === undefined || this.#unanswered === undefined;
  }

  #isConcernedBy({ type, robotId = DEFAULT_ROBOT }: Message): boolean {
    return robotId === this.#robotId || !ABOUT_ONE_ROBOT.includes(type);
  }
}
