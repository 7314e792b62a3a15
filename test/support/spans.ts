import fc from "fast-check";

export const SEEDED = { seed: 7, numRuns: 40, endOnFailure: true };

/** Even parameters from 0 to 1. */
export const steps = (count: number) => Array.from({ length: count + 1 }, (_, i) => i / count);

/** Evenly spread, where `fc.double` would crowd round zero. */
export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((share) => low + ((high - low) * share) / 1e6);

export const anyPoint = fc.tuple(between(-5, 5), between(-5, 5));

export const anySpan = fc
  .array(fc.tuple(anyPoint, between(0.3, 3)), { minLength: 2, maxLength: 7 })
  .map((controls) => ({ points: controls.map(([point]) => point), weights: controls.map(([, weight]) => weight) }));
