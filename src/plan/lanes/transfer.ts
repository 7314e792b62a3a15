// A transfer is the way from one run to the next: onto the lanes, off them to a waypoint, or round what blocks them.
import { type Failure, isFailure } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import type { ArcLineLeg, ArcLinePath } from "../../search/arc-line-path.ts";
import type { CentreLine } from "../../search/lanes/centre-line.ts";
import { curvatureOf } from "../../search/primitives.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { timeout } from "../failures.ts";
import type { TourPlanner } from "../parts.ts";
import type { LaneContext } from "./lane-route.ts";
import type { LaneRun } from "./runs.ts";

/** A run, and where along its line the robot has got onto it. */
export interface EnteredRun extends LaneRun {
  readonly entered: number;
}

export interface Transfer extends ArcLinePath {
  /** Where it leaves the run before it, and enters the one after. */
  readonly leaves: number;
  readonly enters: number;
}

/** The multiples of the runs' leads that are tried, until one gives a plain transfer. */
const STRETCHES = [1, 1.8, 3.5];

/** In radians. A transfer that turns more may have a loop in it. */
const PLAIN_TURNING = 1.3 * Math.PI;

/** From a run or the tour's start, through the waypoints, to a run or the tour's end. */
export function planTransfer(
  from: EnteredRun | undefined,
  waypoints: readonly Waypoint[],
  to: LaneRun | undefined,
  context: LaneContext,
  search: TourPlanner,
): Transfer | Failure {
  const { model } = context;
  let best: { transfer: Transfer; cost: number } | undefined;
  let refusal: Failure | undefined;
  for (const stretch of STRETCHES) {
    const leaves = from ? Math.max(from.entered, from.line.snapped(from.end.along - stretch * from.end.lead)) : 0;
    const enters = to
      ? to.line.snapped(Math.min(to.end.along - to.end.lead, to.start.along + stretch * to.start.lead))
      : 0;
    const path = pathBetween(
      from && { ...from, along: leaves },
      waypoints,
      to && { ...to, along: enters },
      context,
      search,
    );
    if (isFailure(path)) {
      refusal ??= path;
      if (path.error.code === "waypoint-blocked" && waypoints.some(({ id }) => id === path.error.waypointId)) break;
      continue;
    }
    const primitives = path.legs.flatMap((leg) => leg.primitives);
    // A longer lead gets no credit for the lane that it covers: lanes are left late and rejoined early.
    const cost = model.costOf(primitives);
    if (!best || cost < best.cost) best = { transfer: { ...path, leaves, enters }, cost };
    const isGentle = primitives.every(
      (each) => each.length > 0 && Math.abs(curvatureOf(each)) * (model.leastRadius || model.usual) < 1.001,
    );
    if (isGentle && primitives.reduce((sum, { turn }) => sum + Math.abs(turn), 0) < PLAIN_TURNING) break;
  }
  return best?.transfer ?? (refusal as Failure);
}

type OnRun = LaneRun & { readonly along: number };

/** The search is given some more of each run, so that it shapes the way for a robot that is driving by. */
function pathBetween(
  from: OnRun | undefined,
  waypoints: readonly Waypoint[],
  to: OnRun | undefined,
  { request }: LaneContext,
  search: TourPlanner,
): ArcLinePath | Failure {
  const pose = from ? undefined : request.pose;
  const room = 1.1 * brakingDistance(request.robot, Math.max(request.robot.maxSpeed, Math.abs(pose?.speed ?? 0)));
  const before = from
    ? placesOn(from.line, Math.max(from.along - room, straightAround(from)[0], from.start.along), from.along)
    : [];
  const furthest = to && Math.min(to.along + room, pose?.speed ? Infinity : straightAround(to)[1], to.end.along);
  const after = to ? placesOn(to.line, furthest ?? 0, to.along).reverse() : [];
  const named = waypoints[0] ?? request.waypoints[0];
  const outcome = search({
    ...request,
    pose,
    waypoints: [...before, ...waypoints, ...after],
    numberOf: (waypoint) => request.numberOf(waypoints.includes(waypoint) ? waypoint : named),
    closed: false,
    route: true,
    fairing: true,
  });
  if (isFailure(outcome)) return outcome;
  const path = outcome.source ?? (outcome.plan.spans.length === 0 ? { legs: [], escapes: false } : undefined);
  if (!path) return timeout(request);
  const legAt = (waypoint?: Waypoint) =>
    path.legs.findIndex((leg) => leg.to.waypoints.some((each) => each === waypoint));
  const legs = path.legs.slice(from ? legAt(before.at(-1)) : 0, to ? legAt(after[0]) + 1 : undefined);
  const own = (leg: ArcLineLeg) => leg.to.waypoints.filter((each) => waypoints.includes(each as Waypoint));
  const cut = legs.map((leg, i) => ({
    primitives: i > 0 ? leg.primitives : [],
    to: { ...leg.to, waypoints: own(leg) },
  }));
  return { ...path, legs: cut, escapes: path.escapes && !from };
}

function straightAround({ line, along }: OnRun): [from: number, to: number] {
  const { start, length, turn } = line.partAt(along);
  return turn === 0 ? [start, start + length] : [along, along];
}

/** In metres. A shorter run-up shapes nothing. */
const LEAST_RUN_UP = 0.1;

/** Waypoints on the line, the outer one only if it is worth having. */
const placesOn = (line: CentreLine, outer: number, inner: number): Waypoint[] =>
  (Math.abs(outer - inner) > LEAST_RUN_UP ? [outer - Math.sign(outer - inner) * 1e-3, inner] : [inner]).map((along) => {
    const { at, heading } = line.poseAt(along);
    return { id: "on the lane", x: at[0], y: at[1], heading };
  });
