import type { PlanRequest } from "../../src/planner/request.ts";
import { Router } from "../../src/route/router.ts";
import { workBudget } from "../../src/scenario/budget.ts";
import { parseScenario } from "../../src/scenario/parse.ts";
import { isFailure } from "../../src/scenario/plan.ts";
import { resolveRobot } from "../../src/scenario/robot.ts";
import type { Pose } from "../../src/scenario/scenario.ts";
import { World } from "../../src/world/world.ts";

/** What the planner is asked for a scenario as typed. Its time is counted in work, so a busy machine changes nothing. */
export function requestFor(input: unknown, pose?: Pose): PlanRequest {
  const scenario = parseScenario(input);
  if (isFailure(scenario)) throw new Error(scenario.error.message);
  const world = new World(scenario);
  return {
    ...scenario,
    world,
    router: new Router(world),
    robot: resolveRobot(scenario.robot),
    pose,
    numberOf: (waypoint) => scenario.waypoints.indexOf(waypoint),
    budget: workBudget(scenario.timeLimit),
  };
}
