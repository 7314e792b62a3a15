import { type Point, signedArea } from "./point.ts";

/** A closed outline. It may run either way round, and its last point joins its first. */
export type Ring = readonly Point[];

/** Whether the ring winds round the point. A ring that crosses itself encloses all its lobes. */
export function encloses(ring: Ring, p: Point): boolean {
  let winding = 0;
  let a = ring[ring.length - 1];
  for (const b of ring) {
    winding += windingOfEdge(a, b, p);
    a = b;
  }
  return winding !== 0;
}

/** What an edge adds to the winding number: 1 if it passes east of the point going north, -1 going south, else 0. */
export function windingOfEdge(a: Point, b: Point, p: Point): number {
  if (a[1] <= p[1]) return b[1] > p[1] && signedArea(a, b, p) > 0 ? 1 : 0;
  return b[1] <= p[1] && signedArea(a, b, p) < 0 ? -1 : 0;
}

/** Positive where the ring runs anticlockwise. */
export const ringArea = (ring: Ring): number =>
  ring.reduce((sum, corner, i) => sum + signedArea(ring[0], corner, ring[(i + 1) % ring.length]), 0) / 2;
