import { curvatureAt } from "../geometry/bezier.ts";
import { curvatureRange, largestIn, smallestIn } from "../geometry/curvature.ts";
import { add, distance, type Point } from "../geometry/point.ts";
import { endOf, type Span, startOf, straightSpan } from "../geometry/span.ts";
import { isClear } from "../verify/clearance.ts";
import { SLACK } from "../world/slack.ts";
import { middleOf, spanOf } from "./conic/conic.ts";
import { degenerateLength } from "./degenerate-spans.ts";
import type { CurveFamily, Surroundings } from "./family.ts";
import { gearOf } from "./replace-spans.ts";
import { halves, isFlat, peakOf, SLIGHT_EASE, type Subconic } from "./subconic.ts";

/** How a family draws along a conic. */
export interface FittingMethod extends Pick<CurveFamily, "continuity" | "sharpening"> {
  /** The most that one subconic may turn, in radians: where its curvature is eased, and elsewhere. */
  readonly widest: { readonly eased: number; readonly steady: number };
  /** Whether it draws a circular arc exactly, where nothing is eased. */
  readonly keepsCircles: boolean;
  draw(subconic: Subconic, around: Surroundings): Span[];
  /** Other spans between the same knots, by the method's own shape parameters, for where those are not clear. */
  vary?(subconic: Subconic): Iterable<Span[]>;
}

/** Spans pass outside an arc by less than this, times the arc's chord and its turn. */
const STRAY = 0.01;

/** The most that straying may take from the room round the path, as a share. */
const SPARE_ROOM = 0.02;

/** A subconic this much shorter than a degenerate span has control points that rounding cannot tell apart. */
const UNRESOLVABLE = 1 / 200;

/** A subconic whose peak curvature is this many times its mean is not described by its ends. */
const UNEVEN = 3;

const MOST_HALVINGS = 24;

const CURVATURE_SAMPLES = 16;

/** Fits a family's spans to one conic of the path, halving it until they are close to it and clear. */
export class SpanFitter {
  readonly #span: Span;
  readonly #fitting: FittingMethod;
  readonly #around: Surroundings;
  /** Where the path starts, if this span is there to get away from a wall. */
  readonly #escapingFrom?: Point;
  readonly #peak: number;
  readonly #isCircle: boolean;
  readonly #degenerateLength: number;

