// Two last changes that the price does not see.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { bodyWidth, type Robot } from "../model/robot.ts";
import type { Driving } from "./price.ts";
import type { Visitor } from "./sweep.ts";
import { isPulley, type Leg, pulley, sweepIn, sweepOut, withRadii } from "./wheel.ts";
import type { Window } from "./window.ts";

/** A needle that turns less than this is a kink that the robot rolls over, and no reason to stop. */
export const LEAST_PIVOT = 0.3;

const MOST_RADIUS = 1e4;

/** Rather than take an arc under this radius, the robot turns on the spot. */
export const needleRadius = (robot: Robot): number => (robot.minTurnRadius > 0 ? 0 : bodyWidth(robot) / 10);

export function touchUp({ robot, entrySpeed }: Driving): Visitor {
  const needle = needleRadius(robot);
  return {
    wants: () => true,
    visit(window) {
      const atRest = window.arriving !== undefined || entrySpeed === 0;
      if (!(atRest && turnOnTheSpot(window, needle))) stretchCrumbs(window);
    },
  };
}

/** Where only a needle fits through a waypoint, the robot had better stop and turn. */
function turnOnTheSpot(window: Window, needle: number): boolean {
  const { wheel, arriving, leaving } = window;
  if (isPulley(wheel)) return false;
  const sharp = (radius: number, sweep: number) => (radius !== 0 && Math.abs(radius) < needle ? sweep : 0);
  const before = sharp(wheel.radiusIn, sweepIn(wheel, arriving));
  const after = sharp(wheel.radiusOut, sweepOut(wheel, leaving));
  // Between waypoints that are themselves only a needle apart, stopping at each would be worse. A heading must be met.
  const headed = wheel.post.station?.heading !== undefined;
  const crowded = !headed && Math.min(wheel.post.legIn.length, wheel.post.legOut.length) < 4 * needle;
  if (before + after < (crowded ? Math.PI / 2 + LEAST_PIVOT : LEAST_PIVOT)) return false;
  if (!headed) return window.tryWheel(withRadii(wheel, 0, 0), -Infinity);
  const pivot = withRadii(wheel, before ? 0 : wheel.radiusIn, after ? 0 : wheel.radiusOut);
  if (window.tryWheel(pivot, -Infinity)) return true;
  // The next gate's arc may have fitted only behind the needle.
  const next = window.neighbour(1);
  return !!next && !isPulley(next) && window.tryWheel(pivot, -Infinity, withRadii(next, 0, next.radiusOut));
}

/** An arc that hardly turns is so short that rounding would decide its curvature. On a wider circle it is longer. */
function stretchCrumbs(window: Window): void {
  const { wheel, arriving, leaving } = window;
  const { post, radiusIn, radiusOut } = wheel;
  const [before, after] = [sweepIn(wheel, arriving), sweepOut(wheel, leaving)];
  if (isPulley(wheel)) {
    const radius = widened(radiusIn, before + after, post.legIn);
    const middle = wheel.heading + (Math.sign(radius) * (after - before)) / 2;
    if (radius !== radiusIn) window.tryWheel(pulley(post, radius, middle), -1e-3);
    return;
  }
  const [wideIn, wideOut] = [widened(radiusIn, before, post.legIn), widened(radiusOut, after, post.legOut)];
  if (wideIn !== radiusIn || wideOut !== radiusOut) window.tryWheel(withRadii(wheel, wideIn, wideOut), -1e-3);
}

function widened(radius: number, sweep: number, leg: Leg): number {
  const length = Math.min(0.02, leg.length / 100);
  if (sweep <= LEAST_TURN || sweep > 0.01 || Math.abs(radius) * sweep > length / 2) return radius;
  return Math.sign(radius) * Math.max(Math.abs(radius), Math.min(MOST_RADIUS, length / sweep));
}
