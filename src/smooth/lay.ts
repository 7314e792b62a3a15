// The first belt: the shortest route, moved out to the room that it may keep, turning on the spot at each waypoint.
// It is always safe, so the search that improves it can stop at any moment.
import type { GuidePoint } from "../curves/family.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, type Point } from "../geometry/point.ts";
import type { Turn } from "../search/visibility-graph/router.ts";
import { SLACK } from "../world/slack.ts";
import { nearestWall } from "../world/walls.ts";
import type { World } from "../world/world.ts";
import { arcsAreClear, testLines } from "./clear.ts";
import { type LegEnd, Room } from "./room.ts";
import { pullTaut } from "./taut.ts";
import { gate, type Leg, type Line, Post, pulley, type Stretch, type Wheel } from "./wheel.ts";

/** Waypoints and the shortest way from each to the next. A lap has one more leg, back to the first. */
export interface Course {
  readonly stations: readonly GuidePoint[];
  readonly routes: readonly LegRoute[];
  readonly closed: boolean;
}

export interface LegRoute {
  readonly turns: readonly Turn[];
  readonly length: number;
}

export interface Space {
  readonly world: World;
  /** How far the path must stay from everything solid. */
  readonly reach: number;
  /** How far it stays where there is room. */
  readonly preferred: number;
}

/** Where the belt does not fit with all the room that seemed to be there, it tries these shares of it. */
const SHARES = [1, 0.7, 0.4, 0.1, 0];

/** With `keepsFreeLegs`, a leg that is free stays straight, however little room it has. */
export function layBelt(
  { stations, routes, closed }: Course,
  space: Space,
  keepsFreeLegs: boolean,
): Stretch | undefined {
  const legEnds = stations.map((station, i): LegEnd => {
    const [arrives, leaves] = [closed || i > 0, closed || i < routes.length];
    return { at: station.at, spare: spareAt(station, arrives, leaves, space) };
  });
  const legs: Stretch[] = [];
  for (const [i, route] of routes.entries()) {
    const [from, to] = [stations[i], stations[(i + 1) % stations.length]];
    const ends = [legEnds[i], legEnds[(i + 1) % stations.length]];
    const outline = outlineOf(from.at, route.turns, to.at, space.reach);
    let laid: Stretch | undefined;
    for (const share of to.straight || (keepsFreeLegs && route.turns.length === 0) ? [0] : SHARES) {
      const extra = share * (space.preferred - space.reach);
      const room = new Room(space.world, space.reach, space.reach + extra, ends, outline);
      laid = layLeg(from, route.turns, to, { length: route.length, room, straight: to.straight }, extra > 0);
      if (laid || extra === 0) break;
    }
    if (!laid) return undefined;
    legs.push(laid);
  }
  return joinLegs(legs, closed);
}

/** The share of the preferred margin that is given up beside a waypoint which the path can pass along the wall. */
const ALONGSIDE = 0.02;

/** How much of its gap a waypoint keeps for turning in. With open floor on one side, the path can do its turning there. */
function spareAt({ at, heading }: GuidePoint, arrives: boolean, leaves: boolean, space: Space): number {
  const { world, reach, preferred } = space;
  if (preferred === reach || (heading === undefined && !(arrives && leaves))) return 0;
  const spare = preferred / 2;
  const near = nearestWall(world, at, preferred + spare);
  if (!near || near.distance < preferred - SLACK.waypoint) return spare;
  const outward = heading === undefined ? 0 : Math.cos(heading - near.away);
  if ((leaves && outward < -0.05) || (arrives && outward > 0.05)) return spare;
  const open = advance(at, near.away, preferred);
  return world.blocker(open, open, 1.9 * preferred) === undefined ? ALONGSIDE * (preferred - reach) : spare;
}

/** A leg's route as a polyline, with chords for its arcs. */
export function outlineOf(from: Point, turns: readonly Turn[], to: Point, reach: number): Point[] {
  const points = [from];
  for (const { corner, radius, side, heading, sweep } of turns) {
    const chords = Math.ceil(sweep / (QUARTER_TURN / 2));
    for (let i = 0; i <= chords; i++) {
      const along = heading + (side * sweep * i) / (chords || 1);
      points.push(advance(corner, along - side * QUARTER_TURN, reach + radius + 1e-6));
    }
  }
  points.push(to);
  return points;
}

function layLeg(
  from: GuidePoint,
  turns: readonly Turn[],
  to: GuidePoint,
  leg: Leg,
  moved: boolean,
): Stretch | undefined {
  const end = (station: GuidePoint) =>
    gate(new Post(station.at, 0, station, leg, leg), station.at, station.heading ?? 0, 0, 0);
  const pulleys = turns.map(({ corner, radius, side, heading, sweep }) => {
    const reach = leg.room.reachAround(corner, radius);
    return pulley(new Post(corner, reach, undefined, leg, leg), side * reach, heading + (side * sweep) / 2);
  });
  const wheels = [end(from), ...pulleys, end(to)];
  const stretch: Stretch = { wheels, lines: Array.from({ length: wheels.length + 1 }, () => undefined) };
  if (!pullTaut(stretch)) return undefined;
  if (!moved) return stretch;

  const tested = new Set<Line>();
  const isTested = (line: Line) => tested.size === tested.add(line).size;
  for (let catches = 0; catches < 2 * turns.length + 32; catches++) {
    const found = testLines(stretch, isTested, 0);
    if (found !== "caught") return found === "clear" && arcsAreClear(stretch) ? stretch : undefined;
  }
  return undefined;
}

/** One stretch from the legs' own, with one gate where each meets the next. A lap ends on the gate that it starts on. */
function joinLegs(legs: readonly Stretch[], closed: boolean): Stretch {
  const gateBetween = (before: Stretch | undefined, after: Stretch | undefined): Wheel => {
    const [last, first] = [before?.wheels.at(-1), after?.wheels[0]];
    const { at, station, legIn } = ((last ?? first) as Wheel).post;
    const [arriving, leaving] = [before?.lines.at(-2)?.heading, after?.lines[1]?.heading];
    const along = arriving ?? leaving ?? 0;
    const heading = station?.heading ?? along + turnBetween(along, leaving ?? along) / 2;
    return gate(new Post(at, 0, station, legIn, first?.post.legOut ?? legIn), at, heading, 0, 0);
  };
  const wheels = [gateBetween(closed ? legs.at(-1) : undefined, legs[0])];
  const lines: Stretch["lines"] = [undefined];
  for (const [i, leg] of legs.entries()) {
    for (let k = 1; k < leg.wheels.length - 1; k++) wheels.push(leg.wheels[k]);
    for (let k = 1; k < leg.wheels.length; k++) lines.push(leg.lines[k]);
    wheels.push(closed && i === legs.length - 1 ? wheels[0] : gateBetween(leg, legs.at(i + 1)));
  }
  lines.push(undefined);
  return { wheels, lines };
}
