import { bulgeOf, centred, splitSpan } from "../geometry/bezier.ts";
import { type Point, scale } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { Sweep } from "../geometry/sweep.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { standInFor } from "./stand-in.ts";

const ORIGIN: Ring = [[0, 0]];

/** Past these a piece's bound is taken as it stands. It is still a true bound, only a looser one. */
const MOST_DEPTH = 48;
const SPARE_HALVINGS = 100_000;
const HALVINGS_PER_SPAN = 200;

/** A piece that is still undecided after this many halvings runs close beside something, where an arc is worth its cost. */
const ARC_DEPTH = 3;

/** The piece and the capsule between which the gap is known to be small. */
export interface Witness {
  readonly span: number;
  readonly capsule: number;
  readonly from: number;
  readonly to: number;
}

/** Branch and bound on the least gap between the body's outline and the world's, over any number of spans. */
export class GapSearch {
  /** The gap is nowhere less than this, on the spans covered so far. */
  lower = Infinity;
  witness?: Witness;
  /** The gap is somewhere no more than this, or else anything larger is of no interest. */
  private upper: number;
  private halvingsLeft = SPARE_HALVINGS;
  private readonly world: World;
  private readonly footprint?: Ring;
  private readonly radius: number;
  private readonly lever: number;
  private readonly needed: number;
  private readonly measures: boolean;

  /** It settles whether the gap is at least `needed`. If it `measures`, it also finds the gap to 0.5 mm or 0.5%. */
  constructor(world: World, body: Body, needed: number, measures: boolean) {
    this.world = world;
    this.footprint = body.footprint;
    this.radius = body.footprint ? 0 : body.radius;
    this.lever = body.footprint ? outerRadius(body) : 0;
    this.needed = needed;
    this.measures = measures;
    this.upper = measures ? Infinity : needed;
  }

  cover(span: Span, index: number): void {
    const { world, radius, lever, footprint } = this;
    const [start, end] = [startOf(span), endOf(span)];
    const spread = bulgeOf(span) + lever;
    // While no small gap is known, the nearest capsule gives one, and keeps the search below from fetching half the map.
    if (spread === 0 || (this.measures && this.upper > radius + spread)) {
      const nearest = world.nearest(start, end, this.upper + radius + spread);
      if (!nearest) return;
      this.witnessed(nearest.distance - radius + spread, { span: index, capsule: nearest.id, from: 0, to: 1 });
      if (spread === 0) {
        this.settle(nearest.distance - radius);
        return;
      }
    }
    const near = world.within(start, end, Math.max(0, this.upper + radius + spread) * (1 + 1e-9) + 1e-7);
    if (near.length === 0) return;
    this.halvingsLeft += HALVINGS_PER_SPAN;
    // Pieces are followed along their travel, so in reverse it is the outline that is turned round.
    const outline = footprint && span.reverse && !isPivot(span) ? footprint.map((p) => scale(p, -1)) : footprint;
    const piece = isPivot(span) ? { ...span, points: ORIGIN } : centred(span);
    this.descend({ index, origin: start, outline: outline ?? ORIGIN }, piece, near, 0, 0);
  }

  private descend(frame: Frame, piece: Span, near: readonly number[], from: number, depth: number): void {
    const tryArc = piece.points.length === 3 || this.lever > 0 || depth >= ARC_DEPTH;
    const { glide, error } = standInFor(piece, frame.origin, this.lever, tryArc);
    const sweep = new Sweep(frame.outline, glide);
    const width = 2 ** -depth;
    const gaps = near.map((id) => {
      const { a, b, radius } = this.world.capsule(id);
      const gap = sweep.distanceTo(a, b) - radius - this.radius;
      if (gap + error < this.upper)
        this.witnessed(gap + error, { span: frame.index, capsule: id, from, to: from + width });
      return gap - error;
    });
    const divisible = error > 1e-11 && depth < MOST_DEPTH && this.halvingsLeft > 0;
    const wanted = divisible ? this.wanted() : -Infinity;
    const open: number[] = [];
    for (let i = 0; i < near.length; i++) {
      if (gaps[i] < wanted) open.push(near[i]);
      else this.settle(gaps[i]);
    }
    if (open.length === 0) return;
    this.halvingsLeft -= open.length / 4 + 1;
    const [first, second] = splitSpan(piece, 0.5);
    this.descend(frame, first, open, from, depth + 1);
    this.descend(frame, second, open, from + width / 2, depth + 1);
  }

  /** The bound at which a piece needs no closer look. */
  private wanted(): number {
    const { upper, needed } = this;
    if (!this.measures) return upper < needed ? -Infinity : needed;
    const close = upper - Math.max(5e-4, 0.005 * upper);
    return upper < needed ? close : Math.max(close, needed);
  }

  private witnessed(gap: number, witness: Witness): void {
    if (gap >= this.upper) return;
    this.upper = gap;
    this.witness = witness;
  }

  /** Arithmetic that has overflowed proves nothing. */
  private settle(gap: number): void {
    this.lower = Number.isNaN(gap) ? -Infinity : Math.min(this.lower, gap);
  }
}

interface Frame {
  readonly index: number;
  readonly origin: Point;
  readonly outline: Ring;
}
