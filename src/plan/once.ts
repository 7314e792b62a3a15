import type { ScenarioInput } from "../model/input.ts";
import { invalidInput } from "../model/limits.ts";
import { checkPlanOptions } from "../model/options.ts";
import { parseScenario } from "../model/parse.ts";
import { isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { planScenario } from "./plan.ts";

/** Plans a path for the scenario's default robot. Bad input is a failure too: it never throws for that. */
export function plan(input: ScenarioInput, options: PlanOptions = {}): PlanResult {
  const scenario = checkPlanOptions(options) ?? parseScenario(input);
  return isFailure(scenario) ? scenario : planOnce(scenario, options);
}

/** A stream may wait for its waypoints, but a single plan cannot. */
export function planOnce(scenario: Scenario, options: PlanOptions): PlanResult {
  if (scenario.waypoints.length > 0) return planScenario(scenario, options);
  return invalidInput('The scenario has no waypoints. Add some, as in "waypoints": [[0, 0], [4, 3]].');
}
