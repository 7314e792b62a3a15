// The values that scenarios and messages are made of. Each says in words what it wants, for error messages.
import * as z from "zod/mini";
import { LIMITS } from "../limits.ts";

export type Schema = z.core.$ZodType;

/** What would be right, to follow "should be". */
export const WANTED = new Map<Schema, string>();

/** Numbers that are held to the limit on coordinates. */
export const BOUNDED = new Set<Schema>();

export function wanting<T extends Schema>(words: string, schema: T): T {
  WANTED.set(schema, words);
  return schema;
}

// Validation ends at the first fault, so that a long list of bad items costs no more than one.
const abort = { abort: true };
const abortOnUnknownKey = z.check<object>(({ issues }) => {
  for (const issue of issues) Object.assign(issue, { continue: false });
});

export const record = <Shape extends z.core.$ZodLooseShape>(shape: Shape) =>
  z.strictObject(shape).check(abortOnUnknownKey);

export const optionals = (shape: Record<string, Schema>): Record<string, Schema> =>
  Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, z.optional(schema)]));

export const listOf = <Item extends Schema>(items: string, item: Item, least = 0) =>
  least === 0
    ? wanting(`a list of ${items}`, z.array(item))
    : wanting(`a list of at least ${least} ${items}`, z.array(item).check(z.minLength(least, abort)));

export const choice = (names: readonly string[]) => wanting(`one of ${names.join(", ")}`, z.enum(names));

export const between = (least: number, most: number) => z.number().check(z.gte(least, abort), z.lte(most, abort));

function atLeast(least: number, words: string) {
  const schema = wanting(words, between(least, LIMITS.coordinate));
  BOUNDED.add(schema);
  return schema;
}

export const wholeFrom = (least: number) =>
  wanting(`a whole number, ${least} or more`, z.int(abort).check(z.gte(least, abort)));

export const signed = atLeast(-LIMITS.coordinate, "a number");
export const nonNegative = atLeast(0, "a number, 0 or more");
export const positive = atLeast(1e-6, "a number above 0 (0.000001 at least)");
export const flag = wanting("true or false", z.boolean());
export const text = wanting("text", z.string());
export const identifier = wanting('a name in quotes, such as "dock"', z.string().check(z.minLength(1, abort)));

const degrees = z.string().check(z.regex(/^[-+]?(\d{1,9}(\.\d*)?|\.\d+)(e-\d+)? ?deg$/, abort));
export const angle = wanting('an angle in radians, or in degrees as in "90deg"', z.union([signed, degrees]));
const unsignedDegrees = degrees.check(z.regex(/^[^-]/, abort));
export const angleSize = wanting(
  'an angle of 0 or more, in radians, or in degrees as in "5deg"',
  z.union([nonNegative, unsignedDegrees]),
);

/** Wide enough for Unix time in seconds, and too narrow for it in milliseconds. */
export const MOST_STAMP = 1e11;
export const stamp = wanting("a time in seconds (not milliseconds), within ±1e11", between(-MOST_STAMP, MOST_STAMP));

export const metres = { x: signed, y: signed };
export const geographic = {
  lat: wanting("a latitude from -90 to 90", between(-90, 90)),
  lon: wanting("a longitude from -180 to 180", between(-180, 180)),
};

export const pair = wanting("two numbers, [x, y]", z.tuple([signed, signed]));
export const bodyPoint = wanting("a point, [x, y] or {x, y}", z.union([pair, record(metres)]));
export const point = wanting("a point, [x, y] or {x, y}", z.union([pair, record(metres), record(geographic)]));
export const ring = listOf("points", point, 3);
