import { defer, map, type OperatorFunction, throwError } from "rxjs";
import type { Reply } from "../model/message.ts";
import { checkPlanOptions } from "../model/options.ts";
import { parseScenario } from "../model/parse.ts";
import { isFailure, type PlanOptions } from "../model/plan.ts";
import { Planner } from "./planner.ts";

/**
 * Answers each message with exactly one reply, at once and in order. Nothing is dropped, and a bad message gets an
 * `error` reply. Each subscription has its own state, starting from `scenario`. If that or `options` is not valid, the
 * subscription fails at once with an error whose `cause` is the `PlanError`.
 */
export function planPaths(scenario: unknown = {}, options: PlanOptions = {}): OperatorFunction<unknown, Reply> {
  return (messages) =>
    defer(() => {
      const start = checkPlanOptions(options) ?? parseScenario(scenario);
      if (isFailure(start)) return throwError(() => new Error(start.error.message, { cause: start.error }));
      const planner = new Planner(start);
      return messages.pipe(map((message) => planner.send(message, options)));
    });
}
