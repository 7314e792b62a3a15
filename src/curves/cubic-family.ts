import { type Connector, connecting } from "./connect.ts";
import type { CurveFamily } from "./family.ts";
import { follow } from "./follow.ts";
import type { FittingMethod } from "./span-fitter.ts";
import { type Interpolation, through } from "./through.ts";

/** A family from a method's ways of drawing: through the points of a guide, along a conic, and between two states. */
export const cubicFamily = (method: Interpolation, fitting: FittingMethod, connect: Connector): CurveFamily => ({
  continuity: fitting.continuity,
  sharpening: fitting.sharpening,
  through: (guide, around) => through(guide, around, method),
  follow: (path, around) => follow(path, around, fitting),
  connect: connecting(connect, fitting.continuity),
});
