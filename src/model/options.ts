// The options of library calls. A misspelt one is refused, since to ignore it would answer another question.
import { invalidInput } from "./limits.ts";
import type { Failure, PlanOptions } from "./plan.ts";
import { quote, suggestion } from "./suggest.ts";

/** An option with no rule has its value checked where it is used. */
export type OptionRules<Options> = Record<
  keyof Options,
  [wanted: string, accepts: (value: unknown) => boolean] | undefined
>;

export function checkOptions(options: unknown, rules: OptionRules<Record<string, unknown>>, example: string) {
  // Nothing of the schemas is imported here, which keeps zod out of the follower.
  if (typeof options !== "object" || options === null || Array.isArray(options))
    return invalidInput(`The options should be an object, such as ${example}.`);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key))
      return invalidInput(`There is no option ${quote(key)}. ${suggestion(key, Object.keys(rules), "options")}`);
    const [wanted, accepts] = rules[key] ?? [];
    if (value !== undefined && accepts && !accepts(value))
      return invalidInput(`The option ${key} should be ${wanted}.`);
  }
  return undefined;
}

const PLAN_OPTIONS: OptionRules<PlanOptions> = {
  dt: ["a number of seconds above 0", (value) => typeof value === "number" && value > 0 && value < Infinity],
  explain: ["true or false", (value) => typeof value === "boolean"],
};

export const checkPlanOptions = (options: unknown = {}): Failure | undefined =>
  checkOptions(options, PLAN_OPTIONS, "{ dt: 0.1 }");
