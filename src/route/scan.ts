import FlatQueue from "flatqueue";
import { doubled } from "../geometry/doubled.ts";
import { hypot, type Point } from "../geometry/point.ts";
import type { BoxTree } from "../world/box-tree.ts";
import { AX, AY, BX, BY, RADIUS, STRIDE } from "../world/capsules.ts";
import { squaredDistance } from "../world/probe.ts";
import type { World } from "../world/world.ts";
import { Directions, slantOf } from "./directions.ts";
import { facesOutwards } from "./free-arcs.ts";
import { GRAZE, type Side, type Source, shifted, squaredGap, View } from "./view.ts";

/** Is offered a tangent to a capsule's corner, along the unit vector (ux, uy). Says whether a route may land there. */
export type Landing = (id: number, side: Side, ux: number, uy: number, length: number) => boolean;

/** Only corners that a route to `goal` of at most `length` could touch. */
export interface Ellipse {
  readonly goal: Point;
  readonly length: number;
}

/** What comes due at some distance. The kinds from 0 up are nodes of the world's tree with that index. */
const SHADOW = -1;
const CORNER_ON_LEFT = -2;
const CORNER_ON_RIGHT = -3;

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
  private readonly world: World;
  private readonly view: View;
  private readonly open = new Directions();
  /** By squared distance along the rays. Each item is a place in `events`. */
  private readonly due = new FlatQueue<number>();
  /** Four numbers an event: its kind, its node or capsule, and its range of slants. */
  private events = new Float64Array(1024);
  private ellipse: Ellipse | undefined;

  constructor(world: World, rest: number) {
    this.world = world;
    this.view = new View(rest);
  }

  /** Returns the depth: how far the longest ray gets. */
  scan(source: Source, side: Side, land: Landing, ellipse?: Ellipse): number {
    const { view, open, due } = this;
    const { trees } = this.world;
    view.lookFrom(source, side);
    open.reset(view.low, view.high);
    due.clear();
    this.work = 0;
    this.partial = false;
    this.ellipse = ellipse;
    for (let i = 0; i < trees.length; i++) this.openNode(trees[i], i, trees[i].root);

    while (due.length > 0) {
      const square = due.values[0];
      const at = due.pop() as number;
      const { events } = this;
      const kind = events[at];
      if (kind === SHADOW) {
        open.remove(events[at + 2], events[at + 3]);
        if (open.isEmpty) return Math.sqrt(square);
      } else if (open.meets(events[at + 2], events[at + 3])) {
        if (kind >= 0) this.openNode(trees[kind], kind, events[at + 1] | 0);
        else this.offer(events[at + 1] | 0, kind === CORNER_ON_LEFT ? 1 : -1, events[at + 2], square, land);
      }
    }
    return Infinity;
  }

  private schedule(square: number, kind: number, item: number, low: number, high: number): void {
    const at = 4 * this.work++;
    if (at === this.events.length) this.events = doubled(this.events);
    const { events } = this;
    events[at] = kind;
    events[at + 1] = item;
    events[at + 2] = low;
    events[at + 3] = high;
    this.due.push(at, square);
  }

  private openNode({ boxes, links, leafCount }: BoxTree, treeIndex: number, parent: number): void {
    const { view, open } = this;
    const { x, y } = view;
    for (let node = links[parent], end = links[parent + 1]; node < end; node++) {
      const at = 4 * node;
      if (node < leafCount) {
        if (boxes[at] !== Infinity) this.meetCapsule(links[node]);
        continue;
      }
      const square = view.seeBox(boxes[at] - x, boxes[at + 1] - y, boxes[at + 2] - x, boxes[at + 3] - y);
      if (!open.meets(view.low, view.high)) continue;
      if (this.ellipse && this.isBeyond(this.ellipse, boxes, at, square)) this.partial = true;
      else this.schedule(square - (view.rest + view.radius) ** 2, treeIndex, node, view.low, view.high);
    }
  }

  private isBeyond({ goal, length }: Ellipse, boxes: Float64Array, at: number, square: number): boolean {
    const x = goal[0];
    const y = goal[1];
    const toGoal = squaredGap(boxes[at] - x, boxes[at + 1] - y, boxes[at + 2] - x, boxes[at + 3] - y);
    return Math.sqrt(square) + Math.sqrt(toGoal) > length + 2 * this.view.rest;
  }

  private meetCapsule(id: number): void {
    const { view } = this;
    const { data } = this.world.capsules;
    const at = id * STRIDE;
    const ax = data[at + AX] - view.x;
    const ay = data[at + AY] - view.y;
    const bx = data[at + BX] - view.x;
    const by = data[at + BY] - view.y;
    const radius = data[at + RADIUS];
    const near = Math.sqrt(squaredDistance(-ax, -ay, bx - ax, by - ay));
    const solid = Math.max(0, view.radius - view.rest - radius) + TOUCHING;
    if (near > solid && (bx - ax) ** 2 + (by - ay) ** 2 < 2 * near * near) this.shade(ax, ay, bx, by, radius);
    else if (near > solid || solid > 2 * TOUCHING) this.shadeInPieces(ax, ay, bx, by, solid);
    this.meetCorner(id, ax, ay, 1);
    this.meetCorner(id, ax, ay, -1);
  }

  /** A shadow falls only beyond the capsule's far end. */
  private shade(ax: number, ay: number, bx: number, by: number, radius: number): void {
    const { view } = this;
    if (!view.seeCapsule(ax, ay, bx, by, radius) || !this.open.meets(view.low, view.high)) return;
    this.schedule(Math.max(ax * ax + ay * ay, bx * bx + by * by), SHADOW, 0, view.low, view.high);
  }

  /** Cuts a long edge into pieces that grow with their distance, so that its near part hides things at once. */
  private shadeInPieces(ax: number, ay: number, bx: number, by: number, solid: number): void {
    const length = hypot(bx - ax, by - ay);
    if (length === 0) return;
    const ux = (bx - ax) / length;
    const uy = (by - ay) / length;
    const aside = ux * ay - uy * ax;
    const inSolid = Math.sqrt(Math.max(0, solid * solid - aside * aside));
    const alongA = ux * ax + uy * ay;
    const alongB = ux * bx + uy * by;
    const least = Math.max(1.5 * Math.abs(aside), length / 64);
    if (alongB > inSolid) {
      if (alongA >= inSolid) this.shadeOutwards(ax, ay, bx, by, least);
      else this.shadeOutwards(inSolid * ux - aside * uy, inSolid * uy + aside * ux, bx, by, least);
    }
    if (alongA < -inSolid) {
      if (alongB <= -inSolid) this.shadeOutwards(bx, by, ax, ay, least);
      else this.shadeOutwards(-inSolid * ux - aside * uy, -inSolid * uy + aside * ux, ax, ay, least);
    }
  }

  private shadeOutwards(nearX: number, nearY: number, farX: number, farY: number, least: number): void {
    const dx = farX - nearX;
    const dy = farY - nearY;
    let x = nearX;
    let y = nearY;
    for (let t = Math.max(least, hypot(x, y)) / hypot(dx, dy); t < 0.7; t *= 3) {
      this.shade(x, y, nearX + t * dx, nearY + t * dy, 0);
      x = nearX + t * dx;
      y = nearY + t * dy;
    }
    this.shade(x, y, farX, farY, 0);
  }

  private meetCorner(id: number, x: number, y: number, side: Side): void {
    const { data } = this.world.capsules;
    const aside = side * (this.view.rest + data[id * STRIDE + RADIUS]) - this.view.offset;
    const square = x * x + y * y - aside * aside;
    if (!(square > 0)) return;
    const length = Math.sqrt(square);
    const dx = length * x + aside * y;
    const dy = length * y - aside * x;
    if (!facesOutwards(data, id, side * dy, -side * dx)) return;
    const slant = slantOf(dx, dy);
    if (this.open.meets(slant, slant))
      this.schedule(square, side > 0 ? CORNER_ON_LEFT : CORNER_ON_RIGHT, id, slant, slant);
  }

  private offer(id: number, side: Side, slant: number, square: number, land: Landing): void {
    const dx = Math.abs(slant - 2) - 1;
    const dy = slant < 2 ? 1 - Math.abs(slant - 1) : Math.abs(slant - 3) - 1;
    const size = hypot(dx, dy);
    const length = Math.sqrt(square);
    if (!land(id, side, dx / size, dy / size, length)) return;
    // Corners in line are reached by way of this one, or a row of them would give quadratically many tangents.
    // The direction shuts a little later, so as not to lose a corner that ties with this one.
    const beyond = 1.0001 * length + 1e-3;
    this.schedule(beyond * beyond, SHADOW, 0, shifted(slant, -2 * GRAZE), shifted(slant, 2 * GRAZE));
  }
}
