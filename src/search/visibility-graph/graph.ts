import { QUARTER_TURN, wrapAngle } from "../../geometry/angle.ts";
import type { Box } from "../../geometry/box.ts";
import type { Point } from "../../geometry/point.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import { Directions } from "./directions.ts";
import type { Ellipse } from "./ellipse.ts";
import { freeArcs } from "./free-arcs.ts";
import { Scanner } from "./scan.ts";
import { type Side, type Source, squaredGap, Viewpoint } from "./viewpoint.ts";

/** The circle round a capsule's corner, and its free arcs. */
interface Corner {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly arcs: FreeArc[];
  /** The world's revision at which this was last known to be right; `OUTDATED` once it is known not to be. */
  checked: number;
}

const OUTDATED = -1;

/** A part of a corner's circle that is clear. A place on it is an angle from its middle. */
export interface FreeArc extends Source {
  readonly id: number;
  readonly corner: Corner;
  /** The fans with the corner on the left and on the right, once scanned. */
  left: Fan | undefined;
  right: Fan | undefined;
  /** The cheapest arrival of the search with this number. */
  search: number;
  cost: number;
  place: number;
}

/** A straight line from one arc to another, touching both. */
export interface Tangent {
  /** The places where it leaves and arrives. */
  readonly leaves: number;
  readonly arrives: number;
  readonly to: FreeArc;
  readonly side: Side;
  readonly length: number;
  /** Where it arrives. */
  readonly x: number;
  readonly y: number;
  /** Tested only when a search is about to rely on it. */
  clear: boolean | undefined;
  /** No way on from its far end gets further than this, at that revision of the world. Finite in a blind alley. */
  range: number;
  rangedAt: number;
  /** The cheapest way to its far end in the search with this number. */
  search: number;
  cost: number;
}

/** The tangents that leave an arc in one direction of travel, in the order in which they are passed. */
export interface Fan {
  readonly tangents: readonly Tangent[];
  /** No ray from the arc gets further than this. */
  readonly depth: number;
  checked: number;
}

/** Rough microseconds. */
const WORK_PER_EVENT = 0.25;
const WORK_PER_CORNER = 5;

/**
 * The visibility graph of tangents to a world's inflated corners, for one inflation radius. A part is worked out when first used, and when used again is checked
 * against the edits made since.
 */
export class VisibilityGraph {
  /** How many fans were ever scanned, and how many are held now. */
  scans = 0;
  size = 0;
  /** How many searches have used the graph. */
  searches = 0;
  readonly world: World;
  /** How far routes rest from corners, and how near they may come to anything. */
  readonly rest: number;
  readonly inflation: number;
  readonly #corners = new Map<number, Corner>();
  readonly #scanner: Scanner;
  readonly #view: Viewpoint;
  readonly #rays = new Directions();
  readonly #box = new Float64Array(4);
  #work = 0;

  constructor(world: World, inflation: number) {
    this.world = world;
    this.rest = inflation + SLACK.rest;
    this.inflation = inflation + SLACK.route;
    this.#scanner = new Scanner(world, this.rest);
    this.#view = new Viewpoint(this.rest);
  }

  /** The work done since the last call. */
  takeWork(): number {
    const work = this.#work;
    this.#work = 0;
    return work;
  }

  isClear(a: Point, b: Point): boolean {
    this.#work++;
    return this.world.blocker(a, b, this.inflation) === undefined;
  }

