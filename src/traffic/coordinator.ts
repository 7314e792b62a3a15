// Keeps every robot's claim and booking up to date with its poses and plans.

import { distance } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import { isEqual } from "../model/equal.ts";
import { bodyWidth, outerRadius, type Robot } from "../model/robot.ts";
import { positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import type { World } from "../world/world.ts";
import { unbook } from "./booking.ts";
import {
  afterPose,
  afterSending,
  afterWithdrawing,
  type Claim,
  claimOf,
  extend,
  isEndangered,
  reachOf,
  regionsOf,
  restationed,
  standingClaim,
  type Whereabouts,
  withPlan,
  withUnknown,
} from "./claim.ts";
import { type Demands, Flow, type Pace } from "./flow.ts";
import { grantOf, isBlocked, isWaiting, type Member, newMember, slicesAhead } from "./member.ts";
import type { Region } from "./region.ts";
import { type Members, memberOf, NO_MEMBERS, Roster } from "./roster.ts";
import { durationsOf, SLICE_LENGTH, slicesOf, sweptPath } from "./slices.ts";
import { hasSetOff, presumedPlanOf } from "./unannounced.ts";

export interface Traffic extends Pace {
  /** The robots that are on the floor. */
  readonly members: Members;
  /** For each robot that holds others' releases back, those others. */
  readonly held: ReadonlyMap<string, readonly string[]>;
  /** Since the scenario was set: how often a robot came to wait for another, the seconds of that, and the deadlocks. */
  readonly totals: { readonly waits: number; readonly seconds: number; readonly deadlocks: number };
}

export const NO_TRAFFIC: Traffic = {
  members: NO_MEMBERS,
  held: new Map(),
  reviewedAt: -Infinity,
  credit: 0,
  totals: { waits: 0, seconds: 0, deadlocks: 0 },
};

export interface NewPlan {
  readonly planId: number;
  readonly spans: readonly Span[];
  readonly profile: SpeedProfile;
  /** How far along it the robot is, how far it must be released at once, and where the robot has made way. */
  readonly along: number;
  readonly least: number;
  readonly refuge?: number;
}

/** In metres. A robot that is moved this far may be out of its deadlock. */
const MOVED = 1;

/** In metres. An order this far beyond a release may already keep the robot out of a junction. */
const JUNCTION_REACH = 4;

/** The traffic, opened for one event. */
export class Coordinator {
  /** The robots that must stop, each with the one that stands in its claim. */
  readonly endangered = new Map<string, string>();
  /** The robots whose new plans could not be released far enough to stop, each with the one in the way. */
  readonly #refused = new Map<string, string>();
  readonly #before: Traffic;
  readonly #roster: Roster;
  readonly flow: Flow;
  readonly #now: number;
  readonly #leadOf: (robot: Robot) => number;

  /** `leadOf` gives the metres by which a release runs ahead of a robot. */
  constructor(traffic: Traffic, now: number, world: () => World, leadOf: (robot: Robot) => number) {
    this.#before = traffic;
    this.#roster = new Roster(traffic.members);
    this.flow = new Flow(this.#roster, now, world);
    this.#now = now;
    this.#leadOf = leadOf;
  }

  get(id: string): Member | undefined {
    return this.#roster.find(id);
  }

  /** Puts a robot on the floor, or takes its new settings. */
  enrol(id: string, robot: Robot, place: Whereabouts, hasMission: boolean): void {
    const known = this.get(id);
    if (!known) {
      this.#roster.put(newMember({ id, robot, claim: standingClaim(robot, place) }, hasMission, this.#now));
      this.#lookForDanger(id);
    } else if (known.robot !== robot || known.hasMission !== hasMission) {
      this.#roster.change(id, { robot, hasMission });
      const { radius, footprint, margin } = known.robot;
      const isSameBody = radius === robot.radius && footprint === robot.footprint;
      if (isSameBody && robot.margin <= margin) return;
      // Its claim, and the claims beside it, were proven for another body or a smaller margin.
      const growth = isSameBody ? 0 : Math.max(0, outerRadius(robot) - bodyWidth(known.robot) / 2);
      for (const region of regionsOf(known.claim)) this.#stopThoseNear(id, region, robot.margin + growth);
      if (isSameBody) return;
      this.#place(id, afterPose(known.claim, robot, known.claim.place));
      if (known.durations) this.loseTrackOf(id);
    }
  }

  remove(id: string): void {
    if (!this.get(id)) return;
    this.flow.startAfresh(id);
    this.flow.leave(id);
    this.#roster.remove(id);
  }

  /**
   * The robot may be driving a plan that is not known here. No release of that ran further ahead of its pose than one
   * would now, or than one in the claim that it had `before`, when it may have been quicker.
   */
  loseTrackOf(id: string, before?: Claim): void {
    const { claim, robot } = this.#roster.get(id);
    const reach = Math.max(this.#leadOf(robot) + 3 * SLICE_LENGTH + robot.replanDistance, reachOf(before ?? claim));
    this.#roster.change(id, { claim: withUnknown(claim, robot, reach) });
  }

  /** For a robot that has sent no pose, and is about to be answered. */
  standAt(id: string, place: Whereabouts): void {
    this.#endTrip(id);
    const { claim, robot } = this.#roster.get(id);
    this.#place(id, restationed(claim, robot, place));
  }

  report(id: string, pose: Whereabouts, following: number | undefined): void {
    const known = this.#roster.get(id);
    const isUnannounced = following === undefined && (known.isUnannounced || hasSetOff(known, pose));
    const before = isUnannounced === known.isUnannounced ? known : this.#roster.change(id, { isUnannounced });
    const claim = afterPose(before.claim, before.robot, pose, following ?? presumedPlanOf(before, this.#now));
    const member = this.#place(id, claim);
    if (member.deadlock && distance(member.deadlock.at, positionOf(pose)) > MOVED) this.flow.startAfresh(id);
    if (!member.durations) return;
    const grant = claim.grants.at(-1);
    if (!grant || grant.planId !== member.planId) {
      this.#endTrip(id);
      return;
    }
    const hasMoved = grant.from > grantOf(before).from;
    const isAtEnd = grant.from >= slicesAhead(member).length - 2 && Math.abs(pose.speed ?? 0) < REST_SPEED;
    if (isAtEnd && !member.hasMission) {
      this.#endTrip(id);
      return;
    }
    if (!hasMoved && !isWaiting(member)) return;
    this.#roster.change(id, { activeAt: this.#now, movedAt: hasMoved ? this.#now : member.movedAt });
    if (!member.booking) this.flow.enter(id);
  }

  /** A plan is taken on only if the robot can stop within what is proven of it. */
  admit(id: string, { planId, spans, profile, along, least, refuge }: NewPlan): void {
    const member = this.#roster.get(id);
    const path = sweptPath(spans, member.robot, least, refuge, along);
    const claim = withPlan(member, { planId, path, sentAt: this.#now }, least, this.#roster.near, along);
    if ("refusedBy" in claim) {
      this.#refused.set(id, claim.refusedBy);
      return;
    }
    const slices = slicesOf(path);
    const at = refuge === undefined ? -1 : slices.findIndex((slice) => slice.distance >= refuge - 1e-3);
    this.#roster.change(id, {
      claim: afterSending(claim, planId),
      planId,
      plannedAt: this.#now,
      durations: durationsOf(slices, profile),
      activeAt: member.booking ? member.activeAt : this.#now,
    });
    const slice = member.hasMission ? at : slices.length - 1;
    const yielding = member.yielding && at >= 0 ? { ...member.yielding, refuge: slice } : undefined;
    this.flow.enter(id, member, { yielding });
  }

  /** For a plan that was given whole, before there was traffic. */
  inherit(id: string, planId: number, spans: readonly Span[]): void {
    const { claim, robot } = this.#roster.get(id);
    const path = sweptPath(spans, robot, 0);
    const grants = [{ planId, path, sentAt: this.#now, from: 0, to: slicesOf(path).length - 1 }];
    this.#roster.change(id, { planId, claim: afterPose(claimOf({ ...claim, grants }), robot, claim.place, planId) });
  }

  /** The robot was sent a failure, or a plan that goes nowhere. It brakes within its claim. */
  withdraw(id: string, planId: number): void {
    const { claim } = this.#roster.get(id);
    this.#endTrip(id);
    this.#roster.change(id, { planId, plannedAt: this.#now, claim: afterWithdrawing(claim, planId) });
  }

  /** The robot's newest plan was never sent, and it keeps the one before. */
  retract(id: string, planId: number, profile: SpeedProfile): void {
    const { claim } = this.#roster.get(id);
    const grants = claim.grants.filter((grant) => grant.planId <= planId);
    const last = grants.at(-1);
    this.#endTrip(id);
    const durations = last?.planId === planId ? durationsOf(slicesOf(last.path), profile) : undefined;
    this.#roster.change(id, { planId, claim: claimOf({ ...claim, grants }), durations });
    if (durations) this.flow.enter(id);
  }

  /** Settles who goes first, extends the releases that may have been freed, and gives the new state. */
  close(): { traffic: Traffic; demands: Demands } {
    const { members, held, reviewedAt: last, totals } = this.#before;
    const { reviewedAt, credit } = this.flow.settle(this.#before);
    const { changed } = this.#roster;
    let { waits, seconds } = totals;
    const concerned = new Set(changed);
    for (const id of changed) for (const other of held.get(id) ?? []) concerned.add(other);
    for (const member of this.#roster.among(concerned)) {
      const [old, next] = [memberOf(members, member.id), this.#release(member)];
      if (isHeldUp(next) && !(old && isHeldUp(old))) waits++;
    }
    for (const { movedAt } of reviewedAt === last ? [] : this.#roster.all.filter(isHeldUp)) {
      seconds += this.#now - Math.max(last, movedAt);
    }
    for (const [id, other] of this.#refused) this.#roster.change(id, { heldBy: [other] });
    const deadlocks = totals.deadlocks + this.flow.deadlocks;
    const isHeldAlike = [...changed].every((id) => this.get(id)?.heldBy === memberOf(members, id)?.heldBy);
    const traffic = {
      members: this.#roster.members,
      held: isHeldAlike ? held : heldAmong(this.#roster.all),
      reviewedAt,
      credit,
      totals: { waits, seconds, deadlocks },
    };
    return { traffic, demands: this.flow.demands };
  }

  /** The timetable says how far a release may go. Only `extend` makes it so. */
  #release(member: Member): Member {
    const { booking, robot } = member;
    if (!booking) return member;
    const [slices, { from, to }] = [slicesAhead(member), grantOf(member)];
    const lead = slices[from].distance + this.#leadOf(robot);
    let wanted = to;
    while (wanted < slices.length - 1 && slices[wanted].distance <= lead) wanted++;
    let allowed = Math.min(wanted, booking.hold);
    const ahead: string[] = [];
    let ordered = isBlocked(member) ? booking.blockers : (member.yielding?.to ?? []);
    for (const order of booking.orders) {
      if (slices[order.slice].distance > lead + JUNCTION_REACH) break;
      const other = order.slice > to && !ahead.includes(order.robotId) ? this.get(order.robotId) : undefined;
      if (!other?.booking || grantOf(other).from > order.past) continue;
      ahead.push(other.id);
      const stop = this.flow.stopFor(member, order);
      if (stop < allowed) [allowed, ordered] = [stop, [other.id]];
    }
    const { claim, heldBy: obstructor } = extend(member, allowed, this.#roster.near);
    const heldBy = obstructor !== undefined ? [obstructor] : allowed < wanted ? ordered : [];
    if (!isEqual(heldBy, member.heldBy)) return this.#roster.change(member.id, { claim, heldBy });
    return claim === member.claim ? member : this.#roster.change(member.id, { claim });
  }

  #place(id: string, claim: Claim): Member {
    const member = this.#roster.change(id, { claim });
    this.#lookForDanger(id);
    return member;
  }

  /** A robot that keeps within its margin of its path endangers nobody. */
  #lookForDanger(id: string): void {
    this.#stopThoseNear(id, this.#roster.get(id).claim.here, 0);
  }

  /** Stops each robot that may drive to within its own margin, and `more`, of a region of this one's. */
  #stopThoseNear(id: string, region: Region, more: number): void {
    for (const other of this.#roster.near(region.box, more)) {
      if (other.id === id || !isEndangered(other, region, other.robot.margin + more)) continue;
      if (other.planId === other.claim.grants.at(-1)?.planId) this.endangered.set(other.id, id);
    }
  }

  #endTrip(id: string): void {
    const member = this.#roster.get(id);
    if (!member.durations) return;
    unbook(this.#roster, id);
    this.flow.leave(id);
    this.#roster.change(id, { durations: undefined, yielding: undefined });
  }
}

function heldAmong(members: readonly Member[]): Traffic["held"] {
  const held = new Map<string, string[]>();
  for (const { id, heldBy } of members)
    for (const holder of heldBy) held.set(holder, [...(held.get(holder) ?? []), id]);
  return held;
}

/** Whether a robot stands at the end of its release because of another. */
export const isHeldUp = (member: Member): boolean =>
  member.heldBy.length > 0 && isWaiting(member) && Math.abs(member.claim.place.speed ?? 0) < REST_SPEED;
