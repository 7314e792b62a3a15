// All of traffic's safety. A claim grows only in `extend`, after a proof, and shrinks only for a pose. No clock is read.
import { turnBetween } from "../geometry/angle.ts";
import { type Box, boxAroundBoth } from "../geometry/box.ts";
import { distance, dot, type Point, subtract } from "../geometry/point.ts";
import { distanceToSegment, nearestOnSegment } from "../geometry/segment.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { brakingDistance, REST_SPEED } from "../timing/kinematics.ts";
import { bodyOver, boxesWithin, gapBetween, gapTo, hullAround, isWithin, type Region, regionOf } from "./region.ts";
import { MOST_BULGE, type Slice, type SweptPath, slicesOf } from "./slices.ts";

/** Where a robot was last known to be. One that has sent no pose may have no heading. */
export interface Whereabouts {
  readonly x: number;
  readonly y: number;
  readonly heading?: number;
  readonly speed?: number;
}

/** The slices of one plan that a robot may use: from the one that it is in, to the last that it was released. */
export interface Grant {
  readonly planId: number;
  readonly path: SweptPath;
  /** In seconds. It matters only for a robot that does not say which plan it follows. */
  readonly sentAt: number;
  readonly from: number;
  readonly to: number;
  /** A failure was sent under the plan's id, so a robot that names it may be braking along the plan before. */
  readonly isVoid?: boolean;
}

interface Unknown {
  readonly region: Region;
  readonly planId: number;
  /** Such plans were released no further than `reach` metres from here. */
  readonly origin?: { readonly at: Point; readonly reach: number };
}

export interface Claim {
  readonly place: Whereabouts;
  /** The body there, and on its way back to its path. */
  readonly here: Region;
  /** Oldest first. */
  readonly grants: readonly Grant[];
  /** Wherever it could drive on plans that are not known here, until it follows one after `planId`. */
  readonly unknown?: Unknown;
  readonly box: Box;
}

export interface Claimant {
  readonly id: string;
  readonly robot: Robot;
  readonly claim: Claim;
}

/** Gives at least all whose claims come within their own margins, and `gap` more, of a box. */
export type Neighbours = (box: Box, gap: number) => readonly Claimant[];

/** In metres: the rounding in a gap, which is also the least gap that is not a touch. */
const ROUNDING = 1e-6;

/** In metres and radians: this near to a slice's end, a robot has come to it. */
const AT_END = 1e-3;

/** In metres. A release that stops short of a turn on the spot keeps this far back, so no rounding can let it in. */
const SHORT_OF_PIVOT = 1e-3;

/** The metres that a robot which is too near another must gain on it for each that it drives. */
const LEAST_PARTING = 0.1;

/** Older plans than so many, which a robot has not said that it has left, are claimed as one box. */
const MOST_GRANTS = 32;

export function claimOf({ place, here, grants, unknown }: Omit<Claim, "box">): Claim {
  let { box } = unknown?.region ?? here;
  for (const region of regionsOf({ here, grants })) box = boxAroundBoth(box, region.box);
  return { place, here, grants, unknown, box };
}

export function regionsOf({ here, grants, unknown }: Pick<Claim, "here" | "grants" | "unknown">): Region[] {
  const regions = unknown ? [here, unknown.region] : [here];
  for (const { path, from, to } of grants) regions.push(...slicesOf(path).slice(from, to + 1));
  return regions;
}

export const standingClaim = (robot: Robot, place: Whereabouts): Claim =>
  claimOf({ place, here: bodyAt(robot, place, []), grants: [] });

/** The claim of a robot that may drive `reach` metres on a plan that is not known here, as any is until it is sent one. */
export function withUnknown(claim: Claim, robot: Robot, reach: number): Claim {
  const at: Point = [claim.place.x, claim.place.y];
  const region = regionOf([hullAround([at], reach + outerRadius(robot))]);
  return claimOf({ ...claim, unknown: { region, planId: Infinity, origin: { at, reach } } });
}

