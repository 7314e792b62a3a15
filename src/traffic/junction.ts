// Where a robot that stood on its path would shut a side way.
import { QUARTER_TURN } from "../geometry/angle.ts";
import { memoized } from "../geometry/memo.ts";
import { advance } from "../geometry/point.ts";
import { bodyWidth, outerRadius } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { courseOf, type SweptPath, slicesOf } from "./slices.ts";

/** In metres. A wall this near to the body lines its way, and a longer gap in such a wall is open floor. */
const LINING = 1.5;
const WIDEST_MOUTH = 4.5;

/** In metres: the width of a probe, so that it finds a wall of no thickness. */
const PROBE = 0.1;

/** Walls by slice and side, and answers by slice, as first seen. Only manners depend on them, so they follow no edit. */
const notesOn = memoized((_: SweptPath) => ({
  linings: new Map<number, boolean>(),
  shorts: new Map<number, number>(),
}));

/** The last slice up to `stop` at whose end the body is not across the mouth of a side way. It may be −1. */
export function shortOfJunction(path: SweptPath, stop: number, world: World): number {
  const { linings, shorts } = notesOn(path);
  const short = shorts.get(stop) ?? beforeMouths(path, stop, world, linings);
  shorts.set(stop, short);
  return short;
}

function beforeMouths(path: SweptPath, stop: number, world: World, known: Map<number, boolean>): number {
  const [slices, radius] = [slicesOf(path), outerRadius(path.body)];
  const here = slices[stop].distance;
  const first = slices.findIndex(({ distance }) => distance >= here - radius - WIDEST_MOUTH);
  let short = stop;
  for (const side of [-1, 1]) {
    let lined: number | undefined;
    for (let i = first; i < slices.length && slices[i].distance <= here + radius + WIDEST_MOUTH; i++) {
      const [{ end, distance }, key] = [slices[i], 2 * i + Number(side > 0)];
      if (!known.has(key)) {
        const beside = advance(end, courseOf(slices[i]) + side * QUARTER_TURN, bodyWidth(path.body) / 2 + LINING);
        known.set(key, world.blocker(end, beside, PROBE) !== undefined);
      }
      if (!known.get(key)) continue;
      const opens = lined ?? distance;
      const isMouth = distance - opens > bodyWidth(path.body) && distance - opens <= WIDEST_MOUTH;
      if (isMouth && opens < here + radius && here - radius < distance) {
        short = Math.min(
          short,
          slices.findLastIndex((slice) => slice.distance <= opens - radius),
        );
      }
      lined = distance;
    }
  }
  return short;
}
