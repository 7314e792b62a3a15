// How far a leg keeps from each obstacle: the preferred distance where it can, the middle where it cannot.

import { type Arc, distanceFromArc } from "../geometry/arc.ts";
import { add, distance, leftOf, lerp, type Point, scale, signedArea, subtract } from "../geometry/point.ts";
import {
  type Capsule,
  capsuleOver,
  distanceBetweenSegments,
  distanceToSegment,
  nearestPair,
  segmentsCross,
} from "../geometry/segment.ts";
import { SLACK } from "../world/slack.ts";
import { headingAlongWall } from "../world/walls.ts";
import type { World } from "../world/world.ts";

/** The share of a narrow passage's spare width that the two sides claim. The rest is left to steer in. */
const CLAIMED = 0.95;

/** An end of a leg. The path must reach it, so obstacles near it cannot claim all the way to it. */
export interface LegEnd {
  readonly at: Point;
  /** How much of its gap it keeps for turning in. */
  readonly spare: number;
}

/** A corner that stands in a line's way, with the side of the line on which it belongs. */
export interface Obstruction {
  readonly at: Point;
  readonly inflation: number;
  readonly side: number;
}

/** What a capsule claims along its length, and at each of its ends. */
type Claims = readonly [along: number, atA: number, atB: number];

/** How far some piece of path is from a segment. */
type GapTo = (a: Point, b: Point) => number;

export class Corridor {
  readonly #world: World;
  readonly #least: number;
  readonly #preferred: number;
  readonly #ends: readonly LegEnd[];
  readonly #route: readonly Point[];
  readonly #claims = new Map<number, Claims>();

  /** `least` and `preferred` are distances from the path. `route` is the leg's shortest way, as a polyline. */
  constructor(world: World, least: number, preferred: number, ends: readonly LegEnd[], route: readonly Point[]) {
    this.#world = world;
    this.#least = least;
    this.#preferred = preferred;
    this.#ends = ends;
    this.#route = route;
  }

  /** How far from a corner, or from a circle's centre, a corner arc rests. */
  inflationAround(at: Point, radius: number): number {
    return this.#claim({ a: at, b: at, radius }) + radius + SLACK.rest;
  }

  /** Of the two headings along whatever is close to a point, the one nearer to `heading`. */
  headingAlongWall(at: Point, heading: number): number | undefined {
    return headingAlongWall(this.#world, at, heading, 2 * this.#preferred + 1e-3);
  }

  clearsArc(arc: Arc): boolean {
    const half = distance(arc.from, arc.to) / 2;
    const bulge = (half * half) / (arc.radius + Math.sqrt(Math.max(0, arc.radius * arc.radius - half * half)));
    const gapTo = (a: Point, b: Point) => distanceFromArc(arc, a, b);
    const outside = add(lerp(arc.from, arc.to, 0.5), scale(leftOf(subtract(arc.to, arc.from)), -arc.side));
    const hull = capsuleOver(arc.from, outside, arc.to, bulge);
    const near = this.#world
      .within(hull.a, hull.b, this.#preferred + SLACK.shape + hull.radius)
      .filter((id) => this.#gap(id, gapTo) < this.#preferred);
    return !near.some((id) => this.#gap(id, gapTo) < this.#least) && !near.some((id) => this.#objects(id, gapTo));
  }

  /** The corner that reaches furthest across the line, or undefined if the line is clear. */
  obstruction(from: Point, to: Point): Obstruction | undefined {
    const near = this.#world.within(from, to, this.#preferred + SLACK.shape);
    if (near.length === 0) return undefined;
    const gapTo = (a: Point, b: Point) => distanceBetweenSegments(from, to, a, b);
    // Claims take time to work out, and do not matter where the line collides outright.
    const struck = near.filter((id) => this.#gap(id, gapTo) < this.#least);
    const length = distance(from, to) || 1;
    let worst: { at: Point; radius: number; side: number; depth: number } | undefined;
    for (const id of struck.length > 0 ? struck : near.filter((each) => this.#objects(each, gapTo))) {
      const { a, b, radius } = this.#world.capsule(id);
      const side = signedArea(from, to, a) + signedArea(from, to, b) < 0 ? -1 : 1;
      const crosses = segmentsCross(from, to, a, b);
      const claims = struck.length > 0 ? undefined : this.#claimsOf(id);
      for (const at of [a, b]) {
        const offset = crosses ? (side * signedArea(from, to, at)) / length : distanceToSegment(at, from, to);
        const depth = radius + (claims?.[at === a ? 1 : 2] ?? 0) - offset;
        if (!worst || depth > worst.depth) worst = { at, radius, side, depth };
      }
    }
    return worst && { at: worst.at, inflation: this.inflationAround(worst.at, worst.radius), side: worst.side };
  }

  #gap(id: number, gapTo: GapTo): number {
    const { a, b, radius } = this.#world.capsule(id);
    return gapTo(a, b) - radius - SLACK.shape;
  }

  /** Whether a piece of path is nearer than a capsule allows. */
  #objects(id: number, gapTo: GapTo): boolean {
    const gap = this.#gap(id, gapTo);
    if (gap >= this.#preferred) return false;
    if (gap < this.#least) return true;
    const { a, b, radius } = this.#world.capsule(id);
    const beyond = radius + SLACK.shape;
    const [along, atA, atB] = this.#claimsOf(id);
    return gap < along || (gap < atA && gapTo(a, a) - beyond < atA) || (gap < atB && gapTo(b, b) - beyond < atB);
  }

  #claimsOf(id: number): Claims {
    let claims = this.#claims.get(id);
    if (!claims) {
      const capsule = this.#world.capsule(id);
      const { a, b, radius } = capsule;
      const [atA, atB] = [this.#claim({ a, b: a, radius }), this.#claim({ a: b, b, radius })];
      claims = [Math.min(this.#claim(capsule), atA, atB), atA, atB];
      this.#claims.set(id, claims);
    }
    return claims;
  }

  #claim({ a, b, radius }: Capsule): number {
    const least = this.#least;
    let extra = this.#preferred - least;
    if (extra === 0) return least;
    for (const end of this.#ends) {
      const gap = distanceToSegment(end.at, a, b) - radius - least - SLACK.waypoint;
      extra = Math.min(extra, Math.max(gap / 2, gap - end.spare, 0));
    }
    for (const id of this.#world.within(a, b, radius + 2 * (least + extra / CLAIMED))) {
      const other = this.#world.capsule(id);
      const spare = (distanceBetweenSegments(a, b, other.a, other.b) - radius - other.radius) / 2 - least;
      const share = Math.max(0, CLAIMED * (spare - SLACK.waypoint));
      if (spare > 0 && share < extra && this.#passesBetween(...nearestPair(a, b, other.a, other.b))) extra = share;
    }
    return least + extra;
  }

  #passesBetween(p: Point, q: Point): boolean {
    const route = this.#route;
    // A point of the route that lies on the line counts as to its right, so that crossing just there is seen.
    let wasLeft = signedArea(p, q, route[0]) > 0;
    for (let i = 1; i < route.length; i++) {
      const isLeft = signedArea(p, q, route[i]) > 0;
      if (isLeft !== wasLeft && signedArea(route[i - 1], route[i], p) * signedArea(route[i - 1], route[i], q) < 0)
        return true;
      wasLeft = isLeft;
    }
    return false;
  }
}
