// A fitted spline as spans, cut so that each waypoint is met between two of them.
import type { Path, PathSpan } from "../curves/path.ts";
import { advance, distance, type Point } from "../geometry/point.ts";
import { conicSpan, straightSpan, type Triangle } from "../geometry/span.ts";
import type { Pose2D } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { poseOn } from "./arc-spline.ts";
import { type Fit, MET } from "./optimise.ts";

/** An arc that turns less than this, in radians, is a straight. The kink is far below what rounding a waypoint makes. */
export const LEAST_TURN = 1e-8;

/** The arc from a pose to a point, which turns by less than half a circle. */
function arcSpan({ at, heading }: Pose2D, turn: number, to: Point): PathSpan {
  if (Math.abs(turn) < LEAST_TURN) return straightSpan(at, to);
  const weight = Math.cos(turn / 2);
  const triangle: Triangle = [at, advance(at, heading, distance(at, to) / (2 * weight)), to];
  return { ...conicSpan(triangle, weight), control: { triangle, preferred: weight, weight, cause: "track" } };
}

/** It has a mark for each waypoint, the first too. */
export function pathOf({ spline, visits }: Fit, waypoints: readonly ResolvedWaypoint[]): Path {
  const { arcs, knots } = spline;
  const spans: PathSpan[] = [];
  const owners = new Set(knots.map(({ waypoint }) => waypoint));
  let [arc, into] = [0, 0];
  let here: Pose2D = knots[0];
  const startOf = (index: number): Pose2D =>
    index < arcs.length ? { at: arcs[index].from, heading: arcs[index].heading } : knots[knots.length - 1];
  const driveTo = (length: number) => {
    const isWhole = length === arcs[arc].length;
    const next = isWhole ? startOf(arc + 1) : poseOn(arcs[arc], length);
    spans.push(arcSpan(here, arcs[arc].curvature * (length - into), next.at));
    here = next;
    [arc, into] = isWhole ? [arc + 1, 0] : [arc, length];
  };
  const marks = visits.map((visit, i) => {
    const { at, tolerance } = waypoints[i];
    const isNear = (place: Point) => distance(place, at) <= (0.5 + MET / 2) * tolerance;
    while (arc < visit.arc) driveTo(arcs[arc].length);
    if (arc > visit.arc) return spans.length;
    const { length } = arcs[arc];
    if (owners.has(i)) {
      if (visit.into > length / 2) driveTo(length);
    } else if (!isNear(here.at)) {
      // A cut just short of the arc's end would leave a span too short to keep its direction.
      driveTo(length - visit.into < (0.5 - MET / 2) * tolerance ? length : visit.into);
    }
    return spans.length;
  });
  return { spans, marks };
}
