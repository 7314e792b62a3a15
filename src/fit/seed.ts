// The first knots of a fit: the means of the waypoints in short stretches, so that noise and standstills average out.
import { turnBetween } from "../geometry/angle.ts";
import { advance, bearing, direction, distance, dot, lerp, type Point, subtract } from "../geometry/point.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import { bodyWidth } from "../model/robot.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { radiusForSpeed } from "../timing/constraints.ts";
import type { ArcKnot } from "./arc-spline.ts";
import { withDetours } from "./detours.ts";
import { type FitContext, isExact, needsKnot } from "./run.ts";

export interface Seed {
  readonly knots: readonly ArcKnot[];
  /** For each waypoint, a parameter on the spline that is near it. */
  readonly guesses: readonly number[];
}

/** Consecutive waypoints that share a knot. */
export interface Cluster {
  at: Point;
  readonly first: number;
  last: number;
  /** The waypoint that needs this knot for its own, if one does. */
  readonly owner?: number;
}

/** A bend in the seed that is sharper than this, in radians, is straightened as far as its tolerance allows. */
const GENTLE = 0.7;

/** How many waypoints to each side tell how noisy the track is. */
const NOISE_WINDOW = 4;

const MOST_KNOTS_A_LEG = 6;

/** How far a waypoint is off the line between its neighbours. */
export const offsetOf = (waypoints: readonly ResolvedWaypoint[], i: number): number =>
  i > 0 && i < waypoints.length - 1 ? distanceToSegment(waypoints[i].at, waypoints[i - 1].at, waypoints[i + 1].at) : 0;

/**
 * How the knots are spaced. `fine` follows bends that are tight for the robot's size. `coarse` takes all of each
 * tolerance for noise, as a receiver that drifts while it stands still calls for.
 */
export const GRAINS = ["usual", "fine", "coarse"] as const;

export function clustersOf(
  waypoints: readonly ResolvedWaypoint[],
  context: FitContext,
  grain: (typeof GRAINS)[number] = "usual",
): Cluster[] {
  const { robot } = context;
  const offsets = waypoints.map((_, i) => offsetOf(waypoints, i));
  const radius = Math.max(robot.minTurnRadius, bodyWidth(robot), radiusForSpeed(robot, robot.maxSpeed) / 20);
  const spacingAt = (i: number) => {
    const { tolerance } = waypoints[i];
    const noise =
      grain === "coarse" ? Infinity : Math.max(...offsets.slice(Math.max(0, i - NOISE_WINDOW), i + NOISE_WINDOW + 1));
    // Biarcs of this length follow a bend of that radius to well within the tolerance.
    const accurate = Math.min(radius, 3.5 * Math.sqrt(radius * tolerance));
    return Math.max(grain === "fine" ? accurate / 3 : accurate, 3 * Math.min(tolerance, noise));
  };
  const isOwner = (i: number) => i === 0 || i === waypoints.length - 1 || needsKnot(waypoints[i]);
  const clusters: Cluster[] = [];
  for (let first = 0, last = 0; first < waypoints.length; first = ++last) {
    const spacing = spacingAt(first);
    let at = waypoints[first].at;
    while (!isOwner(first) && !isOwner(last + 1) && distance(waypoints[last + 1].at, waypoints[first].at) < spacing) {
      last++;
      at = lerp(at, waypoints[last].at, 1 / (last - first + 1));
    }
    if (isOwner(first)) {
      let from = first;
      for (let top = clusters.at(-1); top && top.owner === undefined; top = clusters.at(-1)) {
        if (distance(top.at, at) >= 0.6 * spacingAt(top.first)) break;
        from = top.first;
        clusters.pop();
      }
      clusters.push({ at, first: from, last, owner: first });
    } else if (waypoints[first].straight || distance(clusters[clusters.length - 1].at, at) < 0.6 * spacing)
      clusters[clusters.length - 1].last = last;
    else clusters.push({ at, first, last });
  }
  straighten(clusters, waypoints);
  return withDetours(clusters, context);
}

