// Claims as the manual defines them, by brute force: the body at close samples of each released stretch.
import { apart, cornersAt, sidesOf, surrounds, toSide } from "./oracle-world.ts";

export function bodyAt({ radius = 0, footprint }, { at, heading }) {
  if (!footprint) return { at, reach: radius, radius, corners: [at] };
  const corners = cornersAt(footprint, { at, heading });
  return { at, reach: Math.max(...corners.map((corner) => apart(corner, at))), radius: 0, corners };
}

/** Bodies that cross with no corner in each other would have been too near a moment before. */
function gapFrom(a, b) {
  if (b.corners.length > 2 && a.corners.some((corner) => surrounds(b.corners, corner))) return 0;
  const gaps = a.corners.flatMap((corner) => sidesOf(b.corners).map(([p, q]) => toSide(corner, p, q)));
  return Math.min(...gaps) - a.radius - b.radius;
}

/** The least gap between two lists of bodies, up to `enough`. */
export function leastGap(one, other, enough) {
  let least = enough;
  for (const a of one) {
    for (const b of other) {
      const reach = a.reach + b.reach + least;
      if ((a.at[0] - b.at[0]) ** 2 + (a.at[1] - b.at[1]) ** 2 >= reach * reach) continue;
      least = Math.min(least, gapFrom(a, b), gapFrom(b, a));
    }
  }
  return least;
}
