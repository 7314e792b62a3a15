// What the plots show.
import type { Robot } from "../../src/scenario/robot.ts";
import type { Station } from "./track.ts";

export interface Quantity {
  readonly name: string;
  readonly unit: string;
  valueAt(station: Station): number | null;
  /** The values that are drawn dashed. */
  limits(robot: Robot): number[];
}

export const QUANTITIES: readonly Quantity[] = [
  {
    name: "Speed",
    unit: "m/s",
    valueAt: ({ speed }) => speed,
    limits: ({ maxSpeed, canReverse }) => (canReverse ? [maxSpeed, -maxSpeed] : [maxSpeed]),
  },
  {
    name: "Curvature",
    unit: "1/m",
    valueAt: ({ curvature }) => curvature,
    limits: ({ minTurnRadius }) => (minTurnRadius > 0 ? [1 / minTurnRadius, -1 / minTurnRadius] : []),
  },
  { name: "Clearance", unit: "m", valueAt: ({ gap }) => gap, limits: ({ margin }) => [margin] },
];
