// What really happened to a robot in a replay. It believes nothing that a plan says.
import { turnBetween } from "../geometry/angle.ts";
import { distance, lerp, norm, type Point } from "../geometry/point.ts";
import type { Forecast } from "../model/moving.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import { groundSpeed, type Pose, positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { gapDuring } from "../verify/moving-gap.ts";
import { gapAt, type Placement } from "../verify/pose.ts";
import type { World } from "../world/world.ts";
import { gapBetween, shapeOf } from "./body-gap.ts";

/** In metres. Between two samples of a motion, no part of a body moves further than this, unless the poses are far apart. */
const STRIDE = 0.01;
const MOST_SAMPLES = 100;

/** A disc that overlaps something by no more than this, in metres, has only grazed it, as a path without a margin may. */
const GRAZE = 1e-3;

/** Poses are kept for this many seconds, to be held against those of a robot that reports less often. */
const HISTORY = 10;

/** In metres. A robot that is moving nearer than this to something that moves has had a near miss. */
const NEAR_MISS = 0.2;

/** In radians between two poses. A footprint that turns by less only seems to, by noise. */
const LEAST_TURN = 0.02;

export interface Collision {
  readonly time: number;
  readonly at: Point;
  /** An obstacle's id, "boundary" or "map". */
  readonly obstacle?: string;
  /** The id of the robot that it touched, in place of an `obstacle`. */
  readonly robot?: string;
}

interface TimedPose extends Pose {
  readonly time: number;
}

export class CollisionMonitor {
  leastGap = Infinity;
  distance = 0;
  /** The first, if there was any. */
  collision?: Collision;
  nearMisses = 0;
  /** How often something that moves ran into it while it stood still, which is no collision of its making. */
  touchedAtRest = 0;
  /** For each moving obstacle that is still near: what has been counted of this meeting. */
  readonly #meetings = new Map<string, { missed?: boolean; touched?: boolean }>();
  readonly #robotId: string;
  #body: Body = { radius: 0 };
  #history: TimedPose[] = [];

  constructor(robotId: string) {
    this.#robotId = robotId;
  }

  get hasSeen(): boolean {
    return this.#history.length > 0;
  }

  /** The robot is taken off the floor, and does not drive to its next pose. */
  teleport(): void {
    this.#history = [];
  }

