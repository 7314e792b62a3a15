// What each column of a table holds, and in which unit.
import { quote, refuse } from "../refusal.ts";
import { isNumeral } from "../syntax/numerals.ts";
import type { Row } from "../syntax/table.ts";
import { METRES_PER_UNIT } from "../units.ts";

const NAMES = {
  x: /^((pose)?(pos|position))?x$|^east(ing)?$/,
  y: /^((pose)?(pos|position))?y$|^north(ing)?$/,
  lat: /^lat(itude)?$/,
  lon: /^(lon|lng|long|longitude)$/,
  id: /^(id|name|label|waypoint)$/,
  heading: /^(heading|yaw|theta|psi)$/,
  tolerance: /^tolerance$/,
  approach: /^approach$/,
  stop: /^stop$/,
  time: /^(t|time)$/,
  speed: /^(speed|v)$/,
  vx: /^vx$/,
  vy: /^vy$/,
  velocity: /^velocity$/,
  curvature: /^curvature$/,
  right: /^wtrright$/,
  left: /^wtrleft$/,
} as const;

export type Key = keyof typeof NAMES;

const PLACE: readonly (Key | undefined)[] = ["x", "y", "lat", "lon"];

export interface Column {
  readonly index: number;
  readonly title: string;
  readonly key?: Key;
  readonly unit?: string;
}

const UNIT_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^met(er|re)s?$/, "m"],
  [/^(°|degrees?)$/, "deg"],
  [/^radians?$/, "rad"],
  [/^(feet|foot)$/, "ft"],
  [/^inch(es)?$/, "in"],
  [/^millimet(er|re)s?$/, "mm"],
  [/^centimet(er|re)s?$/, "cm"],
  [/^m\/s$/, "mps"],
  [/^(km\/h|kph|kmph)$/, "kmh"],
  [/^(secs?|seconds?)$/, "s"],
];

/** What turns a number into metres, seconds or metres a second. Angles are seen to where they are read. */
export const UNIT_FACTORS: ReadonlyMap<string, number> = new Map([
  ...METRES_PER_UNIT,
  ...Object.entries({ deg: 1, rad: 1, mps: 1, kmh: 1 / 3.6, mph: 0.44704, s: 1, ms: 0.001 }),
]);

const wordsOf = (text: string): string[] =>
  text
    .slice(0, 80)
    .toLowerCase()
    .match(/[\p{L}\d°/]+/gu) ?? [];

const unitOf = (word: string): string => UNIT_WORDS.find(([pattern]) => pattern.test(word))?.[1] ?? word;

/** "X (mm)", "x_mm" and "x [mm]" are all the column x, in millimetres. */
export function columnOf(title: string, index: number): Column {
  const words = wordsOf(title);
  const keyOf = (parts: string[]) => (Object.keys(NAMES) as Key[]).find((key) => NAMES[key].test(parts.join("")));
  const whole = keyOf(words);
  if (whole) return { index, title, key: whole };
  const unit = unitOf(words.at(-1) ?? "");
  return UNIT_FACTORS.has(unit) ? { index, title, unit, key: keyOf(words.slice(0, -1)) } : { index, title };
}

/** The columns with the units of the row under their header, if that is a row of units. */
export function withUnits(columns: readonly Column[], { cells, line }: Row): Column[] | undefined {
  const units = columns.map(({ index }) => unitOf(wordsOf(cells[index] ?? "").join(" ")));
  const placeUnits = columns.filter(({ key }) => PLACE.includes(key)).map(({ index }) => units[index]);
  const telling = placeUnits.some(Boolean) ? placeUnits : units;
  if (cells.some(isNumeral) || !telling.every((unit) => !unit || UNIT_FACTORS.has(unit))) return undefined;
  return columns.map((column) => {
    const unit = units[column.index];
    if (!unit || !column.key || column.key === "id" || column.key === "stop") return column;
    if (column.unit && column.unit !== unit)
      refuse(`The column ${quote(column.title)} has another unit here, ${quote(unit)}. Keep one.`, line);
    // Numbers in a unit that is not known are better unread than misread.
    return UNIT_FACTORS.has(unit) ? { ...column, unit } : { ...column, key: undefined };
  });
}

export function namesPlace(cells: readonly string[]): boolean {
  const keys = cells.map((cell) => (isNumeral(cell) ? undefined : columnOf(cell, 0).key));
  return (keys.includes("x") && keys.includes("y")) || (keys.includes("lat") && keys.includes("lon"));
}

/** With no header, only two columns are plain, and Autoware's old files, whose first row lacks the velocity. */
export function unnamedColumns(rows: readonly Row[]): string[] {
  const [first, second] = rows;
  const advice = 'Start the table with a row that names its columns, such as "x,y" or "lat,lon".';
  if (!first) refuse("The table has no rows.");
  if (!first.cells.every(isNumeral) || first.cells.length < 2)
    refuse(`No columns x and y are found in ${quote(first.cells.join())}. ${advice}`, first.line);
  if (first.cells.length === 2) return ["x", "y"];
  if (second?.cells.length === first.cells.length + 1 && first.cells.length <= 4)
    return ["x", "y", "z", ...(first.cells.length === 4 ? ["yaw"] : []), "velocity"];
  refuse(`It is not clear which of these ${first.cells.length} columns are x and y. ${advice}`, first.line);
}
