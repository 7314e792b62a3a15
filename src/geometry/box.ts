import { hypot, type Point } from "./point.ts";

export type Box = readonly [minX: number, minY: number, maxX: number, maxY: number];

/** The least box round the points, grown by `padding` on every side. */
export function boxAround(points: readonly Point[], padding = 0): Box {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  // Nothing is worked out after the loop: once V8 has compiled it amid a long list, it may deoptimise there on every call.
  for (let i = 0; i < points.length; i++) {
    box[0] = Math.min(box[0], points[i][0] - padding);
    box[1] = Math.min(box[1], points[i][1] - padding);
    box[2] = Math.max(box[2], points[i][0] + padding);
    box[3] = Math.max(box[3], points[i][1] + padding);
  }
  return box;
}

export const boxesMeet = (a: Box, b: Box): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

export const boxAroundBoth = (a: Box, b: Box): Box => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

export const distanceToBox = ([x, y]: Point, box: Box): number =>
  hypot(Math.max(box[0] - x, 0, x - box[2]), Math.max(box[1] - y, 0, y - box[3]));
