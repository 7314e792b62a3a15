// A tour's headings, chosen together by dynamic programming over a few poses at each waypoint, and then over ever nearer
// ones. Each leg is the cheapest clear biarc or Dubins path between two of them.

import { FULL_TURN, QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point, toward } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { Budget } from "../model/budget.ts";
import type { ArcLineLeg } from "../search/arc-line-path.ts";
import { type Connection, connect, type Vehicle } from "../search/connect.ts";
import { curvatureOf, type Pose2D } from "../search/primitives.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { ArcSpline } from "./arc-spline.ts";
import type { WaypointRun } from "./run.ts";
import { LEAST_TURN } from "./spans.ts";

/** The cheapest way found to a pose. */
interface State {
  readonly pose: Pose2D;
  readonly cost: number;
  /** The least that the robot can have slowed to. */
  readonly speed: number;
  readonly primitives: readonly Primitive[];
  readonly previous?: State;
}

/** The headings tried all round a waypoint, and how often the spacing is then halved. */
const HEADINGS = 12;
const REFINEMENTS = 5;

/** How many of a leg's cheapest Dubins paths are tried against the world. */
const TRIES = 4;

const MICROSECONDS_A_LINK = 15;

/** Forwards only and with no turn on the spot. A lap repeats its first waypoint at its end. */
export function chooseHeadings(
  tour: WaypointRun,
  closed: boolean,
  vehicle: Vehicle,
  budget: Budget,
): ArcLineLeg[] | undefined {
  const { waypoints } = tour;
  const clear = (poses: Pose2D[]) => poses.filter((pose) => vehicle.checker.fits(pose));
  const cheapestOf = (candidates: Pose2D[][]) => cheapest(candidates, tour, vehicle, budget);
  const around = waypoints.map((_, i) => clear(posesAt(waypoints, i, closed)));
  // A lap must end as it began. Going round once with its ends free tells which pose that should be.
  const seam = closed ? seamOf(around, vehicle, budget) : undefined;
  if (closed && !seam) return undefined;
  const held = (candidates: Pose2D[][]) => (seam ? candidates.with(0, [seam]).with(-1, [seam]) : candidates);
  let best = cheapestOf(held(around));
  for (let round = 1; best && round <= REFINEMENTS; round++) {
    const near = best.map(({ pose }, i) => clear(posesNear(pose, waypoints[i], i === 0, 2 ** -round)));
    const other = cheapestOf(held(near));
    if (other && other[other.length - 1].cost < best[best.length - 1].cost) best = other;
  }
  return best?.map(({ primitives, pose }, i) => ({ primitives, to: { ...waypoints[i], ...pose } }));
}

function seamOf(around: Pose2D[][], vehicle: Vehicle, budget: Budget): Pose2D | undefined {
  const lap = around.slice(0, -1);
  const across = [-2, -1, 0, 1, 2].map((i) => lap[(i + 2 * lap.length) % lap.length]);
  return cheapest(across, { waypoints: [], endsAtRest: false }, vehicle, budget)?.[2].pose;
}

function posesAt(waypoints: readonly ResolvedWaypoint[], i: number, closed: boolean): Pose2D[] {
  const { at, tolerance, heading } = waypoints[i];
  const before = (waypoints[i - 1] ?? (closed ? waypoints.at(-2) : undefined))?.at;
  const after = waypoints[i + 1]?.at;
  const [arriving, leaving] = [
    before ? bearing(before, at) : bearing(at, after),
    after ? bearing(at, after) : bearing(before as Point, at),
  ];
  const halfway = arriving + turnBetween(arriving, leaving) / 2;
  const allRound = Array.from({ length: HEADINGS }, (_, k) => halfway + (k * FULL_TURN) / HEADINGS);
  const headings = heading === undefined ? [...new Set([arriving, leaving, ...allRound])] : [heading];
  const places = [at];
  if (before && after && tolerance > 0) {
    const onTheWay = nearestOnSegment(at, before, after);
    if (distance(at, onTheWay) > 0) places.push(toward(at, onTheWay, 0.999 * tolerance));
  }
  return places.flatMap((place) => headings.map((facing) => ({ at: place, heading: facing })));
}

