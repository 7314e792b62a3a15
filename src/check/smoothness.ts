// The smooth limits, from differences of a path's rows. A difference is a mean, so it never overstates the peak.
import type { DrivePoint } from "../formats/foreign-path.ts";
import { turnBetween } from "../geometry/angle.ts";
import { curvatureAt } from "../geometry/bezier.ts";
import type { Point } from "../geometry/point.ts";
import { type Span, startOf } from "../geometry/span.ts";
import { limitsSteering, type Robot } from "../model/robot.ts";
import { formatPoint } from "../plan/failures.ts";
import { restsBetween } from "../timing/cells.ts";
import type { Motion } from "../timing/constraints.ts";
import { figure, type Violation } from "./violation.ts";

/** Each limit, the column that shows it, and what that column's differences are. */
const COLUMNS = [
  { limit: "maxJerk", column: "speed", shows: "jerk" },
  { limit: "maxAngularAcceleration", column: "heading", shows: "angularAcceleration" },
  { limit: "maxCurvatureRate", column: "curvature", shows: "curvatureRate" },
] as const;

type Column = (typeof COLUMNS)[number]["column"];
type Row = DrivePoint & { readonly time: number; readonly value: number };

/** Differences are taken over 1, 2, 4… rows, up to so many seconds: the longer see through rounding. */
const LONGEST_STEP = 1;

/** The most that rounding has moved any of these numbers, going by their decimals. */
function roundingOf(values: readonly number[]): number {
  const fits = (unit: number) => values.every((value) => Math.abs(value / unit - Math.round(value / unit)) < 1e-6);
  return ([1e-2, 1e-3, 1e-4, 1e-5].find(fits) ?? 1e-6) / 2;
}

/** The rows that have a time of their own and this column. Headings are unwound. */
function rowsOf(points: readonly DrivePoint[], column: Column): Row[] {
  const rows: Row[] = [];
  for (const point of points) {
    const [{ time }, given, last] = [point, point[column], rows.at(-1)];
    if (time === undefined || given === undefined || time === last?.time) continue;
    const value = column === "heading" && last ? last.value + turnBetween(last.value, given) : given;
    rows.push({ ...point, time, value });
  }
  return rows;
}

export const uncheckedLimits = (points: readonly DrivePoint[], robot: Robot): string[] =>
  COLUMNS.flatMap(({ limit, column }) =>
    robot[limit] !== undefined && rowsOf(points, column).length < 3 ? limit : [],
  );

/** The least that the robot must do to pass through the rows, whatever rounding has done to them. */
export function* observeSmoothness(points: readonly DrivePoint[], robot: Robot): Generator<[Point, Partial<Motion>]> {
  for (const { limit, column, shows } of COLUMNS) {
    const rows = robot[limit] === undefined ? [] : rowsOf(points, column);
    if (rows.length < 3) continue;
    const step = rows[1].time - rows[0].time;
    const isEven = rows.slice(0, -1).every(({ time }, i) => Math.abs(time - rows[0].time - i * step) < 1e-6);
    const tick = isEven ? 0 : roundingOf(rows.map(({ time }) => time));
    const grain = roundingOf(rows.map((row) => row[column] ?? 0));
    const slopeOf = (a: Row, b: Row) => {
      const slope = (b.value - a.value) / (b.time - a.time);
      return { slope, doubt: (2 * (grain + Math.abs(slope) * tick)) / (b.time - a.time) };
    };
    let rests = 0;
    const restsBefore = rows.map((row, i) => (rests += Number(i > 0 && mayRest(rows[i - 1], row, robot))));
    const meanStep = (rows[rows.length - 1].time - rows[0].time) / (rows.length - 1);
    for (let stride = 1; stride < rows.length && (stride === 1 || stride * meanStep <= LONGEST_STEP); stride *= 2) {
      for (let i = stride; i < rows.length; i++) {
        const [before, row, after] = [rows[i - stride], rows[i], rows[i + stride]];
        const first = slopeOf(before, row);
        if (column === "curvature") {
          if (restsBefore[i] === restsBefore[i - stride])
            yield [row.at, { [shows]: Math.abs(first.slope) - first.doubt }];
        } else if (after) {
          const second = slopeOf(row, after);
          const change = Math.abs(second.slope - first.slope) - first.doubt - second.doubt;
          yield [row.at, { [shows]: (2 * change) / (after.time - before.time) }];
        }
      }
    }
  }
}

/** At rest a robot may steer as it likes. */
function mayRest(from: Row, to: Row, { maxAcceleration, maxDeceleration }: Robot): boolean {
  const [before, after] = [from.speed ?? Infinity, to.speed ?? Infinity];
  const needed = Math.abs(before) / maxDeceleration + Math.abs(after) / maxAcceleration;
  return !(before * after > 0) || needed <= 1.001 * (to.time - from.time);
}

/** A curvature may jump by this share of itself, and so much in 1/m, as files round their points. */
const ROUNDED_JUMP = { share: 0.01, least: 0.01 };

/** No speed but 0 keeps a limit on steering where the curvature jumps. */
export function curvatureJumps(spans: readonly Span[], robot: Robot): Violation[] {
  if (!limitsSteering(robot)) return [];
  const limit = robot.maxCurvatureRate === undefined ? "maxAngularAcceleration" : "maxCurvatureRate";
  for (let i = 1; i < spans.length; i++) {
    const [before, after, at] = [curvatureAt(spans[i - 1], 1), curvatureAt(spans[i], 0), startOf(spans[i])];
    const jump = Math.abs(after - before);
    if (restsBetween(spans[i - 1], spans[i]) || !(jump > ROUNDED_JUMP.least + ROUNDED_JUMP.share * Math.abs(before)))
      continue;
    const message = `The curvature jumps by ${figure(jump)} 1/m at ${formatPoint(at)}, so ${limit} cannot be kept without a stop there.`;
    return [{ limit, at, value: jump, allowed: 0, message }];
  }
  return [];
}
