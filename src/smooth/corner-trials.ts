// Widening a corner arc while it rests on its corner.
import type { MotionModel } from "../search/motion-model.ts";
import { cornerArc, FIRST_STEP, sweepIn, sweepOut } from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** Tries other corner arcs on the window's corner, likeliest first, until one wins. */
export function improveCornerArc(window: Window, model: MotionModel): boolean {
  if (window.hasLittleAtStake(model)) return false;
  const { fullRadius, leastRadius } = model;
  const { circle, arriving, leaving } = window;
  const { anchor, heading } = circle;
  const side = Math.sign(circle.radiusIn);
  const radius = Math.abs(circle.radiusIn);
  const before = sweepIn(circle, arriving);
  const after = sweepOut(circle, leaving);
  const middle = heading + (side * (after - before)) / 2;
  const swivel = anchor.step * Math.min(0.5, Math.max(0.1, (before + after) / 2));
  const offCentre = Math.abs(middle - heading) > swivel / 4;
  const attempt = (size: number, along: number) => window.tryCircle(cornerArc(anchor, side * size, along));
  const attemptAround = (size: number) =>
    (offCentre && attempt(size, middle)) || attempt(size, heading + swivel) || attempt(size, heading - swivel);

  const growth = Math.exp(anchor.step);
  if (anchor.step === FIRST_STEP) {
    if (radius * growth < fullRadius && attempt(fullRadius, middle)) return true;
    if (radius < leastRadius && leastRadius < fullRadius && attempt(leastRadius, middle)) return true;
    // A corner arc that is still tiny would take too many steps to grow.
    for (let size = Math.min(fullRadius, anchor.legIn.length) / 4; size > 4 * radius; size /= 4) {
      if (attempt(size, middle)) return true;
    }
  }
  if (radius < fullRadius) {
    const grown = Math.min(radius < leastRadius ? leastRadius : fullRadius, radius * growth);
    if (attempt(grown, heading) || attemptAround(grown)) return true;
  }
  if (attemptAround(radius)) return true;
  const shrunk = Math.max(anchor.inflation, leastRadius, radius / growth);
  return shrunk < radius && attempt(shrunk, heading);
}
