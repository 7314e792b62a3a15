// A route goes round a corner on a circle about it. These are the arcs of that circle that it may use.
import { FULL_TURN, positiveAngle } from "../../geometry/angle.ts";
import { advance, direction, dot, type Point, subtract } from "../../geometry/point.ts";
import { type Capsule, distanceToSegment } from "../../geometry/segment.ts";
import { type Bearings, coneOf } from "../../world/cone.ts";
import { circleCrossings } from "../../world/crossings.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";

/** The cone of the circle that lies `rest` from the capsule's corner, less what comes nearer than `inflation` to anything. */
export function freeArcs(world: World, id: number, rest: number, inflation: number): Bearings[] {
  const own = world.capsule(id);
  const center = own.a;
  const size = own.radius + rest;
  const cone = coneOf(world.capsules, id);
  const isBehind = behindTest(center, cone);
  let free = [cone];
  for (const near of capsulesNear(world, center, size, cone, inflation)) {
    const other = world.capsule(near);
    if (near === id || isBehind(other)) continue;
    const crossings = circleCrossings(center, size, other, inflation);
    const a = subtract(other.a, center);
    const b = subtract(other.b, center);
    const isFree = (at: number) =>
      distanceToSegment([size * Math.cos(at), size * Math.sin(at)], a, b) >= other.radius + inflation;
    const left: Bearings[] = [];
    for (let i = 0; i < free.length; i++) keepFreeParts(free[i], crossings, isFree, left);
    free = left;
    if (free.length === 0) break;
  }
  return joinedAcrossSeam(free);
}

/** The capsules that may come within `inflation` of an arc. That of a small turn is close to its chord. */
function capsulesNear(world: World, center: Point, size: number, [from, to]: Bearings, inflation: number): number[] {
  if (to - from > 0.75 * Math.PI) return world.within(center, center, size + inflation);
  const bulge = size * (1 - Math.cos((to - from) / 2));
  return world.within(advance(center, from, size), advance(center, to, size), inflation + bulge + SLACK.weight);
}

/** A quick test for most of a corner's neighbours: an edge wholly behind the corner covers none of its cone. */
function behindTest(corner: Point, [from, to]: Bearings): (capsule: Capsule) => boolean {
  if (to - from > Math.PI) return () => false;
  const first = direction(from);
  const last = direction(to);
  const isBehind = (p: Point) => dot(subtract(p, corner), first) <= 0 && dot(subtract(p, corner), last) <= 0;
  return ({ a, b, radius }) => radius === 0 && isBehind(a) && isBehind(b);
}

/** Cuts the arc at the crossings, and adds the pieces that are free to `kept`. */
function keepFreeParts(arc: Bearings, crossings: number[], isFree: (at: number) => boolean, kept: Bearings[]): void {
  for (let from = arc[0]; from < arc[1]; ) {
    let to = arc[1];
    for (let i = 0; i < crossings.length; i++) {
      const cut = arc[0] + positiveAngle(crossings[i] - arc[0]);
      if (cut > from && cut < to) to = cut;
    }
    if (isFree((from + to) / 2)) {
      const last = kept.length - 1;
      if (last >= 0 && kept[last][1] === from) kept[last] = [kept[last][0], to];
      else kept.push([from, to]);
    }
    from = to;
  }
}

function joinedAcrossSeam(arcs: Bearings[]): Bearings[] {
  const last = arcs[arcs.length - 1];
  if (arcs.length < 2 || last[1] - arcs[0][0] < FULL_TURN) return arcs;
  return [...arcs.slice(1, -1), [last[0], arcs[0][1] + FULL_TURN]];
}
