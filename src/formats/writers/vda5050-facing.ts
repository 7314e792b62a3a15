// An edge can name only one orientation, and does not say when on the way a vehicle turns to it. So a holonomic span
// becomes edges that each turn a little, and each is proven for every heading between its ends at every place on it.
import { turnBetween } from "../../geometry/angle.ts";
import { bulgeOf, endHeading, splitSpan, startHeading } from "../../geometry/bezier.ts";
import { facingRange } from "../../geometry/facing.ts";
import { endOf, type Span, startOf, straightSpan } from "../../geometry/span.ts";
import { outerRadius } from "../../model/robot.ts";
import { isClear, proveClearance } from "../../verify/clearance.ts";
import type { ProofScene } from "../sample.ts";

/** In radians: the most that one edge turns, and the least that is worth halving for want of room. */
export const EDGE_TURN = { most: 0.4, least: 0.004 };

/** The span at its middle heading, and how far from that body any point of it gets at the others. */
function atMiddleHeading(span: Span, { robot }: ProofScene): { middle: Span; spread: number } {
  const [least, most] = facingRange(span);
  const heading = (least + most) / 2;
  return {
    middle: { ...span, facing: [heading, heading] },
    spread: robot.footprint ? outerRadius(robot) * (most - heading) : 0,
  };
}

/** Proves the span for every heading in the range of its `facing`, anywhere along it. */
export function proveAnyTurning(span: Span, scene: ProofScene): { clear: boolean; bound: number } {
  const { middle, spread } = atMiddleHeading(span, scene);
  const { clear, bound } = proveClearance(scene.world, scene.robot, scene.robot.margin + spread, [middle]);
  return { clear, bound: bound - spread };
}

/** In metres. A chord that is this near to its curve gains no room by being halved. */
const LEAST_BULGE = 1e-4;

/**
 * Parts that turn by `most` or less, and by less still where room is short. Each has a linear `facing`.
 * With a `tolerance` they are straight, and stray from the curve by no more than that.
 */
export function byTurning(span: Span, scene: ProofScene, most = EDGE_TURN.most, tolerance?: number): Span[] {
  const { world, robot } = scene;
  const [lowest, highest] = facingRange(span);
  const first = startHeading(span);
  const chord = tolerance !== undefined && straightSpan(startOf(span), endOf(span));
  const part = { ...span, ...chord, facing: [first, first + turnBetween(first, endHeading(span))] };
  const bulge = chord ? bulgeOf(span) : 0;
  const isLeast = highest - lowest <= EDGE_TURN.least && bulge <= LEAST_BULGE;
  const { middle, spread } = atMiddleHeading(part, scene);
  const hasRoom = () => (spread === 0 && !chord) || isClear(world, robot, robot.margin + spread, middle);
  if (isLeast || (highest - lowest <= most && bulge <= (tolerance ?? 0) && hasRoom())) return [part];
  return splitSpan(span, 0.5).flatMap((half) => byTurning(half, scene, most, tolerance));
}
