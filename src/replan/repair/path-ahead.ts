import type { Path } from "../../curves/path.ts";
import { curvatureAt } from "../../geometry/bezier.ts";
import { turningAt } from "../../geometry/facing.ts";
import { isEqual } from "../../model/equal.ts";
import { hasSmoothLimits, limitsSteering } from "../../model/robot.ts";
import { isStop, type Pose, type Waypoint } from "../../model/scenario.ts";
import type { PlanRequest, SteeredPose } from "../../plan/request.ts";
import { restsBetween } from "../../timing/cells.ts";

/** What is left of a plan, from the place on it that is nearest to the robot. */
export interface PathAhead {
  readonly path: Path;
  /** The waypoints that the path's marks stand for. */
  readonly waypoints: readonly Waypoint[];
  /** The robot's pose projected onto the path: where the path starts, facing its way, at rest. */
  readonly projection: Pose;
  /** The seconds that it takes the robot to carry on to the end. */
  readonly timeLeft: number;
  /** The size of the speed that the plan has this many metres ahead. */
  readonly speedAt: (ahead: number) => number;
  /** The signed acceleration that the plan has at the robot's place. */
  readonly acceleration: number;
}

/** A request for a robot that has said where it is. */
export type PosedRequest = PlanRequest & { readonly pose: SteeredPose };

/** A robot at this share of its plan's speed, or more, is taken to brake where the plan does. */
const KEEPING_UP = 0.8;

/** With smooth limits a new plan takes up the robot's acceleration and steering. What its pose omits, its path says. */
export function posedRequest(request: PlanRequest, pose: Pose, ahead?: PathAhead): PosedRequest {
  const { robot } = request;
  if (!hasSmoothLimits(robot)) return { ...request, pose };
  const first = ahead?.path.spans[0];
  const planned = ahead?.acceleration ?? 0;
  const brakes = ahead && planned * pose.speed < 0 && Math.abs(pose.speed) >= KEEPING_UP * ahead.speedAt(0);
  const acceleration = pose.acceleration ?? (brakes ? planned : 0);
  const curvature = first && limitsSteering(robot) ? curvatureAt(first, 0) : undefined;
  return { ...request, pose: { ...pose, acceleration, curvature, turning: first?.facing && turningAt(first, 0) } };
}

const SHAPING_KEYS = ["x", "y", "tolerance", "heading", "approach", "leg", "depart", "tension", "legTension"] as const;

/** How many waypoints at the start of two lists ask the same of a path. */
function sharedCount(old: readonly Waypoint[], now: readonly Waypoint[]): number {
  const same = (a: Waypoint, b?: Waypoint) =>
    a === b ||
    (b && isStop(a) === isStop(b) && isEqual(a.face, b.face) && SHAPING_KEYS.every((key) => a[key] === b[key]));
  const differs = old.findIndex((waypoint, index) => !same(waypoint, now[index]));
  return differs < 0 ? old.length : differs;
}

/** The path with only the marks, and the stops, that these waypoints still ask for. */
export function pathFor({ path, waypoints: old }: PathAhead, waypoints: readonly Waypoint[]): Path {
  const marks = path.marks.slice(0, sharedCount(old, waypoints));
  const asked = new Set(marks.filter((_, index) => isStop(waypoints[index])));
  const spans = path.spans.map((span, index) => {
    if (!span.stop || span.facing || asked.has(index + 1)) return span;
    const [rolling, next] = [{ ...span, stop: false }, path.spans[index + 1]];
    return next && restsBetween(rolling, next) ? span : rolling;
  });
  return { ...path, spans, marks };
}
