// What a waypoint still asks of a robot that has reached it: its wait, its way back out, and the next leg's line.
import { distance } from "../geometry/point.ts";
import type { Robot } from "../model/robot.ts";
import { hasLine, type Pose, positionOf, type Waypoint } from "../model/scenario.ts";
import { exitLeft } from "../plan/legs/line.ts";
import type { Behind, DepartLine } from "../plan/request.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { nextWaypoint } from "./itinerary.ts";
import type { RobotState } from "./state.ts";

export interface Leaving {
  /** Where the robot was when it got its waypoints: the start of the first one's line. */
  readonly origin?: Pick<Pose, "x" | "y">;
  readonly wait?: { readonly at: Pose; readonly since: number; readonly seconds: number };
  readonly exit?: DepartLine;
}

/** After a pose, at which the robot may have `reached` a waypoint. `before` is its pose before that one. */
export function leavingAfter(
  leaving: Leaving | undefined,
  reached: Waypoint | undefined,
  before: Pose,
  pose: Pose,
  robot: Robot,
  now: number,
): Leaving {
  const origin = leaving?.origin ?? { x: before.x, y: before.y };
  if (reached) {
    const { wait, depart, tolerance, heading = pose.heading } = reached;
    return {
      origin,
      wait: wait ? { at: pose, since: now, seconds: wait } : undefined,
      exit: depart ? { at: positionOf(tolerance ? pose : reached), heading, length: depart } : leaving?.exit,
    };
  }
  const { wait, exit } = leaving ?? {};
  const waits = wait && distance(positionOf(wait.at), positionOf(pose)) <= robot.replanDistance;
  const backs = exit && exitLeft(exit, pose, robot) > 0;
  const isSame = leaving?.origin && !waits === !wait && !backs === !exit;
  return isSame ? leaving : { origin, wait: waits ? wait : undefined, exit: backs ? exit : undefined };
}

/** New waypoints end a wait. The robot must still back out of where it is. */
export const leavingAfresh = ({ leaving, pose }: RobotState): Leaving => ({
  origin: pose && { x: pose.x, y: pose.y },
  exit: leaving?.exit,
});

export function behindOf(state: RobotState, robot: Robot, now: number): Behind | undefined {
  const { pose, leaving = {}, itinerary, mission } = state;
  const next = nextWaypoint(itinerary, mission);
  if (!pose || !next || !(hasLine(next) || leaving.wait || leaving.exit)) return undefined;
  const isFirst = itinerary.next === 0 && !(mission.closed && itinerary.count > 0);
  const { x, y, heading }: Behind = (isFirst ? leaving.origin : mission.waypoints.at(itinerary.next - 1)) ?? pose;
  const { since = 0, seconds = 0 } = (Math.abs(pose.speed) < REST_SPEED && leaving.wait) || {};
  // A robot that is sent to where it stands has no need to back out.
  const stays = leaving.exit && distance(leaving.exit.at, positionOf(next)) <= robot.arriveDistance;
  return {
    x,
    y,
    heading,
    wait: Math.max(0, Math.min(seconds, since + seconds - now)),
    exit: stays ? undefined : leaving.exit,
  };
}
