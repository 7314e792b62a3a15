import { type Point, signedArea } from "./point.ts";

/** A closed outline. It may run either way round, and its last point joins its first. */
export type Ring = readonly Point[];

/** Whether the ring winds round the point. A ring that crosses itself encloses all its lobes. */
export function encloses(ring: Ring, p: Point): boolean {
  let winding = 0;
  let a = ring[ring.length - 1];
  for (const b of ring) {
    if (a[1] <= p[1] && b[1] > p[1] && signedArea(a, b, p) > 0) winding++;
    else if (a[1] > p[1] && b[1] <= p[1] && signedArea(a, b, p) < 0) winding--;
    a = b;
  }
  return winding !== 0;
}
