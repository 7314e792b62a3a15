import FlatQueue from "flatqueue";
import { doubled } from "../../geometry/doubled.ts";
import { cross, distance, dot, norm, type Point, subtract, unit } from "../../geometry/point.ts";
import { squaredDistance } from "../../geometry/segment.ts";
import { type BoxTree, ERASED } from "../../world/box-tree.ts";
import { AX, AY, BX, BY, RADIUS, SOLID_SIDE, STRIDE } from "../../world/capsules.ts";
import { hasCorner } from "../../world/cone.ts";
import { positivePart } from "../../world/segment-query.ts";
import type { World } from "../../world/world.ts";
import { Directions, vectorOf } from "./directions.ts";
import type { Ellipse } from "./ellipse.ts";
import { GRAZE, type Side, SKIN, type Source, Viewpoint } from "./viewpoint.ts";

/** Is offered a tangent to a capsule's corner, along a unit vector. Says whether a route may land there. */
export type Landing = (id: number, side: Side, along: Point, length: number) => boolean;

interface EdgePart {
  readonly a: Point;
  readonly b: Point;
}

/** What comes due at some distance. The kinds from 0 up are nodes of the world's tree with that index. */
const SHADOW = -1;
const CORNER_ON_LEFT = -2;
const CORNER_ON_RIGHT = -3;
const EVENT_SIZE = 5;

/** A capsule this near the source's own solid casts no shadow that can be trusted. */
const TOUCHING = 1e-6;

/**
 * Finds the tangents from a source to the corners that it may see. It works outwards, and shuts the directions that
 * each capsule hides, until none is open. It misses no tangent that is clear, but may offer one that is not.
 */
export class Scanner {
  /** How many things the last scan looked at. */
  work = 0;
  /** Whether the last scan left anything out for lying beyond its ellipse. */
  partial = false;
  readonly #world: World;
  readonly #view: Viewpoint;
  readonly #open = new Directions();
  /** By squared distance along the rays. Each item is a place in `events`. */
  readonly #due = new FlatQueue<number>();
  /** For each event: its kind, its node or capsule, its range of slants and its squared distance. */
  #events = new Float64Array(256 * EVENT_SIZE);
  #ellipse: Ellipse | undefined;

  constructor(world: World, rest: number) {
    this.#world = world;
    this.#view = new Viewpoint(rest);
  }

  /** Returns the depth: how far the longest ray gets. */
  scan(source: Source, side: Side, land: Landing, ellipse?: Ellipse): number {
    const view = this.#view;
    const open = this.#open;
    const due = this.#due;
    const { trees } = this.#world;
    view.lookFrom(source, side);
    open.reset(view);
    due.clear();
    this.work = 0;
    this.partial = false;
    this.#ellipse = ellipse;
    for (let i = 0; i < trees.length; i++) this.#openNode(trees[i], i, trees[i].root);

    while (due.length > 0) {
      const at = due.pop() as number;
      const events = this.#events;
      const kind = events[at] | 0;
      const item = events[at + 1] | 0;
      view.low = events[at + 2];
      view.high = events[at + 3];
      view.square = events[at + 4];
      if (!open.meets(view)) continue;
      if (kind >= 0) this.#openNode(trees[kind], kind, item);
      else if (kind !== SHADOW) this.#offer(item, kind === CORNER_ON_LEFT ? 1 : -1, land);
      else if (open.remove(view).isEmpty) return Math.sqrt(view.square);
    }
    return Infinity;
  }

  /** Queues what is in view, for when the scan gets that far. */
  #schedule(kind: number, item: number): void {
    const at = EVENT_SIZE * this.work++;
    if (at === this.#events.length) this.#events = doubled(this.#events);
    const events = this.#events;
    const view = this.#view;
    events[at] = kind;
    events[at + 1] = item;
    events[at + 2] = view.low;
    events[at + 3] = view.high;
    events[at + 4] = view.square;
    this.#due.push(at, view.square);
  }

