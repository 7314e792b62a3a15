// What a planner did on a suite, and how good that was.
import { pointAt } from "../../src/geometry/bezier.ts";
import { distance } from "../../src/geometry/point.ts";
import { endOf, type Span, startOf, straightSpan } from "../../src/geometry/span.ts";
import type { Robot } from "../../src/model/robot.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { World } from "../../src/world/world.ts";
import { figure, mean, type Row, spread } from "../support/figures.ts";
import type { Suite } from "./suites.ts";

/** Times are in milliseconds, and are those of the queries that have a way. */
export interface Outcome {
  readonly setUp: number;
  readonly cold: readonly number[];
  readonly warm: readonly number[];
  readonly replan: readonly number[];
  /** For every query: the path that the planner called a success, if it did. */
  readonly paths: readonly (readonly Span[] | undefined)[];
}

const SAMPLES_PER_CURVE = 200;
const TOUCH = 1e-6;

export function timesOf({ setUp, cold, warm, replan }: Outcome): Row {
  return { "Set-up": setUp, Cold: spread(cold), Warm: spread(warm), Replan: spread(replan) };
}

export function qualityOf({ paths }: Outcome, { queries, scenario, robot }: Suite): Row {
  const world = new World(scenario);
  const solved = queries.flatMap(({ waypoints, shortest }, i) => {
    const spans = paths[i];
    if (!spans?.length || shortest === null || distance(endOf(spans[spans.length - 1]), waypoints[1]) > robot.radius)
      return [];
    const { length, duration } = quickestProfile(spans, robot, {});
    const gap = Math.min(...spans.map((span) => sampledGap(world, span))) - robot.radius;
    return [{ length: length / shortest, drive: duration / leastTime(shortest, robot), gap }];
  });
  const rightlyRefused = queries.filter(({ shortest }, i) => shortest === null && !paths[i]).length;
  const leastGap = Math.min(...solved.map(({ gap }) => gap));
  return {
    Length: mean(solved.map(({ length }) => length)).toFixed(3),
    "Drive time": mean(solved.map(({ drive }) => drive)).toFixed(3),
    "Too near": `${solved.filter(({ gap }) => gap < -TOUCH).length} of ${solved.length}`,
    "Least gap (mm)": figure(1000 * leastGap),
    Wrong: `${queries.length - solved.length - rightlyRefused} of ${queries.length}`,
  };
}

/** Measured without the proof, which it is a check on. */
function sampledGap(world: World, span: Span): number {
  if (span.points.length <= 2) return world.nearest(startOf(span), endOf(span))?.distance ?? Infinity;
  const points = Array.from({ length: SAMPLES_PER_CURVE + 1 }, (_, i) => pointAt(span, i / SAMPLES_PER_CURVE));
  return Math.min(...points.map((p) => world.nearest(p, p)?.distance ?? Infinity));
}

/** To drive that far in one straight line, from rest to rest. */
function leastTime(length: number, robot: Robot): number {
  return quickestProfile([straightSpan([0, 0], [length, 0])], robot, {}).duration;
}