/** A robot that has got some way from the origin has used up that much of its release, less a margin at each end. */
function leftOf(unknown: Unknown, at: Point, robot: Robot): Unknown {
  const { origin, region } = unknown;
  const used = origin ? distance(origin.at, at) - 2 * robot.margin : 0;
  // One that is further off than it could have driven has said nothing of its release.
  if (!origin || used <= 0 || used > origin.reach) return unknown;
  const radius = origin.reach - used + outerRadius(robot);
  return radius < region.hulls[0].radius ? { ...unknown, region: regionOf([hullAround([at], radius)]) } : unknown;
}

/** Notes that the robot has been sent a plan, or a failure. */
export const afterSending = (claim: Claim, planId: number): Claim =>
  claim.unknown && claim.unknown.planId >= planId
    ? { ...claim, unknown: { ...claim.unknown, planId: planId - 1 } }
    : claim;

/** Notes that the robot has been sent a failure, or a plan that goes nowhere. */
export const afterWithdrawing = (claim: Claim, planId: number): Claim => ({
  ...afterSending(claim, planId),
  grants: claim.grants.map((grant) => (grant.planId === planId ? { ...grant, isVoid: true } : grant)),
});

/** The claim with a new plan, released up to `least`, for a robot that is `along` it. Or who keeps it from that. */
export function withPlan(own: Claimant, plan: Omit<Grant, "from" | "to">, least: number, near: Neighbours, along = 0) {
  const slices = slicesOf(plan.path);
  const needed = slices.findIndex((_, to) => releasedBy(slices, to) >= least);
  // What the robot drove while the plan was made may be claimed by now, by one that is close behind it.
  const next = slices.findIndex((slice) => slice.pivots || slice.distance > along + AT_END);
  const range = next > 1 && next <= needed ? { from: next, to: next - 1 } : { from: 0, to: 0 };
  const claim = withFewerGrants(claimOf({ ...own.claim, grants: [...own.claim.grants, { ...plan, ...range }] }));
  const extended = extend({ ...own, claim }, needed, near);
  return extended.heldBy === undefined ? extended.claim : { refusedBy: extended.heldBy };
}

function withFewerGrants(claim: Claim): Claim {
  if (claim.grants.length <= MOST_GRANTS) return claim;
  const [oldest, ...grants] = claim.grants;
  const { box } = claimOf({ ...claim, grants: [oldest] });
  const corners = [0, 2].flatMap((x) => [1, 3].map((y): Point => [box[x], box[y]]));
  const planId = Math.max(oldest.planId, claim.unknown?.planId ?? 0);
  return claimOf({ ...claim, grants, unknown: { region: regionOf([hullAround(corners, 0)]), planId } });
}

/** For a robot that has sent no pose. It may have set off on any plan of which something was released. */
export const restationed = (claim: Claim, robot: Robot, place: Whereabouts): Claim =>
  claimOf({ ...claim, place, here: bodyAt(robot, place, []), grants: claim.grants.filter(({ to }) => to > 0) });

/** Gives up what lies behind the robot, and the plans before the one that it is `following`. */
export function afterPose(claim: Claim, robot: Robot, place: Whereabouts, following = -Infinity): Claim {
  // After a failure, a plan that goes nowhere or one that came too late, a robot brakes along the plan before.
  const isOnOne = claim.grants.some(
    (grant, index) => grant.planId === following && (index === 0 || canKeepTo(grant, place, robot)),
  );
  const left = isOnOne || Math.abs(place.speed ?? 0) < REST_SPEED ? following : -Infinity;
  const at: Point = [place.x, place.y];
  const grants = claim.grants
    .filter((grant) => grant.planId >= left && !isAbandoned(grant, at, robot))
    .map((grant, index) => (index === 0 && (isOnOne || left === -Infinity) ? advance(grant, place, robot) : grant));
  const { start, end } = grants[0] ? slicesOf(grants[0].path)[grants[0].from] : { start: at, end: at };
  const unknown = claim.unknown && claim.unknown.planId >= left ? leftOf(claim.unknown, at, robot) : undefined;
  return claimOf({ place, here: bodyAt(robot, place, [nearestOnSegment(at, start, end)]), grants, unknown });
}

