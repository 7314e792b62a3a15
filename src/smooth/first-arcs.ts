// A biarc's first arcs, in place of its turn on the spot.

import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { mapped } from "../geometry/mapped.ts";
import type { Point } from "../geometry/point.ts";
import type { MotionModel } from "../search/motion-model.ts";
import { DETOUR, type Driving } from "./cost.ts";
import { cutCorner } from "./cut-corner.ts";
import {
  biarc,
  type Chain,
  isCornerArc,
  isLooseEnd,
  type Leg,
  sweepIn,
  sweepOut,
  withRadii,
} from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** The shares of their wanted size at which the arcs are tried. */
const SIZES = [1, 0.6, ...Array.from({ length: 9 }, (_, i) => 3 ** -(i + 1))];

/** An arc is wider than full speed needs where that adds only this share to its leg: a slight turn is a gentle one. */
const FREE_DETOUR = 3e-3;

/** How far the sweep of an arc is taken to change when the corner arc next to it grows. */
const CORNER_SWAY = 0.13;
/** Keeps the radius of an arc that does not turn within what rounding can bear. */
const LEAST_SWAY = 5e-3;

/**
 * Gives arcs of no length to the biarcs that the path runs straight through. Without them, any change next to such a biarc
 * would make the robot turn on the spot there, and so be refused.
 */
export function withSpareArcs(chain: Chain, closed: boolean, { fullRadius, leastRadius }: MotionModel): Chain {
  const { circles, lines } = chain;
  const radiusOn = (leg: Leg) => Math.max(leastRadius, Math.min(fullRadius, leg.length / 2));
  const spared = mapped(circles, (circle, i) => {
    const arriving = lines[i];
    const leaving = lines[i + 1];
    if (isCornerArc(circle) || isLooseEnd(chain, i, closed)) return circle;
    if (sweepIn(circle, arriving) + sweepOut(circle, leaving) > LEAST_TURN / 2) return circle;
    return withRadii(
      circle,
      arriving ? radiusOn(circle.anchor.legIn) : 0,
      leaving ? radiusOn(circle.anchor.legOut) : 0,
    );
  });
  return { circles: spared, lines };
}

/** Tries arcs as wide as the legs allow, and then narrower ones. */
export function openUp(window: Window, { model, entrySpeed }: Driving): boolean {
  const { circle, arriving, leaving } = window;
  const { anchor } = circle;
  const at: Point = [circle.x, circle.y];
  const given = anchor.waypoint?.heading;
  const into = arriving?.heading ?? circle.heading;
  const onward = leaving?.heading ?? circle.heading;
  const share = given === undefined ? DETOUR.waypoint : DETOUR.heading;
  const before = window.neighbour(-1);
  const after = window.neighbour(1);
  const turnBefore = before && !isCornerArc(before) ? turnBetween(before.heading, into) : undefined;
  const turnAfter = after && !isCornerArc(after) ? turnBetween(onward, after.heading) : undefined;
  const wantedIn = (heading: number) =>
    wantedRadius(turnBetween(into, heading), turnBefore, anchor.legIn, share, model);
  const wantedOut = (heading: number) =>
    wantedRadius(turnBetween(heading, onward), turnAfter, anchor.legOut, share, model);
  const attempt = (heading: number, sizeIn: number, sizeOut: number) => {
    const radiusIn = arriving ? sizeIn * wantedIn(heading) : 0;
    const radiusOut = leaving ? sizeOut * wantedOut(heading) : 0;
    return (radiusIn !== 0 || radiusOut !== 0) && window.tryCircle(biarc(anchor, at, heading, radiusIn, radiusOut));
  };

  if (given !== undefined) {
    const entryRadius = model.radiusFor(entrySpeed);
    if (!arriving && entryRadius > 0) {
      const wanted = Math.abs(wantedOut(given));
      if (entryRadius > wanted && attempt(given, 0, entryRadius / wanted)) return true;
    }
    // The room for the turn may be on its other side.
    const flipped = (size: number) =>
      size > 0.03 && ((arriving && attempt(given, -size, size)) || (leaving && attempt(given, size, -size)));
    return SIZES.some((size) => attempt(given, size, size) || flipped(size));
  }

  // As on the circle through three waypoints, the longer leg takes more of the turn.
  const heading =
    into + turnBetween(into, onward) * (anchor.legIn.length / (anchor.legIn.length + anchor.legOut.length) || 0);
  if (attempt(heading, 1, 1)) return true;
  const alongWall = anchor.legIn.corridor.headingAlongWall(at, heading);
  return SIZES.some(
    (size) =>
      cutCorner(window, size * model.fullRadius) ||
      (size < 1 && attempt(heading, size, size)) ||
      (alongWall !== undefined && attempt(alongWall, size, size)),
  );
}

/** `otherTurn` is the turn at the far end of the same line, if a biarc makes it. */
function wantedRadius(
  turn: number,
  otherTurn: number | undefined,
  leg: Leg,
  share: number,
  { fullRadius, leastRadius }: MotionModel,
): number {
  const sweep = Math.abs(turn);
  const fitting = (angle: number) => (0.47 * leg.length) / Math.sin(Math.min(angle + 1e-12, QUARTER_TURN));
  // The line swings when the turning circle at its far end grows, and a very wide arc would then take up all of it.
  const swung = otherTurn === undefined ? CORNER_SWAY : 1.5 * (sweep + Math.abs(turn - otherTurn));
  const fits = Math.min(fitting(sweep), Math.max(fitting(Math.max(swung, LEAST_SWAY)), fullRadius));
  const adding = (detour: number) => (detour * leg.length) / Math.max(1e-18, sweep - Math.sin(sweep));
  const wanted = Math.max(fullRadius, adding(FREE_DETOUR));
  return (turn < 0 ? -1 : 1) * Math.max(leastRadius, Math.min(wanted, fits, adding(0.6 * share)));
}
