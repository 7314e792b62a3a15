import { bulgeOf, centred, splitSpan } from "../geometry/bezier.ts";
import { curvatureRange, largestIn, smallestIn } from "../geometry/curvature.ts";
import { mapped } from "../geometry/mapped.ts";
import { lerp, type Point, scale, subtract } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import { type Capsule, capsuleOver, distanceBetweenSegments, distanceToSegment } from "../geometry/segment.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { Sweep } from "../geometry/sweep.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { approximate } from "./approximation.ts";
import { type Contact, locate, type Witness } from "./contact.ts";

const ORIGIN: Ring = [[0, 0]];

/** Past these a piece's bound is taken as it stands. It is still a true bound, only a looser one. */
const MOST_DEPTH = 48;
const LEAST_WIDTH = 2 ** -MOST_DEPTH;
const SPARE_HALVINGS = 100_000;
const HALVINGS_PER_SPAN = 200;

/** A piece that is still undecided after this many halvings runs close beside something, where an arc is worth its cost. */
const ARC_DEPTH = 3;

/** Branch and bound on the least gap between the body's outline and the world's, over any number of spans. */
export class GapSearch {
  /** The gap is nowhere less than this, on the spans covered so far. */
  lower = Infinity;
  #witness?: Witness;
  /** The gap is somewhere no more than this, or else anything larger is of no interest. */
  #upper: number;
  #halvingsLeft = SPARE_HALVINGS;
  readonly #world: World;
  readonly #body: Body;
  readonly #radius: number;
  readonly #lever: number;
  readonly #needed: number;
  readonly #measures: boolean;

  /** It settles whether the gap is at least `needed`. If it `measures`, it also finds the gap to 0.5 mm or 0.5%. */
  constructor(world: World, body: Body, needed: number, measures: boolean) {
    this.#world = world;
    this.#body = body;
    this.#radius = body.footprint ? 0 : body.radius;
    this.#lever = body.footprint ? outerRadius(body) : 0;
    this.#needed = needed;
    this.#measures = measures;
    this.#upper = measures ? Infinity : needed;
  }

