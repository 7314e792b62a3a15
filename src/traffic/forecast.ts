// When each robot will be where, under the orders so far. Only progress depends on it.
import { memoized } from "../geometry/memo.ts";
import type { Robot } from "../model/robot.ts";
import { type Claim, regionsOf } from "./claim.ts";
import { grantOf, headwayOf, type Member, type Precedence, rankOf, targetOf } from "./member.ts";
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

/** A robot's way through its booking, as far as it has been timed. */
interface Run {
  readonly member: Member;
  readonly from: number;
  readonly to: number;
  readonly hold: number;
  /** The seconds until it leaves the slice that it is in. */
  readonly leaves: number;
  readonly enters: Float64Array;
  readonly orders: OrderTable;
  /** The runs of the robots that its orders name. */
  awaited: readonly (Run | undefined)[];
  /** The last slice that has a time, and the next order to look at. */
  reached: number;
  order: number;
  delay: number;
}

/** A booking's orders in flat lists, since a fleet has tens of thousands. `robots` are indices into `ids`. */
interface OrderTable {
  readonly ids: readonly string[];
  readonly slices: readonly number[];
  readonly robots: readonly number[];
  readonly pasts: readonly number[];
}

const tableOf = memoized((orders: readonly Precedence[]): OrderTable => {
  const ids = [...new Set(orders.map(({ robotId }) => robotId))];
  const robots = orders.map(({ robotId }) => ids.indexOf(robotId));
  return { ids, robots, slices: orders.map(({ slice }) => slice), pasts: orders.map(({ past }) => past) };
});

/** In seconds. Anything shorter may be the wait for a pose or a reply. */
const LEAST_STALL = 2;

/** A trip ends short of its booking where it waits for a robot that will never pass. */
export function forecast(members: readonly Member[], now: number): Occupant[] {
  const runs = runsOf(members, now);
  for (let open = [...runs.values()], moved = true; moved; open = open.filter(({ reached, hold }) => reached < hold)) {
    moved = false;
    for (const run of open) moved = driveOn(run) || moved;
  }
  return members.map((member) => {
    const { id, robot, claim, booking } = member;
    const run = runs.get(id);
    return { id, robot, rank: rankOf(member, now), claim, trip: run && tripOf(run), blockers: booking?.blockers ?? [] };
  });
}

function runsOf(members: readonly Member[], now: number): Map<string, Run> {
  const runs = new Map<string, Run>();
  // One buffer for all is far quicker to make, and to send to a worker.
  let times = new Float64Array(members.reduce((sum, { durations }) => sum + (durations?.length ?? 0), 0));
  for (const member of members) {
    const { id, booking, durations } = member;
    if (!booking || !durations) continue;
    const { from, to } = grantOf(member);
    const leaves = timeToLeave(member) + stallOf(member, now);
    const [enters, orders, { hold }] = [times.subarray(0, durations.length), tableOf(booking.orders), booking];
    runs.set(id, { member, from, to, hold, leaves, enters, orders, awaited: [], reached: from, order: 0, delay: 0 });
    times = times.subarray(durations.length);
  }
  for (const run of runs.values()) run.awaited = run.orders.ids.map((id) => runs.get(id));
  return runs;
}

/** A robot that has not driven on when it could is taken to stand for as many seconds again. */
function stallOf(member: Member, now: number): number {
  const overdue = now - member.activeAt - (member.durations?.[grantOf(member).from] ?? 0);
  return overdue > LEAST_STALL ? overdue : 0;
}

function tripOf({ member, from, to, enters, reached, delay }: Run): Trip {
  return { path: grantOf(member).path, from, to, hold: reached, target: targetOf(member), enters, delay };
}

/** Gives times to a robot's slices up to the first order that cannot be timed yet. Says whether there were any. */
function driveOn(run: Run): boolean {
  const { member, from, to, hold, enters, awaited, reached: began } = run;
  const { slices, robots, pasts } = run.orders;
  const [durations, headway] = [member.durations as Float64Array, headwayOf(member.robot)];
  let time = enters[began];
  for (let slice = began + 1; slice <= hold; slice++) {
    time += slice === from + 1 ? run.leaves : durations[slice - 1];
    const unhindered = time;
    let next = run.order;
    for (; next < slices.length && slices[next] <= slice; next++) {
      const other = awaited[robots[next]];
      const past = pasts[next];
      if (!other || slices[next] <= to || other.from > past) continue;
      if (other.reached <= past) return run.reached > began;
      time = Math.max(time, other.enters[past + 1] + headway);
    }
    enters[slice] = time;
    run.reached = slice;
    run.order = next;
    if (time > unhindered) run.delay += time - unhindered;
  }
  return run.reached > began;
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
