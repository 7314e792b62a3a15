// A gate's first arcs, in place of its turn on the spot.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import type { Point } from "../geometry/point.ts";
import { cutCorner } from "./cut-corner.ts";
import { DETOUR, type Pricer } from "./price.ts";
import { gate, isLooseEnd, isPulley, type Leg, type Stretch, sweepIn, sweepOut, withRadii } from "./wheel.ts";
import type { Window } from "./window.ts";

/** The shares of their wanted size at which the arcs are tried. */
const SIZES = [1, 0.6, ...Array.from({ length: 9 }, (_, i) => 3 ** -(i + 1))];

/** An arc is wider than full speed needs where that adds only this share to its leg: a slight turn is a gentle one. */
const FREE_DETOUR = 3e-3;

/** How far the sweep of an arc is taken to change when the pulley next to it grows. */
const PULLEY_SWAY = 0.13;
/** Keeps the radius of an arc that does not turn within what rounding can bear. */
const LEAST_SWAY = 5e-3;

/**
 * Gives arcs of no length to the gates that the belt runs straight through. Without them, any change next to such a gate
 * would make the robot turn on the spot there, and so be refused.
 */
export function withSpareArcs(belt: Stretch, closed: boolean, { fullRadius, leastRadius }: Pricer): Stretch {
  const { wheels, lines } = belt;
  const radiusOn = (leg: Leg) => Math.max(leastRadius, Math.min(fullRadius, leg.length / 2));
  const spared = wheels.map((wheel, i) => {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    if (isPulley(wheel) || isLooseEnd(belt, i, closed)) return wheel;
    if (sweepIn(wheel, arriving) + sweepOut(wheel, leaving) > LEAST_TURN / 2) return wheel;
    return withRadii(wheel, arriving ? radiusOn(wheel.post.legIn) : 0, leaving ? radiusOn(wheel.post.legOut) : 0);
  });
  return { wheels: spared, lines };
}

/** Tries arcs as wide as the legs allow, and then narrower ones. */
export function openUp(window: Window, pricer: Pricer): boolean {
  const { wheel, arriving, leaving } = window;
  const { post } = wheel;
  const at: Point = [wheel.x, wheel.y];
  const given = post.station?.heading;
  const into = arriving?.heading ?? wheel.heading;
  const onward = leaving?.heading ?? wheel.heading;
  const share = given === undefined ? DETOUR.waypoint : DETOUR.heading;
  const [before, after] = [window.neighbour(-1), window.neighbour(1)];
  const turnBefore = before && !isPulley(before) ? turnBetween(before.heading, into) : undefined;
  const turnAfter = after && !isPulley(after) ? turnBetween(onward, after.heading) : undefined;
  const wantedIn = (heading: number) => wantedRadius(turnBetween(into, heading), turnBefore, post.legIn, share, pricer);
  const wantedOut = (heading: number) =>
    wantedRadius(turnBetween(heading, onward), turnAfter, post.legOut, share, pricer);
  const attempt = (heading: number, sizeIn: number, sizeOut: number) => {
    const radiusIn = arriving ? sizeIn * wantedIn(heading) : 0;
    const radiusOut = leaving ? sizeOut * wantedOut(heading) : 0;
    return (radiusIn !== 0 || radiusOut !== 0) && window.tryWheel(gate(post, at, heading, radiusIn, radiusOut));
  };

  if (given !== undefined) {
    if (!arriving && pricer.entryRadius > 0) {
      const wanted = Math.abs(wantedOut(given));
      if (pricer.entryRadius > wanted && attempt(given, 0, pricer.entryRadius / wanted)) return true;
    }
    // The room for the turn may be on its other side.
    const flipped = (size: number) =>
      size > 0.03 && ((arriving && attempt(given, -size, size)) || (leaving && attempt(given, size, -size)));
    return SIZES.some((size) => attempt(given, size, size) || flipped(size));
  }

  // As on the circle through three waypoints, the longer leg takes more of the turn.
  const heading =
    into + turnBetween(into, onward) * (post.legIn.length / (post.legIn.length + post.legOut.length) || 0);
  if (attempt(heading, 1, 1)) return true;
  const alongWall = post.legIn.room.headingAlongWall(at, heading);
  return SIZES.some(
    (size) =>
      cutCorner(window, size * pricer.fullRadius) ||
      (size < 1 && attempt(heading, size, size)) ||
      (alongWall !== undefined && attempt(alongWall, size, size)),
  );
}

/** `otherTurn` is the turn at the far end of the same line, if a gate makes it. */
function wantedRadius(
  turn: number,
  otherTurn: number | undefined,
  leg: Leg,
  share: number,
  { fullRadius, leastRadius }: Pricer,
): number {
  const sweep = Math.abs(turn);
  const fitting = (angle: number) => (0.47 * leg.length) / Math.sin(Math.min(angle + 1e-12, QUARTER_TURN));
  // The line swings when the wheel at its far end grows, and a very wide arc would then take up all of it.
  const swung = otherTurn === undefined ? PULLEY_SWAY : 1.5 * (sweep + Math.abs(turn - otherTurn));
  const fits = Math.min(fitting(sweep), Math.max(fitting(Math.max(swung, LEAST_SWAY)), fullRadius));
  const adding = (detour: number) => (detour * leg.length) / Math.max(1e-18, sweep - Math.sin(sweep));
  const wanted = Math.max(fullRadius, adding(FREE_DETOUR));
  return (turn < 0 ? -1 : 1) * Math.max(leastRadius, Math.min(wanted, fits, adding(0.6 * share)));
}
