// The methods are called from plain JavaScript too, where a missing number would spread as NaN or stall a root search.
import type { Point } from "../geometry/point.ts";

export const isPoint = (value: unknown): value is Point =>
  Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);

export function requirePoints(points: readonly Point[], what: string): void {
  if (!points.every(isPoint)) throw new RangeError(`${what} must be [x, y] with two finite numbers.`);
}

export function requireWeight(weight: number): void {
  if (!(Number.isFinite(weight) && weight > 0)) throw new RangeError(`A weight must be positive, not ${weight}.`);
}

export function requireCurvature(curvature: number): void {
  if (!Number.isFinite(curvature)) throw new RangeError(`A curvature must be a finite number, not ${curvature}.`);
}
