// Keeps the robots moving: books them, has second thoughts, and gets those that are blocked a way through.

import { positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { World } from "../world/world.ts";
import { book, reconciled, unbook } from "./booking.ts";
import { forecast } from "./forecast.ts";
import { shortOfJunction } from "./junction.ts";
import { cycleThrough, MOST_ASKED, resolve } from "./make-way.ts";
import {
  type Booking,
  grantOf,
  isBlocked,
  isListening,
  isWaiting,
  type Member,
  type Precedence,
  rankOf,
} from "./member.ts";
import type { Roster } from "./roster.ts";
import type { TrafficView } from "./view.ts";

/** The robots that should look for a better way, or must be answered anew. */
export type Demands = ReadonlyMap<string, "review" | "plan">;

/** In seconds: how often the timetable is looked over, a blocked robot is booked again, and it seeks a way round. */
const EVERY = { review: 0.25, booking: 1, wayRound: 5 };

/** A robot that is to wait so many seconds looks for a better order and a better way, with a pause between looks. */
const SECOND_THOUGHTS = { delay: 2, pause: 4 };

/** In seconds. Orders have no cycle, so robots that hold each other this long are not where the timetable has them. */
const LONGEST_STANDSTILL = 2;

/** In seconds. A robot that has made way and sees nobody get by stops waiting for that. */
const LONGEST_YIELD = 20;

/** In seconds. A robot that waits for less than this hardly stops. */
const LONG_WAIT = 3;

/** One event books no robot more often. */
const MOST_BOOKINGS = 4;

/**
 * A booking looks at the whole fleet, so booking a robot again costs a credit for each robot. Without that limit, a server
 * that is late would take robots for stalled, and be made later still by booking the others round them.
 */
const BOOKING_CREDIT = { perSecond: 2000, perEvent: 1, most: 6000 };

export interface Pace {
  /** In seconds: when the timetable was last looked over. */
  readonly reviewedAt: number;
  readonly credit: number;
}

export class Flow {
  readonly demands = new Map<string, "review" | "plan">();
  deadlocks = 0;
  readonly #roster: Roster;
  readonly #now: number;
  readonly #world: () => World;

  constructor(roster: Roster, now: number, world: () => World) {
    this.#roster = roster;
    this.#now = now;
    this.#world = world;
  }

  /** Books a robot's newest plan. The forecast has it as it was `before`, so that others still leave it room. */
  enter(id: string, before = this.#roster.get(id), changes: Partial<Member> = {}): void {
    const member = this.#roster.get(id);
    this.#roster.put(before);
    const occupants = reconciled(this.#roster, this.#now);
    this.#roster.put({ ...member, ...changes, bookedAt: this.#now });
    book(this.#roster, id, occupants, this.#world(), this.#now);
    reconciled(this.#roster, this.#now);
    this.leave(id);
    if (isBlocked(this.#roster.get(id))) this.#hurry(id);
  }

  /** The robot no longer stays where it was taken to, so those that it blocked may have a way. */
  leave(id: string): void {
    for (const member of this.#roster.all) if (member.booking?.blockers.includes(id)) this.#hurry(member.id);
  }

  /** Forgets what was tried for a robot and for those in a deadlock with it, because something has changed. */
  startAfresh(id: string): void {
    const { deadlock } = this.#roster.get(id);
    this.#roster.change(id, { asked: [], movedAt: this.#now, yielding: undefined });
    for (const other of (deadlock?.robots ?? []).filter((each) => this.#roster.find(each))) {
      this.#roster.change(other, { deadlock: undefined, asked: [] });
      this.demands.set(other, "plan");
    }
  }

  /** A job has sought the robot a way. If it was to make way and still has no refuge, it cannot. */
  afterSearch(id: string, view: TrafficView): void {
    const member = this.#roster.get(id);
    if (!view.yielding && this.#meetsUnseenPlan(member, view)) {
      this.#seek(member);
      return;
    }
    this.#noteSearch(member);
    if (view.yielding && member.yielding && member.yielding.refuge === undefined) this.#giveUp(member);
    else if (isBlocked(member)) this.#hurry(id);
  }

  /** The last slice to release to a robot that `order` holds: outside a junction, if it will stand for a while. */
  stopFor(member: Member, { slice, robotId, past }: Precedence): number {
    const [other, { path, to }] = [this.#roster.get(robotId), grantOf(member)];
    const seconds = other.durations?.subarray(grantOf(other).from, past + 1).reduce((a, b) => a + b, 0) ?? 0;
    if (seconds < LONG_WAIT && Math.abs(other.claim.place.speed ?? 0) >= REST_SPEED) return slice - 1;
    const short = shortOfJunction(path, slice - 1, this.#world());
    // The orders have no cycle only if each robot drives as far as they let it.
    const holderOf = (each: Member) => (each === member ? other : this.#roster.find(each.heldBy[0]));
    return short < to || cycleThrough(member, holderOf) ? slice - 1 : short;
  }

  settle({ reviewedAt, credit: saved }: Pace): Pace {
    const isDue = this.#now - reviewedAt >= EVERY.review;
    if (isDue) this.#review();
    const counts = new Map<string, number>();
    // What an event leaves over waits for the next review.
    const concerned = () => (isDue ? this.#roster.all : this.#roster.among(this.#roster.changed));
    const { perSecond, perEvent, most } = BOOKING_CREDIT;
    let credit = Math.min(most, saved + perEvent + (isDue ? perSecond * (this.#now - reviewedAt) : 0));
    while (credit > 0) {
      const member = this.#nextDue(concerned(), counts);
      if (!member) break;
      counts.set(member.id, (counts.get(member.id) ?? 0) + 1);
      credit -= this.#roster.all.length;
      this.#rebook(member);
    }
    for (const { id, yielding } of concerned()) if (yielding && yielding.refuge === undefined) this.#demandReview(id);
    return { reviewedAt: isDue ? this.#now : reviewedAt, credit };
  }

  /** Workers plan side by side, so a job may have known nothing of a plan that its own runs into. */
  #meetsUnseenPlan({ id, booking }: Member, { others }: TrafficView): boolean {
    const waitsFor = (each: Booking | undefined, whom: string) =>
      each?.blockers.includes(whom) || each?.orders.some(({ robotId }) => robotId === whom);
    return others.some(({ id: otherId, claim }) => {
      const other = this.#roster.find(otherId);
      if (!other?.booking || grantOf(other).planId === claim.grants.at(-1)?.planId) return false;
      return waitsFor(booking, otherId) || waitsFor(other.booking, id);
    });
  }

  #nextDue(members: Iterable<Member>, counts: ReadonlyMap<string, number>): Member | undefined {
    let first: Member | undefined;
    for (const member of members) {
      if (member.bookedAt > -Infinity || !member.booking || (counts.get(member.id) ?? 0) >= MOST_BOOKINGS) continue;
      const higher = first && rankOf(member, this.#now) - rankOf(first, this.#now);
      if (!first || (higher || first.movedAt - member.movedAt) > 0) first = member;
    }
    return first;
  }

  #rebook({ id, booking }: Member): void {
    book(this.#roster, id, reconciled(this.#roster, this.#now), this.#world(), this.#now);
    const member = this.#roster.get(id);
    if (member.booking?.hold !== booking?.hold) {
      reconciled(this.#roster, this.#now);
      this.leave(id);
    }
    if (isBlocked(member)) {
      this.#unblock(this.#roster.get(id));
      return;
    }
    for (const other of this.#roster.all) if (other.yielding?.to.includes(id)) this.#checkYielding(other);
  }

  /** First a way round, and only then a way through. */
  #unblock(member: Member): void {
    const { id, sought, booking, yielding } = member;
    if (yielding && yielding.refuge === undefined) return;
    const isAwaited = this.#roster.all.some((other) => other.yielding?.to.includes(id));
    // A search that fails is dear, so they grow rarer as the wait goes on.
    const pause = Math.max(EVERY.wayRound, (this.#now - member.movedAt) / 4);
    const isNew = booking?.blockers.some((blocker) => !sought.blockers.includes(blocker));
    if (!yielding && !isAwaited && (isNew || this.#now - sought.at > pause)) {
      this.#seek(member);
      return;
    }
    const resolution = resolve(member, this.#roster, forecast(this.#roster.all, this.#now), this.#world(), this.#now);
    if (resolution?.type === "give-up") this.#giveUp(member);
    else if (resolution?.type === "ask") {
      const asked = this.#roster.get(resolution.id).asked.filter(({ at }) => this.#now - at < MOST_ASKED.seconds);
      asked.push({ by: resolution.to[0], at: this.#now, refused: false });
      this.#roster.change(resolution.id, { yielding: { to: resolution.to }, asked });
    } else if (resolution && !member.deadlock) {
      const { robots } = resolution;
      this.deadlocks++;
      for (const each of robots) {
        this.#roster.change(each, { deadlock: { robots, at: positionOf(this.#roster.get(each).claim.place) } });
        this.demands.set(each, "plan");
      }
    }
  }

  #giveUp({ id, asked, yielding }: Member): void {
    const last = asked.at(-1);
    this.#roster.change(id, { yielding: undefined, asked: last ? asked.with(-1, { ...last, refused: true }) : asked });
    for (const each of [id, ...(yielding?.to.slice(0, 1) ?? [])]) this.#hurry(each);
  }

  #review(): void {
    let hasOrders = false;
    for (const member of this.#roster.all) {
      const { id } = member;
      if (member.yielding) this.#checkYielding(member);
      if (!member.booking) continue;
      hasOrders ||= member.booking.orders.length > 0;
      const awaited = this.#roster.among([...member.heldBy, ...member.booking.blockers]);
      for (const other of awaited) if (other.booking && this.#isLost(other, member)) this.#drop(other.id);
      const isStopped = isBlocked(member) || awaited.some((other) => !this.#roster.get(other.id).booking);
      if (isStopped && this.#now - member.bookedAt >= EVERY.booking) this.#hurry(id);
    }
    if (hasOrders) this.#haveSecondThoughts();
  }

  /** Takes a robot out of the timetable. Those that came after it are booked again, or they would drive right up to it. */
  #drop(id: string): void {
    for (const { id: other, booking } of this.#roster.all) {
      if (booking?.orders.some(({ robotId }) => robotId === id)) this.#hurry(other);
    }
    unbook(this.#roster, id);
  }

  /** Whether a robot has been silent or stalled for longer than another will wait, or they hold each other. */
  #isLost(member: Member, waiter: Member): boolean {
    const expected = member.durations?.[grantOf(member).from] ?? 0;
    if (this.#now - member.activeAt > Math.max(waiter.robot.patience, LONGEST_STANDSTILL) + expected) return true;
    const isStill = (each: Member) =>
      isWaiting(each) && grantOf(each).to < (each.booking?.hold ?? 0) && this.#now - each.movedAt > LONGEST_STANDSTILL;
    const cycle = cycleThrough(waiter, (each) => (isStill(each) ? this.#roster.find(each.heldBy[0]) : undefined));
    return cycle?.[1]?.id === member.id;
  }

  #haveSecondThoughts(): void {
    let [worst, most] = [undefined as Member | undefined, SECOND_THOUGHTS.delay];
    for (const { id, trip } of reconciled(this.#roster, this.#now)) {
      const member = this.#roster.get(id);
      const isReady = !member.yielding && !isBlocked(member) && this.#now - member.sought.at >= SECOND_THOUGHTS.pause;
      if (trip && trip.delay > most && isReady) [worst, most] = [member, trip.delay];
    }
    if (!worst) return;
    this.#hurry(worst.id);
    this.#seek(worst);
  }

  /** A robot on a mission goes on with it as soon as those that it made way for are booked through. */
  #checkYielding({ id, yielding, hasMission, movedAt, asked }: Member): void {
    const askers = this.#roster.among(yielding?.to ?? []);
    const isOver = this.#now - Math.max(movedAt, asked.at(-1)?.at ?? 0) > LONGEST_YIELD;
    const isUnderWay = !hasMission && yielding?.refuge !== undefined;
    if (isUnderWay || (askers.some(isBlocked) && !isOver)) return;
    this.#roster.change(id, { yielding: undefined });
    this.#hurry(id);
  }

  #seek(member: Member): void {
    this.#noteSearch(member);
    if (isListening(member)) this.#demandReview(member.id);
  }

  #noteSearch({ id, sought, booking }: Member): void {
    const recent = this.#now - sought.at < EVERY.wayRound ? sought.blockers : [];
    const blockers = [...new Set([...recent, ...(booking?.blockers ?? [])])];
    this.#roster.change(id, { sought: { at: this.#now, blockers } });
  }

  #demandReview(id: string): void {
    if (!this.demands.has(id)) this.demands.set(id, "review");
  }

  #hurry(id: string): void {
    if (this.#roster.find(id)?.booking) this.#roster.change(id, { bookedAt: -Infinity });
  }
}
