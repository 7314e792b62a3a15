import type { Point } from "../geometry/point.ts";

/** The worst place at which a path breaks one limit. */
export interface Violation {
  /** A key of the robot, "zone" for a zone's speed limit, "direction" for a one-way zone, or "continuity" for a break in the path. */
  readonly limit: string;
  readonly at: Point;
  readonly value: number;
  readonly allowed: number;
  readonly message: string;
}

export const figure = (value: number): number => Number(value.toPrecision(4));
