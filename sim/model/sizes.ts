// A shape's length and width, for typing them.
import { QUARTER_TURN } from "../../src/geometry/angle.ts";
import { boxAround } from "../../src/geometry/box.ts";
import { add, bearing, direction, distance, lerp, type Point, signedArea, subtract } from "../../src/geometry/point.ts";
import { rotate } from "../../src/geometry/sweep.ts";
import type { Shape } from "../../src/model/scenario.ts";
import { centreOf, chainsOf, mapped } from "./shapes.ts";

/** In metres. Anything thinner has no size. */
const THINNEST = 1e-6;

export interface Extent {
  /** Along `angle`, and across it. */
  readonly length: number;
  readonly width: number;
  readonly angle: number;
}

/** A rectangle or a straight line, which has a direction of its own. Any other shape is measured along x and y. */
export function hasAxis(shape: Shape): boolean {
  const [a, b, c, d, ...more] = chainsOf(shape)[0];
  if (!("polygon" in shape)) return "polyline" in shape && !c;
  if (!d || more.length > 0) return false;
  return Math.abs(distance(a, c) - distance(b, d)) + distance(lerp(a, c, 0.5), lerp(b, d, 0.5)) < THINNEST;
}

function frameOf(shape: Shape): Extent & { readonly centre: Point } {
  const [points] = chainsOf(shape);
  const drawn = hasAxis(shape) ? bearing(points[0], points[1]) : 0;
  const angle = drawn - Math.PI * Math.ceil((drawn - QUARTER_TURN - 1e-9) / Math.PI);
  const box = boxAround(points.map((point) => rotate(subtract(point, points[0]), direction(-angle))));
  const centre = add(points[0], rotate(centreOf(box), direction(angle)));
  return { length: box[2] - box[0], width: box[3] - box[1], angle, centre };
}

export const extentOfShape: (shape: Shape) => Extent = frameOf;

/** Stretches and turns a shape about its middle. */
export function resized<S extends Shape>(shape: S, changes: Partial<Extent>): S {
  const old = frameOf(shape);
  const { length, width, angle } = { ...old, ...changes };
  return mapped(shape, (point) => {
    const [along, across] = rotate(subtract(point, old.centre), direction(-old.angle));
    const stretched: Point = [
      along * (length / old.length || 0),
      old.width > THINNEST ? (across * width) / old.width : 0,
    ];
    return add(old.centre, rotate(stretched, direction(angle)));
  });
}

/** Why a shape is no shape, if it is none. */
export function flawOf(shape: Shape): string | undefined {
  if ("circle" in shape) return shape.circle.radius > 0 ? undefined : "A post needs a radius above 0.";
  const [points] = chainsOf(shape);
  const other = points.find((point) => distance(point, points[0]) > THINNEST);
  if ("polyline" in shape) return other ? undefined : "A line needs two points that differ.";
  const isOffLine = (point: Point) =>
    other && Math.abs(signedArea(points[0], other, point)) > THINNEST * distance(points[0], other);
  return points.some(isOffLine) ? undefined : "An outline needs three corners that are not in one line.";
}
