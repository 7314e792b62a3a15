// MAVLink mission items and fences, whichever file they came from.
import { FULL_TURN, wrapAngle } from "../../geometry/angle.ts";
import { advance, distance, type Point } from "../../geometry/point.ts";
import type { Ring } from "../../geometry/ring.ts";
import { DEGREE } from "../../model/geo.ts";
import { type Obstacle, positionOf } from "../../model/scenario.ts";
import { type Content, type FileWaypoint, type ReadContext, warn } from "../content.ts";
import { outsideOf } from "../merge.ts";
import { project } from "../places.ts";
import { refuse, tally } from "../refusal.ts";

export interface MissionItem {
  readonly command: number;
  readonly frame: number;
  /** Four parameters, then latitude and longitude. NaN where one is not set. */
  readonly params: readonly number[];
  /** Where it stands in its file. */
  readonly name: string;
  readonly line?: number;
}

export type Fence = { readonly inclusion: boolean } & (
  | { readonly ring: Ring }
  | { readonly center: Point; readonly radius: number }
);

export const WAYPOINT = 16;
const RETURN_TO_LAUNCH = 20;
const SPLINE_WAYPOINT = 82;
const DELAY = 93;
const JUMP = 177;
export const CHANGE_SPEED = 178;
/** The speed that puts the vehicle's own back. */
export const USUAL_SPEED = -2;
/** Their first parameter is the seconds for which the vehicle stays. */
const HOLDS = new Set([WAYPOINT, 19, SPLINE_WAYPOINT]);
const LOITERS = new Set([17, 18, 19, 31]);
const NAMES: Readonly<Record<number, string | undefined>> = {
  17: "loiter",
  18: "loiter",
  19: "loiter",
  20: "return to a home that the file does not give",
  21: "land",
  22: "take off",
  31: "loiter",
  93: "delay",
  177: "jump",
  178: "change speed",
};
/** Waypoint, three kinds of loiter, land, take off, loiter to a height, spline waypoint, and VTOL take-off and landing. */
const GOES_SOMEWHERE = new Set([WAYPOINT, 17, 18, 19, 21, 22, 31, 82, 84, 85]);
/** The frames whose positions are latitude and longitude. They differ only in how they measure height. */
const GLOBAL_FRAMES = new Set([0, 3, 5, 6, 10, 11]);

export function placeOf({ params, name, line }: MissionItem, context: ReadContext): Point {
  return project(context, { lat: params[4], lon: params[5] }, name, line);
}

function waypointOf(item: MissionItem, context: ReadContext): FileWaypoint {
  if (!GLOBAL_FRAMES.has(item.frame))
    refuse(
      `${item.name} is in frame ${item.frame}. Only latitude and longitude (frames 0, 3 and 10) are read.`,
      item.line,
    );
  const [x, y] = placeOf(item, context);
  const [hold, radius, , yaw] = item.params;
  const held = HOLDS.has(item.command) && hold > 0 && { stop: true, wait: hold };
  if (item.command !== WAYPOINT) return { x, y, ...held };
  // Ground stations write a yaw of 0 where none was chosen.
  const heading = yaw ? { heading: wrapAngle((90 - yaw) * DEGREE) } : {};
  return { x, y, ...(radius > 0 && { tolerance: radius }), ...heading, ...held };
}

const hasPlace = ({ command, params }: MissionItem): boolean =>
  GOES_SOMEWHERE.has(command) && Boolean(params[4] || params[5]);

/** Types 2 and 3 are rates of climb and descent. */
const changesSpeed = ({ command, params: [type] }: MissionItem): boolean => command === CHANGE_SPEED && !(type > 1);

/** A delay of −1 lasts until a time of day. */
const delays = ({ command, params: [seconds] }: MissionItem): boolean => command === DELAY && seconds > 0;

const delayed = (waypoint: FileWaypoint, seconds: number): FileWaypoint => ({
  ...waypoint,
  stop: true,
  wait: (waypoint.wait ?? 0) + seconds,
});

