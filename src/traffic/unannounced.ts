// Which plan a robot is taken to follow if its poses do not say. It is the one place where a clock ends a claim.
import { distance } from "../geometry/point.ts";
import { positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { type Whereabouts, wasReleased } from "./claim.ts";
import type { Member } from "./member.ts";
import { slicesOf } from "./slices.ts";

/**
 * In seconds. A robot that does not say which plan it follows is taken to have had a plan this long after its latency.
 * One that has yet to drive so may only be waiting for its first plan, and will say so when that comes.
 */
const UNACKNOWLEDGED = { driven: 1, standing: 30 };

export function presumedPlanOf(
  { claim, robot, planId, plannedAt, isUnannounced }: Member,
  now: number,
): number | undefined {
  const wait = isUnannounced || !wasReleased(claim) ? UNACKNOWLEDGED.driven : UNACKNOWLEDGED.standing;
  const isHad = (sentAt: number) => now - sentAt > robot.latency + wait;
  return isHad(plannedAt) ? planId : claim.grants.findLast(({ sentAt }) => isHad(sentAt))?.planId;
}

/** Whether a robot drives, and is further from the start of its newest plan than noise could put it. */
export function hasSetOff({ claim, robot }: Member, pose: Whereabouts): boolean {
  const grant = claim.grants.at(-1);
  if (!grant || Math.abs(pose.speed ?? 0) < REST_SPEED) return false;
  return distance(slicesOf(grant.path)[0].start, positionOf(pose)) > 2 * robot.margin;
}
