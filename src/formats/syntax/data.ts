// Typed looks into other programs' JSON and YAML. Each takes the value's path, to name it if it is wrong.
import type { Point } from "../../geometry/point.ts";
import { quote, refuse } from "../refusal.ts";
import { parseDecimal } from "./text.ts";

export type Fields = Readonly<Record<string, unknown>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function expected(what: string, value: unknown, path: string): never {
  refuse(
    value === undefined ? `${path} is missing. It must be ${what}.` : `${path} must be ${what}, not ${quote(value)}.`,
  );
}

export const asFields = (value: unknown, path: string): Fields =>
  isFields(value) ? value : expected("an object", value, path);

export const asList = (value: unknown, path: string): readonly unknown[] =>
  Array.isArray(value) ? value : expected("a list", value, path);

/** Other programs sometimes put their numbers in quotes. */
export function asNumber(value: unknown, path: string): number {
  const number = typeof value === "string" ? parseDecimal(value.trim()) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : expected("a number", value, path);
}

export function asPositive(value: unknown, path: string): number {
  const number = asNumber(value, path);
  return number > 0 ? number : expected("above 0", value, path);
}

/** Other programs write ids as text or as numbers. */
export const isName = (value: unknown): value is string | number =>
  typeof value === "number" || (typeof value === "string" && value !== "");

export const asName = (value: unknown, path: string): string =>
  isName(value) ? String(value) : expected("a name", value, path);

/** Undefined for a value that is absent, null or empty. */
export const optional = <T>(value: unknown, path: string, read: (value: unknown, path: string) => T): T | undefined =>
  (value ?? "") === "" ? undefined : read(value, path);

/** The same fields, less those that are undefined. */
export const defined = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

/** Reads each item of a list, giving it its own path. */
export const each = <T>(value: unknown, path: string, read: (item: unknown, path: string) => T): T[] =>
  asList(value, path).map((item, index) => read(item, `${path}[${index}]`));

/** An object in a file, with its path. */
export interface Entry {
  readonly fields: Fields;
  readonly path: string;
}

export const entriesOf = (list: unknown, name: string): Entry[] =>
  each(list, name, (value, path) => ({ fields: asFields(value, path), path }));

export function asNumbers(value: unknown, path: string, least: number): number[] {
  const numbers = each(value, path, asNumber);
  return numbers.length >= least ? numbers : expected(`a list of ${least} numbers`, value, path);
}

/** The same fields under lower-case keys. */
export const anyCase = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key.toLowerCase(), value]));

/** `[x, y]` or `{x, y}`. */
export function asPoint(value: unknown, path: string): Point {
  if (isFields(value)) return [asNumber(value.x, `${path}.x`), asNumber(value.y, `${path}.y`)];
  const [x, y] = asNumbers(value, path, 2);
  return [x, y];
}

/** A keyword in lower case. Anything that is not a plain value gives text that matches none. */
export const wordOf = (value: unknown): string =>
  typeof value === "object" ? JSON.stringify(value) : String(value).trim().toLowerCase();
