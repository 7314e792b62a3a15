// When each robot will be where, under the orders so far. Only progress depends on it.
import type { Robot } from "../model/robot.ts";
import { type Claim, regionsOf } from "./claim.ts";
import { grantOf, headwayOf, type Member, type Members, rankOf, slicesAhead, targetOf } from "./member.ts";
import type { Region } from "./region.ts";
import { type SweptPath, slicesOf } from "./slices.ts";

/** A robot as the others must reckon with it. */
export interface Occupant {
  readonly id: string;
  readonly robot: Robot;
  readonly rank: number;
  readonly claim: Claim;
  /** Absent if it stays where it is. */
  readonly trip?: Trip;
  /** The robots that keep it from its target. */
  readonly blockers: readonly string[];
}

/** Indices are of the path's slices. Those up to `to` are released, and it stays at `hold`, short of `target` or there. */
export interface Trip {
  readonly path: SweptPath;
  readonly from: number;
  readonly to: number;
  readonly hold: number;
  readonly target: number;
  /** The seconds from now until it enters each. */
  readonly enters: Float64Array;
  /** How many of the seconds until its hold it spends waiting for others. */
  readonly delay: number;
}

interface Run {
  readonly member: Member;
  readonly stall: number;
  readonly enters: Float64Array;
  /** The last slice that has a time, and the next order to look at. */
  reached: number;
  order: number;
  delay: number;
}

/** In seconds. Anything shorter may be the wait for a pose or a reply. */
const LEAST_STALL = 2;

/** A trip ends short of its booking where it waits for a robot that will never pass. */
export function forecast(members: Members, now: number): Occupant[] {
  const runs = new Map<string, Run>();
  for (const member of members.values()) {
    if (!member.booking) continue;
    const enters = new Float64Array(slicesAhead(member).length);
    runs.set(member.id, {
      member,
      stall: stallOf(member, now),
      enters,
      reached: grantOf(member).from,
      order: 0,
      delay: 0,
    });
  }
  for (let open = [...runs.values()], moved = true; moved; ) {
    moved = false;
    for (const run of open) moved = driveOn(run, runs) || moved;
    open = open.filter(({ reached, member }) => reached < (member.booking?.hold ?? 0));
  }
  return [...members.values()].map((member) => {
    const { id, robot, claim, booking } = member;
    const run = runs.get(id);
    return { id, robot, rank: rankOf(member, now), claim, trip: run && tripOf(run), blockers: booking?.blockers ?? [] };
  });
}

/** A robot that has not driven on when it could is taken to stand for as many seconds again. */
function stallOf(member: Member, now: number): number {
  const overdue = now - member.activeAt - (member.durations?.[grantOf(member).from] ?? 0);
  return overdue > LEAST_STALL ? overdue : 0;
}

function tripOf({ member, enters, reached, delay }: Run): Trip {
  const { path, from, to } = grantOf(member);
  return { path, from, to, hold: reached, target: targetOf(member), enters, delay };
}

/** Gives times to a robot's slices up to the first order that cannot be timed yet. Says whether there were any. */
function driveOn(run: Run, runs: ReadonlyMap<string, Run>): boolean {
  const { member, enters, reached: began } = run;
  const { booking, durations, robot } = member;
  if (!booking || !durations || began >= booking.hold) return false;
  const { from, to } = grantOf(member);
  const { orders, hold } = booking;
  let time = enters[began];
  for (let slice = began + 1; slice <= hold; slice++) {
    time += slice === from + 1 ? timeToLeave(member) + run.stall : durations[slice - 1];
    const unhindered = time;
    let next = run.order;
    for (; next < orders.length && orders[next].slice <= slice; next++) {
      const { robotId, past, slice: at } = orders[next];
      const other = runs.get(robotId);
      if (!other || at <= to || grantOf(other.member).from > past) continue;
      if (other.reached <= past) return run.reached > began;
      time = Math.max(time, other.enters[past + 1] + headwayOf(robot));
    }
    enters[slice] = time;
    run.reached = slice;
    run.order = next;
    if (time > unhindered) run.delay += time - unhindered;
  }
  return true;
}

/** The seconds in the present slice, with what the robot loses by being slower there than its plan. */
export function timeToLeave(member: Pick<Member, "claim" | "robot" | "durations">): number {
  const { claim, robot, durations = [] } = member;
  const { path, from } = claim.grants[claim.grants.length - 1];
  if (from === 0 || !durations[from]) return 0;
  const slices = slicesOf(path);
  const planned = (slices[from].distance - slices[from - 1].distance) / durations[from];
  const lacking = Math.max(0, planned - Math.abs(claim.place.speed ?? 0));
  return durations[from] / 2 + (lacking && lacking ** 2 / (2 * robot.maxAcceleration * planned));
}

/** The floor that a robot is taken to keep for good. */
export const restingPlaceOf = ({ claim, trip }: Occupant): Region[] =>
  trip ? [slicesOf(trip.path)[trip.hold]] : regionsOf(claim);

/** The floor that a robot has yet to cross, or stands on. */
export const floorAheadOf = ({ claim, trip }: Occupant): readonly Region[] =>
  trip ? slicesOf(trip.path).slice(trip.from, trip.target + 1) : regionsOf(claim);
