// A dense recording with tolerances is one curve. Only a few of its waypoints shape it; the rest are met on the way.
import type { Path, PathSpan } from "../curves/path.ts";
import { nearestParameter, pointAt, splitSpan } from "../geometry/bezier.ts";
import { advance, distance, lerp, type Point } from "../geometry/point.ts";
import { distanceToSegment, nearestOnSegment } from "../geometry/segment.ts";
import { endOf, isPivot, startOf } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Space } from "../search/space.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { SLACK } from "../world/slack.ts";
import { nearestWall } from "../world/walls.ts";

const MOST_THINNINGS = 4;

/** `through` the few waypoints that shape a dense recording, each with a `share` of its tolerance, if that passes the others too. */
export function thinnedPath(
  waypoints: readonly ResolvedWaypoint[],
  space: Space,
  closed: boolean,
  share: number,
  through: (shaping: ResolvedWaypoint[]) => Path | Failure,
): Path | undefined {
  const needed = new Set<ResolvedWaypoint>();
  for (let round = 0; round < MOST_THINNINGS; round++) {
    const thinning = thin(closed ? [...waypoints, waypoints[0]] : waypoints, needed, space)?.slice(0, waypoints.length);
    if (!thinning) break;
    const path = through(
      thinning.flatMap(({ waypoint, kept }, i) => {
        const left = Math.max(0, waypoints[i].tolerance - distance(waypoints[i].at, waypoint.at));
        return kept ? { ...waypoint, tolerance: share > 0 ? share * left : waypoint.tolerance } : [];
      }),
    );
    if (isFailure(path)) break;
    const marked = markPassed(path, waypoints, thinning);
    if (!Array.isArray(marked)) return marked;
    for (const waypoint of marked) needed.add(waypoint);
  }
  return undefined;
}

/** Waypoints are dense when they are within this many tolerances of each other. */
const DENSE = 4;
const LEAST_RUN = 4;
const SMOOTHINGS = 24;
/** The smoothed line keeps at least this much, in metres, beyond the inflation radius. */
const LEAST_ROOM = 1e-3;

// Shares of a waypoint's tolerance. What is left over lets the curve stray from the thinned polyline.
const TIGHTENED = 0.6;
const SMOOTHED = 0.9;
const THINNED = 0.3;
const PAUSED = 0.1;

/** For each waypoint, its place on the smoothed line, and whether the path is held to that place or only passes by. */
type Thinning = readonly { readonly waypoint: ResolvedWaypoint; readonly kept: boolean }[];

/** `needed` are waypoints that an earlier thinning missed. Undefined if nothing is dense. */
function thin(
  waypoints: readonly ResolvedWaypoint[],
  needed: ReadonlySet<ResolvedWaypoint>,
  space: Space,
): Thinning | undefined {
  const isLoose = (i: number, tolerances = DENSE) => {
    const { at, tolerance, heading, stop } = waypoints[i];
    const spacing = Math.min(distance(at, waypoints[i - 1].at), distance(at, waypoints[i + 1].at));
    return heading === undefined && !stop && tolerance > 0 && spacing <= tolerances * tolerance;
  };
  let thinning: Thinning[number][] | undefined;
  for (let first = 0, last = 1; last < waypoints.length; last++) {
    if (last < waypoints.length - 1 && isLoose(last)) continue;
    // Fairing moves one waypoint at a time, so it cannot straighten even two that lie within each other's tolerance.
    const overlap = last - first > 2 && isLoose(first + 1, 1) && isLoose(first + 2, 1);
    if (last - first > LEAST_RUN || overlap) {
      thinning ??= waypoints.map((waypoint) => ({ waypoint, kept: true }));
      for (const [i, kept] of thinRun(waypoints.slice(first, last + 1), needed, space).entries())
        thinning[first + i] = kept;
    }
    first = last;
  }
  return thinning;
}

function thinRun(run: readonly ResolvedWaypoint[], needed: ReadonlySet<ResolvedWaypoint>, space: Space): Thinning {
  const points = smoothed(run, space);
  const kept = run.map((waypoint, i) => i === 0 || i === run.length - 1 || needed.has(waypoint));
  const anchors = [...kept.keys()].filter((i) => kept[i]);
  const allowances = run.map(({ at, tolerance }, i) =>
    Math.min(THINNED * tolerance, 0.6 * (tolerance - distance(at, points[i]))),
  );
  const open = anchors.slice(1).map((last, i) => [anchors[i], last]);
  // Douglas and Peucker's simplification, with each point's own allowance.
  for (let range = open.pop(); range; range = open.pop()) {
    const [first, last] = range;
    let [worst, most] = [-1, 1];
    for (let i = first + 1; i < last; i++) {
      const strays = distanceToSegment(points[i], points[first], points[last]) / allowances[i];
      // Only a curvature spike could join two kept points that are next to each other.
      const apart = Math.min(distance(points[i], points[first]), distance(points[i], points[last]));
      if (strays > most && apart >= run[i].tolerance) [worst, most] = [i, strays];
    }
    if (worst < 0) continue;
    kept[worst] = true;
    open.push([first, worst], [worst, last]);
  }
  return run.map((waypoint, i) => ({ waypoint: { ...waypoint, at: points[i], tolerance: 0 }, kept: kept[i] }));
}

