// Cuts a track into the runs that one smooth forward drive can meet, and fits each. What lies between them is left over.
import type { Path } from "../curves/path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { bearing, distance } from "../geometry/point.ts";
import { bodyWidth } from "../model/robot.ts";
import type { Pose2D } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { poseOn } from "./arc-spline.ts";
import { type Fit, optimise } from "./optimise.ts";
import { type FitContext, isExact, type WaypointRun } from "./run.ts";
import { type Cluster, clustersOf, GRAINS, offsetOf, seedOf, turnAt } from "./seed.ts";
import { pathOf } from "./spans.ts";

export interface FittedRun extends Path {
  /** The indices of its first and last waypoints, and the poses that it has at its ends. */
  readonly first: number;
  readonly last: number;
  readonly start: Pose2D;
  readonly end: Pose2D;
}

/** Fewer waypoints than this are not worth a fit. */
const SHORTEST_RUN = 3;

/** A seed that turns more than this at one knot, in radians, has a corner there. */
const CORNER = 1.4;

/** A long run is fitted in windows of this many knots, which meet in poses that are fitted with this many to each side. */
const WINDOW = 250;
const OVERLAP = 16;

/** How often a run is cut further, and how many waypoints apart two faults still have one cause. */
const MOST_CUTS = 6;
const ONE_FAULT = 6;

/** A failed fit is tried again within this share of its tolerance, down to half the robot's size or of this, in metres. */
const NARROWING = 0.6;
const LEAST_NARROWED = 0.5;

/** Waypoints are dense where they are within this many tolerances, or their turns differ by less than this, in radians. */
const DENSE = { tolerances: 6, turn: 0.25, streak: 8 };

/** Whether the waypoints sample a curve, for half their number or for a long streak. */
export function isTrack(waypoints: readonly ResolvedWaypoint[]): boolean {
  if (waypoints.length < SHORTEST_RUN) return false;
  let [count, streak, lastTurn] = [0, 0, 0];
  for (let i = 1; i < waypoints.length - 1 && streak < DENSE.streak; i++) {
    const [before, { at, tolerance }, after] = [waypoints[i - 1].at, waypoints[i], waypoints[i + 1].at];
    const turn = turnBetween(bearing(before, at), bearing(at, after));
    const isDense = distance(at, after) <= DENSE.tolerances * tolerance || Math.abs(turn - lastTurn) < DENSE.turn;
    [count, streak, lastTurn] = isDense ? [count + 1, streak + 1, turn] : [count, 0, turn];
  }
  return streak === DENSE.streak || 2 * count >= waypoints.length - 1;
}

/** A lap's waypoints as an open track, from the pose that suits its first waypoint back to that pose. */
export function unrolled(lap: readonly ResolvedWaypoint[], context: FitContext): ResolvedWaypoint[] {
  const half = lap.length >> 1;
  const seam = lap.length - half;
  const across = [...lap.slice(half), ...lap.slice(0, half)];
  const start = pinned(across, seam, clustersOf(across, context), context);
  return [start, ...lap.slice(1), { ...start, waypoints: [], serves: start.waypoints[0] }];
}

/** The waypoint, held to the pose in which a fit of its surroundings meets it. */
function pinned(all: readonly ResolvedWaypoint[], index: number, clusters: readonly Cluster[], context: FitContext) {
  const middle = clusters.findIndex(({ last }) => last >= index);
  let pose: Pose2D = {
    at: all[index].at,
    heading: all[index].heading ?? bearing(all[index - 1].at, (all[index + 1] ?? all[index]).at),
  };
  for (let overlap = OVERLAP; overlap >= 1; overlap /= 4) {
    const first = clusters[Math.max(0, middle - overlap)].first;
    const { last } = clusters[Math.min(clusters.length - 1, middle + overlap)];
    // The clusters on both sides may be detours, which have no waypoints.
    if (last <= first) break;
    const fit = attempt({ waypoints: all.slice(first, last + 1), endsAtRest: false }, context);
    if (!("spline" in fit)) continue;
    const { arc, into } = fit.visits[index - first];
    pose = poseOn(fit.spline.arcs[arc], into);
    break;
  }
  const { at, tolerance, heading = pose.heading } = all[index];
  return { ...all[index], at: tolerance > 0 ? pose.at : at, heading, tolerance: 0 };
}

