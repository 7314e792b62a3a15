// Who makes way for a robot that is blocked and has no way round. One that is asked may ask those behind it in turn.

import { distance } from "../geometry/point.ts";
import { positionOf } from "../model/scenario.ts";
import type { World } from "../world/world.ts";
import type { Occupant } from "./forecast.ts";
import { grantOf, isBlocked, isListening, type Member, slicesAhead, targetOf } from "./member.ts";
import { refugesFor } from "./refuge.ts";
import { isWithin } from "./region.ts";
import type { Roster } from "./roster.ts";

export type DeadlockRemedy =
  | { readonly type: "ask"; readonly id: string; readonly to: readonly string[] }
  /** The robot was making way itself, and cannot. */
  | { readonly type: "give-up" }
  | { readonly type: "deadlock"; readonly robots: readonly string[] };

/** A robot that has twice found no way aside is not asked again for so many seconds. */
const REFUSALS = { final: 2, seconds: 4 };

/** A robot that has made way so often in so many seconds is going round in circles, and counts as unable to. */
export const MOST_ASKED = { count: 12, seconds: 180 };

/** In seconds. A robot that has only just come to wait may be on its way again before it could get aside. */
const SHORT_WAIT = 2;

/** Robots that move within so many metres may yet make room, so a deadlock waits for them, for up to so many seconds. */
const SETTLING = { metres: 15, seconds: 6 };

/** In metres of retreat: what it counts for that one more robot would have to make way. */
const ANOTHER_ROBOT = 20;

export function refusalsOf({ asked }: Member, asker: string, now: number): number {
  const recent = asked.filter(({ at }) => now - at < MOST_ASKED.seconds);
  if (recent.filter(({ refused }) => !refused).length >= MOST_ASKED.count) return REFUSALS.final;
  return recent.filter(({ by, at, refused }) => refused && by === asker && now - at < REFUSALS.seconds).length;
}

/** Undefined if the robot can only wait. */
export function resolve(
  blocked: Member,
  roster: Roster,
  occupants: readonly Occupant[],
  world: World,
  now: number,
): DeadlockRemedy | undefined {
  const blockersOf = ({ booking }: Member) => roster.among(booking?.blockers ?? []);
  const refuses = (member: Member, asker: Member) => refusalsOf(member, asker.id, now) >= REFUSALS.final;
  const blockers = blockersOf(blocked);
  const [first] = blockers;
  const askers = blocked.yielding?.to ?? [];
  if (!first) return undefined;
  if (blockers.some(({ id }) => askers.includes(id))) return { type: "give-up" };
  if (blockers.some((other) => isBusy(other, blocked))) return undefined;
  if (blocked.yielding) {
    const isStuck = !blockers.every((other) => canMove(other, blocked)) || refuses(first, blocked);
    return isStuck ? { type: "give-up" } : { type: "ask", id: first.id, to: [blocked.id, ...askers] };
  }
  if (!blockers.every((other) => canMove(other, blocked))) return undefined;

  const cycle = cycleThrough(blocked, (member) => blockersOf(member)[0]);
  if (!cycle) {
    const isQueue = blockersOf(first).some((other) => blockers.includes(other));
    const isEarly = isBlocked(first) && now - first.movedAt < SHORT_WAIT;
    return isQueue || isEarly || refuses(first, blocked) ? undefined : { type: "ask", id: first.id, to: [blocked.id] };
  }
  if (cycle.every((member, i) => refuses(cycle[(i + 1) % cycle.length], member))) {
    return isSettled(cycle, roster, now) ? { type: "deadlock", robots: cycle.map(({ id }) => id).sort() } : undefined;
  }
  const isMutual =
    cycle.length === 2 && blockersOf(first).every((other) => canMove(other, first) && !isBusy(other, first));
  const [best] = [[first, blocked], ...(isMutual ? [[blocked, first]] : [])]
    .filter(([member, asker]) => !refuses(member, asker))
    .map(([member, asker]) => {
      const others = occupants.filter(({ id }) => id !== member.id);
      const { x, y } = member.claim.place;
      const [refuge] = refugesFor(member.robot, [x, y], [asker.id], others, world);
      const cost = (refuge?.cost ?? Number.MAX_VALUE) + ANOTHER_ROBOT * blockersOf(asker).length;
      return { member, asker, refusals: refusalsOf(member, asker.id, now), cost };
    })
    .sort((a, b) => a.refusals - b.refusals || a.member.robot.priority - b.member.robot.priority || a.cost - b.cost);
  return best && { type: "ask", id: best.member.id, to: [best.asker.id] };
}

/** An idle robot can be moved only if it `makesWay`. One under way is left alone if it only gets to the asker's goal first. */
function canMove(member: Member, asker: Member): boolean {
  if (!isListening(member)) return false;
  if (!member.hasMission) return member.robot.makesWay;
  if (isBlocked(member) || member.yielding) return true;
  const goalOf = (each: Member) => slicesAhead(each)[targetOf(each)];
  const margins = member.robot.margin + asker.robot.margin;
  return member.booking !== undefined && !isWithin(goalOf(member), goalOf(asker), margins);
}

function isSettled(cycle: readonly Member[], roster: Roster, now: number): boolean {
  const here = positionOf(cycle[0].claim.place);
  const isMoving = (member: Member) => member.booking !== undefined && grantOf(member).from < member.booking.hold - 1;
  const near = roster.all.filter(({ claim }) => distance(here, positionOf(claim.place)) < SETTLING.metres);
  return !near.some(isMoving) || cycle.every(({ movedAt }) => now - movedAt > SETTLING.seconds);
}

/** Whether it is making way already, unless it has done all that it was to do for this robot. */
function isBusy(member: Member, asker: Member): boolean {
  const { yielding, booking } = member;
  if (!yielding) return false;
  if (yielding.to[0] !== asker.id || yielding.refuge === undefined) return true;
  return booking !== undefined && grantOf(member).from < yielding.refuge - 1;
}

/** The robots from this one back to it, each waiting for the next. */
export function cycleThrough(start: Member, next: (member: Member) => Member | undefined): Member[] | undefined {
  const cycle = [start];
  for (let member = next(start); member && member.id !== start.id; member = next(member)) {
    if (cycle.includes(member)) return undefined;
    cycle.push(member);
  }
  return next(cycle[cycle.length - 1])?.id === start.id ? cycle : undefined;
}
