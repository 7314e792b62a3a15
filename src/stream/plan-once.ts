import { planCover } from "../coverage/plan-cover.ts";
import { clockBudget } from "../model/budget.ts";
import type { ScenarioInput } from "../model/input.ts";
import { invalidInput } from "../model/limits.ts";
import { checkPlanOptions } from "../model/options.ts";
import { parseScenario } from "../model/parse.ts";
import { isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Scenario } from "../model/scenario.ts";
import { type FloorWith, withCulprit } from "../plan/closure.ts";
import { planPath } from "../plan/pipeline.ts";
import { present } from "../plan/present.ts";
import type { PlanRequest } from "../plan/request.ts";
import { Router } from "../search/visibility-graph/router.ts";
import { World } from "../world/world.ts";

/** Plans a path for the scenario's default robot. Bad input is a failure too: it never throws for that. */
export function plan(input: ScenarioInput, options: PlanOptions = {}): PlanResult {
  const scenario = checkPlanOptions(options) ?? parseScenario(input);
  return isFailure(scenario) ? scenario : planScenario(scenario, options);
}

/** One plan for the scenario's default robot, in a world that is built for it and not kept. */
export function planScenario(scenario: Scenario, options: PlanOptions = {}): PlanResult {
  const { waypoints, zones, lanes, useLanes, closed, curve, blend, route, fairing } = scenario;
  // A stream may wait for its waypoints, but a single plan cannot.
  if (waypoints.length === 0 && !scenario.cover)
    return invalidInput('The scenario has no waypoints. Add some, as in "waypoints": [[0, 0], [4, 3]].');
  const world = new World(scenario);
  const request: PlanRequest = {
    world,
    router: new Router(world),
    zones,
    lanes,
    useLanes,
    robot: resolveRobot(scenario.robot),
    waypoints,
    numberOf: (waypoint) => waypoints.indexOf(waypoint),
    closed,
    curve,
    blend,
    route,
    fairing,
    budget: clockBudget(scenario.timeLimit),
  };
  const floorWith: FloorWith = (keeps) => {
    const open = new World({ ...scenario, obstacles: scenario.obstacles.filter(keeps) });
    return { world: open, router: new Router(open) };
  };
  const found = scenario.cover ? planCover(scenario, scenario.cover, request) : planPath(request);
  return present(
    isFailure(found) ? withCulprit(found, request, scenario.obstacles, floorWith) : found,
    request,
    options,
  );
}
