// What a chain costs, in seconds: the time to drive it, and penalties for what a careful driver would not do.

import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import { DriveTime } from "../search/drive-time.ts";
import type { MotionModel } from "../search/motion-model.ts";
import type { CostMap } from "../search/zones/cost-map.ts";
import { pivotTime, steeringRadius } from "../timing/constraints.ts";
import { surchargeOf } from "./surcharge.ts";
import {
  type Chain,
  isCornerArc,
  isLooseEnd,
  type Leg,
  sweepIn,
  sweepOut,
  type TurningCircle,
} from "./turning-circles.ts";

/** How a path will be driven. */
export interface Driving {
  readonly model: MotionModel;
  readonly entrySpeed: number;
  readonly closed: boolean;
  readonly costs?: CostMap;
}

/** The share of a leg's length that one arc may add to it. Beyond that it is a wide swing, or a loop. */
export const DETOUR = { waypoint: 0.06, heading: 0.25, corner: 0.1 };

/** A robot that steers slowly may swing wide, so as not to go slower than this share of its top speed. */
const CRAWL = 1 / 3;

/** Times the seconds that a swing adds beyond that share. */
const DETOUR_PENALTY = 20;
/** In seconds: a turn on the spot is the last resort. */
const PIVOT_PENALTY = 1e7;

/** In seconds. More than `ever` runs against a one-way zone. */
const MOST_SURCHARGE = { byChoice: 0.2, ever: 1e6 };

/** How much longer an arc of radius 1 is than the way that it makes along its first heading. */
export const excess = (sweep: number): number =>
  Math.abs(sweep) < 0.5 ? (sweep * sweep * sweep) / 6 : sweep - Math.sin(sweep);

export class CostFunction {
  readonly #model: MotionModel;
  readonly #driving: Driving;
  /** The radius that the turning limits call for. Only what an arc has beyond it counts as a swing. */
  readonly #calledFor: number;
  readonly #time: DriveTime;
  /** 0 unless the chain begins where the path does. */
  #entrySpeed = 0;

  constructor(driving: Driving) {
    this.#model = driving.model;
    this.#driving = driving;
    const { robot, leastRadius } = driving.model;
    this.#calledFor = Math.max(leastRadius, steeringRadius(robot, CRAWL * robot.maxSpeed));
    this.#time = new DriveTime(robot, robot.maxSpeed);
  }

  cost(chain: Chain): number {
    const { circles, lines } = chain;
    const { closed, entrySpeed } = this.#driving;
    const starts = !closed && !lines[0];
    const ends = !closed && !lines[circles.length];
    let penalties = 0;
    this.#entrySpeed = starts ? entrySpeed : 0;
    for (let i = 0; i <= circles.length; i++) {
      const line = lines[i];
      this.#time.add(line?.length ?? 0, this.#model.robot.maxSpeed);
      if (i === circles.length || isLooseEnd(chain, i, closed)) continue;
      const circle = circles[i];
      const before = sweepIn(circle, line);
      const after = sweepOut(circle, lines[i + 1]);
      if (isCornerArc(circle)) penalties += this.#corner(circle, before, after);
      else penalties += this.#biarc(circle, before, after, starts && i === 0 ? this.#model.radiusFor(entrySpeed) : 0);
    }
    return penalties + this.#time.take(starts ? entrySpeed : undefined, ends);
  }

  /** What the zones add. It is slow to work out, and so is asked only of a trial that is better without it. */
  surcharge(chain: Chain): number {
    const { costs, model } = this.#driving;
    return costs ? surchargeOf(chain, costs) / model.robot.maxSpeed : 0;
  }

  /** What one trial may add to it. A bend saves so much by its first arcs that it would leap deep into a zone for them. */
  mostSurcharge({ anchor, radiusIn, radiusOut }: TurningCircle): number {
    const isWide = Math.max(Math.abs(radiusIn), Math.abs(radiusOut)) > this.#model.usual;
    const isOwnBend = !anchor.waypoint || (anchor.waypoint.waypoints.length === 0 && anchor.legIn !== anchor.legOut);
    return isWide && isOwnBend ? MOST_SURCHARGE.byChoice : MOST_SURCHARGE.ever;
  }

  #corner({ radiusIn, anchor }: TurningCircle, before: number, after: number): number {
    const sweep = before + after;
    if (sweep <= LEAST_TURN) return 0;
    const radius = Math.abs(radiusIn);
    // An arc that lies all to one side of its corner swings four times as wide as an even one.
    const swing = (radius - Math.max(anchor.inflation, this.#calledFor)) * (excess(before) + excess(after));
    return this.#arc(radius, sweep, anchor.legIn, swing - DETOUR.corner * anchor.legIn.length);
  }

  #biarc({ radiusIn, radiusOut, anchor }: TurningCircle, before: number, after: number, needed: number): number {
    const { robot } = this.#model;
    const headed = anchor.waypoint?.heading !== undefined;
    const share = headed ? DETOUR.heading : DETOUR.waypoint;
    let penalties = this.#halfBiarc(Math.abs(radiusIn), before, anchor.legIn, share, 0);
    if (anchor.waypoint?.stop) this.#time.add(0, 0);
    penalties += this.#halfBiarc(Math.abs(radiusOut), after, anchor.legOut, share, needed);
    const spin =
      (radiusIn === 0 && before > LEAST_TURN ? before : 0) + (radiusOut === 0 && after > LEAST_TURN ? after : 0);
    if (spin === 0) return penalties;
    const standsAnyway = anchor.waypoint?.stop && !headed && robot.minTurnRadius === 0;
    return penalties + pivotTime(robot, spin) + (standsAnyway ? 0 : PIVOT_PENALTY);
  }

  #halfBiarc(radius: number, sweep: number, leg: Leg, share: number, needed: number): number {
    if (sweep <= LEAST_TURN) return 0;
    if (radius === 0) {
      this.#time.add(0, 0);
      return 0;
    }
    const swing = (radius - Math.max(needed, this.#calledFor)) * excess(sweep);
    return this.#arc(radius, sweep, leg, swing - share * leg.length);
  }

  /** Adds an arc, and returns its penalties. `overswing` is the length that it adds beyond what its leg allows. */
  #arc(radius: number, sweep: number, leg: Leg, overswing: number): number {
    const model = this.#model;
    let limit = model.speedOn(radius);
    // Easing gives way to a robot that could not brake for it.
    if (limit < this.#entrySpeed) limit = Math.min(this.#entrySpeed, model.speedOn(radius, 1));
    this.#time.add(radius * sweep, limit);
    // Not even to be rid of a turn on the spot is a loop worth it.
    if (overswing > DETOUR.corner * leg.length) return Infinity;
    const detour = DETOUR_PENALTY * Math.max(0, overswing);
    const tooTight = Math.max(0, model.leastRadius - radius) * (20 + 50 * sweep);
    return (detour + tooTight) / limit + Math.max(1, sweep / QUARTER_TURN) * model.spikePenalty(radius, leg.length);
  }
}
