import { refuseKnownBinary } from "../not-read.ts";
import { refuse, refuseOver } from "../refusal.ts";

/** The first bytes, one character each, to recognise a binary format by. */
export const signatureOf = (bytes: Uint8Array, length: number): string =>
  String.fromCharCode(...bytes.subarray(0, length));

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    // What is not UTF-8 is nearly always an older Windows program's.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The text of a file however it was saved, with no byte order mark and with "\n" after each line. */
export function readText(bytes: Uint8Array): string {
  refuseKnownBinary(signatureOf(bytes, 80));
  const text = decode(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r\r?\n|\r/g, "\n");
  if (text.includes("\0")) refuse("This is not a text file, and not a format that Fairway reads.");
  if (!/\S/.test(text)) refuse("The file is empty.");
  return text;
}

/** The line, from 1, that holds the character at this offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number, else NaN. `Number` alone would also take "", "0x10" and "Infinity". */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Refuses text in which a pattern occurs too often. That is far quicker to find out than by parsing. */
export function limitMatches(text: string, pattern: RegExp, most: number, what: string): void {
  if (text.length <= most) return;
  const search = new RegExp(pattern, "g");
  for (let count = 1; search.test(text); count++) if (count > most) refuseOver(most, what);
}

/** Each line that holds more than separators, trimmed, with its number. */
export const filledLines = (text: string): { text: string; line: number }[] =>
  text.split("\n").flatMap((row, index) => (/[^\s,;]/.test(row) ? { text: row.trim(), line: index + 1 } : []));

/** What a spreadsheet writes in place of a number, such as "#REF!". */
const SPREADSHEET_ERROR = /^#(#{2,}|N\/[AVD]|NV|[\p{Lu}/0]+[!?])$/u;

export const isSpreadsheetError = (cell: string): boolean => SPREADSHEET_ERROR.test(cell);

/** Whether a row of numbers is a remark, and not a row that a spreadsheet has damaged. */
export const isRemark = (row: string): boolean => row.startsWith("#") && !isSpreadsheetError(cellsOf(row)[0]);

/** The cells of a row of numbers. A comma is the separator only where nothing else is; otherwise it is the decimal mark. */
export const cellsOf = (row: string): string[] =>
  row.split(/\d[\s;]+[\d+-]/.test(row) ? /[\s;]+/ : /[\s,]+/).filter(Boolean);
