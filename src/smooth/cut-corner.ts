// Rounding a waypoint's corner from the inside, as far as its tolerance lets the path leave it.
import { turnBetween } from "../geometry/angle.ts";
import { advance, distance } from "../geometry/point.ts";
import { biarc, lineEnd, lineStart } from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** Lines that are nearer than this, in radians, to parallel meet too far off to make a corner. */
const PARALLEL = 0.05;

/** Tries one arc of this radius between the biarc's two lines. They stay where they are, so it needs no room outside them. */
export function cutCorner(window: Window, radius: number): boolean {
  const { circle, arriving, leaving } = window;
  const { waypoint, at } = circle.anchor;
  if (!waypoint?.tolerance || waypoint.heading !== undefined || !arriving || !leaving) return false;
  const turn = turnBetween(arriving.heading, leaving.heading);
  if (Math.abs(Math.sin(turn)) < PARALLEL) return false;

  const [from, to] = [lineEnd(circle, arriving), lineStart(circle, leaving)];
  const toCorner = ((to[0] - from[0]) * leaving.sin - (to[1] - from[1]) * leaving.cos) / Math.sin(turn);
  const start = advance(from, arriving.heading, toCorner - radius * Math.tan(Math.abs(turn) / 2));
  const middle = advance(start, arriving.heading + turn / 4, 2 * radius * Math.sin(Math.abs(turn) / 4));
  if (distance(middle, at) >= waypoint.tolerance) return false;
  const signed = Math.sign(turn) * radius;
  return window.tryCircle(biarc(circle.anchor, middle, arriving.heading + turn / 2, signed, signed));
}
