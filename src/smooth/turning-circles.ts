// A path as a chain of turning circles joined by tangents, which is the form that smoothing can vary.
// A corner arc rests on a corner that the path goes round; a biarc carries the path through a waypoint.
import type { GuidePoint } from "../curves/family.ts";
import { LEAST_TURN } from "../curves/path-builder.ts";
import { positiveAngle, wrapAngle } from "../geometry/angle.ts";
import type { Point } from "../geometry/point.ts";
import type { Corridor } from "./corridor.ts";

/** The way from one waypoint to the next. */
export interface Leg {
  /** Of the shortest route. */
  readonly length: number;
  readonly corridor: Corridor;
  /** An approach, which no arc may enter. */
  readonly straight: boolean;
}

/** What a turning circle is fixed to. It outlasts the turning circles that are tried on it, and so holds the state of the search there. */
export class Anchor {
  /** How large its next trials are. */
  step = FIRST_STEP;
  /** The last sweep that came by. */
  visited = -1;
  /** The seconds of surcharge that its trials have taken on, and that others could win back. */
  surcharge = 0;
  /** The path need not pass it: it only marks where a search happened to turn. */
  isOptional = false;
  readonly at: Point;
  /** How far from `at` a corner arc passes. */
  readonly inflation: number;
  /** A biarc's waypoint. A corner arc has none. */
  readonly waypoint: GuidePoint | undefined;
  readonly legIn: Leg;
  readonly legOut: Leg;

  constructor(at: Point, inflation: number, waypoint: GuidePoint | undefined, legIn: Leg, legOut: Leg) {
    this.at = at;
    this.inflation = inflation;
    this.waypoint = waypoint;
    this.legIn = legIn;
    this.legOut = legOut;
  }
}

/** As a logarithm of radii: the first trials double or halve them. */
export const FIRST_STEP = 0.7;

/**
 * Two arcs that meet at a point and a heading. Radii are positive to the left. A corner arc's two are one circle.
 * A biarc's may differ, and a radius of 0 there is a turn on the spot, or no turn at a free end.
 */
export interface TurningCircle {
  readonly anchor: Anchor;
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  readonly cos: number;
  readonly sin: number;
  readonly radiusIn: number;
  readonly radiusOut: number;
}

/** A circle that holds the anchor's disc and touches it where the path runs along `heading`. */
export function cornerArc(anchor: Anchor, radius: number, heading: number): TurningCircle {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  const offset = Math.sign(radius) * anchor.inflation;
  const x = anchor.at[0] + offset * sin;
  const y = anchor.at[1] - offset * cos;
  return { anchor, x, y, heading, cos, sin, radiusIn: radius, radiusOut: radius };
}

export function biarc(anchor: Anchor, at: Point, heading: number, radiusIn: number, radiusOut: number): TurningCircle {
  return {
    anchor,
    x: at[0],
    y: at[1],
    heading,
    cos: Math.cos(heading),
    sin: Math.sin(heading),
    radiusIn: anchor.legIn.straight ? 0 : radiusIn,
    radiusOut: anchor.legOut.straight ? 0 : radiusOut,
  };
}

export const withRadii = (circle: TurningCircle, radiusIn: number, radiusOut: number): TurningCircle =>
  biarc(circle.anchor, [circle.x, circle.y], circle.heading, radiusIn, radiusOut);

export const isCornerArc = (circle: TurningCircle): boolean => circle.anchor.waypoint === undefined;

/** The straight from one turning circle to the next. */
export interface CircleTangent {
  readonly heading: number;
  readonly cos: number;
  readonly sin: number;
  readonly length: number;
  /** What the zones add to it, once that has been asked. */
  surcharge?: number;
}

/** The tangent that leaves one turning circle and meets the next on their own sides, if their circles allow one. */
export function tangentBetween(from: TurningCircle, to: TurningCircle): CircleTangent | undefined {
  const dx = to.x - from.x + (from.radiusOut * from.sin - to.radiusIn * to.sin);
  const dy = to.y - from.y + (to.radiusIn * to.cos - from.radiusOut * from.cos);
  const apart = dx * dx + dy * dy;
  const widening = to.radiusIn - from.radiusOut;
  const squared = apart - widening * widening;
  // Circles that touch but for rounding do so exactly: the root would make a straight of that rounding.
  const rounding = 1e-13 * apart + 1e-24;
  if (squared < -rounding) return undefined;
  if (apart < 1e-24) return { heading: from.heading, cos: from.cos, sin: from.sin, length: 0 };
  const length = squared < rounding ? 0 : Math.sqrt(squared);
  const cos = (length * dx + widening * dy) / apart;
  const sin = (length * dy - widening * dx) / apart;
  return { heading: Math.atan2(sin, cos), cos, sin, length };
}

/** The point of a turning circle's circle of this radius where the path runs along the direction (cos, sin). */
export const pointOnCircle = (circle: TurningCircle, radius: number, cos: number, sin: number): Point => [
  circle.x + radius * (sin - circle.sin),
  circle.y - radius * (cos - circle.cos),
];

export const lineStart = (from: TurningCircle, line: CircleTangent): Point =>
  pointOnCircle(from, from.radiusOut, line.cos, line.sin);

export const lineEnd = (to: TurningCircle, line: CircleTangent): Point =>
  pointOnCircle(to, to.radiusIn, line.cos, line.sin);

/** How far the path turns before the turning circle's point. On a corner arc it is negative where the path lands past that point. */
export const sweepIn = (circle: TurningCircle, line: CircleTangent | undefined): number =>
  line ? sweep(circle, circle.radiusIn, circle.heading - line.heading) : 0;

export const sweepOut = (circle: TurningCircle, line: CircleTangent | undefined): number =>
  line ? sweep(circle, circle.radiusOut, line.heading - circle.heading) : 0;

function sweep(circle: TurningCircle, radius: number, turn: number): number {
  if (radius === 0) return Math.abs(wrapAngle(turn));
  const along = radius > 0 ? turn : -turn;
  return isCornerArc(circle) ? wrapAngle(along) : positiveAngle(along + LEAST_TURN) - LEAST_TURN;
}

/** Some turning circles in a row. `lines[i]` arrives at `circles[i]`, and the last line leaves. The path's ends have none. */
export interface Chain {
  readonly circles: TurningCircle[];
  readonly lines: (CircleTangent | undefined)[];
}

/** An end of the path, with no heading to keep: the path just starts or stops there. */
export const isLooseEnd = ({ circles, lines }: Chain, i: number, closed: boolean): boolean =>
  !closed && !(lines[i] && lines[i + 1]) && circles[i].anchor.waypoint?.heading === undefined;
