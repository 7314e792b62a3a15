// Where a holonomic robot's origin goes is planned as for any disc, so every rule of the site holds for it too.
import type { Path, PathSpan } from "../../curves/path.ts";
import { FULL_TURN, turnBetween } from "../../geometry/angle.ts";
import { courseAt, endHeading, parameterAtLength, splitSpan, startHeading } from "../../geometry/bezier.ts";
import { withFacing } from "../../geometry/facing.ts";
import { bearing } from "../../geometry/point.ts";
import { endOf, isPivot, pivotSpan, startOf } from "../../geometry/span.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { outerRadius } from "../../model/robot.ts";
import { hasLine, positionOf, type Waypoint } from "../../model/scenario.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { isClear } from "../../verify/clearance.ts";
import { gapAt } from "../../verify/pose.ts";
import { POSE_ID } from "../failures.ts";
import type { TourPlanner } from "../parts.ts";
import type { PlanRequest } from "../request.ts";
import { FacingSpline, type Keyframe } from "./keyframes.ts";

export interface CentrePath extends Path {
  readonly way: MeasuredPath;
}

/** In rad/s. The disc's turns on the spot stand for changes of course at rest, which take no time. */
const AT_ONCE = 1e3;

/** In metres: no span is cut nearer to its end. */
const SHORTEST_PIECE = 1e-3;

/** In radians. A smaller turn is rounding. */
const LEAST_TURN = 1e-7;

/** The path of a disc that keeps, where it can, as far from everything as the body needs to face any way. */
export function centrePath(radius: number, request: PlanRequest, planDisc: TourPlanner): CentrePath | Failure {
  const { robot, pose, closed } = request;
  const course = startCourse(request);
  // A pose would fix the way that the disc sets off, so a robot that is free to choose starts from a waypoint.
  const start: Waypoint[] = pose && course === undefined ? [{ id: POSE_ID, x: pose.x, y: pose.y }] : [];
  const waypoints = request.waypoints.map((each) =>
    each.approach || each.depart ? each : { ...each, heading: undefined },
  );
  const outcome = planDisc({
    ...request,
    robot: {
      ...robot,
      drive: undefined,
      footprint: undefined,
      radius,
      preferredMargin: robot.preferredMargin + outerRadius(robot) - radius,
      canReverse: false,
      maxAngularSpeed: AT_ONCE,
      maxAngularAcceleration: undefined,
    },
    pose: pose && course !== undefined ? { ...pose, heading: course, course: undefined } : undefined,
    waypoints: [...start, ...waypoints],
    numberOf: (waypoint) => request.numberOf(request.waypoints[waypoints.indexOf(waypoint)] ?? waypoint),
  });
  if (isFailure(outcome)) return outcome;
  const { path } = outcome;
  const spans: PathSpan[] = [];
  const joins = [0];
  for (const [i, span] of path.spans.entries()) {
    const next = path.spans[closed ? (i + 1) % path.spans.length : i + 1];
    if (!isPivot(span)) spans.push(next && isPivot(next) ? { ...span, stop: true } : span);
    joins.push(spans.length);
  }
  const marks = path.marks.slice(start.length).map((mark) => joins[mark]);
  return { spans, marks, route: path.route, way: new MeasuredPath(spans) };
}

function startCourse({ pose, behind, waypoints: [first] }: PlanRequest): number | undefined {
  if (pose?.speed) return pose.course;
  if (behind?.exit) return behind.exit.heading + Math.PI;
  return behind && hasLine(first) ? bearing(positionOf(behind), positionOf(first)) : undefined;
}

/** The path with a facing on every span, and a turn on the spot wherever the keyframes or the waypoints ask for one. */
export function facedPath(
  { way, marks: joins, route }: CentrePath,
  keyframes: readonly Keyframe[],
  request: PlanRequest,
): Path {
  const { world, robot, pose, waypoints, closed } = request;
  const spline = new FacingSpline(
    keyframes.length > 0 ? keyframes : way.spans.slice(0, 1).map((span) => ({ along: 0, heading: courseAt(span, 0) })),
    way.length,
  );
  const spans: PathSpan[] = [];
  const marks: number[] = [];
  let at = way.spans.length > 0 ? startOf(way.spans[0]) : positionOf(pose ?? waypoints[0]);
  let heading = pose?.heading;
  const turnTo = (wanted = heading) => {
    const [from, last] = [heading, spans.at(-1)];
    heading = wanted;
    const turn = from === undefined || wanted === undefined ? 0 : turnBetween(from, wanted);
    if (from === undefined || Math.abs(turn) < LEAST_TURN) return;
    if (last && !isPivot(last)) spans[spans.length - 1] = { ...last, stop: true };
    const ways = [turn, turn - Math.sign(turn) * FULL_TURN].map((each) => pivotSpan(at, from, each));
    spans.push(ways.find((each) => !robot.footprint || isClear(world, robot, robot.margin, each)) ?? ways[0]);
  };
  for (let join = 0; join <= way.spans.length; join++) {
    while (joins[marks.length] === join) {
      turnTo(waypoints[marks.length].heading);
      marks.push(spans.length);
    }
    if (join === way.spans.length) break;
    const pieces = facedPieces(way, join, spline);
    turnTo(startHeading(pieces[0]));
    spans.push(...pieces);
    [at, heading] = [endOf(way.spans[join]), endHeading(pieces[pieces.length - 1])];
  }
  if (closed && spans.length > 0) turnTo(startHeading(spans[0]));
  return { spans, marks, route, escape: escapingSpans(spans, request) };
}

/** A span, cut at each keyframe on it. */
function facedPieces({ spans, starts }: MeasuredPath, index: number, spline: FacingSpline): PathSpan[] {
  const pieces: PathSpan[] = [];
  const end = starts[index + 1];
  let [rest, from]: [PathSpan, number] = [spans[index], starts[index]];
  const { control } = rest;
  const add = (piece: PathSpan, to: number) => {
    pieces.push(withFacing({ ...piece, control }, spline.at(from, "after"), spline.at(to, "before")));
    from = to;
  };
  for (const { along } of spline.between(from, end - SHORTEST_PIECE)) {
    if (along < from + SHORTEST_PIECE) continue;
    const [piece, after] = splitSpan(rest, parameterAtLength(rest, along - from));
    add(piece, along);
    rest = after;
  }
  add(rest, end);
  return pieces;
}

/** How many spans it takes a body that starts too near a wall to have its margin. */
export function escapingSpans(spans: readonly PathSpan[], { world, robot }: PlanRequest): number {
  const hasMargin = (span: PathSpan) => {
    const [x, y] = startOf(span);
    return (
      world.isFree([x, y], outerRadius(robot) + robot.margin) ||
      gapAt(world, robot, { x, y, heading: startHeading(span) }) >= robot.margin
    );
  };
  const first = spans.findIndex(hasMargin);
  return first < 0 ? spans.length : first;
}