/** A sound fit, or else the waypoints to blame. */
function attempt(run: WaypointRun, context: FitContext): Fit | Pick<Fit, "faults"> {
  const { waypoints } = run;
  let faults: readonly number[] | undefined;
  const tried = new Set<number>();
  for (const grain of GRAINS) {
    const clusters = clustersOf(waypoints, context, grain);
    if (tried.has(clusters.length) || !context.budget(0)) continue;
    tried.add(clusters.length);
    const corners = cornersOf(clusters, waypoints);
    const fit = corners.length > 0 ? { faults: corners } : optimise(seedOf(clusters, waypoints), run, context);
    if (fit.faults.length === 0) return fit;
    faults ??= fit.faults;
  }
  // A tolerance that is wider than the bends lets knots crowd until the steps fail. A fit within less is a fit too.
  const narrower = NARROWING * waypoints.reduce((most, { tolerance }) => Math.max(most, tolerance), 0);
  const { robot } = context;
  if (narrower > Math.max(robot.minTurnRadius, bodyWidth(robot), LEAST_NARROWED) / 2) {
    const narrowed = waypoints.map((waypoint) => ({ ...waypoint, tolerance: Math.min(narrower, waypoint.tolerance) }));
    const fit = attempt({ ...run, waypoints: narrowed }, context);
    if ("spline" in fit) return fit;
  }
  return { faults: faults ?? [] };
}

const cornersOf = (clusters: readonly Cluster[], waypoints: readonly ResolvedWaypoint[]): number[] =>
  clusters.flatMap(({ at, first, last }, i) =>
    turnAt(clusters, i, waypoints) > CORNER || (i > 0 && distance(clusters[i - 1].at, at) < 1e-6)
      ? Array.from({ length: last - first + 1 }, (_, k) => first + k)
      : [],
  );

/** Of each group of faults, the waypoint that lies furthest out of line. */
function culpritsAmong(faults: readonly number[], waypoints: readonly ResolvedWaypoint[]): number[] {
  const blame = (i: number) => offsetOf(waypoints, i) - waypoints[i].tolerance;
  const culprits: number[] = [];
  for (const [k, fault] of faults.entries()) {
    if (k === 0 || fault - faults[k - 1] > ONE_FAULT) culprits.push(fault);
    else if (blame(fault) > blame(culprits[culprits.length - 1])) culprits[culprits.length - 1] = fault;
  }
  return culprits;
}

/** `isOpen(i)` says whether a fit may take in waypoint i, and `isJoined(i)` whether also the leg that leads to it. */
export interface Track extends WaypointRun {
  isOpen(index: number): boolean;
  isJoined(index: number): boolean;
}

/** In order. One run may start at the waypoint where the last one ended, in the same pose. */
export function fitTrack(track: Track, context: FitContext): FittedRun[] {
  const waypoints = [...track.waypoints];
  const fitted: FittedRun[] = [];

  function fitRun(first: number, last: number, cuts: number): void {
    if (last - first + 1 < SHORTEST_RUN || cuts > MOST_CUTS || !context.budget(0)) return;
    const run = {
      waypoints: waypoints.slice(first, last + 1),
      startSpeed: first === 0 ? track.startSpeed : undefined,
      endsAtRest: last === waypoints.length - 1 && track.endsAtRest,
    };
    const fit = attempt(run, context);
    if ("spline" in fit) {
      const { knots } = fit.spline;
      fitted.push({ ...pathOf(fit, run.waypoints), first, last, start: knots[0], end: knots[knots.length - 1] });
      return;
    }
    let from = first;
    for (const culprit of cuts < MOST_CUTS - 2 ? culpritsAmong(fit.faults, run.waypoints) : fit.faults) {
      // Beside an exact corner, the headings are better chosen with the corner's own.
      const gap = culprit > 0 && isExact(run.waypoints[culprit]) ? 2 : 1;
      fitRun(from, first + culprit - gap, cuts + 1);
      from = first + culprit + gap;
    }
    fitRun(from, last, cuts + 1);
  }

  function fitInWindows(first: number, last: number): void {
    const all = waypoints.slice(first, last + 1);
    const clusters = all.length > 1.5 * WINDOW ? clustersOf(all, context) : [];
    let from = first;
    for (let k = WINDOW; k < clusters.length - WINDOW / 2; k += WINDOW) {
      const index = clusters[k].last;
      waypoints[first + index] = pinned(all, index, clusters.slice(k - OVERLAP, k + OVERLAP + 1), context);
      fitRun(from, first + index, 0);
      from = first + index;
    }
    fitRun(from, last, 0);
  }

  for (let first = 0, last = 0; first < waypoints.length; first = ++last) {
    if (!track.isOpen(first)) continue;
    while (last + 1 < waypoints.length && track.isOpen(last + 1) && track.isJoined(last + 1)) last++;
    fitInWindows(first, last);
  }
  return fitted;
}
