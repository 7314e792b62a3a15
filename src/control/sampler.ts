import { distance } from "../geometry/point.ts";
import { endOf, startOf } from "../geometry/span.ts";
import { invalidInput } from "../model/limits.ts";
import { type Failure, isFailure, type Plan, type TrajectorySample } from "../model/plan.ts";
import type { Pose } from "../model/scenario.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { quickestProfile } from "../timing/quickest.ts";
import { type ControlScenario, type ControlSetting, settingOf } from "./setting.ts";

export type PlanSample = TrajectorySample & { readonly distance: number };

/** A time or a distance outside the plan gives its nearer end. */
export interface PlanSampler {
  readonly duration: number;
  readonly length: number;
  atTime(seconds: number): PlanSample;
  /** Where the robot waits or turns on the spot, this is its state before it does. */
  atDistance(metres: number): PlanSample;
}

export interface SamplerOptions {
  readonly robotId?: string;
  /** The moving pose that the plan was made from. By default it is the trajectory's first row, or else rest. */
  readonly start?: Pick<Pose, "speed" | "acceleration">;
}

export function createSampler(
  plan: Plan,
  scenario: ControlScenario = {},
  options: SamplerOptions = {},
): PlanSampler | Failure {
  const setting = settingOf(scenario, options.robotId);
  if (isFailure(setting)) return setting;
  if (!plan.spans?.length) return invalidInput("The plan has no spans, so there is nothing to sample.");
  const { closed } = scenario.robots?.find(({ id }) => id === options.robotId) ?? scenario;
  return timingOf(plan, setting, closed, options.start);
}

/** The speed profile that a plan with spans was given. */
export function timingOf(
  { spans, trajectory }: Plan,
  { robot, zones }: ControlSetting,
  closed = false,
  start: SamplerOptions["start"] = trajectory?.[0],
): SpeedProfile {
  const isLap = closed && distance(startOf(spans[0]), endOf(spans[spans.length - 1])) < 1e-6;
  return quickestProfile(spans, robot, {
    zones,
    closed: isLap,
    startSpeed: start?.speed,
    startAcceleration: start?.acceleration,
  });
}
