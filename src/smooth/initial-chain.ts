// The first path: the shortest route, moved out to the gap that it may keep, turning on the spot at each waypoint.
// It is always safe, so the search that improves it can stop at any moment.

import type { GuidePoint } from "../curves/family.ts";
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { mapped } from "../geometry/mapped.ts";
import { advance, type Point } from "../geometry/point.ts";
import type { Vehicle } from "../search/connect.ts";
import type { Space } from "../search/space.ts";
import type { Turn } from "../search/visibility-graph/router.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { SLACK } from "../world/slack.ts";
import { nearestWall } from "../world/walls.ts";
import { Corridor, type LegEnd } from "./corridor.ts";
import { arcsAreClear, testLines } from "./obstructions.ts";
import { chainOf } from "./tangents.ts";
import {
  Anchor,
  biarc,
  type Chain,
  type CircleTangent,
  cornerArc,
  type Leg,
  type TurningCircle,
} from "./turning-circles.ts";

/** Waypoints and the shortest way from each to the next. A lap has one more leg, back to the first. */
export interface RoutedWaypoints {
  readonly waypoints: readonly ResolvedWaypoint[];
  readonly routes: readonly LegRoute[];
  readonly closed: boolean;
  /** Some route bends on a zone's border. */
  readonly bendsForZones?: boolean;
}

export interface LegRoute {
  readonly turns: readonly Turn[];
  readonly length: number;
}

/** Where the path does not fit with all the gap that seemed to be there, it tries these shares of it. */
const SHARES = [1, 0.7, 0.4, 0.1, 0];

/** With `keepsFreeLegs`, a leg that is free stays straight, however near it passes. */
export function initialChain(
  { waypoints, routes, closed }: RoutedWaypoints,
  space: Space & Vehicle,
  keepsFreeLegs: boolean,
): Chain | undefined {
  const legEnds = mapped(waypoints, (waypoint, i): LegEnd => {
    const arrives = closed || i > 0;
    const leaves = closed || i < routes.length;
    return { at: waypoint.at, spare: spareAt(waypoint, arrives, leaves, space) };
  });
  const legs: Chain[] = [];
  for (let i = 0; i < routes.length; i++) {
    const route = routes[i];
    const from = waypoints[i];
    const to = waypoints[(i + 1) % waypoints.length];
    const ends = [legEnds[i], legEnds[(i + 1) % waypoints.length]];
    const outline = outlineOf(from.at, route.turns, to.at, space.inflation);
    let laid: Chain | undefined;
    for (const share of to.straight || (keepsFreeLegs && route.turns.length === 0) ? [0] : SHARES) {
      const extra = share * (space.preferred - space.inflation);
      const corridor = new Corridor(space.checker, extra, ends, outline);
      laid = layLeg(from, route.turns, to, { length: route.length, corridor, straight: to.straight }, extra > 0);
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
  const { world, inflation, preferred } = space;
  if (preferred === inflation || (heading === undefined && !(arrives && leaves))) return 0;
  const spare = preferred / 2;
  const near = nearestWall(world, at, preferred + spare);
  if (!near || near.distance < preferred - SLACK.waypoint) return spare;
  const outward = heading === undefined ? 0 : Math.cos(heading - near.away);
  if ((leaves && outward < -0.05) || (arrives && outward > 0.05)) return spare;
  const open = advance(at, near.away, preferred);
  return world.blocker(open, open, 1.9 * preferred) === undefined ? ALONGSIDE * (preferred - inflation) : spare;
}

/** A leg's route as a polyline, with chords for its arcs. */
export function outlineOf(from: Point, turns: readonly Turn[], to: Point, inflation: number): Point[] {
  const points = [from];
  for (const { corner, radius, side, heading, sweep } of turns) {
    const chords = Math.ceil(sweep / (QUARTER_TURN / 2));
    for (let i = 0; i <= chords; i++) {
      const along = heading + (side * sweep * i) / (chords || 1);
      points.push(advance(corner, along - side * QUARTER_TURN, inflation + radius + 1e-6));
    }
  }
  points.push(to);
  return points;
}

/** In metres: the first radius of a bend on a zone's border. */
const ZONE_BEND = 5e-3;

function layLeg(from: GuidePoint, turns: readonly Turn[], to: GuidePoint, leg: Leg, moved: boolean): Chain | undefined {
  const end = (waypoint: GuidePoint) =>
    biarc(new Anchor(waypoint.at, 0, waypoint, leg, leg), waypoint.at, waypoint.heading ?? 0, 0, 0);
  const cornerArcs = mapped(turns, ({ corner, radius, side, heading, sweep }) => {
    const inflation = radius < 0 ? ZONE_BEND : leg.corridor.inflationAround(corner, radius);
    return cornerArc(
      new Anchor(corner, inflation, undefined, leg, leg),
      side * inflation,
      heading + (side * sweep) / 2,
    );
  });
  const chain = chainOf([end(from), ...cornerArcs, end(to)]);
  if (!chain || !moved) return chain;

  const tested = new Set<CircleTangent>();
  const isTested = (line: CircleTangent) => tested.size === tested.add(line).size;
  for (let catches = 0; catches < 2 * turns.length + 32; catches++) {
    const found = testLines(chain, isTested, 0);
    if (found !== "caught") return found === "clear" && arcsAreClear(chain) ? chain : undefined;
  }
  return undefined;
}

/** One chain from the legs' own, with one biarc where each meets the next. A lap ends on the biarc that it starts on. */
function joinLegs(legs: readonly Chain[], closed: boolean): Chain {
  const biarcBetween = (before: Chain | undefined, after: Chain | undefined): TurningCircle => {
    const last = before?.circles.at(-1);
    const first = after?.circles[0];
    const { at, waypoint, legIn } = ((last ?? first) as TurningCircle).anchor;
    const arriving = before?.lines.at(-2)?.heading;
    const leaving = after?.lines[1]?.heading;
    const along = arriving ?? leaving ?? 0;
    const heading = waypoint?.heading ?? along + turnBetween(along, leaving ?? along) / 2;
    return biarc(new Anchor(at, 0, waypoint, legIn, first?.anchor.legOut ?? legIn), at, heading, 0, 0);
  };
  const circles = [biarcBetween(closed ? legs.at(-1) : undefined, legs[0])];
  const lines: Chain["lines"] = [undefined];
  for (let i = 0; i < legs.length; i++) {
    const leg = legs[i];
    for (let k = 1; k < leg.circles.length - 1; k++) circles.push(leg.circles[k]);
    for (let k = 1; k < leg.circles.length; k++) lines.push(leg.lines[k]);
    circles.push(closed && i === legs.length - 1 ? circles[0] : biarcBetween(leg, legs.at(i + 1)));
  }
  lines.push(undefined);
  return { circles, lines };
}
