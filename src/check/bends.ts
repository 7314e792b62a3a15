// How sharply a path bends. For curves that is proven. Straight lines that stand for a curve only allow an estimate.

import { turnBetween } from "../geometry/angle.ts";
import { curvatureAt, pointAt, startHeading } from "../geometry/bezier.ts";
import { leastOf } from "../geometry/minimise.ts";
import { distance, type Point } from "../geometry/point.ts";
import { changesGear, endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { curvatureBound } from "../verify/curvature.ts";

export interface CurvatureAtPoint {
  readonly at: Point;
  /** Infinity at a corner. */
  readonly curvature: number;
}

/** Between straight lines, a turn of more than so many radians is a corner and not a sample of a curve. */
const SHARPEST_SAMPLED = Math.PI / 6;
/** Between curves, a turn of less than so many radians is how a file rounds their control points. */
const SMOOTH = 0.01;
/** Curvature is estimated over at least this many metres each way, so that rounded coordinates do not pass for bends. */
const BASELINE = 0.1;

interface Chord {
  readonly span: Span;
  readonly half: number;
  /** The sum of the signed turns, and of the lengths, from the path's start to this span's middle. */
  readonly turned: number;
  readonly along: number;
}

/** The mean curvature round each join of two straight lines. A circle's samples give its own, however they are spaced. */
function sampledBends(lines: readonly Chord[]): CurvatureAtPoint[] {
  let [back, ahead] = [0, 1];
  return lines.slice(1).map(({ span, half, along }, index) => {
    const join = along - half;
    while (back < index && lines[back + 1].along <= join - BASELINE) back++;
    while (ahead < lines.length - 1 && (ahead <= index || lines[ahead].along < join + BASELINE)) ahead++;
    const steps = ahead - back;
    const turn = Math.abs(lines[ahead].turned - lines[back].turned);
    return {
      at: startOf(span),
      curvature: (2 * steps * Math.sin(turn / steps / 2)) / (lines[ahead].along - lines[back].along),
    };
  });
}

export interface Bends {
  readonly bends: readonly CurvatureAtPoint[];
  readonly estimated: boolean;
}

/** `spans` have a turn on the spot wherever the heading would otherwise jump. */
export function bendsOf(spans: readonly Span[], limit: number): Bends {
  const sampled = spans.every(({ points }) => points.length < 3);
  const bends: CurvatureAtPoint[] = [];
  const runs: Chord[][] = [];
  let [swept, least, most] = [0, 0, 0];
  const passJoin = (at: Point): boolean => {
    const isCorner = most - least > (sampled ? SHARPEST_SAMPLED : SMOOTH);
    if (isCorner) bends.push({ at, curvature: Infinity });
    [swept, least, most] = [0, 0, 0];
    return isCorner;
  };
  for (const span of spans) {
    if (isPivot(span)) {
      swept += span.turn;
      [least, most] = [Math.min(least, swept), Math.max(most, swept)];
      continue;
    }
    const isCorner = passJoin(startOf(span));
    if (span.points.length > 2) {
      const sharpest = leastOf((t) => -Math.abs(curvatureAt(span, t)), 16);
      bends.push({ at: pointAt(span, sharpest), curvature: curvatureBound(span, limit) });
    }
    if (!sampled) continue;
    const half = distance(startOf(span), endOf(span)) / 2;
    const last = runs.at(-1)?.at(-1);
    if (!last || isCorner || changesGear(last.span, span)) runs.push([{ span, half, turned: 0, along: half }]);
    else {
      const turned = last.turned + turnBetween(startHeading(last.span), startHeading(span));
      runs[runs.length - 1].push({ span, half, turned, along: last.along + last.half + half });
    }
  }
  passJoin(endOf(spans[spans.length - 1]));
  return { bends: [...bends, ...runs.flatMap(sampledBends)], estimated: runs.some((run) => run.length > 1) };
}
