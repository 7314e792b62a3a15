// How far a leg keeps from each obstacle: the preferred distance where it can, the middle where it cannot.

import { type Point, signedArea } from "../geometry/point.ts";
import {
  type Capsule,
  distanceBetweenSegments,
  distanceToSegment,
  nearestPair,
  segmentsCross,
} from "../geometry/segment.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { CollisionChecker, GapTo } from "../search/collision-checker.ts";
import { poseAfter } from "../search/primitives.ts";
import { SLACK } from "../world/slack.ts";
import { headingAlongWall } from "../world/walls.ts";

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

/** What a capsule claims beyond the margin: along its length, and at each of its ends. */
type Claims = readonly [along: number, atA: number, atB: number];

/** The collision checker says how far the body is from each capsule, and the corridor how far it should be. */
export class Corridor {
  readonly #checker: CollisionChecker;
  readonly #extra: number;
  readonly #ends: readonly LegEnd[];
  readonly #route: readonly Point[];
  readonly #claims = new Map<number, Claims>();

  /** A capsule claims up to `extra` metres beyond the margin. `route` is the leg's shortest way, as a polyline. */
  constructor(checker: CollisionChecker, extra: number, ends: readonly LegEnd[], route: readonly Point[]) {
    this.#checker = checker;
    this.#extra = extra;
    this.#ends = ends;
    this.#route = route;
  }

  /** How far from a corner, or from a circle's centre, a corner arc rests. */
  inflationAround(at: Point, radius: number): number {
    return this.#checker.inflation + this.#claim({ a: at, b: at, radius }) + radius + SLACK.rest;
  }

  /** Of the two headings along whatever is close to a point, the one nearer to `heading`. */
  headingAlongWall(at: Point, heading: number): number | undefined {
    return headingAlongWall(this.#checker.world, at, heading, 2 * (this.#checker.inflation + this.#extra) + 1e-3);
  }

  clears(primitive: Primitive): boolean {
    return this.#objectors(primitive, 1).ids.length === 0;
  }

  /** The corner that reaches furthest across a straight, or undefined if it is clear. */
  obstruction(line: Primitive): Obstruction | undefined {
    const { ids, collides } = this.#objectors(line);
    if (ids.length === 0) return undefined;
    const from = line.from;
    const to = poseAfter(line).at;
    let worst: { at: Point; radius: number; side: number; depth: number } | undefined;
    for (const id of ids) {
      const { a, b, radius } = this.#checker.world.capsule(id);
      const side = signedArea(from, to, a) + signedArea(from, to, b) < 0 ? -1 : 1;
      const crosses = segmentsCross(from, to, a, b);
      const claims = collides ? undefined : this.#claimsOf(id);
      for (const at of [a, b]) {
        const offset = crosses
          ? (side * signedArea(from, to, at)) / (line.length || 1)
          : distanceToSegment(at, from, to);
        const depth = radius + (claims?.[at === a ? 1 : 2] ?? 0) - offset;
        if (!worst || depth > worst.depth) worst = { at, radius, side, depth };
      }
    }
    return worst && { at: worst.at, inflation: this.inflationAround(worst.at, worst.radius), side: worst.side };
  }

  /** The capsules that the body collides with. If there are none, those whose claims it breaks, which take longer to find. */
  #objectors(primitive: Primitive, most = Infinity): { ids: readonly number[]; collides: boolean } {
    const { world, needed } = this.#checker;
    const near = this.#checker.near(primitive, needed + this.#extra);
    if (near.length === 0) return { ids: near, collides: false };
    const gapTo = this.#checker.gapsOver(primitive);
    const spares: number[] = [];
    const struck: number[] = [];
    for (let i = 0; i < near.length && struck.length < most; i++) {
      spares.push(gapTo(world.capsule(near[i])) - needed);
      if (spares[i] < 0) struck.push(near[i]);
    }
    if (struck.length > 0 || this.#extra === 0) return { ids: struck, collides: struck.length > 0 };
    return { ids: near.filter((id, i) => this.#breaksClaims(id, spares[i], gapTo)), collides: false };
  }

  #breaksClaims(id: number, spare: number, gapTo: GapTo): boolean {
    if (spare >= this.#extra) return false;
    const { world, needed } = this.#checker;
    const { a, b, radius } = world.capsule(id);
    const [along, atA, atB] = this.#claimsOf(id);
    const breaks = (end: Point, claim: number) => spare < claim && gapTo({ a: end, b: end, radius }) - needed < claim;
    return spare < along || breaks(a, atA) || breaks(b, atB);
  }

  #claimsOf(id: number): Claims {
    let claims = this.#claims.get(id);
    if (!claims) {
      const capsule = this.#checker.world.capsule(id);
      const { a, b, radius } = capsule;
      const [atA, atB] = [this.#claim({ a, b: a, radius }), this.#claim({ a: b, b, radius })];
      claims = [Math.min(this.#claim(capsule), atA, atB), atA, atB];
      this.#claims.set(id, claims);
    }
    return claims;
  }

  #claim({ a, b, radius }: Capsule): number {
    const { world, inflation: least } = this.#checker;
    let extra = this.#extra;
    if (extra === 0) return 0;
    for (const end of this.#ends) {
      const gap = distanceToSegment(end.at, a, b) - radius - least - SLACK.waypoint;
      extra = Math.min(extra, Math.max(gap / 2, gap - end.spare, 0));
    }
    for (const id of world.within(a, b, radius + 2 * (least + extra / CLAIMED))) {
      const other = world.capsule(id);
      const spare = (distanceBetweenSegments(a, b, other.a, other.b) - radius - other.radius) / 2 - least;
      const share = Math.max(0, CLAIMED * (spare - SLACK.waypoint));
      if (spare > 0 && share < extra && this.#passesBetween(...nearestPair(a, b, other.a, other.b))) extra = share;
    }
    return extra;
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
