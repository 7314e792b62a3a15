import { expect } from "vitest";
import { nearestParameter, pointAt } from "../../src/geometry/bezier.ts";
import { distance } from "../../src/geometry/point.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import { present } from "../../src/plan/present.ts";
import { checkPlan } from "./oracle.ts";
import { requestFor } from "./request.ts";

export function resultOf(scenario, { pose = undefined, ...options } = {}) {
  const request = requestFor(scenario, pose);
  const outcome = planPath(request);
  // A fallback would hide them from every other check.
  expect(request.faults).toEqual([]);
  return present(outcome, request, options);
}

/** A plan that the oracle finds no fault with. */
export function soundPlan(scenario, options = {}) {
  const plan = resultOf(scenario, options);
  expect(checkPlan(scenario, plan, options.pose)).toEqual([]);
  return plan;
}

export const pivotsOf = (plan) => plan.spans.filter(({ points }) => points.length === 1);

export const missOf = (plan, p) =>
  Math.min(...plan.spans.map((span) => distance(pointAt(span, nearestParameter(span, p)), p)));
