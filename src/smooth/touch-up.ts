// Two last changes that the cost does not see.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { bodyWidth, type Robot } from "../model/robot.ts";
import type { Driving } from "./cost.ts";
import type { Visitor } from "./sweep.ts";
import { cornerArc, isCornerArc, type Leg, sweepIn, sweepOut, withRadii } from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** A curvature spike that turns less than this many radians is a kink that the robot rolls over, and no reason to stop. */
export const LEAST_PIVOT = 0.3;

/** In metres. Far from the origin, rounding would put kinks in a tighter arc, and would decide the centre of a wider one. */
const LEAST_RADIUS = 1e-4;
const MOST_RADIUS = 1e4;

/** Rather than take an arc under this radius, the robot turns on the spot. */
export const spikeRadius = (robot: Robot): number =>
  robot.minTurnRadius > 0 ? 0 : Math.max(bodyWidth(robot) / 10, LEAST_RADIUS);

export function touchUp({ model, entrySpeed }: Driving): Visitor {
  const spike = spikeRadius(model.robot);
  return {
    wants: () => true,
    visit(window) {
      const atRest = window.arriving !== undefined || entrySpeed === 0;
      if (!(atRest && turnOnTheSpot(window, spike))) lengthenTinyArcs(window);
    },
  };
}

/** Where only a curvature spike fits through a waypoint, the robot had better stop and turn. */
function turnOnTheSpot(window: Window, spike: number): boolean {
  const { circle, arriving, leaving } = window;
  if (isCornerArc(circle)) return false;
  const sharp = (radius: number, sweep: number) => (radius !== 0 && Math.abs(radius) < spike ? sweep : 0);
  const before = sharp(circle.radiusIn, sweepIn(circle, arriving));
  const after = sharp(circle.radiusOut, sweepOut(circle, leaving));
  // Between waypoints that are themselves only a curvature spike apart, stopping at each would be worse. A heading must be met.
  const headed = circle.anchor.waypoint?.heading !== undefined;
  const crowded = !headed && Math.min(circle.anchor.legIn.length, circle.anchor.legOut.length) < 4 * spike;
  if (before + after < (crowded ? Math.PI / 2 + LEAST_PIVOT : LEAST_PIVOT)) return false;
  if (!headed) return window.tryCircle(withRadii(circle, 0, 0), -Infinity);
  const pivot = withRadii(circle, before ? 0 : circle.radiusIn, after ? 0 : circle.radiusOut);
  if (window.tryCircle(pivot, -Infinity)) return true;
  // The next biarc's arc may have fitted only behind the curvature spike.
  const next = window.neighbour(1);
  return !!next && !isCornerArc(next) && window.tryCircle(pivot, -Infinity, withRadii(next, 0, next.radiusOut));
}

/** An arc that hardly turns is so short that rounding would decide its curvature. On a wider circle it is longer. */
function lengthenTinyArcs(window: Window): void {
  const { circle, arriving, leaving } = window;
  const { anchor, radiusIn, radiusOut } = circle;
  const before = sweepIn(circle, arriving);
  const after = sweepOut(circle, leaving);
  if (isCornerArc(circle)) {
    const radius = widened(radiusIn, before + after, anchor.legIn);
    const middle = circle.heading + (Math.sign(radius) * (after - before)) / 2;
    if (radius !== radiusIn) window.tryCircle(cornerArc(anchor, radius, middle), -1e-3);
    return;
  }
  const wideIn = widened(radiusIn, before, anchor.legIn);
  const wideOut = widened(radiusOut, after, anchor.legOut);
  if (wideIn !== radiusIn || wideOut !== radiusOut) window.tryCircle(withRadii(circle, wideIn, wideOut), -1e-3);
}

function widened(radius: number, sweep: number, leg: Leg): number {
  const length = Math.min(0.02, leg.length / 100);
  if (sweep <= LEAST_TURN || sweep > 0.01 || Math.abs(radius) * sweep > length / 2) return radius;
  return Math.sign(radius) * Math.max(Math.abs(radius), Math.min(MOST_RADIUS, length / sweep));
}