/** The size of the turn at a cluster, or between a heading that is given there and the legs. */
export function turnAt(clusters: readonly Cluster[], i: number, waypoints: readonly ResolvedWaypoint[]): number {
  const { at, owner } = clusters[i];
  const legs = [
    i > 0 && bearing(clusters[i - 1].at, at),
    i + 1 < clusters.length && bearing(at, clusters[i + 1].at),
  ].filter((leg) => leg !== false);
  const heading = owner === undefined ? undefined : waypoints[owner].heading;
  if (heading !== undefined) return Math.max(...legs.map((leg) => Math.abs(turnBetween(heading, leg))));
  return legs.length > 1 ? Math.abs(turnBetween(legs[0], legs[1])) : 0;
}

function straighten(clusters: Cluster[], waypoints: readonly ResolvedWaypoint[]): void {
  const turns = clusters.map((_, i) => turnAt(clusters, i, waypoints));
  for (let i = 1; i < clusters.length - 1; i++) {
    const cluster = clusters[i];
    if (cluster.owner !== undefined || turns[i] < Math.max(GENTLE, turns[i - 1], turns[i + 1])) continue;
    const inLine = lerp(clusters[i - 1].at, clusters[i + 1].at, 0.5);
    const share = (0.9 * waypoints[cluster.first].tolerance) / distance(cluster.at, inLine);
    cluster.at = lerp(cluster.at, inLine, Math.min(share, turns[i] > 2 ? 1 : 0.4));
  }
}

export function seedOf(clusters: readonly Cluster[], waypoints: readonly ResolvedWaypoint[]): Seed {
  const places = clusters.map(({ at }, i) => (i === 0 || i === clusters.length - 1 ? endOf(i) : at));
  /** Where a track starts or ends at rest, its outermost waypoint need not be the one that reaches furthest. */
  function endOf(i: number): Point {
    const { at, first, last, owner = first } = clusters[i];
    if (isExact(waypoints[owner])) return at;
    const outwards = bearing(clusters[i === 0 ? 1 : i - 1].at, at);
    let beyond = 0;
    for (let k = first; k <= last; k++)
      beyond = Math.max(beyond, dot(subtract(waypoints[k].at, at), direction(outwards)));
    return advance(at, outwards, Math.min(beyond / 2, 0.8 * waypoints[owner].tolerance));
  }
  const chords = places.slice(1).map((at, i) => distance(places[i], at));
  const bearings = places.slice(1).map((at, i) => bearing(places[i], at));
  const knots: ArcKnot[] = [];
  const guesses: number[] = [];
  for (const [i, { first, last, owner }] of clusters.entries()) {
    const [before, after] = [Math.max(0, i - 1), Math.min(i, chords.length - 1)];
    // The tangent of the circle through three places, near enough.
    const turn = (turnBetween(bearings[before], bearings[after]) * chords[before]) / (chords[before] + chords[after]);
    const heading = (owner === undefined ? undefined : waypoints[owner].heading) ?? bearings[before] + turn;
    for (let k = first; k <= last; k++) guesses.push(2 * knots.length);
    knots.push({ at: places[i], heading, waypoint: owner });
    if (i === chords.length || waypoints[clusters[i + 1].last].straight) continue;
    // A long leg beside a short one, or one with both ends held, gets free knots so that it can bend where it needs to.
    const beside = Math.min(chords[i - 1] ?? Infinity, chords[i + 1] ?? Infinity);
    const isHeld = [owner, clusters[i + 1].owner].some((k) => k !== undefined && waypoints[k].heading !== undefined);
    const parts = Math.min(MOST_KNOTS_A_LEG, Math.max(isHeld ? 2 : 1, Math.floor(chords[i] / beside / 1.25)));
    for (let k = 1; k < parts; k++) knots.push({ at: lerp(places[i], places[i + 1], k / parts), heading: bearings[i] });
  }
  return { knots, guesses };
}