  constructor(span: Span, fitting: FittingMethod, around: Surroundings, escapingFrom?: Point) {
    const range = curvatureRange(span);
    [this.#span, this.#fitting, this.#around] = [span, fitting, around];
    this.#escapingFrom = escapingFrom;
    this.#peak = largestIn(range);
    this.#isCircle = smallestIn(range) > 0.999 * this.#peak;
    this.#degenerateLength = degenerateLength(startOf(span), this.#peak);
  }

  spansFor(whole: Subconic): Span[] {
    const spans = this.#fit(whole, 0);
    // Each starts exactly where the last one ends, and the last ends exactly where the conic did.
    return spans.map((span, i) => {
      const next = spans[i + 1];
      const points = span.points.with(-1, next ? startOf(next) : endOf(this.#span));
      return { ...span, ...(next ? {} : gearOf(this.#span)), points };
    });
  }

  #fit(subconic: Subconic, depth: number): Span[] {
    if (isFlat(subconic)) return [this.#placed(straightSpan(subconic.from.at, subconic.to.at))];
    const chord = distance(subconic.from.at, subconic.to.at);
    const split = () => halves(subconic).flatMap((half) => this.#fit(half, depth + 1));
    const hasRoom = chord > 2 * this.#degenerateLength && depth < MOST_HALVINGS;
    const isEased = Math.max(...subconic.eases) > SLIGHT_EASE;
    const { widest, keepsCircles } = this.#fitting;
    if (depth < 3 && subconic.turn > (isEased && hasRoom ? widest.eased : widest.steady)) return split();
    if (hasRoom && (isEased || !this.#isCircle) && this.#straysTooFar(subconic, chord)) return split();
    if (hasRoom && !this.#isCircle && peakOf(subconic) * chord > UNEVEN * subconic.turn) return split();
    // On a degenerate span, rounding would do more harm to a short ramp than the ramp does good.
    const drawn = this.#fitting.draw(
      chord < this.#degenerateLength / 5 ? { ...subconic, eases: [0, 0] } : subconic,
      this.#around,
    );
    if (hasRoom && !this.#isCircle && this.#bendsTooSharply(drawn, subconic)) return split();
    const spans = drawn.map((span) => this.#placed(span));
    const isExact = keepsCircles && Math.max(...subconic.eases) < 1e-9 && this.#isRound(subconic);
    if (isExact || spans.every((span) => this.#isSafe(span))) return spans;
    for (const other of this.#fitting.vary?.(subconic) ?? []) {
      const placed = other.map((span) => this.#placed(span));
      if (!this.#bendsTooSharply(other, subconic) && placed.every((span) => this.#isSafe(span))) return placed;
    }
    // Where the conic itself is not clear, no halving helps. The proof then says where and why.
    const isHopeless = depth > 2 && !this.#isSafe(this.#placed(spanOf(subconic.conic)));
    return isHopeless || depth >= MOST_HALVINGS || chord < UNRESOLVABLE * this.#degenerateLength ? spans : split();
  }

  #placed({ points, weights }: Span): Span {
    const origin = startOf(this.#span);
    return { points: points.map((p) => add(origin, p)), weights, ...(this.#span.reverse && { reverse: true }) };
  }

  /** Whether the subconic is a circular arc, to far less than the slack that the path was built with. */
  #isRound({ conic, turn }: Subconic): boolean {
    const [start, apex, end] = conic.triangle;
    const [first, second] = [distance(start, apex), distance(apex, end)];
    return Math.abs(first - second) + first * Math.abs(conic.weight - Math.cos(turn / 2)) < SLACK.weight / 10;
  }

  /** Fairing may have kept more than the margin, which a test of the margin alone would let the spans give away. */
  #straysTooFar({ conic, turn }: Subconic, chord: number): boolean {
    const { world, inflationRadius } = this.#around;
    const needed = (STRAY * chord * turn) / SPARE_ROOM;
    if (inflationRadius === 0 || needed <= inflationRadius) return false;
    const middle = add(startOf(this.#span), middleOf(conic));
    return world.blocker(middle, middle, needed) !== undefined;
  }

  #bendsTooSharply(spans: readonly Span[], subconic: Subconic): boolean {
    // The flat ends of a sharp hyperbola need not be followed closely: nothing there limits the speed.
    const peak = Math.max(peakOf(subconic), this.#peak / 16);
    const allowed = Math.min(
      Math.max(1.02, 0.98 * this.#fitting.sharpening) * peak,
      Math.max(this.#around.maxCurvature, 1.001 * peak),
    );
    const samples = Array.from({ length: CURVATURE_SAMPLES + 1 }, (_, i) => i / CURVATURE_SAMPLES);
    return spans.some((span) => samples.some((t) => !(Math.abs(curvatureAt(span, t)) <= allowed)));
  }

  #isSafe(span: Span): boolean {
    const { world, inflationRadius } = this.#around;
    if (this.#around.isClear(span)) return true;
    if (!this.#escapingFrom) return false;
    const gapAt = (p: Point) => world.nearest(p, p, inflationRadius)?.distance ?? inflationRadius;
    // Below the margin it may come no nearer than the start was, and once it has its margin it keeps it.
    const floor = gapAt(startOf(span)) < inflationRadius ? gapAt(this.#escapingFrom) : inflationRadius;
    return isClear(world, { radius: 0 }, Math.max(0, floor - SLACK.weight), span);
  }
}
