// What a chain costs, in seconds: the time to drive it, and penalties for what a careful driver would not do.

import { LEAST_TURN } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import { bodyWidth } from "../model/robot.ts";
import type { MotionModel } from "../search/motion-model.ts";
import type { CostMap } from "../search/zones/cost-map.ts";
import { corneringSpeed, pivotTime, steeringRadius } from "../timing/constraints.ts";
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

/** Of two ways that are about as quick, the shorter is better: length counts for this share of its time. */
const LENGTH_PENALTY = 0.1;
/** Times the seconds that a swing adds beyond that share. */
const DETOUR_PENALTY = 20;
/** In seconds: a turn on the spot is the last resort. */
const PIVOT_PENALTY = 1e7;
/** Seconds for each m/s by which the robot is too fast to take the path. */
const ENTRY_PENALTY = 1e3;

/** In seconds. More than `ever` runs against a one-way zone. */
const MOST_SURCHARGE = { byChoice: 0.2, ever: 1e6 };

/** How much longer an arc of radius 1 is than the way that it makes along its first heading. */
export const excess = (sweep: number): number =>
  Math.abs(sweep) < 0.5 ? (sweep * sweep * sweep) / 6 : sweep - Math.sin(sweep);

export class CostFunction {
  readonly #model: MotionModel;
  readonly #driving: Driving;
  readonly #width: number;
  /** The radius that the turning limits call for. Only what an arc has beyond it counts as a swing. */
  readonly #calledFor: number;
  // The chain as pieces of one speed limit each, and the speeds between them.
  readonly #lengths: number[] = [];
  readonly #limits: number[] = [];
  readonly #speeds: number[] = [];
  #count = 0;
  /** 0 unless the chain begins where the path does. */
  #entrySpeed = 0;

  constructor(driving: Driving) {
    this.#model = driving.model;
    this.#driving = driving;
    const { robot, leastRadius } = driving.model;
    this.#calledFor = Math.max(leastRadius, steeringRadius(robot, CRAWL * robot.maxSpeed));
    this.#width = bodyWidth(driving.model.robot);
  }

  cost(chain: Chain): number {
    const { circles, lines } = chain;
    const { closed, entrySpeed } = this.#driving;
    const starts = !closed && !lines[0];
    const ends = !closed && !lines[circles.length];
    let penalties = 0;
    this.#count = 0;
    this.#entrySpeed = starts ? entrySpeed : 0;
    for (let i = 0; i <= circles.length; i++) {
      const line = lines[i];
      if (line) this.#piece(line.length, this.#model.robot.maxSpeed);
      if (i === circles.length || isLooseEnd(chain, i, closed)) continue;
      const circle = circles[i];
      const before = sweepIn(circle, line);
      const after = sweepOut(circle, lines[i + 1]);
      if (isCornerArc(circle)) penalties += this.#corner(circle, before, after);
      else penalties += this.#biarc(circle, before, after, starts && i === 0 ? this.#model.radiusFor(entrySpeed) : 0);
    }
    return penalties + this.#driveTime(starts ? entrySpeed : undefined, ends);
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
    if (anchor.waypoint?.stop) this.#piece(0, 0);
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
      this.#piece(0, 0);
      return 0;
    }
    const swing = (radius - Math.max(needed, this.#calledFor)) * excess(sweep);
    return this.#arc(radius, sweep, leg, swing - share * leg.length);
  }

  /** Adds an arc, and returns its penalties. `overswing` is the length that it adds beyond what its leg allows. */
  #arc(radius: number, sweep: number, leg: Leg, overswing: number): number {
    const { robot, sharpening, easing } = this.#model;
    let limit = corneringSpeed(robot, (easing * sharpening) / radius);
    // Easing gives way to a robot that could not brake for it.
    if (limit < this.#entrySpeed) limit = Math.min(this.#entrySpeed, corneringSpeed(robot, sharpening / radius));
    this.#piece(radius * sweep, limit);
    // Not even to be rid of a turn on the spot is a loop worth it.
    if (overswing > DETOUR.corner * leg.length) return Infinity;
    let penalties = overswing > 0 ? (DETOUR_PENALTY * overswing) / limit : 0;
    // The time that a turn takes goes to 0 with its radius, so time alone would make a curvature spike of every waypoint.
    const gentle = Math.min(this.#model.fullRadius / (3 * this.#model.easing), leg.length / 4);
    if (radius < gentle) {
      const seconds = Math.max(
        Math.sqrt(gentle / robot.maxLateralAcceleration),
        Math.min(this.#width, 6 * gentle) / robot.maxSpeed,
      );
      penalties += seconds * Math.max(1, sweep / QUARTER_TURN) * Math.log(gentle / radius);
    }
    if (radius < this.#model.leastRadius) penalties += ((this.#model.leastRadius - radius) * (20 + 50 * sweep)) / limit;
    return penalties;
  }

  #piece(length: number, limit: number): void {
    this.#lengths[this.#count] = length;
    this.#limits[this.#count++] = limit;
  }

  /** By one backward and one forward pass. An end that is not the path's pays the time to regain full speed. */
  #driveTime(entrySpeed: number | undefined, endsAtRest: boolean): number {
    const { maxSpeed, maxAcceleration: up, maxDeceleration: down } = this.#model.robot;
    const [lengths, limits, speeds, count] = [this.#lengths, this.#limits, this.#speeds, this.#count];
    while (speeds.length <= count) speeds.push(0);
    speeds[count] = endsAtRest ? 0 : maxSpeed;
    for (let i = count - 1; i >= 0; i--) {
      const exit = Math.min(speeds[i + 1], limits[i]);
      speeds[i + 1] = exit;
      speeds[i] = Math.min(limits[i], Math.sqrt(exit * exit + 2 * down * lengths[i]));
    }
    let speed = Math.min(speeds[0], entrySpeed ?? maxSpeed);
    let time =
      entrySpeed === undefined
        ? (maxSpeed - speed) ** 2 / (2 * down * maxSpeed)
        : ENTRY_PENALTY * (Math.min(entrySpeed, maxSpeed) - speed);
    for (let i = 0; i < count; i++) {
      const length = lengths[i];
      const exit = Math.min(speeds[i + 1], Math.sqrt(speed * speed + 2 * up * length));
      if (length > 0) {
        const unbounded = (2 * up * down * length + down * speed * speed + up * exit * exit) / (up + down);
        const peak = Math.min(limits[i], Math.sqrt(unbounded));
        const lost = (peak - speed) ** 2 / (2 * up) + (peak - exit) ** 2 / (2 * down);
        time += (length + lost) / peak + (LENGTH_PENALTY * length) / maxSpeed;
      }
      speed = exit;
    }
    return endsAtRest ? time : time + (maxSpeed - speed) ** 2 / (2 * up * maxSpeed);
  }
}
