// A scan as it is typed, in its one form. It is refused whole if its numbers cannot be meant.
import { FULL_TURN } from "../geometry/angle.ts";
import type { ScanInput } from "./input.ts";
import { formatCount, LIMITS, limitExceeded } from "./limits.ts";
import type { Scan } from "./message.ts";
import { type Normalizer, radians } from "./normalizer.ts";

/** A rounded increment may take the last beam this share past a full turn. */
const OVERLAP = 1.02;

export function normalizeScan(normalizer: Normalizer, input: ScanInput, at: string): Scan {
  const [x, y] = normalizer.point(input.from, `${at}from`);
  const from = { x, y, heading: radians(input.from.heading ?? 0) };
  if ("points" in input) {
    const path = `${at}points`;
    return { from, points: input.points.map((point) => normalizer.point(point, path)) };
  }
  const { ranges, rangeMin = 0, rangeMax } = input;
  const angleIncrement = radians(input.angleIncrement);
  if (angleIncrement === 0) normalizer.refuse(`${at}angleIncrement is 0; it should be the angle between two beams.`);
  if ((ranges.length - 1) * Math.abs(angleIncrement) > OVERLAP * FULL_TURN) {
    normalizer.refuse(
      `${formatCount(ranges.length)} beams, ${angleIncrement} rad apart, go round more than once. ` +
        `Is ${at}angleIncrement in degrees? Write those as in "0.25deg".`,
    );
  }
  if (rangeMin >= rangeMax)
    normalizer.refuse(`${at}rangeMin is ${rangeMin}; it should be under rangeMax, ${rangeMax}.`);
  if (Math.max(Math.abs(x), Math.abs(y)) + rangeMax > LIMITS.coordinate) {
    normalizer.fault ??= limitExceeded(`${at}rangeMax reaches past ±${formatCount(LIMITS.coordinate)}, the limit.`);
  }
  return { from, angleMin: radians(input.angleMin), angleIncrement, rangeMax, ranges: [...ranges] };
}
