// The proof that a robot is at rest before something that moves could touch it: passive motion safety (Bouraine,
// Fraichard and Salhi, 2012). It assumes no timing, only the bounds that the robot's limits put on one.
import { FULL_TURN } from "../geometry/angle.ts";
import { bulgeOf, splitSpan } from "../geometry/bezier.ts";
import { distance, lerp, norm } from "../geometry/point.ts";
import { endOf, type Span, startOf } from "../geometry/span.ts";
import { placed } from "../geometry/sweep.ts";
import type { Forecast } from "../model/moving.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { MeasuredPath, PlaceOnPath } from "../timing/progress.ts";
import { headingsOver } from "./approximation.ts";
import { gapDuring, type TimeInterval } from "./moving-gap.ts";

/** When a robot may be moving at each distance along its path, in seconds from now. Neither bound ever falls. */
export interface OccupancyTimes {
  earliest(along: number): number;
  latest(along: number): number;
}

/** The part of a path from a place up to a distance. A turn on the spot at that distance is left out. */
export interface PathPart {
  readonly path: MeasuredPath;
  readonly from: PlaceOnPath;
  readonly to: number;
}

/** What the last pose said: how far along the path, the size of the speed, and how many seconds ago. */
export interface ReportedMotion {
  readonly along: number;
  readonly speed: number;
  readonly age: number;
}

/** In seconds. A robot must send a pose at least this often, since it is the reply that stops it. */
const LONGEST_POSE_PERIOD = 0.25;

/** A forecast is widened by this share of the way that the obstacle has gone since it was seen, up to so many metres. */
const WIDENING = { share: 0.05, most: 0.3 };

/** In metres. A piece this small that is not proven clear is where the contact is. */
const RESOLUTION = 0.01;
const MOST_DEPTH = 40;

/** In metres. Outlines that cross have a gap of 0, so even a robot with no margin needs more. */
const LEAST_GAP = 1e-6;

export const wideningOf = ({ obstacle, age }: Forecast, time: number): number =>
  Math.min(WIDENING.most, WIDENING.share * norm(obstacle.velocity) * (age + time));

/**
 * The longest that a robot can still move once each reply cuts its release to its stopping distance. The slowest
 * keeps that distance, v·latency + v²/2a, equal to what is left, and so takes (latency/v + 1/a) dv to lose dv.
 * A limit j on jerk adds at most v·a/2j to the distance, which counts as more latency, and the time to ramp out of
 * full acceleration and lose what that gained.
 */
export function timeToRest(robot: Robot, speed: number): number {
  if (speed < REST_SPEED) return 0;
  const { latency, maxAcceleration: up, maxDeceleration: down, maxJerk = Infinity } = robot;
  const ramp = up / maxJerk + up ** 2 / (2 * maxJerk * down);
  return ramp + speed / down + (latency + down / (2 * maxJerk)) * Math.log(speed / REST_SPEED);
}

/** From the quickest turn on the spot, which is at most a whole one, and so brakes over half of that. */
function timeToStopTurning({ maxAngularSpeed = Infinity, maxAngularAcceleration: rate }: Robot): number {
  return rate === undefined ? 0 : Math.min(maxAngularSpeed / rate, Math.sqrt(FULL_TURN / rate));
}

/** For how many seconds a release must be safe: until the reply to the next pose has brought the robot to rest. */
export function horizonOf(robot: Robot, { speed, age }: Omit<ReportedMotion, "along">): number {
  const unheard = LONGEST_POSE_PERIOD + robot.latency;
  const fastest = Math.min(robot.maxSpeed, speed + robot.maxAcceleration * (age + unheard));
  return unheard + Math.max(timeToRest(robot, Math.max(speed, fastest)), timeToStopTurning(robot));
}

/**
 * Between full acceleration and full braking, up to the horizon. It begins at the pose and not now, since a sender
 * whose clock is ahead makes what is still to come look past.
 */
export function occupancyOf(robot: Robot, { along, speed, age }: ReportedMotion, horizon: number): OccupancyTimes {
  const { maxAcceleration: up, maxDeceleration: down } = robot;
  const top = Math.max(speed, robot.maxSpeed);
  const runUp = (top ** 2 - speed ** 2) / (2 * up);
  return {
    earliest(to) {
      const length = Math.max(0, to - along);
      const gathering = (Math.sqrt(speed ** 2 + 2 * up * Math.min(length, runUp)) - speed) / up;
      return age === Infinity ? 0 : gathering + Math.max(0, length - runUp) / top - age;
    },
    latest(to) {
      const squared = speed ** 2 - 2 * down * Math.max(0, to - along);
      return squared > 0 ? Math.min(horizon, Math.max(0, (speed - Math.sqrt(squared)) / down - age)) : horizon;
    },
  };
}

/**
 * A distance up to which the moving body is proven to keep `gap(time)` from the obstacle, whenever it may be there. It
 * is Infinity if that holds on the whole stretch. `gap` must not fall with time.
 */
export function clearUpTo(
  { path, from, to }: PathPart,
  robot: Robot,
  forecast: Forecast,
  occupancy: OccupancyTimes,
  gap: (time: number) => number,
): number {
  const descend = (piece: Span, start: PlaceOnPath, end: PlaceOnPath, depth: number): number => {
    const during: TimeInterval = [
      Math.max(-forecast.age, occupancy.earliest(start.distance)),
      occupancy.latest(end.distance),
    ];
    if (start.distance >= to || during[0] > during[1]) return Infinity;
    const { ring, radius, error } = cover(piece, robot);
    const needed = Math.max(LEAST_GAP, radius + gap(during[1])) + error;
    if (gapDuring(ring, forecast, during, needed) >= needed) return Infinity;
    if (Math.max(error, end.distance - start.distance) <= RESOLUTION || depth === MOST_DEPTH) return start.distance;
    const [[first, second], middle] = [splitSpan(piece, 0.5), path.place(start.span, (start.t + end.t) / 2)];
    const found = descend(first, start, middle, depth + 1);
    return found < Infinity ? found : descend(second, middle, end, depth + 1);
  };
  for (let index = from.span; index < path.spans.length && path.starts[index] < to; index++) {
    const start = index === from.span ? from : path.place(index, 0);
    if (start.t >= 1) continue;
    const span = path.spans[index];
    const found = descend(start.t > 0 ? splitSpan(span, start.t)[1] : span, start, path.place(index, 1), 0);
    if (found < Infinity) return found;
  }
  return Infinity;
}

/** All along the piece, the body is within `radius` + `error` of the ring. */
function cover(piece: Span, robot: Robot) {
  const [start, end, lever] = [startOf(piece), endOf(piece), outerRadius(robot)];
  if (!robot.footprint) return { ring: [start, end], radius: lever, error: bulgeOf(piece) };
  const [least, most] = headingsOver(piece);
  const [heading, turned] = [(least + most) / 2, Math.abs(most - least) / 2];
  const error = bulgeOf(piece) + distance(start, end) / 2 + lever * turned;
  return { ring: placed(robot.footprint, lerp(start, end, 0.5), heading), radius: 0, error };
}
