// Planning for a body that is taken as a disc: route, shape, prove.
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { curvatureAt, endHeading, startHeading } from "../geometry/bezier.ts";
import { polylineLength } from "../geometry/point.ts";
import { isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Robot } from "../model/robot.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { waypointAt } from "../search/waypoint.ts";
import { LEAST_PIVOT, spikeRadius } from "../smooth/touch-up.ts";
import { withApproaches } from "./approach.ts";
import { certify, type Proven } from "./certify.ts";
import { departuresFrom } from "./departure.ts";
import { cannotStop } from "./failures.ts";
import type { Departure, Setting } from "./lead-in.ts";
import type { PlanRequest } from "./request.ts";
import { blockedLeg } from "./routes.ts";
import { asksForTension, shapesFor } from "./shape.ts";
import { blocked, placedWaypoints } from "./waypoints.ts";

/** A path that is this little longer than its route has no loop that braking first could save. */
const DIRECT = 1.1;

const FAULT_SECONDS = 30;

/** Forwards only. Whatever the radius, the proof checks the robot's true body. */
export function planDisc(request: PlanRequest, radius: number): Proven | Failure {
  const { world, robot, pose } = request;
  const { sharpening } = FAMILIES[request.curve];
  const setting = {
    world,
    robot,
    sharpening,
    inflation: radius + robot.margin,
    preferred: radius + robot.preferredMargin,
  };
  const waypoints = placedWaypoints(request, setting);
  if (isFailure(waypoints)) return waypoints;
  if (waypoints.length === 1) return certify({ spans: [], marks: request.waypoints.map(() => 0) }, request);

  const [start] = waypoints;
  const speed = pose?.speed ?? 0;
  let best: Proven | undefined;
  let refusal: Failure | undefined;
  for (const departure of departuresFrom(start.at, start.heading, speed, setting)) {
    const outcome = planFrom(departure, waypoints, setting, request);
    if (isFailure(outcome)) {
      // Where the way ahead is shut or the time is up, leaving otherwise would not help.
      if (!["too-tight", "cannot-stop"].includes(outcome.error.code)) return best ?? outcome;
      if (refusal?.error.code !== "too-tight") refusal = outcome;
      continue;
    }
    if (!best || costOf(outcome, speed, robot) < costOf(best, speed, robot)) best = outcome;
    // At rest there is more than one departure only beside a wall, and any of those may set off the wrong way.
    if (speed !== 0 && isDirect(outcome) && !startsOnSpike(outcome, robot)) break;
  }
  if (best) return withTensionWarning(best, request);
  if (speed !== 0 && refusal?.error.code !== "too-tight") return cannotStop(start.at, speed);
  return refusal ?? blocked(start, setting, request);
}

function withTensionWarning(proven: Proven, request: PlanRequest): Proven {
  if (proven.path.isOwn || !asksForTension(request)) return proven;
  const message =
    "The waypoints' tensions are not applied: the robot must first brake or leave a wall, or the tense curve " +
    "was not clear or not within its limits. Try lower tensions.";
  const warnings = [...proven.plan.warnings, { code: "tension-not-applied", message }];
  return { ...proven, plan: { ...proven.plan, warnings } };
}

/**
 * In seconds. A robot that starts at rest had better drive a little further than turn on the spot.
 * One that is moving had better brake and turn on the spot than whip round a curvature spike.
 */
function costOf(proven: Proven, speed: number, robot: Robot): number {
  const { duration, spans } = proven.plan;
  const faults = speed === 0 ? spans.filter(isPivot).length : Number(startsOnSpike(proven, robot));
  return duration + FAULT_SECONDS * faults;
}

/** Whether the way to the first waypoint turns round a curvature spike. */
function startsOnSpike({ plan, path }: Proven, robot: Robot): boolean {
  const sharpest = 1 / spikeRadius(robot);
  if (plan.maxCurvature <= sharpest) return false;
  const spikes = plan.spans
    .slice(0, path.marks[0])
    .filter((span) => span.points.length > 2 && Math.abs(curvatureAt(span, 0.5)) > sharpest);
  return (
    spikes.reduce((sum, span) => sum + Math.abs(turnBetween(startHeading(span), endHeading(span))), 0) > LEAST_PIVOT
  );
}

function isDirect({ plan, path: { route = [] } }: Proven): boolean {
  const shortest = polylineLength(route);
  return plan.length <= DIRECT * shortest && !plan.spans.some(isPivot);
}

function planFrom(
  departure: Departure,
  given: readonly ResolvedWaypoint[],
  setting: Setting,
  request: PlanRequest,
): Proven | Failure {
  const leaves = departure.spans.length > 0;
  const start = leaves ? { ...waypointAt(departure.at, departure.heading), serves: given[0].waypoints[0] } : given[0];
  const waypoints = withApproaches([start, ...given.slice(1)], setting, request);
  if (isFailure(waypoints)) return waypoints;
  // The first leg is from where the robot is, wherever braking takes it.
  const legs = leaves && departure.escape === 0 ? [given[0], ...waypoints.slice(1)] : waypoints;
  const refusal = request.route ? undefined : blockedLeg(legs, setting, request);
  if (refusal) return refusal;

  const metBefore = leaves ? given[0].waypoints.length : 0;
  let outcome: Proven | Failure | undefined;
  for (const path of shapesFor({ departure, waypoints, setting, request })) {
    outcome = isFailure(path) ? path : certify(withAllMarks(path, metBefore, request), request);
    if (!isFailure(outcome) || outcome.error.code === "no-route" || outcome.error.code === "timeout") break;
  }
  return outcome as Proven | Failure;
}

/** Adds the waypoints that are met before the departure, and those that repeat a lap's first one at its end. */
function withAllMarks(path: Path, metBefore: number, { waypoints }: PlanRequest): Path {
  if (path.marks.length === waypoints.length) return path;
  return {
    ...path,
    marks: waypoints.map((_, i) => (i < metBefore ? 0 : (path.marks[i - metBefore] ?? path.spans.length))),
  };
}
