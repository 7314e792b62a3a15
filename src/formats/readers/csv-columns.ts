// Finds a table's columns by name, and reads its rows as places.
import type { Point } from "../../geometry/point.ts";
import { DEGREE } from "../../scenario/geo.ts";
import { type Context, note, warn } from "../content.ts";
import { project } from "../places.ts";
import { counted, quote, refuse } from "../refusal.ts";
import { isNumeral } from "../syntax/numerals.ts";
import { type Row, readTable, type Table } from "../syntax/table.ts";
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
  speed: /^(speed|v|vx)$/,
  velocity: /^velocity$/,
  curvature: /^curvature$/,
  right: /^wtrright$/,
  left: /^wtrleft$/,
} as const;

export type Key = keyof typeof NAMES;

interface Column {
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
  [/^(m\/s|mps)$/, "mps"],
];

/** "X (mm)", "x_mm" and "x [mm]" are all the column x, in millimetres. */
function columnOf(title: string, index: number): Column {
  const words =
    title
      .slice(0, 80)
      .toLowerCase()
      .match(/[\p{L}\d°/]+/gu) ?? [];
  const keyOf = (parts: string[]) => (Object.keys(NAMES) as Key[]).find((key) => NAMES[key].test(parts.join("")));
  const whole = keyOf(words);
  if (whole) return { index, title, key: whole };
  const last = words.at(-1) ?? "";
  const unit = UNIT_WORDS.find(([pattern]) => pattern.test(last))?.[1] ?? last;
  const known = METRES_PER_UNIT.has(unit) || ["deg", "rad", "mps", "s"].includes(unit);
  return { index, title, unit, key: known ? keyOf(words.slice(0, -1)) : undefined };
}

function namesPlace(cells: readonly string[]): boolean {
  const keys = cells.map((cell) => (isNumeral(cell) ? undefined : columnOf(cell, 0).key));
  return (keys.includes("x") && keys.includes("y")) || (keys.includes("lat") && keys.includes("lon"));
}

/** With no header, only two columns are plain, and Autoware's old files, whose first row lacks the velocity. */
function unnamedColumns({ rows }: Table): string[] {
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

/** A table of places. It remembers which columns were read, to say which were not. */
export class Places {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
  readonly #table: Table;
  readonly #context: Context;
  readonly #read = new Set<Column>();

  constructor(text: string, context: Context, mostRows: number) {
    this.#table = readTable(text, namesPlace, mostRows);
    this.#context = context;
    const { header, rows, commentedOut } = this.#table;
    this.rows = rows;
    this.columns = (header?.cells ?? unnamedColumns(this.#table)).map(columnOf);
    if (rows.length === 0) refuse("The table has a header but no rows.");
    const [hidden] = commentedOut;
    if (hidden)
      warn(
        context,
        "skipped",
        `Skipped ${counted(commentedOut.length, "row")} starting with "#", from line ${hidden.line}.`,
      );
    const total = rows.find(({ cells }) => /^(totals?|sum|summe|average)\W*$/i.test(cells[0]));
    if (total) refuse(`A row of ${quote(total.cells[0])} is not a place. Delete it, or rename it.`, total.line);
    const long = rows.find(({ cells }) => cells.length > this.columns.length);
    if (long) {
      const sizes = `This row has ${long.cells.length} cells for ${counted(this.columns.length, "column")}`;
      refuse(`${sizes}. If its commas are decimal marks, separate the cells with semicolons.`, long.line);
    }
  }

  has = (key: Key): boolean => this.columns.some((column) => column.key === key);

  #column(key: Key): Column | undefined {
    const [column, twin] = this.columns.filter((candidate) => candidate.key === key);
    if (twin && key !== "id")
      refuse(
        `The columns ${quote(column.title)} and ${quote(twin.title)} are both ${key}. Keep one.`,
        this.#table.header?.line,
      );
    if (column) this.#read.add(column);
    return column;
  }

  texts(key: Key): string[] {
    const column = this.#column(key);
    return this.rows.map(({ cells }) => (column && cells[column.index]) ?? "");
  }

  /** In metres, where the column has a unit of length. A blank cell, like a missing column, gives undefined. */
  numbers(key: Key): (number | undefined)[] {
    const factor = METRES_PER_UNIT.get(this.#column(key)?.unit ?? "m") ?? 1;
    return this.texts(key).map((text, row) =>
      text ? this.#table.numberIn(text, key, this.rows[row].line) * factor : undefined,
    );
  }

  required(key: Key): number[] {
    if (!this.has(key)) refuse(`The table has no column for ${key}.`, this.#table.header?.line);
    return this.numbers(key).map(
      (value, row) => value ?? refuse(`${key} is missing from this row.`, this.rows[row].line),
    );
  }

  /** Latitude and longitude win over x and y only where the world is tied to the Earth already. */
  points(): Point[] {
    const metric = this.has("x") && this.has("y");
    const geographic = this.has("lat") && this.has("lon");
    if (metric && !(geographic && this.#context.session.origin)) {
      const ys = this.required("y");
      return this.required("x").map((x, row) => [x, ys[row]]);
    }
    const lons = this.required("lon");
    return this.required("lat").map((lat, row) =>
      project(this.#context, { lat, lon: lons[row] }, "This row", this.rows[row].line),
    );
  }

  /** Radians, unless the header or the cell says degrees, or the column holds more than a full turn. */
  headings(): (number | undefined)[] {
    const unit = this.#column("heading")?.unit;
    const cells = this.texts("heading").map((text, row) => {
      const bare = text.replace(/\s?(°|deg)$/i, "");
      return {
        marked: bare !== text,
        value: text ? this.#table.numberIn(bare, "heading", this.rows[row].line) : undefined,
      };
    });
    const large = !unit && cells.some(({ marked, value = 0 }) => !marked && Math.abs(value) > 6.3);
    if (large)
      warn(
        this.#context,
        "degrees-assumed",
        'The headings are too large for radians, so they are read as degrees. Name the column "heading_deg" to say so.',
      );
    return cells.map(({ marked, value }) => value && value * (marked || large || unit === "deg" ? DEGREE : 1));
  }

  noteUnread(): void {
    const titles = this.columns
      .filter((column) => column.title && !this.#read.has(column))
      .map(({ title }) => quote(title));
    if (titles.length > 0) note(this.#context, `Columns not used: ${titles.join(", ")}.`);
  }
}
