import { turnBetween } from "../geometry/angle.ts";
import { distance } from "../geometry/point.ts";
import { type Robot, resolveRobot } from "../model/robot.ts";
import { groundSpeed, type Pose, positionOf, type Waypoint } from "../model/scenario.ts";
import { quote } from "../model/suggest.ts";
import { nextWaypoint } from "../replan/itinerary.ts";
import type { RobotState } from "../replan/state.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { waitingForOf } from "./waits.ts";

/** Why a robot whose plan did not fail has not arrived, from the last pose that it sent. */
export function shortfallOf(state: RobotState): string | undefined {
  const { pose, itinerary, mission } = state;
  const [next, robot] = [nextWaypoint(itinerary, mission), resolveRobot(mission.robot)];
  if (!pose || !next) return undefined;
  const place = placeOf(pose, next);
  if (groundSpeed(pose) >= REST_SPEED) return `It was still driving, ${place}.`;
  const waitingFor = waitingForOf(state);
  if (waitingFor.length > 0) return `It was still waiting for ${waitingFor.map(quote).join(", ")}, ${place}.`;
  return describeRest(pose, next, robot);
}

const placeOf = (pose: Pose, next: Waypoint): string =>
  `${distance(positionOf(pose), positionOf(next)).toFixed(3)} m from waypoint ${quote(next.id)}`;

/** Why a robot at rest near a waypoint has not reached it. */
export function describeRest(pose: Pose, next: Waypoint, robot: Robot): string {
  const [away, place] = [distance(positionOf(pose), positionOf(next)), placeOf(pose, next)];
  const allowed = robot.arriveDistance + (next.tolerance ?? 0);
  const turned = Math.abs(turnBetween(pose.heading, next.heading ?? pose.heading));
  if (away > allowed) return `It came to rest ${place}, and its arriveDistance allows ${allowed.toFixed(3)} m.`;
  return `It came to rest ${place}, ${turned.toFixed(3)} rad off its heading, and its arriveAngle is ${robot.arriveAngle.toFixed(3)} rad.`;
}
