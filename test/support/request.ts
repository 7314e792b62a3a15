import { workBudget } from "../../src/model/budget.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import type { Pose } from "../../src/model/scenario.ts";
import type { PlanRequest } from "../../src/plan/request.ts";
import { Router } from "../../src/search/visibility-graph/router.ts";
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
    faults: [],
    numberOf: (waypoint) => scenario.waypoints.indexOf(waypoint),
    budget: workBudget(scenario.timeLimit),
  };
}
