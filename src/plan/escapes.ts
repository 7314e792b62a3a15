// Getting away from a wall that the start is too near.

import { FULL_TURN, QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { bearing, distance } from "../geometry/point.ts";
import { bodyWidth } from "../model/robot.ts";
import { poseAfter, primitiveFrom } from "../search/primitives.ts";
import { isFree } from "../search/space.ts";
import { nearestFree } from "../world/nearest-free.ts";
import { SLACK } from "../world/slack.ts";
import { nearestWall } from "../world/walls.ts";
import { type Departure, extended, type Setting, tightest } from "./departure.ts";

/** The straight way to the nearest free floor. */
interface WayOut {
  readonly heading: number;
  readonly length: number;
}

const DIRECTIONS = 32;
const MOST_ESCAPES = 4;

/** Ways to free floor that seem to come no nearer to anything. The proof decides. */
export function escapes(start: Departure, setting: Setting): Departure[] {
  const { robot, inflation } = setting;
  const { heading, speed } = start;
  const out = wayOut(start, setting);
  const most = Math.min(tightest(speed, setting), 2 / Math.max(inflation, bodyWidth(robot) / 5));
  const curvatures = [0, 1, -1, 0.3, -0.3, 0.1, -0.1].map((share) => share * most);
  const ways = heading === undefined ? [] : shortestArcs([start], curvatures, setting);
  if (out && speed >= 0) ways.push(...mergings(start, out, setting));
  if (heading === undefined || (speed === 0 && robot.minTurnRadius === 0)) {
    const away = out?.heading ?? nearestWall(setting.world, start.at)?.away ?? 0;
    const headings = Array.from({ length: DIRECTIONS }, (_, i) => away + (i * FULL_TURN) / DIRECTIONS);
    const starts = headings.map((along) => facing(start, along));
    const straights = shortestArcs(starts, [0], setting);
    // Free floor may be a strip so narrow that those steps pass over it.
    if (out && straights.length === 0) straights.push(extended(starts[0], 0, out.length, setting));
    ways.push(...straights);
  }
  return ways.map((way) => ({ ...way, escaping: way.lead.length }));
}

function facing(start: Departure, heading: number): Departure {
  const from = start.heading ?? heading;
  const turn = turnBetween(from, heading);
  return { ...start, heading, lead: turn === 0 ? [] : [primitiveFrom({ at: start.at, heading: from }, 0, turn)] };
}

/** How far beyond its inflation radius the robot goes before it chooses its way. */
const spareOf = ({ inflation, preferred }: Setting): number =>
  Math.max(2 * SLACK.waypoint, Math.min(preferred - inflation, inflation / 10) / 4);

/** The shares of that with which it makes do in a narrow passage. */
const SPARE_SHARES = [1, 0.25, 0.02];

function wayOut({ at }: Departure, setting: Setting): WayOut | undefined {
  const { world, inflation } = setting;
  const startDistance = world.nearest(at, at)?.distance ?? 0;
  for (const share of SPARE_SHARES) {
    const wanted = inflation + share * spareOf(setting);
    const free = nearestFree(world, at, wanted, 2 * wanted, setting.checker.budget);
    if (free && world.blocker(at, free, startDistance - SLACK.weight) === undefined)
      return { heading: bearing(at, free), length: distance(at, free) };
  }
  return undefined;
}

/** Like a change of lane: arcs that end alongside the wall, for where there is no room to turn after leaving it. */
function mergings(start: Departure, out: WayOut, setting: Setting): Departure[] {
  const radius = Math.max(1 / tightest(start.speed, setting), 2 * setting.inflation, out.length);
  const rise = out.length / radius;
  const merge = (side: number): Departure | undefined => {
    const alongWall = out.heading + side * QUARTER_TURN;
    const from = start.heading === undefined ? facing(start, alongWall - side * Math.acos(1 - rise)) : start;
    // Angles are from the wall, toward free floor.
    const first = side * turnBetween(from.heading as number, alongWall);
    if (first < -1e-6 || first > QUARTER_TURN) return undefined;
    const steepest = Math.acos((1 + Math.cos(first) - rise) / 2);
    if (steepest > first + 1e-3) {
      const steered = extended(from, -side / radius, radius * (steepest - first), setting);
      return extended(steered, side / radius, radius * steepest, setting);
    }
    const fitting = out.length / (1 - Math.cos(first));
    return fitting < bodyWidth(setting.robot) / 10
      ? undefined
      : extended(from, side / fitting, fitting * first, setting);
  };
  return [merge(1), merge(-1)].filter(
    (way): way is Departure => !!way && isFree(setting.world, way.at, setting.inflation),
  );
}

/** Of the arcs from each start with each curvature, the few that have room again soonest. */
function shortestArcs(starts: readonly Departure[], curvatures: readonly number[], setting: Setting): Departure[] {
  const { world, inflation } = setting;
  const startDistance = world.nearest(starts[0].at, starts[0].at)?.distance ?? 0;
  return starts
    .flatMap((from) =>
      curvatures.map((curvature) => ({
        from,
        curvature,
        length: escapeLength(from, curvature, startDistance, setting),
      })),
    )
    .filter(({ length }) => length < Infinity)
    .sort(
      (p, q) => p.length * (1 + inflation * Math.abs(p.curvature)) - q.length * (1 + inflation * Math.abs(q.curvature)),
    )
    .slice(0, MOST_ESCAPES)
    .map(({ from, curvature, length }) => extended(from, curvature, length, setting));
}

const MOST_STEPS = 120;

/** How far the arc runs until it has room again; Infinity if it comes nearer first. The proof checks between the steps. */
function escapeLength(from: Departure, curvature: number, startDistance: number, setting: Setting): number {
  const { world, inflation } = setting;
  const travel = (from.heading ?? 0) + (from.speed < 0 ? Math.PI : 0);
  const enough = inflation + spareOf(setting);
  let last = from.at;
  let length = 0;
  for (let step = 1; step <= MOST_STEPS && length * Math.abs(curvature) < Math.PI; step++) {
    length += (inflation * Math.min(step, 40)) / 100;
    const { at } = poseAfter(primitiveFrom({ at: from.at, heading: travel }, length, curvature * length));
    if ((world.nearest(last, at, inflation)?.distance ?? inflation) < startDistance - SLACK.weight) break;
    if (world.blocker(at, at, enough) === undefined) return world.solidAt(at) === undefined ? length : Infinity;
    last = at;
  }
  return Infinity;
}
