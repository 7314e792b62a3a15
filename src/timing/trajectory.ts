import { LIMITS } from "../model/limits.ts";
import { type Failure, failure, type TrajectorySample } from "../model/plan.ts";

export interface TimedMotion {
  readonly duration: number;
  atTime(time: number): Omit<TrajectorySample, "time">;
}

/** The state at every multiple of `dt`, and at the end. What takes no time has no samples. */
export function sampleTrajectory(profile: TimedMotion, dt: number): TrajectorySample[] | Failure {
  if (!(dt > 0 && dt < Infinity)) {
    return failure({ code: "invalid-input", message: `The time step is ${dt}. Give a number of seconds above 0.` });
  }
  if (profile.duration === 0) return [];
  // A multiple that falls on the end, give or take rounding, is the end.
  const steps = Math.max(1, Math.ceil(profile.duration / dt - 1e-6));
  if (steps + 1 > LIMITS.samples) {
    const message =
      `A time step of ${dt} s over ${profile.duration.toFixed(1)} s gives ${(steps + 1).toLocaleString("en")} ` +
      `trajectory samples, and the limit is ${LIMITS.samples.toLocaleString("en")}. Use a longer step (dt).`;
    return failure({ code: "limit-exceeded", message });
  }
  const samples: TrajectorySample[] = [];
  for (let i = 0; i <= steps; i++) {
    const time = i < steps ? i * dt : profile.duration;
    const { x, y, heading, speed, acceleration, curvature, turnRate, span, course } = profile.atTime(time);
    const sample = { time, x, y, heading, speed, acceleration, curvature, turnRate, span };
    samples.push(course === undefined ? sample : { ...sample, course });
  }
  return samples;
}
