// Points to steer by, so that the planner's own path threads the traffic. It keeps every rule that it always keeps.

import { advance, bearing, direction, distance, dot, lerp, type Point, subtract } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { isHolonomic, outerRadius } from "../model/robot.ts";
import { positionOf, type Waypoint } from "../model/scenario.ts";
import type { PlanRequest } from "../plan/request.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import { type Appraisal, waitsOf } from "./appraisal.ts";
import { findDetour } from "./detour.ts";
import type { Occupant } from "./forecast.ts";
import { DetourLattice } from "./lattice.ts";
import { headwayOf } from "./member.ts";
import { bucketKey, Occupancy } from "./occupancy.ts";
import { RUN, type Slice } from "./slices.ts";

export interface Caution {
  /** What to keep from the others beyond the margins, in metres, and beyond the headway, in seconds. */
  readonly spare: number;
  readonly seconds: number;
  /** In metres: the most by which the way may be longer than the shortest. */
  readonly slack: number;
  /** In square metres: how much floor round the best way is searched. On a long way, that is a narrow band. */
  readonly area: number;
}

/** The forecast says little about later legs. They get their turn as the robot comes nearer. */
const MOST_LEGS = 3;

/** In metres: a leg too short for a detour, how near to its ends a point is of no use, and how exactly one is met. */
const SHORTEST_LEG = 1.5;
const NEAR_END = 0.6;
const TOLERANCE = 0.08;

/** In metres: by how much a detour may be longer than the shortest way, beyond what the wait that it saves is worth. */
const LEAST_SLACK = 1.5;

/** In metres. */
const NARROWEST_BAND = 9;

/** In seconds: by how much a way on the lattice may seem slower than the path that is made of it. */
const COARSENESS = 1;

/**
 * The request's waypoints with more between them, or undefined if no detour is found. It must do better than the `best` way so far.
 * The `occupiers` are taken to leave their places.
 */
export function withDetour(
  request: PlanRequest,
  others: readonly Occupant[],
  occupiers: readonly Occupant[],
  best: Appraisal,
  { spare, seconds, slack, area }: Caution,
): Waypoint[] | undefined {
  const { robot, pose, world, waypoints, zones, budget } = request;
  // Lanes say where to drive, and a point off them would be driven to and back.
  if (request.lanes?.length && (robot.useLanes ?? request.useLanes) !== "never") return undefined;
  const inflation = outerRadius(robot) + robot.margin;
  const occupancy = new Occupancy(inflation, spare);
  for (const other of others) occupancy.addTrip(other, occupiers.includes(other));
  const shared = {
    lattice: DetourLattice.of(world, inflation),
    occupancy,
    speed: robot.maxSpeed,
    spare,
    headway: headwayOf(robot) + seconds,
    slack: Math.min(slack, LEAST_SLACK + waitsOf(best) * robot.maxSpeed),
    isNear: surroundingsOf(best.ahead, area),
    latest: best.cost + COARSENESS,
    allows: oneWayRule(request),
    budget,
  };
  let start = departureOf(request);
  const steered = waypoints.slice(0, pose ? 0 : 1);
  const legs = waypoints.slice(steered.length);
  for (const [index, waypoint] of legs.entries()) {
    const { heading, approach = 0 } = waypoint;
    const to = advance(positionOf(waypoint), heading ?? 0, heading === undefined ? 0 : -approach);
    const { from } = start;
    const isFree = index < MOST_LEGS && isFreeLeg(waypoint) && distance(from, to) > SHORTEST_LEG;
    const detour = isFree ? findDetour({ ...shared, ...start, to, stays: index === legs.length - 1 }) : undefined;
    const points = (detour?.points ?? []).filter(
      (at) =>
        Math.min(distance(at, from), distance(at, to)) > NEAR_END &&
        !zones.some(({ keep, polygon }) => keep && encloses(polygon, at)),
    );
    steered.push(...points.map(([x, y]) => ({ id: `via ${x} ${y}`, x, y, tolerance: TOLERANCE })), waypoint);
    const time = (detour?.arrival ?? start.time + distance(from, to) / shared.speed) + approach / shared.speed;
    const course = direction(heading ?? bearing(points.at(-1) ?? from, to));
    start = { ...start, from: positionOf(waypoint), course, time };
  }
  return steered.length > waypoints.length ? steered : undefined;
}

/** By squares of a grid: those that the way crosses, and their neighbours. */
function surroundingsOf(way: readonly Slice[], area: number): (at: Point) => boolean {
  const side = Math.max(NARROWEST_BAND, area / (1 + way[way.length - 1].distance - way[0].distance)) / 3;
  const keyOf = (x: number, y: number) => bucketKey(Math.floor(x / side), Math.floor(y / side));
  const squares = new Set<number>();
  for (const { end } of way.filter((_, i) => i % RUN === 0)) {
    for (const x of [-side, 0, side]) for (const y of [-side, 0, side]) squares.add(keyOf(end[0] + x, end[1] + y));
  }
  return (at) => squares.has(keyOf(at[0], at[1]));
}

const isFreeLeg = (waypoint: Waypoint): boolean => !("leg" in waypoint) || waypoint.leg === "free";

/** Where, when and how the robot is first free to steer. */
function departureOf({ robot, pose, waypoints }: PlanRequest) {
  const { x, y, heading, speed = 0 } = pose ?? { ...waypoints[0], speed: 0 };
  const { maxSpeed, maxAcceleration, latency, maxAngularSpeed = 1.5 } = robot;
  const travel = pose?.course ?? heading ?? 0;
  const course = direction(travel + (speed < 0 ? Math.PI : 0));
  const lag = Math.max(0, maxSpeed - Math.abs(speed)) ** 2 / (2 * maxAcceleration * maxSpeed);
  const committed = Math.abs(speed) < REST_SPEED ? 0 : latency;
  const pivot = isHolonomic(robot) ? 0 : Math.PI / maxAngularSpeed;
  const turnabout = heading === undefined ? 0 : pivot + (2 * Math.abs(speed)) / maxAcceleration;
  return { from: advance([x, y], travel, speed * committed), course, turnabout, time: committed + lag };
}

/** Only a hint, which spares the planner points that it would have to loop back to. */
function oneWayRule({ zones }: PlanRequest): ((from: Point, to: Point) => boolean) | undefined {
  const oneWays = zones.flatMap(({ polygon, direction: way }) =>
    way === undefined ? [] : [{ polygon, way: direction(way) }],
  );
  if (oneWays.length === 0) return undefined;
  return (from, to) =>
    !oneWays.some(({ polygon, way }) => dot(way, subtract(to, from)) < 0 && encloses(polygon, lerp(from, to, 0.5)));
}
