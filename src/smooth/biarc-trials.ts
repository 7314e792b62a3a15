// Reshaping the two arcs that carry the path through a waypoint.

import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, lerp, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { MotionModel } from "../search/motion-model.ts";
import type { Driving } from "./cost.ts";
import { cutCorner } from "./cut-corner.ts";
import { openUp } from "./first-arcs.ts";
import { biarc, FIRST_STEP, isCornerArc, sweepIn, sweepOut, withRadii } from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** Tries other biarcs on the window's waypoint, likeliest first, until one wins. `loose`: an end with no heading. */
export function improveBiarc(window: Window, driving: Driving, loose: boolean): boolean {
  const { model } = driving;
  if (loose) return move(window, model, true);
  if (window.circle.anchor.isOptional && window.tryWithout()) return true;
  if (turnsOnTheSpot(window)) return openUp(window, driving) || move(window, model, false);
  if (meetTurningLimit(window, model) || move(window, model, false) || cutWider(window, model)) return true;
  return !window.hasLittleAtStake(model) && reshape(window, model);
}

function cutWider(window: Window, { fullRadius }: MotionModel): boolean {
  const { radiusIn, radiusOut, anchor } = window.circle;
  const radius = Math.min(Math.abs(radiusIn), Math.abs(radiusOut));
  return radius > 0 && radius < fullRadius && cutCorner(window, Math.min(fullRadius, radius * Math.exp(anchor.step)));
}

const turnsOnTheSpot = ({ circle, arriving, leaving }: Window): boolean =>
  (circle.radiusIn === 0 && sweepIn(circle, arriving) > LEAST_TURN) ||
  (circle.radiusOut === 0 && sweepOut(circle, leaving) > LEAST_TURN);

/** An arc under the turning limit goes straight to it, on either side, and with the next biarc's too. */
function meetTurningLimit(window: Window, { leastRadius: least }: MotionModel): boolean {
  const { circle, arriving, leaving } = window;
  const sides = (radius: number) => (radius !== 0 && Math.abs(radius) < least ? [least, -least] : [radius]);
  const [ins, outs] = [sides(arriving ? circle.radiusIn : 0), sides(leaving ? circle.radiusOut : 0)];
  if (ins.length + outs.length === 2) return false;
  const next = window.neighbour(1);
  for (const radiusIn of ins) {
    for (const radiusOut of outs) {
      const trial = withRadii(circle, radiusIn, radiusOut);
      if (window.tryCircle(trial)) return true;
      if (!next || isCornerArc(next) || next.radiusIn === 0) continue;
      for (const side of [least, -least]) {
        if (window.tryCircle(trial, undefined, withRadii(next, side, next.radiusOut))) return true;
      }
    }
  }
  return false;
}

/** Moves the biarc within its waypoint's tolerance: toward the straight way between its neighbours, or else all round. */
function move(window: Window, model: MotionModel, loose: boolean): boolean {
  const { circle } = window;
  const { anchor, heading } = circle;
  const tolerance = (anchor.waypoint?.tolerance ?? 0) * (1 - 1e-6);
  const [before, after] = [window.neighbour(-1), window.neighbour(1)];
  if (tolerance === 0 || !before) return false;
  const at: Point = [circle.x, circle.y];
  const allowed = (p: Point) => lerp(anchor.at, p, Math.min(1, tolerance / distance(anchor.at, p)));
  const attempt = (p: Point, along = heading, growth = 1) => {
    const grown = (radius: number) => scaled(radius, growth, model);
    return window.tryCircle(biarc(anchor, p, along, grown(circle.radiusIn), grown(circle.radiusOut)));
  };

  const from: Point = [before.x, before.y];
  const to: Point = after ? [after.x, after.y] : at;
  // A biarc that ran into its neighbour would leave no leg to turn in.
  const target = allowed(nearestOnSegment(anchor.at, lerp(from, to, 0.1), lerp(from, to, after ? 0.9 : 0.1)));
  if (anchor.step === FIRST_STEP && distance(at, target) > tolerance / 50) {
    const [into, onward] = [bearing(from, target), bearing(target, to)];
    const along = loose ? heading : (anchor.waypoint?.heading ?? into + turnBetween(into, onward) / 2);
    if (attempt(target, along, 2) || attempt(target, along) || attempt(lerp(at, target, 0.5))) return true;
    // The way there may be too short for the arcs as they are.
    if (attempt(target, along, 0.4)) return true;
  }
  const stride = anchor.step * Math.min(1.5 * tolerance, anchor.legIn.length / 2);
  for (const quarter of [1, -1, 0, 2]) {
    const p = allowed(advance(at, heading + quarter * QUARTER_TURN, stride));
    if (distance(at, p) > stride / 10 && attempt(p)) return true;
  }
  return false;
}

