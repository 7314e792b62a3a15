// A method's own curve through the points of a guide, with each leg that is not clear tightened until it is.

import { turnBetween } from "../geometry/angle.ts";
import { endHeading, startHeading } from "../geometry/bezier.ts";
import { bearing, distance } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import { isEqual } from "../model/equal.ts";
import { hasNeedlessSpike } from "./curvature-spike.ts";
import type { GuidePoint, Surroundings } from "./family.ts";
import { neighbour, pairsOf, WIDEST_SHOULDER } from "./knot.ts";
import type { Path } from "./path.ts";
import { PathBuilder } from "./path-builder.ts";
import { turnsAt } from "./tangents.ts";

/** A part of a guide that is driven without a turn on the spot. */
export interface GuideRun {
  readonly points: readonly GuidePoint[];
  readonly closed: boolean;
}

/** The spans of each leg of a run. A leg's tightness is 0 for the plain curve; each step should halve how far it strays. */
export type Interpolation = (run: GuideRun, tightness: readonly number[], around: Surroundings) => Span[][];

/** Tighter than this, a leg ends in a curvature spike, and following the conic spline is the better answer. */
const TIGHTEST = 10;

/** Within less than this, in metres, rounding may merge the points that a method adds to a leg. */
const SHORTEST = 1e-5;

const U_TURN = (5 * Math.PI) / 6;

/** What drawing and checking one leg takes from the budget. */
const WORK_PER_LEG = 20;

export function through(guide: readonly GuidePoint[], around: Surroundings, method: Interpolation): Path | undefined {
  const legs: Span[][] = [];
  let isTightened = false;
  const isCorner = ({ stop, heading }: GuidePoint) => stop && heading === undefined && around.maxCurvature === Infinity;
  for (const { first, run } of runsOf(guide, around.closed, isCorner)) {
    const drawn = tighten(withApproaches(run), around, method);
    if (!drawn) return undefined;
    for (const [i, spans] of drawn.legs.entries()) legs[(first + i) % guide.length] = spans;
    isTightened ||= drawn.isTightened;
  }
  if (isTightened && !guide.some(hasTension) && hasNeedlessSpike(legs.flat(), guide, around)) return undefined;
  const builder = new PathBuilder(guide[0].at);
  builder.meet(guide[0]);
  for (const [i, spans] of legs.entries()) {
    for (const span of spans) builder.add(span);
    const point = guide[i + 1] ?? { ...guide[0], waypoints: [] };
    builder.meet(point);
    const next = neighbour(legs, i, 1, around.closed);
    const heading = endHeading(spans[spans.length - 1]);
    if (next && isCorner(point)) builder.pivot(heading, turnBetween(heading, startHeading(next[0])));
  }
  return builder.path;
}

/** Whoever gives a tension wants the method's own curve, corners and all. */
export const hasTension = ({ waypoints }: Pick<GuidePoint, "waypoints">): boolean =>
  waypoints.some(({ tension, legTension }) => tension !== undefined || legTension !== undefined);

/** Heads a free end along its leg if that leg has shoulders, which would otherwise leave a hook there. */
export function steerFreeEnds({ points, closed }: GuideRun, hasShoulders: (leg: number) => boolean): GuideRun {
  const steered = points.map((point, i) => {
    const leg = Math.max(0, i - 1);
    const isFree = !closed && points.length > 1 && (i === 0 || i === points.length - 1) && point.heading === undefined;
    return isFree && hasShoulders(leg) ? { ...point, heading: bearing(points[leg].at, points[leg + 1].at) } : point;
  });
  return { points: steered, closed };
}

/** Where the shoulders stand on a leg of this tightness, from 1 up, as a share of its length. */
export const shoulderAt = (tightness: number): number => WIDEST_SHOULDER / 2 ** (tightness - 1);

/** Heads the curve halfway round each turn that nearly doubles back, where it would have a cusp or swing far out. */
export function steerUTurns({ points, closed }: GuideRun): GuidePoint[] {
  return turnsAt(points, closed).map((turn = 0, i) => {
    const [point, before] = [points[i], neighbour(points, i, -1, closed)];
    if (!before || point.heading !== undefined || Math.abs(turn) <= U_TURN) return point;
    return { ...point, heading: bearing(before.at, point.at) + turn / 2 };
  });
}

/** The guide, cut at its corners. `first` is where in the guide a run starts. */
function runsOf(guide: readonly GuidePoint[], closed: boolean, isCorner: (point: GuidePoint) => boolean) {
  const last = guide.length - 1;
  const cuts = [...guide.keys()].filter((i) => isCorner(guide[i]) || (!closed && (i === 0 || i === last)));
  if (cuts.length === 0) return [{ first: 0, run: { points: guide, closed } }];
  const ends = closed ? [...cuts.slice(1), cuts[0] + guide.length] : cuts.slice(1);
  return ends.map((end, i) => {
    const points = Array.from({ length: end - cuts[i] + 1 }, (_, k) => guide[(cuts[i] + k) % guide.length]);
    return { first: cuts[i], run: { points, closed: false } };
  });
}

/** Every method draws a leg straight when both its ends head along it. */
function withApproaches({ points, closed }: GuideRun): GuideRun {
  const headed = points.map((point, i) => {
    const [before, after] = [neighbour(points, i, -1, closed), neighbour(points, i, 1, closed)];
    if (point.heading !== undefined) return point;
    if (before && point.straight) return { ...point, heading: bearing(before.at, point.at) };
    return after?.straight ? { ...point, heading: bearing(point.at, after.at) } : point;
  });
  return { points: headed, closed };
}

function tighten(run: GuideRun, around: Surroundings, method: Interpolation) {
  const tightness = run.points.map(() => 0);
  const proven: (readonly Span[] | undefined)[] = [];
  const lengths = pairsOf(run.points, run.closed).map(([from, to]) => distance(from.at, to.at));
  const hasRoom = (length: number, i: number) => tightness[i] <= TIGHTEST && length / 2 ** tightness[i] > SHORTEST;
  while (lengths.every(hasRoom) && around.budget(WORK_PER_LEG * lengths.length)) {
    const legs = method(run, tightness, around);
    const blocked = [...legs.keys()].filter((i) => !(isEqual(legs[i], proven[i]) || legs[i].every(around.isClear)));
    if (blocked.length === 0) return { legs, isTightened: tightness.some((steps) => steps > 0) };
    for (const [i, spans] of legs.entries()) proven[i] = spans;
    for (const i of blocked) {
      proven[i] = undefined;
      tightness[i]++;
    }
  }
  return undefined;
}
