// ArduPilot's older fence, and Mission Planner's polygons: a latitude and a longitude in each row, and no header.
import { cellsOf, filledLines, isRemark, parseDecimal } from "./text.ts";

export interface FenceRow {
  readonly text: string;
  readonly line: number;
  /** Absent if the row is not two numbers. */
  readonly place?: { readonly lat: number; readonly lon: number };
}

/** Autopilots hold a few hundred corners at most. */
const LONGEST_FENCE = 65_536;

/** A place is written to four decimals or more. */
const DEGREES = /\d[.,]\d{4}/;

function placeOf(text: string): FenceRow["place"] {
  const cells = cellsOf(text);
  const [lat, lon] = cells.map((cell) => parseDecimal(cell.replace(",", ".")));
  return cells.length === 2 && !Number.isNaN(lat + lon) ? { lat, lon } : undefined;
}

/** The rows, less comments, blank rows and any title. A row that names columns, or a damaged place, is neither. */
export function fenceRows(text: string): FenceRow[] {
  const rows = filledLines(text.replaceAll('"', "")).map((row) => ({ ...row, text: row.text.replace(/[,;]$/, "") }));
  const isHeader = (row: string) => /^\W*(x|y|lat|lon|east|north)/i.test(row);
  const isComment = (row: string) => isRemark(row) && !isHeader(row);
  const isTitle = (row: string) => /^\p{L}/u.test(row) && !isHeader(row) && !DEGREES.test(row);
  const start = rows.findIndex((row) => !isComment(row.text) && !isTitle(row.text));
  return rows
    .slice(Math.max(0, start))
    .filter((row) => !isComment(row.text))
    .map((row) => ({ ...row, place: placeOf(row.text) }));
}

/**
 * Only its shape tells a fence from a table of metres: its last row repeats its second, and all lie within a degree,
 * to four decimals or more. Mission Planner also signs its files.
 */
export function isFence(text: string): boolean {
  if (text.length > LONGEST_FENCE || !DEGREES.test(text)) return false;
  const rows = fenceRows(text);
  const places = rows.flatMap(({ place }) => place ?? []);
  if (places.length < 4 || places.length < rows.length) return false;
  const [first, second, last] = [places[0], places[1], places[places.length - 1]];
  const isSmall = places.every(({ lat, lon }) => Math.hypot(lat - first.lat, lon - first.lon) < 1);
  const isOffZero = Math.hypot(first.lat, first.lon) > 1;
  const isClosed = places.length > 4 && second.lat === last.lat && second.lon === last.lon;
  return /^#saved by/i.test(text) || (isSmall && isOffZero && isClosed);
}
