// Poses and a sensor's long lists come ten times a second, and a tour may be long. In their plainest form they are valid
// at a glance, and skip the schema.
import { LIMITS } from "../limits.ts";
import { isRecord } from "./explain.ts";
import { MOST_STAMP } from "./values.ts";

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

/** Whether the message is a whole pose or tour in its plainest form, which makes it valid. */
export const isPlainMessage = (input: unknown): boolean =>
  isRecord(input) && (isPlainPose(input) || isPlainTour(input));

const POSE_KEYS = new Set([
  "type",
  "x",
  "y",
  "heading",
  "speed",
  "sideSpeed",
  "acceleration",
  "following",
  "time",
  "robotId",
  "ref",
]);

function isPlainPose(input: Record<string, unknown>): boolean {
  if (input.type !== "pose") return false;
  for (const key in input) if (!POSE_KEYS.has(key)) return false;
  const { x, y, heading, speed = 0, sideSpeed = 0, acceleration = 0, following = 0, time = 0, robotId } = input;
  return (
    [x, y, heading, speed, sideSpeed, acceleration].every(isCoordinate) &&
    Number.isSafeInteger(following) &&
    (following as number) >= 0 &&
    typeof time === "number" &&
    Math.abs(time) <= MOST_STAMP &&
    (robotId === undefined || (typeof robotId === "string" && robotId !== ""))
  );
}

function isPlainTour(input: Record<string, unknown>): boolean {
  if (input.type !== "waypoints.set") return false;
  for (const key in input) if (key !== "type" && key !== "waypoints" && key !== "ref") return false;
  const { waypoints, robotId, time } = input;
  if (robotId !== undefined || time !== undefined) return false;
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
