// A path as a belt round wheels. A pulley rests on a corner that the path goes round; a gate carries it through a waypoint.
import type { GuidePoint } from "../curves/family.ts";
import { LEAST_TURN } from "../curves/path-builder.ts";
import { positiveAngle, wrapAngle } from "../geometry/angle.ts";
import type { Point } from "../geometry/point.ts";
import type { Room } from "./room.ts";

/** The way from one waypoint to the next. */
export interface Leg {
  /** Of the shortest route. */
  readonly length: number;
  readonly room: Room;
  /** An approach, which no arc may enter. */
  readonly straight: boolean;
}

/** What a wheel is fixed to. It outlasts the wheels that are tried on it, and so holds the state of the search there. */
export class Post {
  /** How far trials reach. */
  step = FIRST_STEP;
  /** The last sweep that came by. */
  visited = -1;
  readonly at: Point;
  /** How far from `at` a pulley's rim passes. */
  readonly reach: number;
  /** A gate's waypoint. A pulley has none. */
  readonly station: GuidePoint | undefined;
  readonly legIn: Leg;
  readonly legOut: Leg;

  constructor(at: Point, reach: number, station: GuidePoint | undefined, legIn: Leg, legOut: Leg) {
    this.at = at;
    this.reach = reach;
    this.station = station;
    this.legIn = legIn;
    this.legOut = legOut;
  }
}

export const FIRST_STEP = 0.7;

/**
 * Two arcs that meet at a point and a heading. Radii are positive to the left. A pulley's two are one circle.
 * A gate's may differ, and a radius of 0 there is a turn on the spot, or no turn at a free end.
 */
export interface Wheel {
  readonly post: Post;
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  readonly cos: number;
  readonly sin: number;
  readonly radiusIn: number;
  readonly radiusOut: number;
}

/** A circle that holds the post's disc and touches it where the belt runs along `heading`. */
export function pulley(post: Post, radius: number, heading: number): Wheel {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  const offset = Math.sign(radius) * post.reach;
  const x = post.at[0] + offset * sin;
  const y = post.at[1] - offset * cos;
  return { post, x, y, heading, cos, sin, radiusIn: radius, radiusOut: radius };
}

export function gate(post: Post, at: Point, heading: number, radiusIn: number, radiusOut: number): Wheel {
  return {
    post,
    x: at[0],
    y: at[1],
    heading,
    cos: Math.cos(heading),
    sin: Math.sin(heading),
    radiusIn: post.legIn.straight ? 0 : radiusIn,
    radiusOut: post.legOut.straight ? 0 : radiusOut,
  };
}

export const withRadii = (wheel: Wheel, radiusIn: number, radiusOut: number): Wheel =>
  gate(wheel.post, [wheel.x, wheel.y], wheel.heading, radiusIn, radiusOut);

export const isPulley = (wheel: Wheel): boolean => wheel.post.station === undefined;

/** The straight run of belt from one wheel to the next. */
export interface Line {
  readonly heading: number;
  readonly cos: number;
  readonly sin: number;
  readonly length: number;
}

/** The tangent that leaves one wheel and meets the next on their own sides, if their circles allow one. */
export function lineBetween(from: Wheel, to: Wheel): Line | undefined {
  const dx = to.x - from.x + (from.radiusOut * from.sin - to.radiusIn * to.sin);
  const dy = to.y - from.y + (to.radiusIn * to.cos - from.radiusOut * from.cos);
  const apart = dx * dx + dy * dy;
  const widening = to.radiusIn - from.radiusOut;
  const squared = apart - widening * widening;
  if (squared < -1e-14 * apart - 1e-24) return undefined;
  if (apart < 1e-24) return { heading: from.heading, cos: from.cos, sin: from.sin, length: 0 };
  const length = Math.sqrt(Math.max(0, squared));
  const cos = (length * dx + widening * dy) / apart;
  const sin = (length * dy - widening * dx) / apart;
  return { heading: Math.atan2(sin, cos), cos, sin, length };
}

/** The point of a wheel's circle of this radius where the belt runs along the direction (cos, sin). */
export const rimAt = (wheel: Wheel, radius: number, cos: number, sin: number): Point => [
  wheel.x + radius * (sin - wheel.sin),
  wheel.y - radius * (cos - wheel.cos),
];

export const lineStart = (from: Wheel, line: Line): Point => rimAt(from, from.radiusOut, line.cos, line.sin);

export const lineEnd = (to: Wheel, line: Line): Point => rimAt(to, to.radiusIn, line.cos, line.sin);

/** How far the belt turns before the wheel's point. On a pulley it is negative where the belt lands past that point. */
export const sweepIn = (wheel: Wheel, line: Line | undefined): number =>
  line ? sweep(wheel, wheel.radiusIn, wheel.heading - line.heading) : 0;

export const sweepOut = (wheel: Wheel, line: Line | undefined): number =>
  line ? sweep(wheel, wheel.radiusOut, line.heading - wheel.heading) : 0;

function sweep(wheel: Wheel, radius: number, turn: number): number {
  if (radius === 0) return Math.abs(wrapAngle(turn));
  const along = radius > 0 ? turn : -turn;
  return isPulley(wheel) ? wrapAngle(along) : positiveAngle(along + LEAST_TURN) - LEAST_TURN;
}

/** Some wheels in a row. `lines[i]` arrives at `wheels[i]`, and the last line leaves. The path's ends have none. */
export interface Stretch {
  readonly wheels: Wheel[];
  readonly lines: (Line | undefined)[];
}

/** An end of the path, with no heading to keep: the belt just starts or stops there. */
export const isLooseEnd = ({ wheels, lines }: Stretch, i: number, closed: boolean): boolean =>
  !closed && !(lines[i] && lines[i + 1]) && wheels[i].post.station?.heading === undefined;
