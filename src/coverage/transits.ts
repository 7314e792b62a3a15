// A vehicle that has far to go between two passes keeps to the innermost headland, and does not cut across the rows.

import { distance, lerp, type Point } from "../geometry/point.ts";
import { nearestFraction } from "../geometry/segment.ts";
import type { Machine } from "./machine.ts";
import { endedSooner, entryOf, exitOf, lengthAlong, lengthOf, type Pass, reversed, startedLater } from "./pass.ts";
import { type Area, holds } from "./polygons.ts";

/** In the machine's sizes: how far a way must be to count, how near its ends must be to a lap, and its lead onto that. */
const FAR = 10;
const NEAR = 3;
const LEAD = 2;

/** The way round may be so many times as long as the way across. */
const MOST_DETOUR = 3;

/** `rows` is where the rows are, less their edges. */
export function withTransits(
  passes: readonly Pass[],
  laps: readonly Pass[],
  rows: Area,
  machine: Machine,
): readonly Pass[] {
  if (machine.radius === 0) return passes;
  return passes.flatMap((pass, i) => {
    if (i === 0) return [pass];
    const [from, to] = [exitOf(passes[i - 1]), entryOf(pass)];
    const across = distance(from.at, to.at);
    if (across < FAR * machine.size || !holds(rows, lerp(from.at, to.at, 0.5))) return [pass];
    const ways = laps.flatMap((lap) =>
      [lap, reversed(lap)].map((each) => partOfLap(each, from.at, to.at, machine.size)),
    );
    const [way] = ways
      .filter((each) => each.length > 0 && lengthAlong(each) < MOST_DETOUR * across)
      .filter((each) => machine.turn(from, entryOf(each)) && machine.turn(exitOf(each), to))
      .sort((a, b) => lengthAlong(a) - lengthAlong(b));
    return way ? [way.map((straight) => ({ ...straight, isIdle: true })), pass] : [pass];
  });
}

/** From just after one place to just before another. Empty if either is not beside the lap. */
function partOfLap(lap: Pass, from: Point, to: Point, size: number): Pass {
  const [start, end] = [from, to].map((at) =>
    lap
      .map((straight, index) => {
        const share = nearestFraction(at, straight.from, straight.to);
        return { index, along: share * lengthOf(straight), gap: distance(at, lerp(straight.from, straight.to, share)) };
      })
      .reduce((a, b) => (b.gap < a.gap ? b : a)),
  );
  if (Math.max(start.gap, end.gap) > NEAR * size) return [];
  const wraps = end.index < start.index || (end.index === start.index && end.along < start.along);
  const whole = [...lap, ...lap].slice(start.index, end.index + (wraps ? lap.length : 0) + 1);
  return endedSooner(
    startedLater(whole, start.along + LEAD * size),
    lengthOf(lap[end.index]) - end.along + LEAD * size,
  );
}