function posesNear(
  pose: Pose2D,
  { at, tolerance, heading }: ResolvedWaypoint,
  isStart: boolean,
  share: number,
): Pose2D[] {
  const turns = heading === undefined ? [-1, 1] : [];
  const shifts = tolerance > 0 && !isStart ? [0, 1, 2, 3] : [];
  return [
    pose,
    ...turns.map((side) => ({ ...pose, heading: pose.heading + (side * share * FULL_TURN) / HEADINGS })),
    ...shifts.map((k) => ({
      ...pose,
      at: toward(at, advance(pose.at, pose.heading + k * QUARTER_TURN, 2 * share * tolerance), 0.999 * tolerance),
    })),
  ];
}

function cheapest(candidates: Pose2D[][], tour: WaypointRun, vehicle: Vehicle, budget: Budget): State[] | undefined {
  const { model } = vehicle;
  let states: State[] = candidates[0].map((pose) => ({ pose, cost: 0, speed: tour.startSpeed ?? 0, primitives: [] }));
  for (let i = 1; i < candidates.length; i++) {
    if (!budget(MICROSECONDS_A_LINK * states.length * candidates[i].length)) return undefined;
    const rests = tour.waypoints[i]?.stop || (tour.endsAtRest && i === candidates.length - 1);
    const reached: State[] = [];
    for (const pose of candidates[i]) {
      let best: State | undefined;
      for (const previous of states) {
        const found = legBetween(previous, pose, rests, (best?.cost ?? Infinity) - previous.cost, vehicle);
        if (!found) continue;
        const { primitives, cost } = found;
        best = {
          pose,
          previous,
          primitives,
          cost: previous.cost + cost,
          speed: model.speedLeft(previous.speed, primitives),
        };
      }
      if (best) reached.push(best);
    }
    states = reached.sort((a, b) => a.cost - b.cost);
  }
  const chain: State[] = [];
  for (let state: State | undefined = states[0]; state; state = state.previous) chain.push(state);
  return chain.length > 0 ? chain.reverse() : undefined;
}

function legBetween(
  from: State,
  to: Pose2D,
  rests: boolean,
  affordable: number,
  vehicle: Vehicle,
): Connection | undefined {
  const { model, checker } = vehicle;
  if (distance(from.pose.at, to.at) >= affordable) return undefined;
  const before = from.primitives.at(-1);
  const drivable = (primitives: readonly Primitive[]) =>
    primitives.length > 0 && model.speedLeft(from.speed, primitives) <= (rests ? 0 : Infinity);
  // Between poses that are all but in line, a Dubins path has arcs too short to survive rounding, or goes right round.
  const { arcs } = new ArcSpline([from.pose, to]);
  const isGentle = arcs.every(
    (arc) => Math.abs(arc.turn) < Math.PI && Math.abs(curvatureOf(arc)) * model.tightest <= 1,
  );
  const plain = isGentle && drivable(arcs) ? model.costOf(arcs, before) : Infinity;
  const cost = plain < affordable ? plain + checker.crowding(arcs, affordable - plain) : Infinity;
  const radii = model.radii.filter((radius) => radius > 0);
  const dubins = connect(vehicle, {
    from: from.pose,
    to,
    radii,
    before,
    affordable: Math.min(affordable, cost),
    tries: TRIES,
    drivable,
  });
  return dubins ?? (cost < affordable ? { primitives: arcs.map(straightened), cost } : undefined);
}

const straightened = (arc: Primitive): Primitive => (Math.abs(arc.turn) < LEAST_TURN ? { ...arc, turn: 0 } : arc);
