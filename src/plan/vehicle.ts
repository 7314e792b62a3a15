import { FAMILIES } from "../curves/families.ts";
import type { Point } from "../geometry/point.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import type { Vehicle } from "../search/connect.ts";
import { MotionModel } from "../search/motion-model.ts";
import { costMapOf } from "../search/zones/cost-map.ts";
import { evenBraking } from "../timing/kinematics.ts";
import type { PlanRequest } from "./request.ts";

/** The motion model and the collision checker with which a request's robot is searched and smoothed. */
export function vehicleFor(
  request: PlanRequest,
  waypoints: readonly { readonly at: Point }[],
  { sharpening = FAMILIES[request.curve].sharpening, easing = 1, body = request.robot } = {},
): Vehicle {
  const { world, robot, pose, budget } = request;
  return {
    model: new MotionModel(robot, sharpening, waypoints, easing, evenBraking(robot, pose).deceleration),
    checker: new CollisionChecker(world, body, budget, costMapOf(request)),
  };
}
