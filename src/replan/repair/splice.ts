// Planning a window of a path anew, and putting it back.

import { FAMILIES } from "../../curves/families.ts";
import { knotAt } from "../../curves/knot.ts";
import type { Path } from "../../curves/path.ts";
import { changesCourse, curvatureAt, parameterAtLength, spanLength } from "../../geometry/bezier.ts";
import { facingAt, turningAt } from "../../geometry/facing.ts";
import { isFailure } from "../../model/plan.ts";
import { isHolonomic, limitsSteering } from "../../model/robot.ts";
import { hasLine, positionOf, type Waypoint } from "../../model/scenario.ts";
import { planPath } from "../../plan/pipeline.ts";
import type { Behind, PlanRequest, SteeredPose } from "../../plan/request.ts";
import { steered } from "../../plan/steering.ts";
import { restsBetween } from "../../timing/cells.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { MeasuredPath, type PlaceOnPath } from "../../timing/progress.ts";
import { bridge, facedBetween } from "./bridge.ts";
import { joinPaths, pathAfter, pathBefore } from "./cut.ts";

/** Where a new path leaves an old one, and the size of the robot's speed there. */
export interface Branch {
  readonly place: PlaceOnPath;
  readonly speed: number;
}

export interface SpliceWindow {
  /** Without it the window starts at the robot's pose. */
  readonly from?: Branch;
  /** Where the old path is taken up again. Without it the window runs through all the waypoints left. */
  readonly to?: PlaceOnPath;
  /** A point to steer by instead of a place on the old path. It gets no mark. */
  readonly via?: { readonly place: PlaceOnPath; readonly waypoint: Waypoint };
}

/** In metres. A weld that is longer has a jump to make up that is too slight to matter. */
const LONGEST_WELD = 2;

const NOTHING: Path = { spans: [], marks: [] };

/** The path with one window planned anew. `measured` is the path's own. */
export function splice(
  path: Path,
  measured: MeasuredPath,
  window: SpliceWindow,
  request: PlanRequest,
): Path | undefined {
  const { from, via } = window;
  // A waypoint cannot fix both a course and a heading, so a holonomic robot's window runs to the end.
  const to = isHolonomic(request.robot) ? undefined : window.to && pastLegRules(window.to, path, measured, request);
  const before = from ? pathBefore(path, from.place) : NOTHING;
  const met = to ? pathBefore(path, to).marks.length : request.waypoints.length;
  const within = request.waypoints.slice(before.marks.length, met);
  const viaIndex = via ? pathBefore(path, via.place).marks.length - before.marks.length : -1;
  if (via && within.some(hasLine)) return undefined;
  if (via) within.splice(viaIndex, 0, via.waypoint);
  const outcome = planPath({
    ...request,
    pose: from ? poseOn(measured, from, request) : request.pose,
    behind: from ? behindAt(before.marks.length, request) : request.behind,
    waypoints: to ? [...within, ...exitAt(to, measured, request)] : within,
  });
  if (isFailure(outcome)) return undefined;
  const { spans, marks } = outcome.path;
  const planned = {
    ...outcome.path,
    spans: spans.slice(0, to && marks[within.length]),
    marks: marks.filter((_, index) => index < within.length && index !== viaIndex),
  };
  const head = weld(before, planned, request);
  if (!to) return head;
  const whole = weld(head, pathAfter(path, to, met), request);
  if (!limitsSteering(request.robot)) return whole;
  const [begins, ends] = [before, head].map(({ spans }) => new MeasuredPath(spans).length);
  return steered(whole, request, [begins, ends + LONGEST_WELD]);
}

/** Where a window begins. Its acceleration is left open, as the whole path is timed again. */
function poseOn(measured: MeasuredPath, { place, speed }: Branch, { robot }: PlanRequest): SteeredPose {
  const pose = measured.poseAt(place, speed);
  if (isHolonomic(robot)) return { ...pose, turning: turningAt(measured.spans[place.span], place.t) };
  return limitsSteering(robot) ? { ...pose, curvature: curvatureAt(measured.spans[place.span], place.t) } : pose;
}

/** A line or a way back out is planned whole, so a window that would end in its leg ends at a later waypoint. */
function pastLegRules(
  place: PlaceOnPath,
  path: Path,
  measured: MeasuredPath,
  { waypoints, behind }: PlanRequest,
): PlaceOnPath | undefined {
  const next = pathBefore(path, place).marks.length;
  const backsOut = (index: number) => (index < 0 ? behind?.exit : waypoints[index].depart);
  if (next >= waypoints.length || !(hasLine(waypoints[next]) || backsOut(next - 1))) return place;
  let last = next;
  while (last < waypoints.length - 1 && backsOut(last)) last++;
  return last < waypoints.length - 1 ? measured.place(path.marks[last] - 1, 1) : undefined;
}

/** What lies behind a robot that branches off after `met` of the waypoints. */
function behindAt(met: number, { waypoints, behind }: PlanRequest): Behind | undefined {
  if (met === 0) return behind && { ...behind, wait: 0 };
  const { x, y, heading, depart } = waypoints[met - 1];
  const exit = depart && heading !== undefined ? { at: positionOf({ x, y }), heading, length: depart } : undefined;
  return { x, y, heading, exit };
}

/** Where the window ends, and a point beyond it to stop at, so that the end is shaped for a robot that drives on. */
function exitAt(place: PlaceOnPath, measured: MeasuredPath, { robot }: PlanRequest): Waypoint[] {
  const runOut = measured.placeAt(place.distance + brakingDistance(robot, robot.maxSpeed));
  return [place, runOut].map((at, index) => {
    const { x, y, heading } = measured.poseAt(at);
    return { id: `exit ${index}`, x, y, heading };
  });
}

/** Joins two paths. Where the curve promises it, the start of the second is redrawn so that curvature does not jump. */
export function weld(first: Path, second: Path, request: PlanRequest): Path {
  const [last, next] = [first.spans.at(-1), second.spans[0]];
  const runsOn = last && next && !restsBetween(last, next) && !changesCourse(last, next);
  if (!runsOn || FAMILIES[request.curve].continuity === "G1") return joinPaths(first, second);
  const [leaving, entering] = [curvatureAt(last, 1), curvatureAt(next, 0)];
  if (Math.abs(leaving - entering) < 1e-7) return joinPaths(first, second);
  // The bridge strays by about a hundredth of the jump times the square of its length: a few millimetres.
  const length = Math.min(spanLength(next) / 2, 0.5 / Math.sqrt(Math.abs(leaving - entering)));
  const place = { span: 0, t: parameterAtLength(next, length), distance: length };
  const shapes = bridge(knotAt(last, 1), knotAt(next, place.t), request, next.reverse);
  const spans = next.facing ? facedBetween(shapes, facingAt(last, 1), facingAt(next, place.t)) : shapes;
  const met = second.marks.filter((mark) => mark === 0);
  return joinPaths(joinPaths(first, { spans, marks: met }), pathAfter(second, place, met.length));
}
