import { QUARTER_TURN } from "../geometry/angle.ts";
import { positivePart } from "../world/probe.ts";
import { ALL_SLANTS, slantOf } from "./directions.ts";

export type Side = 1 | -1;

/** A stretch of a circle that rays leave along its tangents. A point is a whole circle of no radius. */
export interface Source {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  /** The bearing of the stretch's middle from the centre, and how far it extends to either side. */
  readonly middle: number;
  readonly half: number;
}

/** A shadow is this much narrower at each end, so that a ray which only touches a capsule is not in it. */
export const GRAZE = 1e-12;

/**
 * What things look like from a source: which of its rays come within `rest` of them. Each method leaves its answer
 * in the fields, as a scan asks thousands of times. Points are relative to the source's centre.
 *
 * The ray in the direction u has the centre `offset` to its left, so it has a point P at cross(u, P) + offset.
 */
export class View {
  /** A range of slants. */
  low = NaN;
  high = NaN;
  x = NaN;
  y = NaN;
  radius = NaN;
  offset = NaN;
  readonly rest: number;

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

  /** Finds a range that holds every ray that comes near the box, and returns the squared distance to the box. */
  seeBox(minX: number, minY: number, maxX: number, maxY: number): number {
    const square = squaredGap(minX, minY, maxX, maxY);
    const { rest, offset } = this;
    if (!(square > (rest + this.radius) ** 2)) {
      this.low = 0;
      this.high = ALL_SLANTS;
      return square;
    }
    // The box's outermost corners, each turned further out by the most that the padding can add at that distance.
    const lowX = minY > 0 ? maxX : maxY < 0 ? minX : minX > 0 ? minX : maxX;
    const lowY = minX > 0 ? minY : maxX < 0 ? maxY : minY > 0 ? minY : maxY;
    const highX = minY > 0 ? minX : maxY < 0 ? maxX : minX > 0 ? minX : maxX;
    const highY = minX > 0 ? maxY : maxX < 0 ? minY : minY > 0 ? minY : maxY;
    this.low = shifted(slantPast(lowX, lowY, square, positivePart(rest - offset)), -GRAZE);
    this.high = shifted(slantPast(highX, highY, square, -positivePart(rest + offset)), GRAZE);
    return square;
  }

  /**
   * Finds the rays that a capsule blocks. It must span under a quarter turn and stay out of the source's own solid.
   * Returns false if it is too thin to tell.
   */
  seeCapsule(ax: number, ay: number, bx: number, by: number, radius: number): boolean {
    const squareA = ax * ax + ay * ay;
    const squareB = bx * bx + by * by;
    const left = this.rest + radius - this.offset;
    const right = -this.rest - radius - this.offset;
    const lowA = slantPast(ax, ay, squareA, left);
    const lowB = slantPast(bx, by, squareB, left);
    const highA = slantPast(ax, ay, squareA, right);
    const highB = slantPast(bx, by, squareB, right);
    this.low = shifted(slantsBetween(lowA, lowB) < 2 ? lowA : lowB, GRAZE);
    this.high = shifted(slantsBetween(highA, highB) < 2 ? highB : highA, -GRAZE);
    return slantsBetween(this.low, this.high) < ALL_SLANTS - 1;
  }
}

/** From the origin to the box. Infinite or NaN for an erased leaf. */
export const squaredGap = (minX: number, minY: number, maxX: number, maxY: number): number =>
  (positivePart(minX) + positivePart(-maxX)) ** 2 + (positivePart(minY) + positivePart(-maxY)) ** 2;

/** The direction in which a point at that squared distance lies `aside` to the left, or as far so as it can. */
function slantPast(x: number, y: number, square: number, aside: number): number {
  const along = Math.sqrt(positivePart(square - aside * aside));
  return slantOf(along * x + aside * y, along * y - aside * x);
}

const slantsBetween = (from: number, to: number): number => (to < from ? to - from + ALL_SLANTS : to - from);

export function shifted(slant: number, by: number): number {
  const moved = slant + by;
  if (moved < 0) return moved + ALL_SLANTS;
  return moved > ALL_SLANTS ? moved - ALL_SLANTS : moved;
}
