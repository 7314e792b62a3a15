// A gate's first arcs, in place of its turn on the spot.
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import type { Point } from "../geometry/point.ts";
import { DETOUR, type Pricer } from "./price.ts";
import { gate, type Leg } from "./wheel.ts";
import type { Window } from "./window.ts";

/** The shares of their wanted size at which the arcs are tried. */
const SIZES = [1, 0.6, ...Array.from({ length: 9 }, (_, i) => 3 ** -(i + 1))];

/** An arc is wider than full speed needs where that adds only this share to its leg: a slight turn is a gentle one. */
const FREE_DETOUR = 3e-3;

/** Tries arcs as wide as the legs allow, and then narrower ones. */
export function openUp(window: Window, pricer: Pricer): boolean {
  const { wheel, arriving, leaving } = window;
  const { post } = wheel;
  const at: Point = [wheel.x, wheel.y];
  const given = post.station?.heading;
  const into = arriving?.heading ?? wheel.heading;
  const onward = leaving?.heading ?? wheel.heading;
  const share = given === undefined ? DETOUR.waypoint : DETOUR.heading;
  const attempt = (heading: number, sizeIn: number, sizeOut: number) => {
    const radiusIn = arriving ? sizeIn * wantedRadius(turnBetween(into, heading), post.legIn, share, pricer) : 0;
    const radiusOut = leaving ? sizeOut * wantedRadius(turnBetween(heading, onward), post.legOut, share, pricer) : 0;
    return (radiusIn !== 0 || radiusOut !== 0) && window.tryWheel(gate(post, at, heading, radiusIn, radiusOut));
  };

  if (given !== undefined) {
    if (!arriving && pricer.entryRadius > 0) {
      const wanted = Math.abs(wantedRadius(turnBetween(given, onward), post.legOut, share, pricer));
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
    (size) => (size < 1 && attempt(heading, size, size)) || (alongWall !== undefined && attempt(alongWall, size, size)),
  );
}

function wantedRadius(turn: number, leg: Leg, share: number, { fullRadius, leastRadius }: Pricer): number {
  const sweep = Math.abs(turn);
  const fitting = (angle: number) => (0.47 * leg.length) / Math.sin(Math.min(angle + 1e-12, QUARTER_TURN));
  // The sweep changes when the next gate opens, and a very wide arc would leave it no line.
  const fits = Math.min(fitting(sweep), Math.max(fitting(0.13), fullRadius));
  const adding = (detour: number) => (detour * leg.length) / Math.max(1e-18, sweep - Math.sin(sweep));
  const wanted = Math.max(fullRadius, adding(FREE_DETOUR));
  return (turn < 0 ? -1 : 1) * Math.max(leastRadius, Math.min(wanted, fits, adding(0.6 * share)));
}
