// Gives one robot its place in the timetable, and reads the orders off it (Hönig et al., 2019).

import type { World } from "../world/world.ts";
import { forecast, type Occupant, timeToLeave } from "./forecast.ts";
import { type Booking, grantOf, type Member, type Precedence, rankOf, targetOf } from "./member.ts";
import type { Roster } from "./roster.ts";
import { type TimedArrival, type Timing, type Traveller, timingOf } from "./timetable.ts";
import { waitingPlace } from "./waiting-place.ts";

/** The forecast, with every booking cut back to what it allows. A robot that is cut back is due to be booked again. */
export function reconciled(roster: Roster, now: number): Occupant[] {
  const occupants = forecast(roster.all, now);
  for (const { id, trip } of occupants) {
    const booking = roster.get(id).booking;
    if (!trip || !booking || trip.hold >= booking.hold) continue;
    const orders = booking.orders.filter(({ slice }) => slice <= trip.hold);
    roster.change(id, { booking: { hold: trip.hold, orders, blockers: [] }, bookedAt: -Infinity });
  }
  return occupants;
}

/** `occupants` is the forecast with the robot's old orders in it, so that its old timing is still to be had. */
export function book(roster: Roster, id: string, occupants: readonly Occupant[], world: World, now: number): void {
  const member = roster.get(id);
  const traveller = travellerOf(member, now);
  const { to, target } = traveller;
  const others = occupants.filter((other) => other.id !== id);
  const timing = timingOf(traveller, others);
  const stay = timing.stays[target] ?? waitingPlace(traveller, timing, others, world);
  const { own, imposed } = ordersOf(id, stay ? openingsUpTo(stay) : [], traveller, timing);
  setOrdersOn(roster, id, imposed);
  const booking: Booking = { hold: stay?.slice ?? to, orders: own, blockers: timing.blockers.map((other) => other.id) };
  // With nowhere to stay it stays all the same. That cuts the others back, after which it may find a way.
  const isForced = !stay && member.bookedAt > -Infinity;
  roster.change(id, { booking, bookedAt: isForced ? -Infinity : now });
}

export function travellerOf(member: Member, now: number): Traveller {
  const { robot, durations = new Float64Array() } = member;
  const { path, from, to } = grantOf(member);
  const target = Math.max(to, targetOf(member));
  return { path, from, to, target, robot, rank: rankOf(member, now), durations, timeToLeave: timeToLeave(member) };
}

/** Takes a robot out of the timetable. Its claim stays. */
export function unbook(roster: Roster, id: string): void {
  setOrdersOn(roster, id, new Map());
  roster.change(id, { booking: undefined, heldBy: [] });
}

/** For each slice on the way to an arrival, when the interval opens that the robot takes. */
function openingsUpTo(last: TimedArrival): number[] {
  const openings: number[] = [];
  for (let arrival: TimedArrival | undefined = last; arrival; arrival = arrival.before) {
    openings[arrival.slice] = arrival.interval.opens;
  }
  return openings;
}

function ordersOf(id: string, openings: readonly number[], { from, to }: Traveller, { conflicts }: Timing) {
  const own: Precedence[] = [];
  const imposed = new Map<string, Precedence[]>();
  for (let slice = from; slice <= Math.max(to, openings.length - 1); slice++) {
    for (const { other, first, last, end } of conflicts[slice]) {
      if (end <= openings[slice]) own.push({ slice, robotId: other.id, past: last });
      else {
        const orders = imposed.get(other.id) ?? [];
        orders.push({ slice: first, robotId: id, past: slice });
        imposed.set(other.id, orders);
      }
    }
  }
  return { own: essential(own), imposed };
}

/** In order, and without those that an earlier one implies. */
function essential(orders: Precedence[]): Precedence[] {
  const furthest = new Map<string, number>();
  return orders
    .sort((a, b) => a.slice - b.slice || b.past - a.past)
    .filter(({ robotId, past }) => past > (furthest.get(robotId) ?? -1) && furthest.set(robotId, past));
}

/** Replaces all the orders by which others wait for one robot. */
function setOrdersOn(roster: Roster, id: string, imposed: ReadonlyMap<string, Precedence[]>): void {
  for (const member of roster.all) {
    const { booking } = member;
    const added = imposed.get(member.id) ?? [];
    if (!booking || (added.length === 0 && !booking.orders.some(({ robotId }) => robotId === id))) continue;
    const { to } = grantOf(member);
    const kept = booking.orders.filter(({ robotId, slice }) => robotId !== id && slice > to);
    roster.change(member.id, { booking: { ...booking, orders: essential([...kept, ...added]) } });
  }
}
