// What traffic knows of each robot, as plain data.
import type { Point } from "../geometry/point.ts";
import type { Robot } from "../model/robot.ts";
import { brakingDistance } from "../timing/kinematics.ts";
import { type Claimant, type Grant, reachOf } from "./claim.ts";
import { SLICE_LENGTH, type Slice, slicesOf } from "./slices.ts";

/** A robot is not released its `slice` until the other has passed its own slice `past`. */
export interface Precedence {
  readonly slice: number;
  readonly robotId: string;
  readonly past: number;
}

/** A robot's place in the timetable. One without a booking is taken to stay where it is. */
export interface Booking {
  /** The last slice that it has a time for. It is taken to stay there. */
  readonly hold: number;
  /** By `slice`. */
  readonly orders: readonly Precedence[];
  /** The robots that stay on its path beyond the hold, the nearest first. */
  readonly blockers: readonly string[];
}

/** A robot's part in letting others by. */
export interface Yielding {
  /** The robots whose paths it must leave. The first is the one that asked. */
  readonly to: readonly string[];
  /** The slice of its plan at which it is out of their way. Absent until it has such a plan. */
  readonly refuge?: number;
}

/** Times are in seconds. */
export interface Member extends Claimant {
  /** The last plan or failure that it was given, and when. */
  readonly planId?: number;
  readonly plannedAt: number;
  /** How long each slice of that plan takes. Absent unless the plan is its newest grant, and stands. */
  readonly durations?: Float64Array;
  readonly booking?: Booking;
  readonly hasMission: boolean;
  /** It has driven without saying which plan it follows, and has not said so since. */
  readonly isUnannounced: boolean;
  /** Who keeps its release short. */
  readonly heldBy: readonly string[];
  /** When it was last seen to drive on, or to wait as it was told. */
  readonly activeAt: number;
  /** When it last drove on, or was given a mission. */
  readonly movedAt: number;
  /** When its orders were last worked out. */
  readonly bookedAt: number;
  /** When another way was last sought for it, and who blocked it then. */
  readonly sought: { readonly at: number; readonly blockers: readonly string[] };
  readonly yielding?: Yielding;
  /** For each recent time that it was asked to make way: who asked, and whether it could not. */
  readonly asked: readonly { readonly by: string; readonly at: number; readonly refused: boolean }[];
  /** The robots that it is in a deadlock with, itself included, and where it stood then. */
  readonly deadlock?: { readonly robots: readonly string[]; readonly at: Point };
}

export const newMember = ({ id, robot, claim }: Claimant, hasMission: boolean, now: number): Member => ({
  id,
  robot,
  claim,
  hasMission,
  isUnannounced: false,
  heldBy: [],
  asked: [],
  plannedAt: now,
  activeAt: now,
  movedAt: now,
  bookedAt: now,
  sought: { at: now, blockers: [] },
  // A member is copied at every pose, which is far quicker when all have the same keys.
  planId: undefined,
  durations: undefined,
  booking: undefined,
  yielding: undefined,
  deadlock: undefined,
});

/** In seconds. A robot that has stood waiting this long goes before any priority. */
const LONGEST_WAIT = 30;

export const rankOf = ({ robot, movedAt, hasMission }: Member, now: number): number =>
  hasMission && now - movedAt > LONGEST_WAIT ? Infinity : robot.priority;

/** How many seconds after another has passed a place a robot can be there without having lost speed. */
export const headwayOf = (robot: Robot): number => brakingDistance(robot, robot.maxSpeed) / robot.maxSpeed + 0.15;

export const grantOf = ({ claim }: Member): Grant => claim.grants[claim.grants.length - 1];

export const slicesAhead = (member: Member): readonly Slice[] => slicesOf(grantOf(member).path);

/** The slice that it wants to get to. */
export const targetOf = (member: Member): number => member.yielding?.refuge ?? slicesAhead(member).length - 1;

export const isBlocked = (member: Member): boolean =>
  member.booking !== undefined && member.booking.hold < targetOf(member);

/** Whether it has driven all that it was released. A real robot stops a little short. */
export const isWaiting = (member: Member): boolean => {
  const grant = member.claim.grants.at(-1);
  return member.durations !== undefined && grant !== undefined && grant.from >= grant.to - 1;
};

/** Whether all that it has left to drive is what a robot that has arrived may stop short by. */
export const isParked = ({ claim, robot }: Member): boolean =>
  !claim.unknown && reachOf(claim) <= robot.arriveDistance + SLICE_LENGTH;

/** Whether it takes up the plans that it is sent. Each that it does not adds to its claim. */
export const isListening = ({ claim }: Member): boolean => claim.grants.length <= 2;
