import type { RobotMirror } from "../../src/client/mirror.ts";
import { groundSpeed, type Pose, SENSED_PREFIX } from "../../src/model/scenario.ts";

const MOST_NAMED = 2;

/** As in "Ada, Ben and 1 more". The id of a sensed outline would tell nobody anything. */
export function namesOf(ids: readonly string[]): string {
  const names = [...new Set(ids.map((id) => (id.startsWith(SENSED_PREFIX) ? "something sensed" : id)))];
  const more = names.length - MOST_NAMED;
  return more > 0 ? `${names.slice(0, MOST_NAMED).join(", ")} and ${more} more` : names.join(" and ");
}

/** What holds back the robot's release, or else what its plan ends short of. */
export function waitingForOf({ waitingFor, plan }: Pick<RobotMirror, "waitingFor" | "plan">): readonly string[] {
  if (plan?.status !== "ok") return [];
  return waitingFor?.length ? waitingFor : (plan.waitingFor ?? []);
}

/** In m/s. A real robot at rest reports up to about this. */
const STANDING = 0.05;

export const isStanding = ({ pose }: Pick<RobotMirror, "pose">): boolean =>
  pose !== undefined && groundSpeed(pose) < STANDING;

/** When each of the robots that wait began to. It is the same map for as long as the same ones do. */
export function waitsAfter(before: ReadonlyMap<string, number>, waiting: readonly string[], time: number) {
  const isSame = waiting.length === before.size && waiting.every((id) => before.has(id));
  return isSame ? before : new Map(waiting.map((id) => [id, before.get(id) ?? time]));
}

/** Negative in reverse. A holonomic robot has no gears, so its speed is that over the ground. */
export const speedOf = (pose: Pose): number => (pose.sideSpeed === undefined ? pose.speed : groundSpeed(pose));
