import { boxAround } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/point.ts";
import { encloses, type Ring, windingOfEdge } from "../geometry/ring.ts";
import type { Shape } from "../model/scenario.ts";
import { BoxTree } from "./box-tree.ts";

export type InsideTest = (p: Point) => boolean;

/** Up to this many edges, trying them all is as quick as an index. */
const CHAIN_EDGES = 32;

/** Gives a test for whether a point is inside the shape. A large polygon is indexed when it is first asked. */
export function insideTest(shape: Shape): InsideTest {
  if ("polyline" in shape) return () => false;
  if ("circle" in shape) return (p) => distance(p, shape.circle.center) < shape.circle.radius;
  const { polygon, holes = [] } = shape;
  if (polygon.length <= CHAIN_EDGES && holes.length === 0) return (p) => encloses(polygon, p);
  let indexed: InsideTest | undefined;
  return (p) => {
    indexed ??= indexedTest([polygon, ...holes]);
    return indexed(p);
  };
}

/** Sums each ring's winding number over only the chains of it that a ray to the east meets. */
function indexedTest(rings: readonly Ring[]): InsideTest {
  const chains = rings.flatMap((points, ring) => chainsOf(points).map((stretch) => ({ ring, points: stretch })));
  const tree = new BoxTree([...chains.keys()], (i) => boxAround(chains[i].points));
  return (p) => {
    const windings = new Map<number, number>();
    for (const i of tree.search([p[0], p[1], Infinity, p[1]])) {
      const { ring, points } = chains[i];
      const winding = (windings.get(ring) ?? 0) + windingAlong(points, p);
      if (winding === 0) windings.delete(ring);
      else windings.set(ring, winding);
    }
    return windings.size === 1 && windings.has(0);
  };
}

function chainsOf(ring: Ring): Point[][] {
  const closed = [...ring, ring[0]];
  const count = Math.ceil(ring.length / CHAIN_EDGES);
  return Array.from({ length: count }, (_, i) => closed.slice(i * CHAIN_EDGES, (i + 1) * CHAIN_EDGES + 1));
}

function windingAlong(points: readonly Point[], p: Point): number {
  let winding = 0;
  for (let i = 1; i < points.length; i++) winding += windingOfEdge(points[i - 1], points[i], p);
  return winding;
}
