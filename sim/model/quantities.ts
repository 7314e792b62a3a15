// What the plots show.

import type { Robot } from "../../src/model/robot.ts";
import { positionOf, type Zone } from "../../src/model/scenario.ts";
import { zoneLimit } from "../../src/timing/zones.ts";
import type { Station, Track } from "./track.ts";

export interface Quantity {
  readonly name: string;
  readonly unit: string;
  valueAt(station: Station): number | null;
  /** The values that are drawn dashed. */
  limits(robot: Robot, zones: readonly Zone[], track: Track): number[];
}

export const QUANTITIES: readonly Quantity[] = [
  {
    name: "Speed",
    unit: "m/s",
    valueAt: ({ speed }) => speed,
    limits: ({ maxSpeed }, zones, track) => {
      const limitAt = (station: Station) => Math.min(maxSpeed, zoneLimit(zones, positionOf(station)));
      return [...new Set(track.map((station) => (station.speed < 0 ? -1 : 1) * limitAt(station)))];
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
