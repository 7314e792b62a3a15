// Inflating a pulley while it rests on its corner.
import type { Pricer } from "./price.ts";
import { FIRST_STEP, pulley, sweepIn, sweepOut } from "./wheel.ts";
import type { Window } from "./window.ts";

/** Tries other pulleys on the window's corner, likeliest first, until one wins. */
export function improvePulley(window: Window, { fullRadius, leastRadius }: Pricer): boolean {
  const { wheel, arriving, leaving } = window;
  const { post, heading } = wheel;
  const side = Math.sign(wheel.radiusIn);
  const radius = Math.abs(wheel.radiusIn);
  const [before, after] = [sweepIn(wheel, arriving), sweepOut(wheel, leaving)];
  const middle = heading + (side * (after - before)) / 2;
  const swivel = post.step * Math.min(0.5, Math.max(0.1, (before + after) / 2));
  const offCentre = Math.abs(middle - heading) > swivel / 4;
  const attempt = (size: number, along: number) => window.tryWheel(pulley(post, side * size, along));
  const attemptAround = (size: number) =>
    (offCentre && attempt(size, middle)) || attempt(size, heading + swivel) || attempt(size, heading - swivel);

  const growth = Math.exp(post.step);
  if (post.step === FIRST_STEP) {
    if (radius * growth < fullRadius && attempt(fullRadius, middle)) return true;
    if (radius < leastRadius && leastRadius < fullRadius && attempt(leastRadius, middle)) return true;
    // A pulley that is still tiny would take too many steps to grow.
    for (let size = Math.min(fullRadius, post.legIn.length) / 4; size > 4 * radius; size /= 4) {
      if (attempt(size, middle)) return true;
    }
  }
  if (radius < fullRadius) {
    const grown = Math.min(radius < leastRadius ? leastRadius : fullRadius, radius * growth);
    if (attempt(grown, heading) || attemptAround(grown)) return true;
  }
  if (attemptAround(radius)) return true;
  const shrunk = Math.max(post.reach, leastRadius, radius / growth);
  return shrunk < radius && attempt(shrunk, heading);
}
