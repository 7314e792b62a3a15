import type { MessageInput, ScenarioInput } from "../model/input.ts";
import type { Reply } from "../model/message.ts";
import { checkPlanOptions } from "../model/options.ts";
import { parseScenario } from "../model/parse.ts";
import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { refusal } from "./hand-over.ts";
import { Planner } from "./planner.ts";

/** As much of the `Planner` as users are promised. The rest serves the server and replays, and may change. */
export interface LivePlanner {
  /** The scenario, after every message so far. */
  readonly scenario: Scenario;
  /** How many messages have been accepted. */
  readonly revision: number;
  /** Takes one message and gives its one reply. A bad message gets an `error` reply and changes nothing. */
  send(message: MessageInput, options?: PlanOptions): Reply;
  /** A plan for a robot from where it is now. */
  plan(robotId?: string, options?: PlanOptions): PlanResult;
  /** Spends about this long on work that makes later plans quicker. Returns whether more is left. */
  idle(seconds?: number): boolean;
}

/** A planner that keeps its index, and each robot's pose and path, from one message to the next. */
export function createPlanner(input: ScenarioInput = {}): LivePlanner | Failure {
  const scenario = parseScenario(input);
  if (isFailure(scenario)) return scenario;
  const planner = new Planner(scenario);
  return {
    get scenario() {
      return planner.scenario;
    },
    get revision() {
      return planner.revision;
    },
    send(message, options) {
      const fault = checkPlanOptions(options);
      return fault ? refusal(message, fault) : planner.send(message, options);
    },
    plan: (robotId, options) => checkPlanOptions(options) ?? planner.plan(robotId, options),
    idle: (seconds) => planner.idle(seconds),
  };
}
