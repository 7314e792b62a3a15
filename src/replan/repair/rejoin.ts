// A robot is never exactly on its path, but a plan must start exactly at its pose.

import { knotAt } from "../../curves/knot.ts";
import type { Path } from "../../curves/path.ts";
import { apart, turnBetween } from "../../geometry/angle.ts";
import { courseAt, curvatureAt, spanLength, startHeading } from "../../geometry/bezier.ts";
import { facingAt, turningAt } from "../../geometry/facing.ts";
import { distance } from "../../geometry/point.ts";
import { isPivot, type Pivot, pivotSpan, type Span, startOf } from "../../geometry/span.ts";
import { isFailure } from "../../model/plan.ts";
import type { Robot } from "../../model/robot.ts";
import { type Pose, positionOf } from "../../model/scenario.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { restsBetween } from "../../timing/cells.ts";
import { radiusForSpeed, slopeForSpeed } from "../../timing/constraints.ts";
import { MeasuredPath, type PlaceOnPath } from "../../timing/progress.ts";
import { gapAt } from "../../verify/pose.ts";
import { bridge, facedBetween } from "./bridge.ts";
import { joinPaths, pathAfter } from "./cut.ts";
import type { PosedRequest } from "./path-ahead.ts";

/** The share of the curvature that the robot can take at full speed which is spent on getting back to the path. */
const CORRECTION = 0.5;

/** Multiples of the comfortable length to try. A longer way back bends less, and a shorter one needs less room. */
const STRETCHES = [1, 0.4, 2.5];

/** No family draws more for one way back. */
const MOST_BRIDGE_SPANS = 3;

/** In metres. The direction and curvature of anything shorter suffer from rounding on a far map. */
const SHORTEST_BRIDGE = 0.05;
export const SHORTEST_SPAN = 1e-3;

/** Proven plans that start at the request's pose and soon become `path`, which starts beside it. */
export function* rejoinedPlans(path: Path, request: PosedRequest): Generator<Proven> {
  const { world, robot, pose } = request;
  // A robot that has strayed inside its margin must be out of it by the time that it is back on the path.
  const tooClose = gapAt(world, robot, pose) < robot.margin;
  for (const joined of rejoin(path, pose, request)) {
    const escaping = tooClose ? Math.max(joined.escape ?? 0, MOST_BRIDGE_SPANS) : 0;
    const outcome = certify({ ...joined, escape: escaping, route: path.route }, request);
    if (!isFailure(outcome)) yield outcome;
  }
}

/** The most promising comes first. */
function* rejoin(path: Path, pose: Pose, request: PlanRequest): Generator<Path> {
  const [first] = path.spans;
  if (!first) return;
  const offset = distance(positionOf(pose), startOf(first));
  const offCourse = first.facing && pose.speed !== 0 ? apart(pose.course, courseAt(first, 0)) : 0;
  const turned = Math.max(offCourse, apart(pose.heading, startHeading(first)));
  if (offset < 1e-10 && turned < 1e-8 && (isPivot(first) || spanLength(first) > SHORTEST_SPAN)) yield path;
  if (isPivot(first)) return yield* finishPivot(first, path, pose, request);
  // Only what comes before the first rest, and before the first waypoint and its approach, may be replaced.
  const [mark = Infinity] = path.marks;
  const measured = new MeasuredPath(path.spans.slice(0, Math.min(nextRest(path.spans, 0), mark)));
  const approach = mark === measured.spans.length ? (request.waypoints[0].approach ?? 0) : 0;
  const longest = measured.length - approach;
  if (longest < SHORTEST_SPAN) return;
  const comfortable = Math.max(SHORTEST_BRIDGE, correctionLength(offset, turned, request.robot));
  for (const length of new Set(STRETCHES.map((stretch) => Math.min(longest, stretch * comfortable)))) {
    const place = measured.placeAt(length, Math.min(length / 5, longest - length + SHORTEST_SPAN));
    const spans = bridgeTo(place, measured.spans, pose, request);
    if (spans.length > 0) yield joinPaths({ spans, marks: [] }, pathAfter(path, place, 0));
  }
}

/** The first join after the start of a span at which the robot is at rest. */
export function nextRest(spans: readonly Span[], from: number): number {
  let join = from + 1;
  while (join < spans.length && !restsBetween(spans[join - 1], spans[join])) join++;
  return join;
}

/** An S of length L takes out an offset e and a turn θ with a curvature of at most 4e/L² + 3θ/L. */
function correctionLength(offset: number, turned: number, robot: Robot): number {
  const curvature = CORRECTION / Math.max(radiusForSpeed(robot, robot.maxSpeed), robot.minTurnRadius);
  const slope = CORRECTION * slopeForSpeed(robot, robot.maxSpeed);
  return Math.max(
    (3 * turned + Math.sqrt(9 * turned ** 2 + 16 * offset * curvature)) / (2 * curvature),
    // The slope of that curvature is at most 54e/L³ + 27θ/L².
    Math.cbrt((54 * offset) / slope) + Math.sqrt((27 * turned) / slope) / 2,
    Math.sqrt((27 * turned) / slope),
  );
}

function bridgeTo(place: PlaceOnPath, spans: readonly Span[], pose: Pose, request: PlanRequest): Span[] {
  const [first, last] = [spans[0], spans[place.span]];
  const course = (pose.speed !== 0 ? pose.course : undefined) ?? courseAt(first, 0);
  const heading = first.facing ? course : pose.heading + (first.reverse ? Math.PI : 0);
  const from = { at: positionOf(pose), heading, curvature: curvatureAt(first, 0) };
  const shapes = bridge(from, knotAt(last, place.t), request, first.reverse);
  const joining = first.facing
    ? facedBetween(shapes, { heading: pose.heading, turning: turningAt(first, 0) }, facingAt(last, place.t))
    : shapes;
  const stops = last.stop && place.t === 1;
  return joining.map((span, i) => (stops && i === joining.length - 1 ? { ...span, stop: true } : span));
}

/** The rest of a turn on the spot is made where the robot stands. */
function* finishPivot(pivot: Pivot, path: Path, pose: Pose, request: PlanRequest): Generator<Path> {
  if (pose.speed !== 0) return;
  const turn = pivot.turn + turnBetween(pose.heading, pivot.heading);
  const after = pathAfter(path, { span: 0, t: 1, distance: 0 }, 0);
  const spans = [pivotSpan(positionOf(pose), pose.heading, turn)];
  for (const rest of rejoin(after, { ...pose, heading: pose.heading + turn }, request)) {
    yield joinPaths({ spans, marks: [] }, rest);
  }
}
