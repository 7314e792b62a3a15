// A plan starts exactly at the pose and meets each waypoint exactly. A millimetre beside an approach, a stop or an arc
// of the least radius, that can take a loop or a shunt. Given one at every frame of a sensor, a robot never arrives.
import { turnBetween } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import { isFailure } from "../../model/plan.ts";
import { positionOf } from "../../model/scenario.ts";
import { speedAfter } from "../../timing/kinematics.ts";
import type { Place } from "../../timing/progress.ts";
import { quickestProfile } from "../../timing/quickest.ts";
import { ARRIVAL_ANGLE } from "../itinerary.ts";
import type { StandingPlan } from "../standing-plan.ts";
import { pathAfter } from "./cut.ts";
import type { Driving } from "./keeper.ts";
import { nextRest } from "./rejoin.ts";
import type { Answer } from "./steady-path.ts";
import { isClearLoss } from "./worth.ts";

/** In metres and radians together. A plan from a pose that is this near the path needs no swerve before a stop. */
const ROUNDING = 1e-6;

/** Whether a robot whose path nothing has touched does better to stay on it than to take this plan. */
export function isBetterHeld(standing: StandingPlan, place: Place, request: Driving, answer: Answer): boolean {
  const { pose, robot, zones } = request;
  const foot = standing.course.poseAt(place);
  const offset = distance(positionOf(pose), positionOf(foot));
  const turned = Math.abs(turnBetween(pose.heading, foot.heading));
  if (offset > robot.arriveDistance / 2 || turned > ARRIVAL_ANGLE || answer.remedy === "shortcut") return false;
  const { spans } = pathAfter(standing.proven.path, place, 0);
  const isStopping =
    pose.speed !== 0 &&
    offset + turned > ROUNDING &&
    standing.course.starts[nextRest(standing.course.spans, place.span)] - place.distance < robot.arriveDistance;
  const loses = isFailure(answer.outcome) || isClearLoss(standing.timeLeft(pose), answer.outcome.plan.duration);
  if (!isStopping && !loses) return false;
  // A robot that overruns a stop by a little still arrives. One that is really too fast must be told.
  const excused = speedAfter(pose.speed, -robot.maxDeceleration, robot.arriveDistance / 2);
  return spans.length === 0
    ? excused === 0
    : quickestProfile(spans, robot, { zones, startSpeed: excused }).admits(excused);
}
