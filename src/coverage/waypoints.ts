// Passes as waypoints: a pair for each straight, with a `follow` leg between them.
import { apart } from "../geometry/angle.ts";
import { distance, type Point, toward } from "../geometry/point.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import type { Obstacle } from "../model/scenario.ts";
import type { RequestedWaypoint } from "../plan/request.ts";
import { World } from "../world/world.ts";
import type { Layout } from "./layout.ts";
import { headingOf, lengthOf, type Straight } from "./pass.ts";

/** In turning radii: what a straight's end keeps from an obstacle, to turn away from it. */
const TURNING_ROOM = 2.5;

/**
 * Obstacles that came `late`, after the layout, are gone round by the legs themselves. Only a straight's ends cannot
 * give way, so they are drawn back from those, or the straight is left out. With `splits`, a blocked straight becomes
 * two, of which the planner may give one up.
 */
export function waypointsAlong(
  { passes, width }: Layout,
  late: readonly Obstacle[],
  robot: Robot,
  splits: boolean,
): RequestedWaypoint[] {
  const world = late.length > 0 ? new World({ obstacles: late }) : undefined;
  const room = Math.max(width / 2, outerRadius(robot) + robot.preferredMargin) + TURNING_ROOM * robot.minTurnRadius;
  const partsOf = (whole: Straight): Straight[] => {
    const part = world ? clearOf(world, whole, room, Math.max(width, room) / 2) : whole;
    const isBlocked =
      splits && part && world?.blocker(part.from, part.to, outerRadius(robot) + robot.margin) !== undefined;
    return isBlocked ? splitUp(world as World, part, room) : part ? [part] : [];
  };
  const waypoints: RequestedWaypoint[] = [];
  let count = 0;
  for (const pass of passes) {
    let before: Straight | undefined;
    for (const whole of pass) {
      const [parts, heading] = [partsOf(whole), headingOf(whole)];
      for (const [i, { from, to }] of parts.entries()) {
        if (from === to) continue;
        const straight = count + i / 2;
        const end = (name: string, [x, y]: Point, works: RequestedWaypoint["works"]) => ({
          id: `cover:${straight}:${name}`,
          x,
          y,
          heading,
          straight,
          works: whole.isIdle ? undefined : works,
        });
        waypoints.push(end("start", from, before && from === whole.from ? bendFrom(before, whole, width) : undefined));
        waypoints.push({ ...end("end", to, { from, within: width / 2 }), leg: "follow" });
      }
      before = parts.at(-1)?.to === whole.to ? whole : undefined;
      count++;
    }
  }
  return waypoints;
}

function bendFrom(before: Straight, after: Straight, width: number): RequestedWaypoint["works"] {
  const bulge = (distance(before.to, after.from) / 2) * Math.tan(apart(headingOf(before), headingOf(after)) / 4);
  return { from: before.to, within: bulge + width / 2 };
}

/** The ends move in whole steps, so that an outline that jitters seldom moves them. */
function clearOf(world: World, straight: Straight, room: number, step: number): Straight | undefined {
  const length = lengthOf(straight);
  const cutFrom = (end: Point, other: Point) => {
    let cut = 0;
    while (cut < length && !world.isFree(toward(end, other, cut), room)) cut += step;
    return cut;
  };
  const { from, to } = straight;
  const [head, tail] = [cutFrom(from, to), cutFrom(to, from)];
  if (head + tail === 0) return straight;
  if (head + tail + step > length) return undefined;
  return { from: head > 0 ? toward(from, to, head) : from, to: tail > 0 ? toward(to, from, tail) : to };
}

/** The parts before the first obstacle and after the last. Either may have no length. */
function splitUp(world: World, { from, to }: Straight, room: number): Straight[] {
  const furthest = (end: Point, other: Point) => {
    let reached = end;
    for (let length = room / 2; length < distance(from, to); length += room / 2) {
      const next = toward(end, other, length);
      if (world.blocker(reached, next, room) !== undefined) break;
      reached = next;
    }
    return reached;
  };
  return [
    { from, to: furthest(from, to) },
    { from: furthest(to, from), to },
  ];
}