  /** The tangents from a free point. `partial`: more may lie outside the ellipse. */
  tangentsFrom([x, y]: Point, ellipse?: Ellipse): { tangents: readonly Tangent[]; partial: boolean } {
    const { tangents } = this.#scan({ x, y, radius: 0, middle: 0, half: Math.PI }, 1, ellipse);
    return { tangents, partial: this.#scanner.partial };
  }

  fanOf(arc: FreeArc, side: Side): Fan {
    const known = side > 0 ? arc.left : arc.right;
    if (known && (known.checked === this.world.changes.revision || this.#recheckFan(known, arc, side))) return known;
    const fan = this.#scan(arc, side);
    if (!known) this.size++;
    if (side > 0) arc.left = fan;
    else arc.right = fan;
    return fan;
  }

  /** The tangents from a free point. Those that are `known` are returned again if they still hold. */
  fanAt([x, y]: Point, known?: Fan): Fan {
    const source = { x, y, radius: 0, middle: 0, half: Math.PI };
    const holds = known && (known.checked === this.world.changes.revision || this.#recheckFan(known, source, 1));
    return holds ? known : this.#scan(source, 1);
  }

  /** The capsule must be in the world, and have a corner. */
  arcsOf(id: number): readonly FreeArc[] {
    return this.#cornerOf(id).arcs;
  }

  /** Whether the arc is still part of the graph. */
  holds(arc: FreeArc): boolean {
    return this.#isCurrent(arc.corner);
  }

  #scan(source: Source, side: Side, ellipse?: Ellipse): Fan {
    const tangents: Tangent[] = [];
    const land = (id: number, toSide: Side, along: Point, length: number): boolean => {
      const { arcs, x, y, radius } = this.#cornerOf(id);
      if (arcs.length === 0) return false;
      const heading = Math.atan2(along[1], along[0]);
      for (const to of arcs) {
        const arrives = placeOf(to, toSide, heading);
        if (Math.abs(arrives) > to.half) continue;
        tangents.push({
          leaves: placeOf(source, side, heading),
          arrives,
          to,
          side: toSide,
          length,
          x: x + toSide * radius * along[1],
          y: y - toSide * radius * along[0],
          clear: undefined,
          range: Infinity,
          rangedAt: OUTDATED,
          search: 0,
          cost: Infinity,
        });
        return true;
      }
      return false;
    };
    const depth = this.#scanner.scan(source, side, land, ellipse);
    this.scans++;
    this.#work += WORK_PER_EVENT * this.#scanner.work;
    if (source.radius > 0) tangents.sort((one, other) => side * (one.leaves - other.leaves));
    return { tangents, depth, checked: this.world.changes.revision };
  }

  #cornerOf(id: number): Corner {
    const known = this.#corners.get(id);
    if (known && this.#isCurrent(known)) return known;
    const { a, radius: own } = this.world.capsule(id);
    const [x, y] = a;
    const radius = own + this.rest;
    const corner: Corner = { x, y, radius, arcs: [], checked: this.world.changes.revision };
    for (const [from, to] of freeArcs(this.world, id, this.rest, this.inflation)) {
      const middle = (from + to) / 2;
      const half = (to - from) / 2;
      corner.arcs.push({
        x,
        y,
        radius,
        middle,
        half,
        id,
        corner,
        left: undefined,
        right: undefined,
        search: 0,
        cost: Infinity,
        place: NaN,
      });
    }
    this.#work += WORK_PER_CORNER;
    this.#corners.set(id, corner);
    return corner;
  }

  #isCurrent(corner: Corner): boolean {
    return (
      corner.checked === this.world.changes.revision || (corner.checked !== OUTDATED && this.#recheckCorner(corner))
    );
  }

  /** This also catches a capsule that was removed, and whose id now belongs to another. */
  #recheckCorner(corner: Corner): boolean {
    const { x, y, radius } = corner;
    const touches = (box: Box) =>
      squaredGap(box[0] - x, box[1] - y, box[2] - x, box[3] - y) <= (radius + this.rest) ** 2;
    const stands = !this.world.changes.since(corner.checked, touches);
    corner.checked = stands ? this.world.changes.revision : OUTDATED;
    if (stands) return true;
    // Outdated fans elsewhere may still point here, and must not keep a chain of old ones alive.
    for (const arc of corner.arcs) {
      this.size -= Number(arc.left !== undefined) + Number(arc.right !== undefined);
      arc.left = undefined;
      arc.right = undefined;
    }
    return false;
  }

  #recheckFan(fan: Fan, arc: Source, side: Side): boolean {
    const view = this.#view;
    const { x, y } = arc;
    const range = (fan.depth + arc.radius + this.rest) ** 2;
    const isInSight = (box: Box) => {
      if (squaredGap(box[0] - x, box[1] - y, box[2] - x, box[3] - y) > range) return false;
      view.lookFrom(arc, side);
      this.#rays.reset(view);
      this.#box.set(box);
      view.seeBox(this.#box, 0);
      return this.#rays.meets(view);
    };
    if (this.world.changes.since(fan.checked, isInSight)) return false;
    if (!fan.tangents.every((tangent) => this.holds(tangent.to))) return false;
    fan.checked = this.world.changes.revision;
    return true;
  }
}

/** The place on an arc at which one who has the corner on `side` faces along `heading`. */
const placeOf = (arc: Source, side: Side, heading: number): number =>
  wrapAngle(heading - side * QUARTER_TURN - arc.middle);

/** The tangent from an arc to a point, if it leaves within the arc and is no longer than `depth`. */
export function tangentTo(
  arc: Source,
  side: Side,
  to: Point,
  depth: number,
): { leaves: number; length: number } | undefined {
  const x = to[0] - arc.x;
  const y = to[1] - arc.y;
  const length = Math.sqrt(Math.max(0, x * x + y * y - arc.radius * arc.radius));
  if (length > depth) return undefined;
  const aside = -side * arc.radius;
  const leaves = placeOf(arc, side, Math.atan2(length * y - aside * x, length * x + aside * y));
  return Math.abs(leaves) > arc.half ? undefined : { leaves, length };
}

export const headingAt = (arc: Source, side: Side, place: number): number =>
  wrapAngle(arc.middle + place + side * QUARTER_TURN);

export const pointOn = ({ x, y, radius, middle }: Source, place: number): Point => [
  x + radius * Math.cos(middle + place),
  y + radius * Math.sin(middle + place),
];
