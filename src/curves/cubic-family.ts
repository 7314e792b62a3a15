import type { CurveFamily } from "./family.ts";
import { follow } from "./follow.ts";
import type { FittingMethod } from "./span-fitter.ts";
import { type Interpolation, through } from "./through.ts";

/** A family from a method's two ways of drawing: through the points of a guide, and along a conic. */
export const cubicFamily = (method: Interpolation, fitting: FittingMethod): CurveFamily => ({
  continuity: fitting.continuity,
  sharpening: fitting.sharpening,
  through: (guide, around) => through(guide, around, method),
  follow: (path, around) => follow(path, around, fitting),
});
