import { centred, curvatureAt, splitSpan } from "../geometry/bezier.ts";
import { peakCurvature } from "../geometry/curvature.ts";
import type { Span } from "../geometry/span.ts";

/** Past these the bound is taken as it stands, so that a cusp ends the work. */
const MOST_DEPTH = 40;
const MOST_HALVINGS = 4000;

/**
 * An upper bound on the size of the curvature over the whole span: exact for a conic, within 0.5% for a higher degree,
 * and Infinity at a cusp. Given a `limit` that the span keeps to, it works on until the bound shows that too.
 * A bound under `enough` is not tightened.
 */
export function curvatureBound(span: Span, limit = Infinity, enough = 0): number {
  if (span.points.length <= 3) return orInfinity(peakCurvature(span));
  let seen = Math.max(...[0, 0.5, 1].map((t) => Math.abs(curvatureAt(span, t)) || 0));
  let halvings = 0;
  const bound = (piece: Span, depth: number): number => {
    const most = orInfinity(peakCurvature(piece));
    const close = most <= 1.005 * seen + 1e-7 && (most <= limit || seen > limit);
    if (most <= enough || close || depth >= MOST_DEPTH || ++halvings > MOST_HALVINGS) return most;
    seen = Math.max(seen, Math.abs(curvatureAt(piece, 0.5)) || 0);
    const [first, second] = splitSpan(piece, 0.5);
    return Math.max(bound(first, depth + 1), bound(centred(second), depth + 1));
  };
  return bound(centred(span), 0);
}

const orInfinity = (value: number): number => (Number.isNaN(value) ? Infinity : Math.abs(value));
