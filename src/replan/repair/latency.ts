// A robot drives on along its old path until it can act on a new one, so the new one must begin with that stretch.
import { distance } from "../../geometry/point.ts";
import { positionOf } from "../../model/scenario.ts";
import { REST_SPEED, speedAfter } from "../../timing/kinematics.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { blockedSpans } from "./blockage.ts";
import { pathBefore } from "./cut.ts";
import { type PathAhead, type PosedRequest, pathFor } from "./path-ahead.ts";
import { nextRest, SHORTEST_SPAN } from "./rejoin.ts";
import type { Branch } from "./splice.ts";

/** Where the robot can first leave its path, `seconds` after its pose. Undefined if it need not, or cannot, keep to it. */
export function committedBranch(ahead: PathAhead, request: PosedRequest, seconds: number): Branch | undefined {
  const { robot, pose, waypoints } = request;
  const speed = Math.abs(pose.speed);
  const path = pathFor(ahead, waypoints);
  const measured = new MeasuredPath(path.spans.slice(0, nextRest(path.spans, 0)));
  const topSpeed = Math.max(speed, Math.min(robot.maxSpeed, speed + robot.maxAcceleration * seconds));
  const furthest = topSpeed * seconds - (topSpeed - speed) ** 2 / (2 * robot.maxAcceleration);
  const length = Math.min(furthest, measured.length);
  if (speed < REST_SPEED || length <= 2 * SHORTEST_SPAN) return undefined;

  const place = measured.placeAt(length, SHORTEST_SPAN);
  const prefix = pathBefore(path, place);
  if (blockedSpans(prefix, request).length > 0) return undefined;
  // A new waypoint beside the stretch is reached on it, and a path that led back to it would be a needless loop.
  const added = prefix.marks.length === path.marks.length ? waypoints[path.marks.length] : undefined;
  const reach = length + robot.reachDistance + (added?.tolerance ?? 0);
  if (added && distance(positionOf(added), positionOf(pose)) <= reach) return undefined;

  const slowest = speedAfter(speed, -robot.maxDeceleration, length);
  const planned = Math.max(slowest, Math.min(topSpeed, ahead.speedAt(length)));
  return { place, speed: length < measured.length ? planned : 0 };
}
