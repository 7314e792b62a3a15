// What a replay tells.

import type { Message } from "../model/message.ts";
import type { Plan, PlanError } from "../model/plan.ts";
import type { Remedy } from "../replan/repair/path-repair.ts";
import type { Collision } from "./collision-monitor.ts";
import type { WaitRecord } from "./waits.ts";

/** One plan of a replay, in short. */
export type PlanEntry = {
  readonly time: number;
  readonly robotId: string;
  /** The type of the message that called for it. */
  readonly cause: Message["type"] | "start";
} & (
  | (Pick<Plan, "status" | "length" | "duration" | "clearance"> & { readonly remedy?: Remedy })
  | { readonly status: "failed"; readonly error: PlanError }
);

export interface Figures {
  /** At the last waypoint, or once round a closed path. */
  readonly arrived: boolean;
  /** Seconds until it arrived, or else until the replay ended. */
  readonly time: number;
  /** Plans after the first. */
  readonly replans: number;
  /** The least gap between the body as it really drove and anything solid or another robot. Null where there was nothing. */
  readonly leastGap: number | null;
  /** The furthest that the robot was from the path it followed. Null in a recording. */
  readonly trackingError: number | null;
  /** Seconds at rest while something held it back. */
  readonly waited: number;
  /** How often it drove within 0.2 m of a moving obstacle. */
  readonly nearMisses: number;
  /** How often one ran into it while it stood still. */
  readonly touchedAtRest: number;
}

export interface RobotReport extends Figures {
  readonly robotId: string;
  /** False in a recording that has no pose of the robot. Only its plans are judged then. */
  readonly driven: boolean;
  /** Metres driven. */
  readonly distance: number;
  readonly waits: readonly WaitRecord[];
  readonly collision?: Collision;
  /** Why its last plan failed, if it did. */
  readonly error?: PlanError;
  /** Why it did not arrive, in words. */
  readonly reason?: string;
}

/** The figures are those of all robots together: the sum of their counts and waits, and otherwise the worst. */
export interface ReplayReport extends Figures {
  /** `ok` if nothing was hit and every robot arrived. */
  readonly status: "ok" | "collided" | "stranded";
  readonly robots: readonly RobotReport[];
  /** The first `MOST_PLANS_LISTED` plans, and how many more there were. */
  readonly plans: readonly PlanEntry[];
  readonly plansNotListed: number;
}

/** A recording may be of any length, and its report must fit in memory. */
export const MOST_PLANS_LISTED = 10_000;

export function summaryOf(robots: readonly RobotReport[]): Figures & Pick<ReplayReport, "status"> {
  const worst = (pick: (...values: number[]) => number, key: "leastGap" | "trackingError") => {
    const values = robots.flatMap((robot) => robot[key] ?? []);
    return values.length > 0 ? pick(...values) : null;
  };
  const sum = (key: "replans" | "waited" | "nearMisses" | "touchedAtRest") =>
    robots.reduce((total, robot) => total + robot[key], 0);
  const stranded = robots.some(({ driven, arrived, error }) => (driven ? !arrived : error));
  return {
    status: robots.some(({ collision }) => collision) ? "collided" : stranded ? "stranded" : "ok",
    arrived: robots.every(({ arrived }) => arrived),
    time: Math.max(0, ...robots.map(({ time }) => time)),
    replans: sum("replans"),
    leastGap: worst(Math.min, "leastGap"),
    trackingError: worst(Math.max, "trackingError"),
    waited: sum("waited"),
    nearMisses: sum("nearMisses"),
    touchedAtRest: sum("touchedAtRest"),
  };
}