  cover(span: Span, index: number): void {
    const world = this.#world;
    const radius = this.#radius;
    const start = startOf(span);
    const end = endOf(span);
    const bulge = bulgeOf(span);
    const spread = bulge + this.#lever;
    // While no small gap is known, the nearest capsule gives one, and keeps the search below from fetching half the map.
    if (spread === 0 || (this.#measures && this.#upper > radius + spread)) {
      const nearest = world.nearest(start, end, this.#upper + radius + spread);
      if (!nearest) return;
      this.#witnessed(nearest.distance - radius + spread, { span: index, capsule: nearest.id, from: 0, to: 1 });
      if (spread === 0) {
        this.#settle(nearest.distance - radius);
        return;
      }
    }
    const hull =
      span.points.length === 3 ? capsuleOver(start, span.points[1], end, bulge) : { a: start, b: end, radius: bulge };
    const reach = Math.max(0, this.#upper + radius + hull.radius + this.#lever);
    const near = world.within(hull.a, hull.b, reach * (1 + 1e-9) + 1e-7);
    if (near.length > 0) this.coverAgainst(near, span, index);
  }

  /** The same for these capsules alone. */
  coverAgainst(capsules: readonly number[], span: Span, index: number): void {
    const { footprint } = this.#body;
    this.#halvingsLeft += HALVINGS_PER_SPAN;
    if (!footprint && isFarFromCircle(span)) {
      const origin = startOf(span);
      const [start, apex, end] = centred(span).points;
      const [w0, w1, w2] = span.weights;
      const targets = mapped(capsules, (id) => {
        const { a, b, radius } = this.#world.capsule(id);
        return { index, id, a: subtract(a, origin), b: subtract(b, origin), radius: radius + this.#radius };
      });
      this.#descendConic(targets, { start, apex, end, w0, w1, w2, from: 0, width: 1 });
      return;
    }
    // Pieces are followed along their travel, so in reverse it is the outline that is turned round.
    const outline =
      footprint && span.reverse && !span.facing && !isPivot(span) ? footprint.map((p) => scale(p, -1)) : footprint;
    const piece = isPivot(span)
      ? { ...span, points: ORIGIN }
      : footprint && span.facing
        ? { ...centred(span), facing: span.facing }
        : centred(span);
    this.#descend({ index, origin: startOf(span), outline: outline ?? ORIGIN }, piece, capsules, 0, 0);
  }

  /** Where the gap is least, on the spans that were covered. */
  contact(spans: readonly Span[]): Contact | undefined {
    return this.#witness && locate(this.#world, this.#body, spans[this.#witness.span], this.#witness);
  }

  #descend(frame: Frame, piece: Span, near: readonly number[], from: number, depth: number): void {
    const tryArc = piece.points.length === 3 || this.#lever > 0 || depth >= ARC_DEPTH;
    const width = 2 ** -depth;
    const { primitive, error } = approximate(piece, frame.origin, this.#lever, tryArc);
    const sweep = new Sweep(frame.outline, primitive);
    const gaps = near.map((id) => {
      const { a, b, radius } = this.#world.capsule(id);
      const gap = sweep.distanceTo(a, b) - radius - this.#radius;
      if (gap + error < this.#upper)
        this.#witnessed(gap + error, { span: frame.index, capsule: id, from, to: from + width });
      return gap - error;
    });
    const divisible = error > 1e-11 && depth < MOST_DEPTH && this.#halvingsLeft > 0;
    const wanted = divisible ? this.#wanted() : -Infinity;
    const open: number[] = [];
    for (let i = 0; i < near.length; i++) {
      if (gaps[i] < wanted) open.push(near[i]);
      else this.#settle(gaps[i]);
    }
    if (open.length === 0) return;
    this.#halvingsLeft -= open.length / 4 + 1;
    const [first, second] = splitSpan(piece, 0.5);
    this.#descend(frame, first, open, from, depth + 1);
    this.#descend(frame, second, open, from + width / 2, depth + 1);
  }

  /** The same for a disc on a conic, by chords alone: they need more halvings than arcs do, but each costs far less. */
  #descendConic(targets: readonly Target[], { start, apex, end, w0, w1, w2, from, width }: ConicPiece): void {
    const error = (distanceToSegment(apex, start, end) * w1) / (w1 + Math.sqrt(w0 * w2));
    const divisible = error > 1e-11 && width > LEAST_WIDTH && this.#halvingsLeft > 0;
    let open: Target[] | undefined;
    for (const target of targets) {
      const gap = distanceBetweenSegments(start, end, target.a, target.b) - target.radius;
      if (gap + error < this.#upper)
        this.#witnessed(gap + error, { span: target.index, capsule: target.id, from, to: from + width });
      if (!(divisible && gap - error < this.#wanted())) this.#settle(gap - error);
      else if (open) open.push(target);
      else open = [target];
    }
    if (!open) return;
    this.#halvingsLeft -= open.length / 4 + 1;
    const early = (w0 + w1) / 2;
    const late = (w1 + w2) / 2;
    const w = (early + late) / 2;
    const first = lerp(start, apex, w1 / (2 * early));
    const second = lerp(apex, end, w2 / (2 * late));
    const middle = lerp(first, second, late / (2 * w));
    const half = width / 2;
    this.#descendConic(open, { start, apex: first, end: middle, w0, w1: early, w2: w, from, width: half });
    this.#descendConic(open, { start: middle, apex: second, end, w0: w, w1: late, w2, from: from + half, width: half });
  }

  /** The bound at which a piece needs no closer look. */
  #wanted(): number {
    const upper = this.#upper;
    const needed = this.#needed;
    if (!this.#measures) return upper < needed ? -Infinity : needed;
    const close = upper - Math.max(5e-4, 0.005 * upper);
    return upper < needed ? close : Math.max(close, needed);
  }

  #witnessed(gap: number, witness: Witness): void {
    if (gap >= this.#upper) return;
    this.#upper = gap;
    this.#witness = witness;
  }

  /** Arithmetic that has overflowed proves nothing. */
  #settle(gap: number): void {
    this.lower = Number.isNaN(gap) ? -Infinity : Math.min(this.lower, gap);
  }
}

/** A conic that is far from a circle can run close to a corner only briefly. */
function isFarFromCircle(span: Span): boolean {
  if (span.points.length !== 3) return false;
  const range = curvatureRange(span);
  return smallestIn(range) < 0.9 * largestIn(range);
}

/** One capsule, from the start of the span at `index`, and grown by the body's radius. */
interface Target extends Capsule {
  readonly index: number;
  readonly id: number;
}

/** The part of a conic that runs from a parameter for a width. */
interface ConicPiece {
  readonly start: Point;
  readonly apex: Point;
  readonly end: Point;
  readonly w0: number;
  readonly w1: number;
  readonly w2: number;
  readonly from: number;
  readonly width: number;
}

interface Frame {
  readonly index: number;
  readonly origin: Point;
  readonly outline: Ring;
}
