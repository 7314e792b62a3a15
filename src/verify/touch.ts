// With no margin, a touch and a crossing both have a gap of 0. These tell them apart.

import { FULL_TURN } from "../geometry/angle.ts";
import { bulgeOf, centred, splitSpan } from "../geometry/bezier.ts";
import { add, advance, distance, dot, leftOf, lerp, type Point, scale, subtract, unit } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import { ringArea } from "../geometry/ring.ts";
import { nearestFraction } from "../geometry/segment.ts";
import { endOf, type Span, startOf } from "../geometry/span.ts";
import type { World } from "../world/world.ts";

/** In metres. An overlap shallower than this is a touch. */
const TOUCH = 1e-6;

/** The path is perturbed in so many directions: enough to get round any corner but a sliver. */
const WAYS_ASIDE = 16;
/** A path that needs more halvings than this is refused, so that the proof ends. */
const MOST_STEPS = 200_000;

/** The footprint, inset by the depth of a touch. Where the whole one only touches, this one is clear. */
export function inset(footprint: Ring): Ring {
  const ring = footprint.filter((corner, i) => distance(corner, footprint[(i + 1) % footprint.length]) > 0);
  const inwards = Math.sign(ringArea(ring));
  let before = leftOf(unit(subtract(ring[0], ring[ring.length - 1])));
  return ring.map((corner, i) => {
    const normal = leftOf(unit(subtract(ring[(i + 1) % ring.length], corner)));
    const mitre = scale(add(before, normal), (inwards * TOUCH) / Math.max(1e-6, 1 + dot(before, normal)));
    before = normal;
    return add(corner, mitre);
  });
}

export interface Crossing {
  readonly span: number;
  readonly at: Point;
  readonly owner?: string;
}

/**
 * Where a path of no width first goes through something. A path that only touches can be perturbed into a polyline, within
 * the depth of a touch, that touches nothing. A gap of no width has no room for one.
 */
export function firstCrossing(world: World, spans: readonly Span[]): Crossing | undefined {
  const perturbed = new PerturbedPath(world);
  for (const [index, span] of spans.entries()) {
    const start = startOf(span);
    const joined = index > 0 && distance(start, endOf(spans[index - 1])) < TOUCH;
    const at = (joined ? undefined : perturbed.startAt(start)) ?? perturbed.follow(centred(span), start);
    if (!at) continue;
    const nearest = world.nearest(at, at);
    return { span: index, at, owner: world.solidAt(at) ?? (nearest && world.ownerOf(nearest.id)) };
  }
  return undefined;
}

const ringRound = (centre: Point): Point[] =>
  Array.from({ length: WAYS_ASIDE }, (_, i) => advance(centre, ((i + 0.37) * FULL_TURN) / WAYS_ASIDE, TOUCH));

/** Each method returns the place where the last perturbed path was lost, if it was. */
class PerturbedPath {
  /** Where a perturbation of the path so far can end. */
  #ends: Point[] = [];
  #steps = 0;
  readonly #world: World;

  constructor(world: World) {
    this.#world = world;
  }

  startAt(start: Point): Point | undefined {
    this.#ends = ringRound(start).filter((p) => this.#world.solidAt(p) === undefined);
    return this.#ends.length > 0 ? undefined : start;
  }

  follow(piece: Span, origin: Point): Point | undefined {
    const [start, end, bulge] = [add(origin, startOf(piece)), add(origin, endOf(piece)), bulgeOf(piece)];
    if (++this.#steps > MOST_STEPS) return start;
    if (this.#world.blocker(start, end, bulge + 3 * TOUCH) === undefined) {
      this.#ends = ringRound(end);
      return undefined;
    }
    if (bulge < TOUCH / 8) return this.#followStraight(start, end);
    const [first, second] = splitSpan(piece, 0.5);
    return this.follow(first, origin) ?? this.follow(second, origin);
  }

  /** The perturbed path may change sides abreast of each corner that the straight passes. */
  #followStraight(start: Point, end: Point): Point | undefined {
    const world = this.#world;
    const fractions = world.within(start, end, 3 * TOUCH).flatMap((id) => {
      const { a, b } = world.capsule(id);
      return [nearestFraction(a, start, end), nearestFraction(b, start, end)];
    });
    let reached = start;
    for (const fraction of [...new Set([0, ...fractions, 1])].sort((a, b) => a - b)) {
      const place = lerp(start, end, fraction);
      const leadsTo = (p: Point) => this.#ends.some((from) => world.blocker(from, p, TOUCH / 16) === undefined);
      const ends = ringRound(place).filter(leadsTo);
      if (ends.length === 0) return this.#blockedBetween(reached, place);
      this.#ends = ends;
      reached = place;
    }
    return undefined;
  }

  #blockedBetween(from: Point, to: Point): Point {
    let [free, blocked] = [from, to];
    while (distance(free, blocked) > TOUCH) {
      const middle = lerp(free, blocked, 0.5);
      const reaches = (end: Point) =>
        this.#world.blocker(end, add(middle, subtract(end, from)), TOUCH / 16) === undefined;
      if (this.#ends.some(reaches)) free = middle;
      else blocked = middle;
    }
    return blocked;
  }
}
