// A curvature-continuous family overshoots an arc's curvature by a share of the jump that leads into it. So an arc that
// has no room for that is entered and left by smaller jumps, over short arcs that are a little wider.
import type { Primitive } from "../../geometry/sweep.ts";
import { divided, poseAfter, poseBefore, primitiveFrom } from "../primitives.ts";

/** Radii from the end of an arc inwards, against its middle's. Each jump is about a quarter of the one before. */
const STEPS = [1.333, 1.064, 1.015];

const WIDENING = 2 * STEPS.reduce((sum, radius) => sum + radius - 1, 0);

/** Arcs with the same ends and headings as this one. The sharpest takes up half of the `sharpening` that is allowed. */
export function eased(arc: Primitive, sharpening: number): Primitive[] {
  const share = (sharpening - 1) / 2 / WIDENING;
  return divided(arc, Math.ceil(Math.abs(arc.turn) / Math.PI)).flatMap((part) => stepped(part, share));
}

function stepped(arc: Primitive, share: number): Primitive[] {
  const { length, turn } = arc;
  const steps = STEPS.map((radius) => ({ radius, turn: share * turn }));
  const moves = [...steps, { radius: 1, turn: turn * (1 - 2 * STEPS.length * share) }, ...steps.toReversed()];
  // The chain is symmetric, so its chord already points the right way. One scale gives it the right length.
  let [chord, off] = [0, -turn / 2];
  for (const move of moves) {
    chord += move.radius * (Math.sin(off + move.turn) - Math.sin(off));
    off += move.turn;
  }
  const scale = ((length / turn) * 2 * Math.sin(turn / 2)) / chord;
  let pose = poseBefore(arc);
  return moves.map((move) => {
    const primitive = primitiveFrom(pose, scale * move.radius * move.turn, move.turn);
    pose = poseAfter(primitive);
    return primitive;
  });
}
