// What the plots show.

import type { Robot } from "../../src/model/robot.ts";
import { positionOf, type Zone } from "../../src/model/scenario.ts";
import { zoneLimit } from "../../src/timing/zones.ts";
import type { PlanSample, PlanSamples } from "./plan-samples.ts";

export interface Quantity {
  readonly name: string;
  readonly unit: string;
  valueAt(sample: PlanSample): number | null;
  /** The values that are drawn dashed. */
  limits(robot: Robot, zones: readonly Zone[], samples: PlanSamples): number[];
}

export const QUANTITIES: readonly Quantity[] = [
  {
    name: "Speed",
    unit: "m/s",
    valueAt: ({ speed }) => speed,
    limits: ({ maxSpeed, maxReverseSpeed = maxSpeed }, zones, samples) => {
      const limitAt = (sample: PlanSample) =>
        Math.min(
          sample.speed < 0 ? maxReverseSpeed : maxSpeed,
          sample.maxSpeed ?? Infinity,
          zoneLimit(zones, positionOf(sample)),
        );
      return [...new Set(samples.map((sample) => (sample.speed < 0 ? -1 : 1) * limitAt(sample)))];
    },
  },
  {
    name: "Curvature",
    unit: "1/m",
    valueAt: ({ curvature }) => curvature,
    limits: ({ minTurnRadius }) => (minTurnRadius > 0 ? [1 / minTurnRadius, -1 / minTurnRadius] : []),
  },
  { name: "Clearance", unit: "m", valueAt: ({ gap }) => gap, limits: ({ margin }) => [margin] },
];
