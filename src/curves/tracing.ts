import { curvatureAt } from "../geometry/bezier.ts";
import { curvatureRange, largestIn, smallestIn } from "../geometry/curvature.ts";
import { add, distance, lerp, type Point } from "../geometry/point.ts";
import { conicSpan, endOf, type Span, startOf, straightSpan } from "../geometry/span.ts";
import { isClear } from "../verify/clearance.ts";
import { SLACK } from "../world/slack.ts";
import { crumbLength } from "./crumbs.ts";
import type { Surroundings } from "./family.ts";
import { gearOf } from "./replace-spans.ts";
import { halves, isFlat, peakOf, SLIGHT_EASE, type Stretch } from "./stretch.ts";

/** How a family draws along a conic. */
export interface Pen {
  /** Whether joins need one curvature. */
  readonly continuity: "G1" | "G2";
  /** Its spans along a circular arc never bend more than this many times as sharply as the arc. */
  readonly sharpening: number;
  /** The most that one stretch may turn, in radians: where its curvature is eased, and elsewhere. */
  readonly widest: { readonly eased: number; readonly steady: number };
  /** Whether it draws a circular arc exactly, where nothing is eased. */
  readonly keepsCircles: boolean;
  draw(stretch: Stretch, around: Surroundings): Span[];
}

/** Spans pass outside an arc by less than this, times the arc's chord and its turn. */
const STRAY = 0.01;

/** The most that straying may take from the room round the path, as a share. */
const SPARE_ROOM = 0.02;

/** A stretch this much shorter than a crumb has control points that rounding cannot tell apart. */
const DUST = 1 / 200;

/** A stretch whose peak curvature is this many times its mean is not described by its ends. */
const UNEVEN = 3;

const MOST_HALVINGS = 24;

const CURVATURE_LOOKS = 16;

/** The drawing of one span of the path. */
export class Tracing {
  readonly #span: Span;
  readonly #pen: Pen;
  readonly #around: Surroundings;
  /** Where the path starts, if this span is there to get away from a wall. */
  readonly #escapingFrom?: Point;
  readonly #peak: number;
  readonly #isCircle: boolean;
  readonly #crumb: number;

  constructor(span: Span, pen: Pen, around: Surroundings, escapingFrom?: Point) {
    const range = curvatureRange(span);
    [this.#span, this.#pen, this.#around] = [span, pen, around];
    this.#escapingFrom = escapingFrom;
    this.#peak = largestIn(range);
    this.#isCircle = smallestIn(range) > 0.999 * this.#peak;
    this.#crumb = crumbLength(startOf(span), this.#peak);
  }

  spansFor(whole: Stretch): Span[] {
    const spans = this.#trace(whole, 0);
    // Each starts exactly where the last one ends, and the last ends exactly where the conic did.
    return spans.map((span, i) => {
      const next = spans[i + 1];
      const points = span.points.with(-1, next ? startOf(next) : endOf(this.#span));
      return { ...span, ...(next ? {} : gearOf(this.#span)), points };
    });
  }

  #trace(stretch: Stretch, depth: number): Span[] {
    if (isFlat(stretch)) return [this.#placed(straightSpan(stretch.from.at, stretch.to.at))];
    const chord = distance(stretch.from.at, stretch.to.at);
    const split = () => halves(stretch).flatMap((half) => this.#trace(half, depth + 1));
    const hasRoom = chord > 2 * this.#crumb && depth < MOST_HALVINGS;
    const isEased = Math.max(...stretch.eases) > SLIGHT_EASE;
    const { widest, keepsCircles } = this.#pen;
    if (depth < 3 && stretch.turn > (isEased && hasRoom ? widest.eased : widest.steady)) return split();
    if (hasRoom && (isEased || !this.#isCircle) && this.#straysTooFar(stretch, chord)) return split();
    if (hasRoom && !this.#isCircle && peakOf(stretch) * chord > UNEVEN * stretch.turn) return split();
    // On a small crumb, rounding would do more harm to a short ramp than the ramp does good.
    const drawn = this.#pen.draw(chord < this.#crumb / 5 ? { ...stretch, eases: [0, 0] } : stretch, this.#around);
    if (hasRoom && !this.#isCircle && this.#bendsTooSharply(drawn, stretch)) return split();
    const spans = drawn.map((span) => this.#placed(span));
    const isExact = keepsCircles && Math.max(...stretch.eases) < 1e-9 && this.#isRound(stretch);
    if (isExact || spans.every((span) => this.#isSafe(span))) return spans;
    // Where the conic itself is not clear, no halving helps. The proof then says where and why.
    const isHopeless =
      depth > 2 && !this.#isSafe(this.#placed(conicSpan(stretch.conic.triangle, stretch.conic.weight)));
    return isHopeless || depth >= MOST_HALVINGS || chord < DUST * this.#crumb ? spans : split();
  }

  #placed({ points, weights }: Span): Span {
    const origin = startOf(this.#span);
    return { points: points.map((p) => add(origin, p)), weights, ...(this.#span.reverse && { reverse: true }) };
  }

  /** Whether the stretch is a circular arc, to far less than the slack that the path was built with. */
  #isRound({ conic, turn }: Stretch): boolean {
    const [start, apex, end] = conic.triangle;
    const [first, second] = [distance(start, apex), distance(apex, end)];
    return Math.abs(first - second) + first * Math.abs(conic.weight - Math.cos(turn / 2)) < SLACK.weight / 10;
  }

  /** Fairing may have kept more than the margin, which a test of the margin alone would let the spans give away. */
  #straysTooFar({ conic, turn }: Stretch, chord: number): boolean {
    const { world, reach } = this.#around;
    const needed = (STRAY * chord * turn) / SPARE_ROOM;
    if (reach === 0 || needed <= reach) return false;
    const [start, apex, end] = conic.triangle;
    const middle = add(startOf(this.#span), lerp(lerp(start, end, 0.5), apex, conic.weight / (1 + conic.weight)));
    return world.blocker(middle, middle, needed) !== undefined;
  }

  #bendsTooSharply(spans: readonly Span[], stretch: Stretch): boolean {
    // The flat ends of a sharp hyperbola need not be followed closely: nothing there limits the speed.
    const peak = Math.max(peakOf(stretch), this.#peak / 16);
    const allowed = Math.min(
      Math.max(1.02, 0.98 * this.#pen.sharpening) * peak,
      Math.max(this.#around.maxCurvature, 1.001 * peak),
    );
    const looks = Array.from({ length: CURVATURE_LOOKS + 1 }, (_, i) => i / CURVATURE_LOOKS);
    return spans.some((span) => looks.some((t) => !(Math.abs(curvatureAt(span, t)) <= allowed)));
  }

  #isSafe(span: Span): boolean {
    const { world, reach } = this.#around;
    if (this.#around.isClear(span)) return true;
    if (!this.#escapingFrom) return false;
    const gapAt = (p: Point) => world.nearest(p, p, reach)?.distance ?? reach;
    // Below the margin it may come no nearer than the start was, and once it has its margin it keeps it.
    const floor = gapAt(startOf(span)) < reach ? gapAt(this.#escapingFrom) : reach;
    return isClear(world, { radius: 0 }, Math.max(0, floor - SLACK.weight), span);
  }
}
