// A curvature-continuous family overshoots an arc's curvature by a share of the jump that leads into it. So an arc that
// has no room for that is entered and left by smaller jumps, over short arcs that are a little wider.
import type { Glide } from "../../geometry/sweep.ts";
import { divided, glideFrom, stanceAfter, stanceBefore } from "./glide.ts";

/** Radii from the end of an arc inwards, against its middle's. Each jump is about a quarter of the one before. */
const STEPS = [1.333, 1.064, 1.015];

const WIDENING = 2 * STEPS.reduce((sum, radius) => sum + radius - 1, 0);

/** Arcs with the same ends and headings as this one. The sharpest takes up half of the `sharpening` that is allowed. */
export function eased(arc: Glide, sharpening: number): Glide[] {
  const share = (sharpening - 1) / 2 / WIDENING;
  return divided(arc, Math.ceil(Math.abs(arc.turn) / Math.PI)).flatMap((part) => stepped(part, share));
}

function stepped(arc: Glide, share: number): Glide[] {
  const { length, turn } = arc;
  const steps = STEPS.map((radius) => ({ radius, turn: share * turn }));
  const pieces = [...steps, { radius: 1, turn: turn * (1 - 2 * STEPS.length * share) }, ...steps.toReversed()];
  // The chain is symmetric, so its chord already points the right way. One scale gives it the right length.
  let [chord, off] = [0, -turn / 2];
  for (const piece of pieces) {
    chord += piece.radius * (Math.sin(off + piece.turn) - Math.sin(off));
    off += piece.turn;
  }
  const scale = ((length / turn) * 2 * Math.sin(turn / 2)) / chord;
  let stance = stanceBefore(arc);
  return pieces.map((piece) => {
    const glide = glideFrom(stance, scale * piece.radius * piece.turn, piece.turn);
    stance = stanceAfter(glide);
    return glide;
  });
}