/** Each point drawn into line with its neighbours, again and again, as far as it may go and stay free. */
function smoothed(run: readonly ResolvedWaypoint[], { world, inflation, preferred }: Space): Point[] {
  const keep = Math.max(preferred, inflation + LEAST_ROOM);
  const points = run.map(({ at }) => at);
  const nearWall = run.map(({ at, tolerance }) => world.blocker(at, at, keep + tolerance) !== undefined);
  // A recording often starts and ends at rest. What was recorded then is met at the run's ends.
  const holds = (i: number, end: number) => distance(run[i].at, points[end]) <= SMOOTHED * run[i].tolerance;
  let [first, last] = [1, run.length - 2];
  for (; first <= last && holds(first, 0); first++) points[first] = points[0];
  for (; last >= first && holds(last, run.length - 1); last--) points[last] = points[run.length - 1];
  const relax = (placeFor: (i: number) => Point, share: number) => {
    for (let round = 0; round < SMOOTHINGS; round++) {
      for (let i = first; i <= last; i++) {
        const { at, tolerance } = run[i];
        const wanted = placeFor(i);
        const wall = nearWall[i] ? nearestWall(world, wanted, keep) : undefined;
        const roomy = wall ? advance(wanted, wall.away, keep - wall.distance) : wanted;
        points[i] = lerp(at, roomy, Math.min(1, (share * tolerance) / distance(at, roomy)));
      }
    }
  };
  const middle = (i: number, apart: number) => lerp(points[i - apart], points[i + apart], 0.5);
  relax((i) => lerp(points[i], middle(i, 1), 0.7), TIGHTENED);
  // That leaves a string pulled tight, with a corner wherever a tolerance holds it. A cubic through four neighbours rounds those.
  relax((i) => {
    const [before, here, after] = [points[i - 1], points[i], points[i + 1]];
    // Where the recording paused, a cubic would overshoot.
    if (Math.min(distance(before, here), distance(here, after)) < PAUSED * run[i].tolerance)
      return nearestOnSegment(here, before, after);
    return i > first && i < last ? lerp(middle(i, 2), middle(i, 1), 4 / 3) : middle(i, 1);
  }, SMOOTHED);
  const isReached = (p: Point, i: number) => world.blocker(run[i].at, p, inflation + SLACK.waypoint) === undefined;
  return points.map((p, i) => (!nearWall[i] || isReached(p, i) ? p : run[i].at));
}

/** The path through the kept waypoints, cut where it passes the others; or the waypoints that it does not pass. */
function markPassed(path: Path, waypoints: readonly ResolvedWaypoint[], thinning: Thinning): Path | ResolvedWaypoint[] {
  const spans: PathSpan[] = [];
  const marks: number[] = [];
  const missed: ResolvedWaypoint[] = [];
  let [marked, taken] = [0, 0];
  let passed: number[] = [];
  const takeUpTo = (end: number) => {
    const ahead = path.spans.slice(taken, end).reverse();
    for (const i of passed) {
      if (!cutAt(waypoints[i], thinning[i].waypoint.at, spans, ahead)) missed.push(waypoints[i]);
      for (const _ of waypoints[i].waypoints) marks.push(spans.length);
    }
    for (const span of ahead.reverse()) spans.push(span);
    [taken, passed] = [end, []];
  };
  for (const [i, waypoint] of waypoints.entries()) {
    if (!thinning[i].kept) passed.push(i);
    else if (waypoint.waypoints.length > 0) {
      takeUpTo(path.marks[marked]);
      for (const _ of waypoint.waypoints) marks.push(spans.length);
      marked += waypoint.waypoints.length;
    }
  }
  takeUpTo(path.spans.length);
  return missed.length > 0 ? missed : { ...path, spans, marks };
}

/**
 * Moves spans from the stack `ahead` to `behind`, up to a place within the waypoint's tolerance. It aims for the smoothed
 * place: those come in order along the path, which jittery waypoints need not.
 */
function cutAt({ at, tolerance }: ResolvedWaypoint, smoothedAt: Point, behind: PathSpan[], ahead: PathSpan[]): boolean {
  const isNear = (p: Point) => distance(p, at) <= tolerance;
  if (ahead.length === 0) return behind.length > 0 && isNear(endOf(behind[behind.length - 1]));
  for (let i = ahead.length - 1; i >= 0; i--) {
    const span = ahead[i];
    const t = isNear(startOf(span)) || isPivot(span) ? 0 : nearestParameter(span, smoothedAt);
    const nearest = pointAt(span, t);
    if (!isNear(nearest)) continue;
    for (const whole of ahead.splice(i + 1).reverse()) behind.push(whole);
    if (t === 0) return true;
    if (isNear(endOf(span)) && distance(nearest, endOf(span)) < tolerance / 20) behind.push(ahead.pop() as PathSpan);
    else {
      const [before, after] = splitSpan(span, t);
      behind.push({ ...before, control: span.control });
      ahead[i] = { ...after, control: span.control };
    }
    return true;
  }
  return false;
}