const nameOf = (command: number): string => `command ${command}${NAMES[command] ? ` (${NAMES[command]})` : ""}`;

/** What an item asks for at its place that a waypoint does not keep. */
function lostDetailsOf({ command, params: [, , third, fourth] }: MissionItem): string[] {
  if (LOITERS.has(command)) return [`the circling of ${nameOf(command)}`];
  const lost = [
    command === WAYPOINT && third && "a pass radius",
    command !== WAYPOINT && fourth && `the yaw of ${nameOf(command)}`,
  ];
  return lost.filter((detail) => typeof detail === "string");
}

function warnOfLosses(kept: readonly MissionItem[], skipped: readonly MissionItem[], context: ReadContext): void {
  const commands = skipped.map(({ command }) => command);
  if (commands.length > 0)
    warn(context, "skipped", `Skipped, as they name no place to go: ${tally(commands.map(nameOf))}.`);
  if (commands.includes(JUMP))
    warn(context, "skipped", "The mission jumps between its items. Each is visited once, in the order written.");
  const details = kept.flatMap(lostDetailsOf);
  if (details.length > 0) warn(context, "skipped", `The place is visited, but this is left out: ${tally(details)}.`);
}

/** `home` gives the place of launch, which is the origin if there is none. A mission that returns there starts there. */
export function waypointsOf(
  items: readonly MissionItem[],
  home: (() => Point) | undefined,
  context: ReadContext,
): FileWaypoint[] {
  if (!context.state.origin) home?.();
  const isKept = (item: MissionItem) => hasPlace(item) || (item.command === RETURN_TO_LAUNCH && home !== undefined);
  const kept = items.filter(isKept);
  const skipped = items.filter((item) => !isKept(item) && !changesSpeed(item) && !delays(item));
  warnOfLosses(kept, skipped, context);
  const returns = home !== undefined && !kept.every(hasPlace);
  const [x, y] = returns ? home() : [0, 0];
  const waypoints: FileWaypoint[] = [];
  let [maxSpeed, early] = [0, 0];
  for (const item of items) {
    const [first, second] = item.params;
    const last = waypoints.at(-1);
    if (changesSpeed(item)) maxSpeed = second > 0 ? second : second === USUAL_SPEED ? 0 : maxSpeed;
    if (delays(item) && last) waypoints[waypoints.length - 1] = delayed(last, first);
    else if (delays(item)) early += first;
    if (!isKept(item)) continue;
    const place = hasPlace(item)
      ? waypointOf(item, context)
      : { id: "return", x, y, ...(item !== kept.at(-1) && { stop: true }) };
    waypoints.push({ ...place, ...(maxSpeed > 0 && { maxSpeed }) });
  }
  const all =
    returns && distance(positionOf(waypoints[0]), [x, y]) > 0 ? [{ id: "home", x, y }, ...waypoints] : waypoints;
  return early > 0 && all.length > 0 ? all.with(0, delayed(all[0], early)) : all;
}

const CIRCLE_SIDES = 360;

/** Corners on the circle keep the whole ring inside it. */
const inscribed = (center: Point, radius: number): Ring =>
  Array.from({ length: CIRCLE_SIDES }, (_, corner) => advance(center, (corner * FULL_TURN) / CIRCLE_SIDES, radius));

/** The vehicle stays inside every inclusion fence, and outside every other. */
export function fenced(fences: readonly Fence[]): Pick<Content, "boundary" | "obstacles" | "isFence"> {
  let boundary: Ring | undefined;
  const obstacles: Obstacle[] = [];
  fences.forEach((fence, index) => {
    const id = `fence-${index + 1}`;
    const ring = "ring" in fence ? fence.ring : inscribed(fence.center, fence.radius);
    if (fence.inclusion && !boundary) boundary = ring;
    else if (fence.inclusion) obstacles.push(outsideOf(ring, id));
    else if ("ring" in fence) obstacles.push({ id, polygon: ring });
    else obstacles.push({ id, circle: { center: fence.center, radius: fence.radius } });
  });
  return { boundary, obstacles, isFence: true };
}