/** Releases the newest plan up to the slice `wanted`, or as far as each slice is proven apart from every other claim. */
export function extend(own: Claimant, wanted: number, near: Neighbours): { claim: Claim; heldBy?: string } {
  const { claim, robot } = own;
  const grant = claim.grants[claim.grants.length - 1];
  if (wanted <= grant.to) return { claim };
  const slices = slicesOf(grant.path);
  const box = slices
    .slice(grant.to + 1, wanted + 1)
    .map((slice) => slice.box)
    .reduce(boxAroundBoth);
  const others = near(box, robot.margin).filter((other) => other.id !== own.id);
  let { to } = grant;
  const present = to < grant.from ? claim.here : slices[grant.from];
  let holder: Claimant | undefined;
  while (to < wanted && !holder) {
    const next = slices[to + 1];
    holder = others.find((other) => {
      const needed = robot.margin + other.robot.margin;
      if (!boxesWithin(next.box, other.claim.box, needed + ROUNDING)) return false;
      return regionsOf(other.claim).some((region) => intrudes(next, robot, region, other, present));
    });
    if (!holder) to++;
  }
  const grown = to === grant.to ? claim : claimOf({ ...claim, grants: claim.grants.with(-1, { ...grant, to }) });
  return { claim: grown, heldBy: holder?.id };
}

/**
 * Whether a slice is too near a region of another's claim. A robot that is too near already, at `present`, must come no
 * nearer and lead away. Only beside a robot that stays put, and with its own margin in hand, may it keep alongside.
 */
export function intrudes(slice: Slice, robot: Robot, region: Region, other: Claimant, present?: Region): boolean {
  const needed = Math.max(ROUNDING, robot.margin + other.robot.margin - ROUNDING);
  if (!isWithin(slice, region, needed)) return false;
  if (!present || comesNearer(slice, region, needed, present)) return true;
  const gain = gapTo(slice.end, region) - gapTo(slice.start, region);
  if (gain >= LEAST_PARTING * distance(slice.start, slice.end)) return false;
  return !staysPut(other.claim) || isWithin(slice, region, robot.margin);
}

/** Whether a slice is within a gap of a region, and either `present` is not, or is further off. */
function comesNearer(slice: Slice, region: Region, gap: number, present: Region): boolean {
  const now = gapBetween(present, region, gap);
  return isWithin(slice, region, now >= gap ? gap : Math.max(ROUNDING, now - MOST_BULGE - ROUNDING));
}

const staysPut = ({ grants, unknown }: Claim): boolean =>
  !unknown && grants.every(({ path, from, to }) => to === 0 || from >= slicesOf(path).length - 2);

/** Whether any plan that is known here has let the robot drive. */
export const wasReleased = ({ grants, unknown }: Claim): boolean =>
  grants.some(({ to }) => to > 0) || (unknown !== undefined && !unknown.origin);

/** The most metres that a robot may have left to drive. */
export function reachOf({ place, grants, unknown }: Claim): number {
  const left = grants.map(({ path, from, to }) => {
    const slices = slicesOf(path);
    return slices[to].distance - slices[Math.max(0, from - 1)].distance;
  });
  if (!unknown || unknown.origin) return Math.max(unknown?.origin?.reach ?? 0, ...left);
  return Math.max(...left, ...unknown.region.hulls[0].points.map((corner) => distance(corner, [place.x, place.y])));
}

