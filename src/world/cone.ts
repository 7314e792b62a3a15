// A corner's cone holds the bearings on the outside of the turn that the outline makes there: half a turn at a wall's
// end, and a whole one for a circle. Only there is the corner itself the nearest part of the outline.
import { FULL_TURN, QUARTER_TURN, wrapAngle } from "../geometry/angle.ts";
import { type Point, subtract } from "../geometry/point.ts";
import { AX, AY, BACK_X, BACK_Y, BX, BY, type Capsules, STRIDE } from "./capsules.ts";

/** Bearings from a corner, anticlockwise. */
export type Bearings = readonly [from: number, to: number];

/** A corner's cone is this many radians wider than its edges make it, as rounding turns a short edge far from the origin. */
const CONE_SLACK = 1e-4;

export const hasCorner = (data: Float64Array, id: number): boolean => !Number.isNaN(data[id * STRIDE + BACK_X]);

/** Whether a vector from the capsule's corner lies in its cone. */
export function facesOutwards(data: Float64Array, id: number, x: number, y: number): boolean {
  const at = id * STRIDE;
  const slack = CONE_SLACK * (Math.abs(x) + Math.abs(y));
  const backX = data[at + BACK_X];
  const backY = data[at + BACK_Y];
  if (!(x * backX + y * backY <= slack * (Math.abs(backX) + Math.abs(backY)))) return false;
  const aheadX = data[at + BX] - data[at + AX];
  const aheadY = data[at + BY] - data[at + AY];
  return x * aheadX + y * aheadY <= slack * (Math.abs(aheadX) + Math.abs(aheadY));
}

/** The capsule must have a corner. */
export function coneOf(capsules: Capsules, id: number): Bearings {
  const { a, b } = capsules.get(id);
  const back: Point = [capsules.data[id * STRIDE + BACK_X], capsules.data[id * STRIDE + BACK_Y]];
  const edges = [back, subtract(b, a)].filter((edge) => edge[0] !== 0 || edge[1] !== 0);
  if (edges.length === 0) return [0, FULL_TURN];
  const one = Math.atan2(-edges[0][1], -edges[0][0]);
  const last = edges[edges.length - 1];
  const spread = wrapAngle(Math.atan2(-last[1], -last[0]) - one);
  const half = QUARTER_TURN - Math.abs(spread) / 2 + CONE_SLACK;
  return [one + spread / 2 - half, one + spread / 2 + half];
}
