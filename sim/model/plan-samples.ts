// A plan's trajectory as the plots and the timeline read it.
import { turnBetween } from "../../src/geometry/angle.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { nearestFraction } from "../../src/geometry/segment.ts";
import type { Plan } from "../../src/model/plan.ts";
import { type Pose, positionOf } from "../../src/model/scenario.ts";
import { clamp, indexAt, minBy } from "./search.ts";
import { distanceToTrace } from "./trace.ts";

export interface PlanSample extends Pose {
  readonly time: number;
  readonly distance: number;
  readonly curvature: number;
  /** Null in an empty world. */
  readonly gap: number | null;
  /** The limit of the leg or the lane that it is on. */
  readonly maxSpeed?: number;
}

export type PlanSamples = readonly PlanSample[];

export type Axis = "distance" | "time";

export const samplesOf = memoized(({ trajectory = [], workings, length, spans }: Plan): PlanSamples => {
  const chords = [0];
  for (let i = 1; i < trajectory.length; i++) {
    chords.push(chords[i - 1] + distance(positionOf(trajectory[i - 1]), positionOf(trajectory[i])));
  }
  // Chords fall a little short of the curve.
  const scale = length / (chords[chords.length - 1] || 1);
  return trajectory.map((sample, i) => ({
    ...sample,
    distance: chords[i] * scale,
    gap: workings?.gaps?.[i] ?? null,
    maxSpeed: spans[sample.span ?? -1]?.maxSpeed,
  }));
});

function between(a: PlanSample, b: PlanSample, t: number): PlanSample {
  const mix = (from: number, to: number) => from + (to - from) * t;
  return {
    time: mix(a.time, b.time),
    distance: mix(a.distance, b.distance),
    x: mix(a.x, b.x),
    y: mix(a.y, b.y),
    heading: a.heading + turnBetween(a.heading, b.heading) * t,
    speed: mix(a.speed, b.speed),
    curvature: mix(a.curvature, b.curvature),
    gap: a.gap === null || b.gap === null ? null : mix(a.gap, b.gap),
  };
}

/** The state at a time or a distance, held at the plan's ends. */
export function sampleAt(samples: PlanSamples, axis: Axis, value: number): PlanSample | undefined {
  const index = indexAt(samples, (sample) => sample[axis], value);
  const [a, b] = [samples[index], samples[index + 1]];
  return b ? between(a, b, clamp((value - a[axis]) / (b[axis] - a[axis]) || 0, 0, 1)) : a;
}

export function sampleNear(samples: PlanSamples, p: Point): PlanSample | undefined {
  const step = (i: number) => [positionOf(samples[Math.max(0, i - 1)]), positionOf(samples[i])] as const;
  const index = minBy(samples.keys(), (i) => distanceToTrace(step(i), p));
  if (index === undefined) return undefined;
  return between(samples[Math.max(0, index - 1)], samples[index], nearestFraction(p, ...step(index)) || 0);
}
