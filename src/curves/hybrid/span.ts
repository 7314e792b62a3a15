// One span that fades from one cubic to another, after Barsoum, "Hybrid interpolation with tangential and curvature
// continuity". The first cubic has the wanted direction and curvature at the start, and the second has them at the end.
import { QUARTER_TURN } from "../../geometry/angle.ts";
import { fromControls, product } from "../../geometry/bernstein.ts";
import { add, advance, type Point } from "../../geometry/point.ts";
import { type Span, straightSpan } from "../../geometry/span.ts";
import type { Blend } from "../../model/scenario.ts";
import { arcLengthOf } from "../connect.ts";
import { isStraight, type Knot, legBetween } from "../knot.ts";

type Cubic = readonly [Point, Point, Point, Point];

interface HybridCubics {
  readonly rule: "convex" | "inflected" | "general";
  readonly first: Cubic;
  readonly second: Cubic;
}

/**
 * The first cubic's share along the span, as Bézier control values. Three equal values at each end keep G2 exact.
 * The paper's trigonometric blend is no polynomial: these values are within 3.1e-5 of it.
 */
const FADES: Record<Blend, readonly number[]> = {
  polynomial: [1, 1, 1, 0, 0, 0],
  trigonometric: [1, 1, 1, 0.75346, 0.24654, 0, 0, 0],
};

/** The span between two knots: of degree 8, of degree 10 with the trigonometric blend, or a straight. */
export function hybridSpan(from: Knot, to: Knot, blend: Blend = "polynomial"): Span {
  if (!Object.hasOwn(FADES, blend)) throw new RangeError(`The blend is polynomial or trigonometric, not ${blend}.`);
  const isLine = isStraight(legBetween(from, to)) && from.curvature === 0 && to.curvature === 0;
  if (isLine) return straightSpan(from.at, to.at);
  const { first, second } = hybridCubics(from, to);
  return blendCubics(first, second, blend);
}

/**
 * The span between two knots that changes its curvature most evenly. Each cubic runs at the leg's length from its own
 * end, so on a clothoid the two nearly agree, and the fade adds no swing of its own.
 */
export function evenHybridSpan(from: Knot, to: Knot, blend: Blend = "polynomial"): Span {
  const { first, second } = generalCubics(from, to, arcLengthOf(legBetween(from, to)) / 3, 2);
  return blendCubics(first, second, blend);
}

/** The fade from one cubic to another with the same ends, written exactly as one Bézier span. */
export function blendCubics(first: Cubic, second: Cubic, blend: Blend): Span {
  const [start, fade] = [first[0], fromControls(FADES[blend])];
  const rise = fromControls(FADES[blend].map((share) => 1 - share));
  const [x, y] = [0, 1].map((axis) => {
    const along = (cubic: Cubic) => fromControls(cubic.map((p) => p[axis] - start[axis]));
    const rising = product(rise, along(second));
    return product(fade, along(first)).map((value, i) => value + rising[i]);
  });
  const weights = x.map(() => 1);
  const points = fromControls(weights).map((binomial, i) => add(start, [x[i] / binomial, y[i] / binomial]));
  return { points: points.with(-1, first[3]), weights };
}

/** The paper's cubics, whose middle legs are parallel to the chord, where their handles are of a sound length. */
export function hybridCubics(from: Knot, to: Knot): HybridCubics {
  const { length, chord, leave, arrive } = legBetween(from, to);
  const general = () => generalCubics(from, to, length / (3 * Math.cos((leave + arrive) / 4)), 1.75);
  const bendsToChord = from.curvature * leave >= 0 && to.curvature * arrive >= 0;
  if (leave === 0 || arrive === 0 || !bendsToChord) return general();
  const convex = leave * arrive > 0;
  const [alpha, beta] = [Math.abs(leave), Math.abs(arrive)];
  const a = handle(length, alpha, convex ? beta : QUARTER_TURN - alpha, Math.abs(from.curvature));
  const b = handle(length, beta, convex ? alpha : QUARTER_TURN - beta, Math.abs(to.curvature));
  // Outside this window come spikes of curvature, and cusps.
  if (!(Math.min(a, b) >= length / 4 && a + b < length)) return general();
  const [near, far] = [advance(from.at, from.heading, a), advance(to.at, to.heading, -b)];
  return {
    rule: convex ? "convex" : "inflected",
    first: [from.at, near, advance(near, chord, (1.5 * from.curvature * a * a) / Math.sin(leave)), to.at],
    second: [from.at, advance(far, chord, (-1.5 * to.curvature * b * b) / Math.sin(arrive)), far, to.at],
  };
}

/** The first handle of the cubic that has this curvature at the end with the angle `near`. */
function handle(length: number, near: number, far: number, curvature: number): number {
  const [sinTurn, sinFar] = [Math.sin(near + far), Math.sin(far)];
  const root = Math.sqrt(sinTurn * sinTurn + (6 * curvature * length * sinFar * sinFar) / Math.sin(near));
  return (2 * length * sinFar) / (sinTurn + root);
}

/** Cubics for any knots: the handle is `a` long, and the point `reach` handles along steps aside to make the curvature. */
function generalCubics(from: Knot, to: Knot, a: number, reach: number): HybridCubics {
  const aside = ({ at, heading, curvature }: Knot, ahead: number) =>
    advance(advance(at, heading, ahead), heading + QUARTER_TURN, 1.5 * curvature * a * a);
  return {
    rule: "general",
    first: [from.at, advance(from.at, from.heading, a), aside(from, reach * a), to.at],
    second: [from.at, aside(to, -reach * a), advance(to.at, to.heading, -a), to.at],
  };
}
