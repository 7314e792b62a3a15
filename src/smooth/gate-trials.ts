// Reshaping the two arcs that carry the belt through a waypoint.
import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, lerp, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import { cutCorner } from "./cut-corner.ts";
import { openUp } from "./open-up.ts";
import type { Pricer } from "./price.ts";
import { FIRST_STEP, gate, isPulley, sweepIn, sweepOut, withRadii } from "./wheel.ts";
import type { Window } from "./window.ts";

/** Tries other gates on the window's waypoint, likeliest first, until one wins. `loose`: an end with no heading. */
export function improveGate(window: Window, pricer: Pricer, loose: boolean): boolean {
  if (loose) return move(window, pricer, true);
  if (turnsOnTheSpot(window)) return openUp(window, pricer) || move(window, pricer, false);
  return (
    meetTurningLimit(window, pricer) ||
    move(window, pricer, false) ||
    cutWider(window, pricer) ||
    reshape(window, pricer)
  );
}

function cutWider(window: Window, { fullRadius }: Pricer): boolean {
  const { radiusIn, radiusOut, post } = window.wheel;
  const radius = Math.min(Math.abs(radiusIn), Math.abs(radiusOut));
  return radius > 0 && radius < fullRadius && cutCorner(window, Math.min(fullRadius, radius * Math.exp(post.step)));
}

const turnsOnTheSpot = ({ wheel, arriving, leaving }: Window): boolean =>
  (wheel.radiusIn === 0 && sweepIn(wheel, arriving) > LEAST_TURN) ||
  (wheel.radiusOut === 0 && sweepOut(wheel, leaving) > LEAST_TURN);

/** An arc under the turning limit goes straight to it, on either side, and with the next gate's too. */
function meetTurningLimit(window: Window, { leastRadius: least }: Pricer): boolean {
  const { wheel, arriving, leaving } = window;
  const sides = (radius: number) => (radius !== 0 && Math.abs(radius) < least ? [least, -least] : [radius]);
  const [ins, outs] = [sides(arriving ? wheel.radiusIn : 0), sides(leaving ? wheel.radiusOut : 0)];
  if (ins.length + outs.length === 2) return false;
  const next = window.neighbour(1);
  for (const radiusIn of ins) {
    for (const radiusOut of outs) {
      const trial = withRadii(wheel, radiusIn, radiusOut);
      if (window.tryWheel(trial)) return true;
      if (!next || isPulley(next) || next.radiusIn === 0) continue;
      for (const side of [least, -least]) {
        if (window.tryWheel(trial, undefined, withRadii(next, side, next.radiusOut))) return true;
      }
    }
  }
  return false;
}

/** Moves the gate within its waypoint's tolerance: toward the straight way between its neighbours, or else all round. */
function move(window: Window, pricer: Pricer, loose: boolean): boolean {
  const { wheel } = window;
  const { post, heading } = wheel;
  const tolerance = (post.station?.tolerance ?? 0) * (1 - 1e-6);
  const [before, after] = [window.neighbour(-1), window.neighbour(1)];
  if (tolerance === 0 || !before) return false;
  const at: Point = [wheel.x, wheel.y];
  const allowed = (p: Point) => lerp(post.at, p, Math.min(1, tolerance / distance(post.at, p)));
  const attempt = (p: Point, along = heading, growth = 1) => {
    const grown = (radius: number) => scaled(radius, growth, pricer);
    return window.tryWheel(gate(post, p, along, grown(wheel.radiusIn), grown(wheel.radiusOut)));
  };

  const from: Point = [before.x, before.y];
  const to: Point = after ? [after.x, after.y] : at;
  // A gate that ran into its neighbour would leave no leg to turn in.
  const target = allowed(nearestOnSegment(post.at, lerp(from, to, 0.1), lerp(from, to, after ? 0.9 : 0.1)));
  if (post.step === FIRST_STEP && distance(at, target) > tolerance / 50) {
    const [into, onward] = [bearing(from, target), bearing(target, to)];
    const along = loose ? heading : (post.station?.heading ?? into + turnBetween(into, onward) / 2);
    if (attempt(target, along, 2) || attempt(target, along) || attempt(lerp(at, target, 0.5))) return true;
    // The way there may be too short for the arcs as they are.
    if (attempt(target, along, 0.4)) return true;
  }
  const stride = post.step * Math.min(1.5 * tolerance, post.legIn.length / 2);
  for (const quarter of [1, -1, 0, 2]) {
    const p = allowed(advance(at, heading + quarter * QUARTER_TURN, stride));
    if (distance(at, p) > stride / 10 && attempt(p)) return true;
  }
  return false;
}

/** A radius grown no further than full speed needs, or shrunk no further than the turning limit. */
function scaled(radius: number, factor: number, { fullRadius, leastRadius }: Pricer): number {
  const size = Math.abs(radius);
  if (size > fullRadius) return radius;
  return Math.sign(radius) * Math.max(Math.min(size, leastRadius), Math.min(fullRadius, size * factor));
}

function reshape(window: Window, pricer: Pricer): boolean {
  const { wheel } = window;
  const { post, heading, radiusIn, radiusOut } = wheel;
  const at: Point = [wheel.x, wheel.y];
  const attempt = (along: number, before: number, after: number) =>
    (along !== heading || before !== radiusIn || after !== radiusOut) &&
    window.tryWheel(gate(post, at, along, before, after));
  const resize = (factor: number) => {
    const [before, after] = [scaled(radiusIn, factor, pricer), scaled(radiusOut, factor, pricer)];
    if (attempt(heading, before, after)) return true;
    const both = before !== radiusIn && after !== radiusOut;
    return both && (attempt(heading, before, radiusOut) || attempt(heading, radiusIn, after));
  };

  const growth = Math.exp(post.step);
  if (resize(growth)) return true;
  if (post.station?.heading === undefined) {
    const [wideIn, wideOut] = [scaled(radiusIn, growth, pricer), scaled(radiusOut, growth, pricer)];
    for (const along of [heading + post.step / 2, heading - post.step / 2]) {
      if (attempt(along, radiusIn, radiusOut)) return true;
      if ((wideIn !== radiusIn || wideOut !== radiusOut) && attempt(along, wideIn, wideOut)) return true;
    }
  }
  if (resize(1 / growth)) return true;
  return post.step >= FIRST_STEP && turnOtherWay(window);
}

/** A turn of more than a quarter may be better made the other way round. */
function turnOtherWay(window: Window): boolean {
  const { wheel, arriving, leaving } = window;
  const { post, heading, radiusIn, radiusOut } = wheel;
  const [before, after] = [sweepIn(wheel, arriving), sweepOut(wheel, leaving)];
  const attempt = (sizeIn: number, sizeOut: number, along = heading) =>
    window.tryWheel(gate(post, [wheel.x, wheel.y], along, sizeIn * radiusIn, sizeOut * radiusOut));
  if ((before > QUARTER_TURN && attempt(-1, 1)) || (after > QUARTER_TURN && attempt(1, -1))) return true;
  // A loop is worth undoing even where the other side has less room.
  if ((before > Math.PI && attempt(-1 / 3, 1)) || (after > Math.PI && attempt(1, -1 / 3))) return true;
  const free = post.station?.heading === undefined;
  return free && Math.max(before, after) > QUARTER_TURN && attempt(-1, -1, heading + Math.PI);
}
