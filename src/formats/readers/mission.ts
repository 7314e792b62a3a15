// MAVLink mission items and fences, whichever file they came from.
import { FULL_TURN, wrapAngle } from "../../geometry/angle.ts";
import { advance, type Point } from "../../geometry/point.ts";
import type { Ring } from "../../geometry/ring.ts";
import { DEGREE } from "../../model/geo.ts";
import type { Obstacle } from "../../model/scenario.ts";
import { type Content, type Context, type FileWaypoint, note, warn } from "../content.ts";
import { outsideOf } from "../merge.ts";
import { project } from "../places.ts";
import { refuse, tally } from "../refusal.ts";

export interface Item {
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

const WAYPOINT = 16;
const JUMP = 177;
/** Waypoint, three kinds of loiter, land, take off, loiter to a height, spline waypoint, and VTOL take-off and landing. */
const GOES_SOMEWHERE = new Set([WAYPOINT, 17, 18, 19, 21, 22, 31, 82, 84, 85]);
/** The frames whose positions are latitude and longitude. They differ only in how they measure height. */
const GLOBAL_FRAMES = new Set([0, 3, 5, 6, 10, 11]);

export function placeOf({ params, name, line }: Item, context: Context): Point {
  return project(context, { lat: params[4], lon: params[5] }, name, line);
}

function waypointOf(item: Item, context: Context): FileWaypoint {
  if (!GLOBAL_FRAMES.has(item.frame))
    refuse(
      `${item.name} is in frame ${item.frame}. Only latitude and longitude (frames 0, 3 and 10) are read.`,
      item.line,
    );
  const [x, y] = placeOf(item, context);
  if (item.command !== WAYPOINT) return { x, y };
  const [hold, radius, , yaw] = item.params;
  // Ground stations write a yaw of 0 where none was chosen.
  const heading = yaw ? { heading: wrapAngle((90 - yaw) * DEGREE) } : {};
  return { x, y, ...(radius > 0 && { tolerance: radius }), ...heading, ...(hold > 0 && { stop: true }) };
}

export function waypointsOf(items: readonly Item[], context: Context): FileWaypoint[] {
  const isPlace = ({ command, params }: Item) => GOES_SOMEWHERE.has(command) && Boolean(params[4] || params[5]);
  const skipped = items.filter((item) => !isPlace(item)).map(({ command }) => command);
  if (skipped.length > 0)
    note(context, `Skipped, as they name no place to go: ${tally(skipped.map((command) => `command ${command}`))}.`);
  if (skipped.includes(JUMP))
    warn(context, "skipped", "The mission jumps between its items. Each is visited once, in the order written.");
  return items.filter(isPlace).map((item) => waypointOf(item, context));
}

const CIRCLE_SIDES = 360;

/** Corners on the circle keep the whole ring inside it. */
const inscribed = (center: Point, radius: number): Ring =>
  Array.from({ length: CIRCLE_SIDES }, (_, corner) => advance(center, (corner * FULL_TURN) / CIRCLE_SIDES, radius));

/** The vehicle stays inside every inclusion fence, and outside every other. */
export function fenced(fences: readonly Fence[]): Pick<Content, "boundary" | "obstacles"> {
  let boundary: Ring | undefined;
  const obstacles: Obstacle[] = [];
  fences.forEach((fence, index) => {
    const id = `fence-${index + 1}`;
    const ring = "ring" in fence ? fence.ring : inscribed(fence.center, fence.radius);
    if (fence.inclusion && !boundary) boundary = ring;
    else if (fence.inclusion) obstacles.push(outsideOf(ring, id));
    else
      obstacles.push(
        "ring" in fence ? { id, polygon: ring } : { id, circle: { center: fence.center, radius: fence.radius } },
      );
  });
  return { boundary, obstacles };
}