  #openNode({ boxes, links, leafCount }: BoxTree, treeIndex: number, parent: number): void {
    for (let node = links[parent], end = links[parent + 1]; node < end; node++) {
      if (links[node] === ERASED) continue;
      if (this.#ellipse?.misses(boxes, 4 * node)) this.partial = true;
      else if (node < leafCount) this.#meetCapsule(links[node]);
      else {
        this.#view.seeBox(boxes, 4 * node);
        if (this.#open.meets(this.#view)) this.#schedule(treeIndex, node);
      }
    }
  }

  #meetCapsule(id: number): void {
    const view = this.#view;
    const { data } = this.#world.capsules;
    const at = id * STRIDE;
    view.ax = data[at + AX] - view.x;
    view.ay = data[at + AY] - view.y;
    view.bx = data[at + BX] - view.x;
    view.by = data[at + BY] - view.y;
    view.thickness = data[at + RADIUS];
    if (hasCorner(data, id)) {
      if (view.seeCorner(1, data, id) && this.#open.meets(view)) this.#schedule(CORNER_ON_LEFT, id);
      if (view.seeCorner(-1, data, id) && this.#open.meets(view)) this.#schedule(CORNER_ON_RIGHT, id);
    }
    // The far side of a solid hides nothing that its near side does not.
    if (data[at + SOLID_SIDE] * (view.ax * view.by - view.ay * view.bx) <= 0) this.#meetEdge();
  }

  #meetEdge(): void {
    const { ax, ay, bx, by, radius, rest, thickness } = this.#view;
    const solid = positivePart(radius - rest - thickness) + TOUCHING;
    const isSmall = 4 * ((bx - ax) * (bx - ax) + (by - ay) * (by - ay) + solid * solid) < ax * ax + ay * ay;
    if (isSmall) this.#shade();
    else if (solid > 2 * TOUCHING || squaredDistance(-ax, -ay, bx - ax, by - ay) > solid * solid) {
      for (const piece of piecesOf(this.#view, solid)) this.#shadePiece(piece);
    }
  }

  #shadePiece({ a, b }: EdgePart): void {
    const view = this.#view;
    view.ax = a[0];
    view.ay = a[1];
    view.bx = b[0];
    view.by = b[1];
    this.#shade();
  }

  #shade(): void {
    if (this.#view.seeShadow() && this.#open.meets(this.#view)) this.#schedule(SHADOW, 0);
  }

  #offer(id: number, side: Side, land: Landing): void {
    const view = this.#view;
    const length = Math.sqrt(view.square);
    if (!land(id, side, unit(vectorOf(view.low)), length)) return;
    // Corners in line are reached by way of this one, or a row of them would give quadratically many tangents.
    // The direction shuts a little later, so as not to lose a corner that ties with this one.
    view.square = (1.0001 * length + 1e-3) ** 2;
    const toShadow = SKIN / Math.max(length, 0.01);
    view.low -= 2 * GRAZE + (side > 0 ? 0 : toShadow);
    view.high += 2 * GRAZE + (side > 0 ? toShadow : 0);
    this.#schedule(SHADOW, 0);
  }
}

/**
 * A shadow falls only beyond its caster's far end. So a long edge is cut into pieces that grow with their distance,
 * and its near part hides things at once. What lies within `solid` of the source's centre is left out.
 */
function piecesOf({ ax, ay, bx, by }: Viewpoint, solid: number): EdgePart[] {
  const a: Point = [ax, ay];
  const b: Point = [bx, by];
  const length = distance(a, b);
  if (length === 0) return norm(a) > solid ? [{ a, b }] : [];
  const axis = unit(subtract(b, a));
  const aside = cross(axis, a);
  const inSolid = Math.sqrt(positivePart(solid * solid - aside * aside));
  const at = (along: number): Point => [along * axis[0] - aside * axis[1], along * axis[1] + aside * axis[0]];
  const pieces: EdgePart[] = [];
  // Outwards both ways from the point of the edge's line that is nearest to the source.
  for (let way = -1; way <= 1; way += 2) {
    const near = way > 0 ? a : b;
    const far = way > 0 ? b : a;
    const start = Math.max(inSolid, way * dot(axis, near));
    const end = way * dot(axis, far);
    if (start >= end) continue;
    let from = start > inSolid ? near : at(way * start);
    for (let next = Math.max(2 * start, 1.5 * Math.abs(aside), start + length / 64); next < 0.7 * end; next *= 3) {
      pieces.push({ a: from, b: at(way * next) });
      from = at(way * next);
    }
    pieces.push({ a: from, b: far });
  }
  return pieces;
}
