import { boxAround } from "../geometry/box.ts";
import { norm, type Point } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import type { Body } from "../model/robot.ts";

/** A disc within the body. Wherever the body goes, this goes too. */
export interface InscribedDisc {
  /** Its centre, from the body's origin with x forward. */
  readonly offset: Point;
  readonly radius: number;
}

/** The grid of centres that is tried. A disc that is a little small only weakens the heuristic. */
const LOOKS_ALONG = 12;
const LOOKS_ACROSS = 4;

/** The radius of the largest disc about a point of the body that lies within the body. */
export function innerRadius({ radius, footprint }: Body, about: Point = [0, 0]): number {
  if (!footprint) return radius;
  if (!encloses(footprint, about)) return 0;
  const toEdge = (corner: Point, i: number) => distanceToSegment(about, corner, footprint[(i + 1) % footprint.length]);
  return footprint.map(toEdge).reduce((a, b) => Math.min(a, b));
}

/** About the largest disc in the body, as near to the origin as that can be. */
export function inscribedDisc(body: Body): InscribedDisc {
  let best: InscribedDisc = { offset: [0, 0], radius: innerRadius(body) };
  if (!body.footprint) return best;
  const [back, right, front, left] = boxAround(body.footprint);
  for (let i = 1; i < LOOKS_ALONG; i++) {
    for (let j = 1; j < LOOKS_ACROSS; j++) {
      const offset: Point = [back + ((front - back) * i) / LOOKS_ALONG, right + ((left - right) * j) / LOOKS_ACROSS];
      const gain = innerRadius(body, offset) - best.radius;
      if (gain > 1e-9 || (gain > -1e-9 && norm(offset) < norm(best.offset)))
        best = { offset, radius: best.radius + gain };
    }
  }
  return best;
}
