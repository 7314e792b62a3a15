import type { CurveFamily } from "./family.ts";
import { follow } from "./follow.ts";
import { type Interpolation, through } from "./through.ts";
import type { Pen } from "./tracing.ts";

/** A family from a method's two ways of drawing: through the points of a guide, and along a conic. */
export const cubicFamily = (method: Interpolation, pen: Pen): CurveFamily => ({
  continuity: pen.continuity,
  sharpening: pen.sharpening,
  through: (guide, around) => through(guide, around, method),
  follow: (path, around) => follow(path, around, pen),
});
