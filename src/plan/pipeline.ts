import type { Failure } from "../model/plan.ts";
import { certify, type Proven } from "./certify.ts";
import { planDisc } from "./disc.ts";
import type { PlanRequest } from "./request.ts";
import { isVehicle, planVehicle } from "./vehicle.ts";

/** A proven path for one robot, or the reason why there is none. */
export function planPath(request: PlanRequest): Proven | Failure {
  if (request.waypoints.length === 0) return certify({ spans: [], marks: [] }, { ...request, closed: false });
  return isVehicle(request.robot) ? planVehicle(request) : planDisc(request, request.robot.radius);
}
