// Where along a spline each waypoint is met. The places must come in order, which a recording's points need not.
import { hypot } from "../geometry/point.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { type ArcSpline, poseOn } from "./arc-spline.ts";

export interface Visit {
  readonly arc: number;
  /** The length into that arc. */
  readonly into: number;
  /** Where the waypoint lies from there: ahead along the curve, and to its left. */
  readonly ahead: number;
  readonly aside: number;
}

/** A place on a spline that stays meaningful as the knots move: an arc's index, plus a share of that arc. */
export const parameterOf = ({ arcs }: ArcSpline, { arc, into }: Visit): number => arc + into / arcs[arc].length;

export const missOf = ({ ahead, aside }: Visit): number => hypot(ahead, aside);

const MOST_PROJECTIONS = 6;

/** However narrowly the curve grazes a tolerance, this share of it may be spent on keeping order. */
const LEAST_LEEWAY = 0.2;

/** `guesses` are parameters near the waypoints, so that a track that crosses itself is never taken for the wrong pass. */
export function visitsOn(
  spline: ArcSpline,
  waypoints: readonly ResolvedWaypoint[],
  guesses: readonly number[],
): Visit[] {
  const { arcs, knots } = spline;
  const count = waypoints.length;
  const pinned = new Map(knots.flatMap(({ waypoint }, i) => (waypoint === undefined ? [] : [[waypoint, i]])));
  const visitAt = (along: number, near: number, { at }: ResolvedWaypoint): Visit => {
    const arc = spline.arcAt(along, near);
    const into = Math.max(0, Math.min(arcs[arc].length, along - arcs[arc].start));
    const pose = poseOn(arcs[arc], into);
    const [x, y, cos, sin] = [at[0] - pose.at[0], at[1] - pose.at[1], Math.cos(pose.heading), Math.sin(pose.heading)];
    return { arc, into, ahead: x * cos + y * sin, aside: y * cos - x * sin };
  };
  const alongOf = ({ arc, into }: Visit) => arcs[arc].start + into;

  const nearest = waypoints.map((waypoint, i) => {
    const knot = pinned.get(i);
    if (knot !== undefined) return visitAt(spline.startOf(knot), Math.min(2 * knot, arcs.length - 1), waypoint);
    const arc = Math.min(Math.floor(guesses[i]), arcs.length - 1);
    let visit = visitAt(arcs[arc].start + (guesses[i] - arc) * arcs[arc].length, arc, waypoint);
    for (let k = 0; k < MOST_PROJECTIONS && Math.abs(visit.ahead) > 0.02 * waypoint.tolerance; k++) {
      const newton = visit.ahead / Math.max(0.7, 1 - arcs[visit.arc].curvature * visit.aside);
      visit = visitAt(alongOf(visit) + newton, visit.arc, waypoint);
    }
    return visit;
  });

  // Isotonic regression in the maximum norm, kept to the stretch of curve that lies within each tolerance.
  const leeways = nearest.map(({ aside }, i) => {
    const tolerance = pinned.has(i) ? 0 : waypoints[i].tolerance;
    return Math.sqrt(Math.max((0.95 * tolerance) ** 2 - aside * aside, (LEAST_LEEWAY * tolerance) ** 2));
  });
  const [leastAfter, latest, nextPin] = [0, 0, 0].map(() => new Float64Array(count + 1).fill(Infinity));
  for (let i = count - 1; i >= 0; i--) {
    const along = alongOf(nearest[i]);
    leastAfter[i] = Math.min(leastAfter[i + 1], along);
    latest[i] = Math.min(latest[i + 1], along + leeways[i]);
    nextPin[i] = pinned.has(i) ? along : nextPin[i + 1];
  }
  let [mostBefore, earliest, reached] = [0, 0, 0];
  return nearest.map((visit, i) => {
    const own = alongOf(visit);
    mostBefore = Math.max(mostBefore, own);
    earliest = Math.max(earliest, own - leeways[i]);
    const middle = (mostBefore + leastAfter[i]) / 2;
    const wanted = earliest > latest[i] ? (earliest + latest[i]) / 2 : Math.max(earliest, Math.min(latest[i], middle));
    reached = pinned.has(i) ? own : Math.min(nextPin[i], Math.max(reached, wanted));
    return reached === own ? visit : visitAt(reached, visit.arc, waypoints[i]);
  });
}
