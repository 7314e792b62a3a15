// Numbers as spreadsheets write them, in any country.
import { parseDecimal } from "./text.ts";

export type DecimalMark = "." | ",";

const OTHER = { ".": ",", ",": "." } as const;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const SPACED = /^[+-]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?$/;

/** The number, if `mark` is the decimal mark; else NaN. */
export function parseNumeral(text: string, mark: DecimalMark): number {
  const signed = text.replace(/^[\u2212\u2013]/, "-");
  const joined = SPACED.test(signed) ? signed.replace(/[\s'’]/g, "") : signed;
  const plain = GROUPED[mark].test(joined) ? joined.replaceAll(OTHER[mark], "") : joined;
  return plain.includes(OTHER[mark]) ? Number.NaN : parseDecimal(plain.replace(",", "."));
}

const fits = (text: string, mark: DecimalMark): boolean => !Number.isNaN(parseNumeral(text, mark));

export const isNumeral = (text: string): boolean => fits(text, ".") || fits(text, ",");

/** The marks that some cell can only be read with. "1,5" shows a comma, and "1,500" shows nothing. */
export function provenMarks(cells: readonly string[]): DecimalMark[] {
  return ([".", ","] as const).filter((mark) => cells.some((cell) => fits(cell, mark) && !fits(cell, OTHER[mark])));
}
