// Passes as waypoints: a pair for each straight, with a `follow` leg between them.
import { apart } from "../geometry/angle.ts";
import { distance, type Point, toward } from "../geometry/point.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import type { Obstacle } from "../model/scenario.ts";
import type { RequestedWaypoint } from "../plan/request.ts";
import { World } from "../world/world.ts";
import type { Layout } from "./layout.ts";
import { headingOf, lengthOf, type Pass, type Straight } from "./pass.ts";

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
  const gap = Math.max(width / 2, outerRadius(robot) + robot.preferredMargin);
  const room = gap + TURNING_ROOM * robot.minTurnRadius;
  const partsOf = (part?: Straight): Straight[] => {
    const isBlocked =
      splits && part && world?.blocker(part.from, part.to, outerRadius(robot) + robot.margin) !== undefined;
    return isBlocked ? splitUp(world as World, part, room) : part ? [part] : [];
  };
  const waypoints: RequestedWaypoint[] = [];
  let count = 0;
  for (const pass of passes) {
    let before: Straight | undefined;
    const kept = world ? keptOf(pass, world, { gap, room, step: Math.max(width, room) / 2 }) : pass;
    for (const [k, whole] of pass.entries()) {
      const [parts, heading] = [partsOf(kept[k]), headingOf(whole)];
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

const bulgeOf = (before: Straight, after: Straight): number =>
  (distance(before.to, after.from) / 2) * Math.tan(apart(headingOf(before), headingOf(after)) / 4);

const bendFrom = (before: Straight, after: Straight, width: number): RequestedWaypoint["works"] => ({
  from: before.to,
  within: bulgeOf(before, after) + width / 2,
});

/** In metres: the `gap` to drive past an obstacle, the `room` to turn away from it, and the `step` by which ends move. */
type Spacing = Readonly<Record<"gap" | "room" | "step", number>>;

/** What is left of each straight. An end needs no room to turn if the pass goes on from it as it was laid. */
function keptOf(pass: Pass, world: World, spacing: Spacing): (Straight | undefined)[] {
  const { gap, room } = spacing;
  const isClear = (from: Point, to: Point, more = 0) =>
    world.isFree(from, gap) && world.blocker(from, to, gap + more) === undefined;
  const isOpen = pass.map(({ from, to }) => room > gap && isClear(from, to));
  const isJoined = pass.map(
    (own, i) => i > 0 && isOpen[i - 1] && isOpen[i] && isClear(pass[i - 1].to, own.from, bulgeOf(pass[i - 1], own)),
  );
  const kept: (Straight | undefined)[] = [];
  const pending = [...pass.keys()];
  for (const i of pending) {
    kept[i] = clearOf(world, pass[i], spacing, isJoined[i], isJoined[i + 1]);
    if (kept[i]) continue;
    if (isJoined[i]) pending.push(i - 1);
    if (isJoined[i + 1]) pending.push(i + 1);
    isJoined[i] = isJoined[i + 1] = false;
  }
  return kept;
}

/** The ends move in whole steps, so that an outline that jitters seldom moves them. */
function clearOf(
  world: World,
  straight: Straight,
  { room, step }: Spacing,
  keepsStart: boolean,
  keepsEnd: boolean,
): Straight | undefined {
  const length = lengthOf(straight);
  const cutFrom = (end: Point, other: Point) => {
    let cut = 0;
    while (cut < length && !world.isFree(toward(end, other, cut), room)) cut += step;
    return cut;
  };
  const { from, to } = straight;
  const [head, tail] = [keepsStart ? 0 : cutFrom(from, to), keepsEnd ? 0 : cutFrom(to, from)];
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
