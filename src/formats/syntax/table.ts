// Tables as people save them: any separator, titles and comments above the header, blank rows.
import Papa from "papaparse";
import { limit, quote, refuse } from "../refusal.ts";
import { type DecimalMark, isNumeral, parseNumeral, provenMarks } from "./numerals.ts";
import { isSpreadsheetError } from "./text.ts";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly header?: Row;
  readonly rows: readonly Row[];
  /** The first row after the header, even if it is a comment. */
  readonly underHeader?: Row;
  /** Rows that look like data, but stand above the header or start with "#". */
  readonly passedOver: readonly Row[];
  /** The number in a cell, or a refusal that names its line. */
  readonly numberIn: (text: string, column: string, line: number) => number;
}

/** A comma comes late, since it may also be the decimal mark beside any of the others. */
const SEPARATORS = ["\t", ";", "|", ",", " "];
const LINES_TO_JUDGE_BY = 200;

function rowsOf(text: string, separator: string, preview = 0): Row[] {
  const squeezed = separator === " " ? text.replace(/[ \t]+/g, " ").replace(/^(# ?| )/gm, (lead) => lead.trim()) : text;
  const { data, errors } = Papa.parse<string[]>(squeezed, { delimiter: separator, newline: "\n", preview });
  let line = 1;
  const rows = data.map((written): Row => {
    const cells = written.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    const row = { line, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) };
    line += written.join().split("\n").length;
    return row;
  });
  // An open quote swallows the rows after it.
  const open = preview ? undefined : errors.find(({ row = 0 }) => data[row]?.some((cell) => cell.includes("\n")));
  if (open) refuse("A quote is opened here and not closed.", rows[open.row ?? 0].line);
  return rows.filter(({ cells }) => cells.length > 0);
}

/** Not every "#" starts a remark: "#3" may name a waypoint, and "#REF!" stands where a number should. */
function isComment({ cells: [first, ...others] }: Row, startsWithName: boolean): boolean {
  const isValue = others.some(isNumeral) && (isSpreadsheetError(first) || (startsWithName && /^#\d+$/.test(first)));
  return first.startsWith("#") && !isValue;
}

const isNumbers = ({ cells }: Row): boolean => cells.length >= 2 && cells.every(isNumeral);

/** Above a table with no header, words in a row of several cells may be the names of its columns. One cell is a title. */
const isTitle = ({ cells }: Row): boolean => cells.length === 1 && /^[#\p{L}]/u.test(cells[0]);

function numberReader(rows: readonly Row[], separator: string): Table["numberIn"] {
  const cells = rows.flatMap((row) => row.cells);
  const proven = provenMarks(cells);
  const grouped = cells.some((cell) => cell.includes(".") && cell.includes(",") && isNumeral(cell));
  return (text, column, line) => {
    const [withPoint, withComma] = [parseNumeral(text, "."), parseNumeral(text, ",")];
    if (Number.isNaN(withPoint) && Number.isNaN(withComma))
      refuse(`${column} must be a number, not ${text ? quote(text) : "empty"}.`, line);
    if (Number.isNaN(withComma) || withPoint === withComma) return withPoint;
    if (Number.isNaN(withPoint)) return withComma;
    const usual: DecimalMark | undefined = text.includes(".") ? "." : separator === ";" ? "," : undefined;
    const mark = proven.length === 0 ? usual : proven.length === 1 ? proven[0] : undefined;
    // A lone mark of the other kind is as likely a slip as a thousands separator, unless the file groups elsewhere.
    if (mark && (text.includes(mark) || grouped)) return parseNumeral(text, mark);
    refuse(
      `${column} is ${quote(text)}, which could be ${withPoint} or ${withComma}. Write it with a decimal point and no grouping.`,
      line,
    );
  };
}

/** `isHeader` tells the row that names the columns from titles and data. A table need not have one. */
export function readTable(text: string, isHeader: (cells: readonly string[]) => boolean, mostRows: number): Table {
  const lines = text.match(/^[^\d\n]*\d/gm)?.length ?? 0;
  if (lines > mostRows + LINES_TO_JUDGE_BY) limit(lines, mostRows, "rows");
  const trials = SEPARATORS.map((separator) => ({ separator, rows: rowsOf(text, separator, LINES_TO_JUDGE_BY) }));
  const named = trials.find(({ rows }) => rows.some(({ cells }) => isHeader(cells)));
  const { separator } = named ?? trials.find(({ rows }) => rows.some(isNumbers)) ?? { separator: "," };
  const all = rowsOf(text, separator);
  const first = all.findIndex(({ cells }) => isHeader(cells));
  // Of a title and a header that both seem to name the columns, the header is the one next to the data.
  const data = all.findIndex(({ cells }, index) => index > first && cells.filter(isNumeral).length >= 2);
  const header = all.slice(0, data < 0 ? undefined : data).findLast(({ cells }) => isHeader(cells));
  const startsWithName = /^(id|name|label)$/i.test(header?.cells[0] ?? "");
  const start = header
    ? all.indexOf(header) + 1
    : Math.max(
        0,
        all.findIndex((row) => !isTitle(row)),
      );
  const body = all.slice(start).filter(({ cells }) => String(cells) !== String(header?.cells));
  const rows = body.filter((row) => !isComment(row, startsWithName));
  const passedOver = [
    ...all.slice(0, start).filter(isNumbers),
    ...body.filter((row) => isComment(row, startsWithName) && row.cells.some(isNumeral)),
  ];
  return { header, underHeader: header && body[0], rows, passedOver, numberIn: numberReader(rows, separator) };
}
