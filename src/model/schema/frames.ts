// A sensor sends long lists ten times a second, and a tour may be long. Items in their plainest form are valid at a glance, and skip the schema.
import { LIMITS } from "../limits.ts";
import { isRecord } from "./explain.ts";

const isCoordinate = (value: unknown): value is number =>
  typeof value === "number" && Math.abs(value) <= LIMITS.coordinate;

const isPair = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && isCoordinate(value[0]) && isCoordinate(value[1]);

const isRange = (value: unknown): boolean => value === null || Number.isFinite(value);

function isCircle(value: unknown): boolean {
  if (!isRecord(value) || !isRecord(value.circle)) return false;
  const { id, circle } = value;
  const keys = typeof id === "string" && id !== "" ? 2 : 1;
  const isRound = isPair(circle.center) && isCoordinate(circle.radius) && circle.radius >= 0;
  return isRound && Object.keys(circle).length === 2 && Object.keys(value).length === keys;
}

const LIST_TYPES = new Set<unknown>(["scan", "obstacles.set", "waypoints.set"]);
const PLAIN_ITEMS = { ranges: isRange, points: isPair, waypoints: isPair, obstacles: isCircle };

/** Whether the message sets waypoints that are all plain, and says nothing else. */
export function isPlainTour(input: unknown): boolean {
  if (!isRecord(input) || input.type !== "waypoints.set" || Object.keys(input).length !== 2) return false;
  const { waypoints } = input;
  return Array.isArray(waypoints) && waypoints.length <= LIMITS.waypoints && areAll(waypoints, isPair);
}

/** Unlike `every`, this sees the holes of a sparse list. */
const areAll = (items: readonly unknown[], isPlain: (item: unknown) => boolean): boolean =>
  items.findIndex((item) => !isPlain(item)) < 0;

/** The message with an empty list in the place of a frame's, if every item is plain. It is valid if that is. */
export function withoutPlainFrame(input: unknown): unknown {
  if (!isRecord(input) || !LIST_TYPES.has(input.type)) return input;
  for (const [key, isPlain] of Object.entries(PLAIN_ITEMS)) {
    const items = input[key];
    if (Array.isArray(items) && areAll(items, isPlain)) return { ...input, [key]: [] };
  }
  return input;
}
