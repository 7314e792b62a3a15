import { QUARTER_TURN } from "../../geometry/angle.ts";
import { facesOutwards } from "../../world/cone.ts";
import { positivePart } from "../../world/segment-query.ts";
import { ALL_SLANTS, type SlantRange, slantOf } from "./directions.ts";

export type Side = 1 | -1;

/** An arc of a circle that rays leave along its tangents. A point is a whole circle of no radius. */
export interface Source {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  /** The bearing of the arc's middle from the centre, and how far it extends to either side. */
  readonly middle: number;
  readonly half: number;
}

/**
 * A ray that only touches a capsule must not fall in its shadow. So the shadow is that of a capsule `SKIN` metres
 * thinner, against the rounding of places, and `GRAZE` narrower at each end, against the rounding of slants.
 */
export const SKIN = 5e-8;
export const GRAZE = 1e-12;

/**
 * What things look like from a source: which of its rays come within `rest` of them. A scan asks thousands of times,
 * so questions and answers lie in fields, where numbers cost no allocation.
 *
 * The ray in the direction u has the source's centre `offset` to its left, and so a point P at cross(u, P) + offset.
 */
export class Viewpoint implements SlantRange {
  readonly rest: number;
  /** The source. */
  x = NaN;
  y = NaN;
  radius = NaN;
  offset = NaN;
  /** The capsule to be seen, relative to the source's centre. */
  ax = NaN;
  ay = NaN;
  bx = NaN;
  by = NaN;
  thickness = NaN;
  /** The answer: a range of slants, and the square of a distance along the rays. */
  low = NaN;
  high = NaN;
  square = NaN;

  constructor(rest: number) {
    this.rest = rest;
  }

  /** Looks from the source, with its centre on `side`. The range is that of all its rays. */
  lookFrom({ x, y, radius, middle, half }: Source, side: Side): void {
    this.x = x;
    this.y = y;
    this.radius = radius;
    this.offset = side * radius;
    const heading = middle + side * QUARTER_TURN;
    const whole = half > Math.PI - GRAZE;
    this.low = whole ? 0 : slantOf(Math.cos(heading - half), Math.sin(heading - half));
    this.high = whole ? ALL_SLANTS : slantOf(Math.cos(heading + half), Math.sin(heading + half));
  }

  /** A range that holds every ray that comes near the box at `at`. No tangent to a corner in it is shorter. */
  seeBox(boxes: Float64Array, at: number): void {
    const { rest, offset } = this;
    const minX = boxes[at] - this.x;
    const minY = boxes[at + 1] - this.y;
    const maxX = boxes[at + 2] - this.x;
    const maxY = boxes[at + 3] - this.y;
    const square = squaredGap(minX, minY, maxX, maxY);
    this.square = square - (rest + this.radius) * (rest + this.radius);
    if (this.square <= 0) {
      this.low = 0;
      this.high = ALL_SLANTS;
      return;
    }
    // The box's outermost corners, each turned further out by the most that the padding can add at that distance.
    const nearX = minX > 0 ? minX : maxX;
    const nearY = minY > 0 ? minY : maxY;
    const lowX = minY > 0 ? maxX : maxY < 0 ? minX : nearX;
    const lowY = minX > 0 ? minY : maxX < 0 ? maxY : nearY;
    const highX = minY > 0 ? minX : maxY < 0 ? maxX : nearX;
    const highY = minX > 0 ? maxY : maxX < 0 ? minY : nearY;
    this.low = slantPast(lowX, lowY, square, positivePart(rest - offset)) - GRAZE;
    this.high = slantPast(highX, highY, square, -positivePart(rest + offset)) + GRAZE;
    if (this.low < 0) this.low += ALL_SLANTS;
    if (this.high > ALL_SLANTS) this.high -= ALL_SLANTS;
  }

  /**
   * The rays that the capsule blocks, and the distance by which it has blocked them all. It must span under a quarter
   * turn and stay out of the source's own solid. Returns false if it is too thin to tell.
   */
  seeShadow(): boolean {
    const { ax, ay, bx, by } = this;
    const squareA = ax * ax + ay * ay;
    const squareB = bx * bx + by * by;
    const size = this.rest + this.thickness - SKIN;
    const left = size - this.offset;
    const right = -size - this.offset;
    const lowA = slantPast(ax, ay, squareA, left);
    const highA = slantPast(ax, ay, squareA, right);
    const low = lowA - positivePart(turnOf(lowA - slantPast(bx, by, squareB, left))) + GRAZE;
    const high = highA + positivePart(turnOf(slantPast(bx, by, squareB, right) - highA)) - GRAZE;
    this.low = low - ALL_SLANTS * Math.floor(low / ALL_SLANTS);
    this.high = high - ALL_SLANTS * Math.floor(high / ALL_SLANTS);
    this.square = squareA + positivePart(squareB - squareA);
    return turnOf(high - low - 1) > -1;
  }

  /** The one ray that has the capsule's corner on `side`, if it touches the corner within its cone. */
  seeCorner(side: Side, data: Float64Array, id: number): boolean {
    const { ax, ay } = this;
    const aside = side * (this.rest + this.thickness) - this.offset;
    const square = ax * ax + ay * ay - aside * aside;
    if (square <= 0) return false;
    const along = Math.sqrt(square);
    const dx = along * ax + aside * ay;
    const dy = along * ay - aside * ax;
    if (!facesOutwards(data, id, side * dy, -side * dx)) return false;
    this.low = slantOf(dx, dy);
    this.high = this.low;
    this.square = square;
    return true;
  }
}

/** From the origin to the box. */
export function squaredGap(minX: number, minY: number, maxX: number, maxY: number): number {
  const x = positivePart(minX) + positivePart(-maxX);
  const y = positivePart(minY) + positivePart(-maxY);
  return x * x + y * y;
}

/** The direction in which a point at that squared distance lies `aside` to the left, or as far so as it can. */
function slantPast(x: number, y: number, square: number, aside: number): number {
  const along = Math.sqrt(positivePart(square - aside * aside));
  return slantOf(along * x + aside * y, along * y - aside * x);
}

/** A difference of slants, the shorter way round. */
const turnOf = (slants: number): number => slants - 4 * Math.floor(slants / 4 + 0.5);