/** Whether a robot may still drive to within `gap` of a region. */
export function isEndangered({ claim }: Claimant, region: Region, gap: number): boolean {
  const least = Math.max(ROUNDING, gap - ROUNDING);
  if (!boxesWithin(region.box, claim.box, least)) return false;
  // A word to stop would reach it only after its newest plan, so the earlier ones are past helping.
  const grant = claim.grants.at(-1);
  if (!grant || grant.to === 0) return false;
  const slices = slicesOf(grant.path);
  const ahead = slices.slice(grant.from, Math.min(grant.to + 1, slices.length - 1));
  return ahead.some((slice) => comesNearer(slice, region, least, claim.here));
}

/** How far along its plan a robot may drive with the slices up to `to`. Infinity is all of it. */
export function releasedBy(slices: readonly Slice[], to: number): number {
  if (to >= slices.length - 2) return Infinity;
  const { distance: along } = slices[to];
  if (to === 0 || !slices[to + 1].pivots) return along;
  return along - Math.min(SHORT_OF_PIVOT, (along - slices[to - 1].distance) / 2);
}

const bodyAt = (robot: Robot, { x, y, heading }: Whereabouts, others: readonly Point[]): Region =>
  regionOf([bodyOver(robot, [[x, y], ...others], heading === undefined ? [] : [heading])]);

/** A plan that was driven to its end holds nothing for a robot that has since been taken elsewhere. */
function isAbandoned({ path, from }: Grant, at: Point, { replanDistance }: Robot): boolean {
  const slices = slicesOf(path);
  const { start, end } = slices[from];
  return from >= slices.length - 2 && distanceToSegment(at, start, end) > replanDistance;
}

/** Whether a robot is on a plan, and not plainly too far along it to stop where it must. */
function canKeepTo(grant: Grant, place: Whereabouts, robot: Robot): boolean {
  const slices = slicesOf(grant.path);
  const { from } = advance(grant, place, robot);
  const at: Point = [place.x, place.y];
  const isNear = ({ start, end }: Slice) => distanceToSegment(at, start, end) <= robot.replanDistance;
  if (grant.isVoid || !slices.slice(from, grant.to + 1).some(isNear)) return false;
  const driven = slices[Math.max(0, from - 1)].distance;
  return driven + brakingDistance(robot, place.speed ?? 0) <= slices[grant.to].distance + robot.margin;
}

/** Where a path doubles back, noise can make the wrong pass the nearest. So the earliest that fits the pose is taken. */
function advance(grant: Grant, place: Whereabouts, robot: Robot): Grant {
  const { margin, replanDistance } = robot;
  const at: Point = [place.x, place.y];
  const slices = slicesOf(grant.path).slice(grant.from, grant.to + 1);
  const offsets = slices.map(({ start, end }) => distanceToSegment(at, start, end));
  const nearest = offsets.reduce((a, b) => Math.min(a, b));
  if (nearest > replanDistance) return grant;
  const fits = (i: number) => offsets[i] <= nearest + 2 * margin + AT_END;
  const within = slices.findIndex((slice, i) => fits(i) && (!isPast(slice, place) || mayYetTurn(slice, place, robot)));
  const passed = within < 0 ? offsets.lastIndexOf(nearest) : within;
  return passed === 0 ? grant : { ...grant, from: grant.from + passed };
}

/** Noise can put a robot beyond a short slice while it has still to make the turn on the spot that this begins with. */
function mayYetTurn({ start, heading, pivots }: Slice, place: Whereabouts, robot: Robot): boolean {
  if (!pivots || !robot.footprint || distance(start, [place.x, place.y]) > 2 * robot.margin) return false;
  const swing = outerRadius(robot) * Math.abs(turnBetween(place.heading ?? NaN, heading));
  return !(swing <= robot.margin / 2 + AT_END);
}

function isPast({ start, end, heading, pivots, distance: along }: Slice, place: Whereabouts): boolean {
  const length = distance(start, end);
  if (length === 0) return pivots ? Math.abs(turnBetween(place.heading ?? NaN, heading)) < AT_END : along === 0;
  return dot(subtract([place.x, place.y], end), subtract(end, start)) > -Math.min(AT_END, length / 2) * length;
}