  /** Follows the body from its last pose to this one, past the world's solids. */
  watch(to: TimedPose, body: Body, world: World): void {
    const from = this.#history.at(-1) ?? to;
    this.#body = body;
    this.#history.push(to);
    while (this.#history[1]?.time < to.time - HISTORY) this.#history.shift();
    this.distance += distance(positionOf(from), positionOf(to));
    this.#checkWorld(from, to, world);
  }

  #checkWorld(from: Pose, to: TimedPose, world: World): void {
    const [body, at] = [this.#body, positionOf(to)];
    const gap = body.footprint
      ? leastAlong(travel(from, to, body), (share) => gapAt(world, body, between(from, to, share)))
      : discGap(from, to, body, world);
    this.leastGap = Math.min(this.leastGap, gap);
    if (this.collision || gap > (body.footprint ? 0 : -GRAZE)) return;
    const nearest = world.nearest(positionOf(from), at);
    this.collision = { time: to.time, at, obstacle: world.solidAt(at) ?? (nearest && world.ownerOf(nearest.id)) };
  }

  /** Holds its last motion against obstacles that move. Their ages are as of its end. */
  checkMoving(forecasts: readonly Forecast[]): void {
    const [to, from = to] = this.#history.slice(-2).reverse();
    const [body, at] = [this.#body, positionOf(to)];
    const turns = body.footprint !== undefined && Math.abs(turnBetween(from.heading, to.heading)) > LEAST_TURN;
    const moves = turns || Math.max(groundSpeed(from), groundSpeed(to)) >= REST_SPEED;
    const seconds = Math.min(to.time - from.time, HISTORY);
    for (const forecast of forecasts) {
      const { id, velocity, margin = 0 } = forecast.obstacle;
      const gap = leastAlong(travel(from, to, body) + norm(velocity) * seconds, (share) => {
        const { ring, radius } = shapeOf(body, between(from, to, share));
        const ago = (share - 1) * seconds;
        return gapDuring(ring, forecast, [ago, ago], Infinity) + margin - radius;
      });
      const touches = gap <= (body.footprint ? 0 : -GRAZE);
      if (moves) this.leastGap = Math.min(this.leastGap, gap);
      if (moves && touches) this.collision ??= { time: to.time, at, obstacle: id };
      const met = this.#meetings.get(id) ?? {};
      const [missed, touched] = [met.missed || (moves && gap < NEAR_MISS), met.touched || (!moves && touches)];
      this.nearMisses += Number(missed && !met.missed);
      this.touchedAtRest += Number(touched && !met.touched);
      if (gap < 2 * NEAR_MISS) this.#meetings.set(id, { missed, touched });
      else this.#meetings.delete(id);
    }
  }

  /** Holds its last motion against another robot, at the same instants. Those still to be reported are checked then. */
  checkAgainst(other: CollisionMonitor): void {
    if (other === this || !other.hasSeen) return;
    const [to, from = to] = this.#history.slice(-2).reverse();
    const there = other.#poseAt(to.time);
    const moved = travel(from, to, this.#body) + travel(other.#poseAt(from.time), there, other.#body);
    const apart = distance(positionOf(to), positionOf(there)) - outerRadius(this.#body) - outerRadius(other.#body);
    if (apart - moved > Math.max(0, this.leastGap, other.leastGap)) return;
    const gap = leastAlong(moved, (share) => {
      const time = share === 1 ? to.time : from.time + share * (to.time - from.time);
      if (!other.#isKnownAt(time)) return Infinity;
      return gapBetween(this.#body, between(from, to, share), other.#body, other.#poseAt(time));
    });
    const touches = gap <= (this.#body.footprint && other.#body.footprint ? 0 : -GRAZE);
    for (const [own, met] of [
      [this, other],
      [other, this],
    ]) {
      own.leastGap = Math.min(own.leastGap, gap);
      if (touches) own.collision ??= { time: to.time, at: positionOf(own.#poseAt(to.time)), robot: met.#robotId };
    }
  }

  /** A robot that fell silent at rest is still there. */
  #isKnownAt(time: number): boolean {
    const [first, last] = [this.#history[0], this.#history[this.#history.length - 1]];
    return time >= first.time && (time <= last.time || groundSpeed(last) < REST_SPEED);
  }

  #poseAt(time: number): Placement {
    const index = this.#history.findLastIndex((pose) => pose.time <= time);
    const [before, after] = [this.#history[index], this.#history[index + 1]];
    return before && after
      ? between(before, after, (time - before.time) / (after.time - before.time))
      : (before ?? after);
  }
}

function discGap(from: Pose, to: Pose, body: Body, world: World): number {
  const swept = (world.nearest(positionOf(from), positionOf(to))?.distance ?? Infinity) - body.radius;
  return world.solidAt(positionOf(to)) === undefined ? swept : Math.min(swept, gapAt(world, body, to));
}

/** The least gap during a motion of this many metres, from the gap at each share of it. */
function leastAlong(moved: number, gapAtShare: (share: number) => number): number {
  let least = gapAtShare(1);
  const stride = least < Infinity ? Math.max(STRIDE, least / 10) : STRIDE;
  const samples = Math.min(MOST_SAMPLES, Math.ceil(moved / stride));
  for (let sample = 1; sample < samples; sample++) least = Math.min(least, gapAtShare(sample / samples));
  return least;
}

/** The furthest that any part of the body moves. */
const travel = (from: Placement, to: Placement, body: Body): number =>
  distance(positionOf(from), positionOf(to)) + Math.abs(turnBetween(from.heading, to.heading)) * outerRadius(body);

function between(from: Placement, to: Placement, share: number): Placement {
  const [x, y] = lerp(positionOf(from), positionOf(to), share);
  return { x, y, heading: from.heading + share * turnBetween(from.heading, to.heading) };
}