/** A radius grown no further than full speed needs, or shrunk no further than the turning limit. */
function scaled(radius: number, factor: number, { fullRadius, leastRadius }: MotionModel): number {
  const size = Math.abs(radius);
  if (size > fullRadius) return radius;
  return Math.sign(radius) * Math.max(Math.min(size, leastRadius), Math.min(fullRadius, size * factor));
}

function reshape(window: Window, model: MotionModel): boolean {
  const { circle } = window;
  const { anchor, heading, radiusIn, radiusOut } = circle;
  const at: Point = [circle.x, circle.y];
  const attempt = (along: number, before: number, after: number) =>
    (along !== heading || before !== radiusIn || after !== radiusOut) &&
    window.tryCircle(biarc(anchor, at, along, before, after));
  const resize = (factor: number) => {
    const [before, after] = [scaled(radiusIn, factor, model), scaled(radiusOut, factor, model)];
    if (attempt(heading, before, after)) return true;
    const both = before !== radiusIn && after !== radiusOut;
    // One arc alone gains next to nothing by shrinking, unless a turning limit ties it to others.
    if (!both || (factor < 1 && model.pivots)) return false;
    const together = window.saving;
    if (attempt(heading, before, radiusOut)) return true;
    // The two arcs' savings nearly add up, so the second's alone is known by now.
    const isHopeless = Number.isFinite(together + window.saving) && together <= window.saving;
    return !isHopeless && attempt(heading, radiusIn, after);
  };

  const growth = Math.exp(anchor.step);
  if (resize(growth)) return true;
  if (anchor.waypoint?.heading === undefined) {
    const [wideIn, wideOut] = [scaled(radiusIn, growth, model), scaled(radiusOut, growth, model)];
    for (const along of [heading + anchor.step / 2, heading - anchor.step / 2]) {
      if (attempt(along, radiusIn, radiusOut)) return true;
      // A turning limit may leave no way to a better biarc by one change at a time.
      const widens = !model.pivots && (wideIn !== radiusIn || wideOut !== radiusOut);
      if (widens && attempt(along, wideIn, wideOut)) return true;
    }
  }
  if (resize(1 / growth)) return true;
  return anchor.step >= FIRST_STEP && turnOtherWay(window);
}

/** A turn of more than a quarter may be better made the other way round. */
function turnOtherWay(window: Window): boolean {
  const { circle, arriving, leaving } = window;
  const { anchor, heading, radiusIn, radiusOut } = circle;
  const [before, after] = [sweepIn(circle, arriving), sweepOut(circle, leaving)];
  const attempt = (sizeIn: number, sizeOut: number, along = heading) =>
    window.tryCircle(biarc(anchor, [circle.x, circle.y], along, sizeIn * radiusIn, sizeOut * radiusOut));
  if ((before > QUARTER_TURN && attempt(-1, 1)) || (after > QUARTER_TURN && attempt(1, -1))) return true;
  // A loop is worth undoing even where the other side has less room.
  if ((before > Math.PI && attempt(-1 / 3, 1)) || (after > Math.PI && attempt(1, -1 / 3))) return true;
  const free = anchor.waypoint?.heading === undefined;
  return free && Math.max(before, after) > QUARTER_TURN && attempt(-1, -1, heading + Math.PI);
}
