// The way from the end of one run to the start of the next, where it needs no search.

import { apart, turnBetween } from "../../geometry/angle.ts";
import { advance, bearing, cross, direction, distance, type Point, subtract } from "../../geometry/point.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import { connect, type Vehicle } from "../../search/connect.ts";
import { type Move, type Pose2D, primitiveFrom } from "../../search/primitives.ts";

const TRIES = 3;

/** In radians. A robot that can turn on the spot has no need to turn further. */
const LOOP = { arc: 1.1 * Math.PI, whole: 1.5 * Math.PI };

/** In radians: a tenth of what the proof forgives as a kink. */
const SYMMETRIC = 1e-7;

/** The one arc that joins the poses, or else the cheapest Dubins or Reeds-Shepp path, if it is clear. */
export function turnBetweenRuns(
  vehicle: Vehicle,
  from: Pose2D,
  to: Pose2D,
  before?: Move,
  after?: Move,
): readonly Primitive[] | undefined {
  const { model, checker } = vehicle;
  const arc = [before, after].every((move) => !move || move.length > 0) ? arcBetween(from, to) : undefined;
  const fits = arc && arc.length >= model.leastRadius * Math.abs(arc.turn) && model.survivesRounding(arc);
  if (fits && checker.isClear([arc])) return [arc];
  const halfApart = Math.abs(cross(direction(from.heading), subtract(to.at, from.at))) / 2;
  // A hair under the half circle, which rounding could make a loop.
  const radii = halfApart > 1.001 * model.tightest ? [0.9999 * halfApart, ...model.radii] : model.radii;
  const drivable = (moves: readonly Move[]) =>
    !model.pivots ||
    (moves.every(({ turn }) => Math.abs(turn) < LOOP.arc) &&
      Math.abs(moves.reduce((sum, { turn }) => sum + turn, 0)) < LOOP.whole);
  const terms = { from, to, radii, before, after, affordable: Infinity, tries: TRIES, drivable };
  return connect(vehicle, terms)?.primitives;
}

/** Of at most half a circle. */
function arcBetween(from: Pose2D, to: Pose2D): Primitive | undefined {
  const chord = bearing(from.at, to.at);
  const half = turnBetween(from.heading, chord);
  if (apart(chord + half, to.heading) > SYMMETRIC || !(Math.abs(half) > SYMMETRIC) || Math.cos(half) < -SYMMETRIC)
    return undefined;
  return primitiveFrom(from, (distance(from.at, to.at) * half) / Math.sin(half), 2 * half);
}

/** The turns of a `cover` are all chosen as for a robot at full speed, so that the planner finds those that its layout did. */
export const longRunFrom = (at: Point) => [{ at }, { at: advance(at, 0, 1000) }];
