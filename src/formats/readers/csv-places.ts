// Reads the rows of a table as places, column by column.
import type { Point } from "../../geometry/point.ts";
import { DEGREE } from "../../model/geo.ts";
import { note, type ReadContext, warn } from "../content.ts";
import { project } from "../places.ts";
import { counted, quote, refuse } from "../refusal.ts";
import { isNumeral } from "../syntax/numerals.ts";
import { type Row, readTable, type Table } from "../syntax/table.ts";
import { type Column, columnOf, type Key, namesPlace, UNIT_FACTORS, unnamedColumns, withUnits } from "./csv-columns.ts";

/** A table of places. It remembers which columns were read, to say which were not. */
export class PlaceTable {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
  readonly #table: Table;
  readonly #context: ReadContext;
  readonly #read = new Set<Column>();

  constructor(text: string, context: ReadContext, mostRows: number) {
    this.#table = readTable(text, namesPlace, mostRows);
    this.#context = context;
    const { header, underHeader, rows: body, passedOver } = this.#table;
    const named = (header?.cells ?? unnamedColumns(body)).map(columnOf);
    const measured = underHeader && withUnits(named, underHeader);
    if (measured) note(context, `Line ${underHeader.line} is read as the columns' units.`);
    const rows = measured ? body.filter((row) => row !== underHeader) : body;
    this.rows = rows;
    this.columns = measured ?? named;
    if (rows.length === 0) refuse("The table has a header but no rows.");
    if (passedOver.length > 0) {
      const which = `${counted(passedOver.length, "row")} of numbers above the header or starting with "#"`;
      warn(context, "skipped", `Skipped ${which}, from line ${passedOver[0].line}.`);
    }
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

  /** In metres and seconds. A blank cell, like a missing column, gives undefined. */
  numbers(key: Key): (number | undefined)[] {
    const factor = UNIT_FACTORS.get(this.#column(key)?.unit ?? "m") ?? 1;
    return this.texts(key).map((text, row) =>
      text ? this.#table.numberIn(text, key, this.rows[row].line) * factor : undefined,
    );
  }

  /** Whether a column holds plain numbers, unlike one of clock times, say. */
  isNumeric = (key: Key): boolean =>
    this.columns.some(
      (column) => column.key === key && this.rows.every(({ cells }) => isNumeral(cells[column.index] ?? "")),
    );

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
    if (metric && !(geographic && this.#context.state.origin)) {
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
