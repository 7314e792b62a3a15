// Getting away from a wall that the start is too near, without coming any nearer to it.
import FlatQueue from "flatqueue";
import { fanOfHeadings, QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { provePath } from "../verify/path.ts";
import { nearestFree } from "../world/nearest-free.ts";
import { SLACK } from "../world/slack.ts";
import { nearestWall } from "../world/walls.ts";
import { conicsAlong } from "./arc-line-path.ts";
import type { Vehicle } from "./connect.ts";
import { analyticPaths, primitivesOf } from "./dubins-reeds-shepp.ts";
import { Lattice } from "./lattice.ts";
import { merged, type OpenPose, type Pose2D, poseAfter, primitiveFrom } from "./primitives.ts";
import { waypointAt } from "./waypoint.ts";

/** Where a way out ends, with the margin regained. */
export interface EscapeEnd extends Pose2D {
  readonly lead: readonly Primitive[];
  readonly cost: number;
  /** The signed speed that braking all the way has left. */
  readonly speed: number;
}

/** Nodes of the lattice: enough to shuffle out of a parking space, and few enough to give up within milliseconds. */
const MOST_EXPANSIONS = 400;

/** The proof also tells a map's walls apart, so it may refuse an exit. It is slow, and is asked about this many at most. */
const MOST_PROOFS = 48;

/** A start that may face any way is tried at every 5°, and sets off from the headings with the widest gaps. */
const HEADINGS = 72;
const START_POSES = 8;

/** In metres. A move along a wall keeps its gap only to rounding. */
const DRIFT = 1e-9;

/** What each metre that is still missing from the margin counts for, in metres driven. It draws the search outwards. */
const SHORTFALL_WEIGHT = 10;

/** The shares of the way from the margin to the preferred one at which to aim; the later ones are for narrow passages. */
const SPARE_SHARES = [0.25, 0.06, 0.005];

/** Rough microseconds. */
const WORK_PER_GAP = 0.4;

/** Proven ways out, the smooth ones first. None if the body is stuck, or is too fast to take any. */
export function* escapesFrom(vehicle: Vehicle, start: OpenPose, speed: number): Generator<EscapeEnd> {
  const { world, needed } = vehicle.checker;
  const { robot } = vehicle.model;
  const away = nearestWall(world, start.at)?.away ?? 0;
  const poses = (start.heading === undefined ? fanOfHeadings(away, HEADINGS) : [start.heading])
    .map((heading) => ({ at: start.at, heading, gap: vehicle.checker.gapAt({ at: start.at, heading }, needed) }))
    .filter(({ gap }) => gap > (robot.footprint ? 0 : -Infinity))
    .sort((a, b) => b.gap - a.gap)
    .slice(0, START_POSES);
  if (poses.length === 0) return;
  const keepsAway = noNearerThan(vehicle, poses);
  let proofs = 0;
  for (const exits of [
    analyticExits(vehicle, start, speed, keepsAway),
    latticeExits(vehicle, poses, speed, keepsAway),
  ]) {
    for (const exit of exits) {
      if (proofs++ === MOST_PROOFS) return;
      const legs = [
        { primitives: [], to: waypointAt(start.at) },
        { primitives: exit.lead, to: waypointAt(exit.at) },
      ];
      const { spans } = conicsAlong({ legs, escapes: false }, false);
      if (provePath(world, robot, spans, spans.length).clear) yield exit;
    }
  }
}

type Test = (primitive: Primitive) => boolean;

/** Being too near one solid is no licence to come nearer to another. */
function noNearerThan({ checker }: Vehicle, starts: readonly Pose2D[]): Test {
  const { world, needed } = checker;
  const closeGaps = (primitive: Primitive) => {
    const gapTo = checker.gapsOver(primitive);
    const gaps = checker
      .near(primitive, needed)
      .map((id) => ({ owner: world.ownerOf(id), gap: gapTo(world.capsule(id)) }));
    checker.budget(WORK_PER_GAP * gaps.length);
    return gaps.filter(({ gap }) => gap < needed);
  };
  const floors = new Map<string, number>();
  for (const { owner, gap } of starts.flatMap((start) => closeGaps(primitiveFrom(start, 0, 0)))) {
    floors.set(owner, Math.min(floors.get(owner) ?? Infinity, gap - DRIFT));
  }
  return (primitive) => closeGaps(primitive).every(({ owner, gap }) => gap >= (floors.get(owner) ?? Infinity));
}

/** The nearest place where the body's inner disc has a little to spare. */
function nearestOpening({ checker, model }: Vehicle, at: Point): Point | undefined {
  const { world, inner, needed, budget } = checker;
  const spare = Math.min(model.robot.preferredMargin - needed, (inner + needed) / 10);
  for (const share of SPARE_SHARES) {
    const inflation = inner + needed + Math.max(share * spare, 2 * SLACK.waypoint);
    const free = nearestFree(world, at, inflation, 2 * inflation, budget);
    if (free) return free === at ? undefined : free;
  }
  return undefined;
}

/**
 * Ways that end exactly as far out as the opening, which a lattice would miss in a narrow aisle: a change of lane in
 * either direction, one gentle or tight arc, and a straight after a turn on the spot.
 */
function* analyticExits(vehicle: Vehicle, start: OpenPose, speed: number, keepsAway: Test): Generator<EscapeEnd> {
  const { checker, model } = vehicle;
  const opening = nearestOpening(vehicle, start.at);
  if (!opening) return;
  const [outwards, shift] = [bearing(start.at, opening), distance(start.at, opening)];
  const radius = Math.max(model.radiusFor(speed), model.leastRadius, 2 * (checker.outer + checker.needed), shift);
  const lanes = [QUARTER_TURN, -QUARTER_TURN].map((side) => {
    // Two opposite arcs need 2·√(shift·radius) to move over.
    const at = advance(opening, outwards + side, 2.02 * Math.sqrt(shift * radius));
    return analyticPaths(start, { at, heading: outwards + side }, radius, false);
  });
  const straightOut = model.pivots && speed === 0 ? analyticPaths(start, { at: opening }, 0, false) : [];
  const { heading = outwards } = start;
  const off = turnBetween(heading, outwards);
  const arcs = [radius, Math.max(model.radiusFor(speed), model.leastRadius, radius / 4)].map((size) => {
    const turn = Math.abs(off) - Math.asin(Math.sin(Math.abs(off)) - shift / size);
    return turn > 0 ? [{ heading, moves: [{ length: size * turn, turn: Math.sign(off) * turn }] }] : [];
  });
  for (const paths of [...lanes, ...arcs, straightOut]) {
    const [shortest] = paths.sort((a, b) => model.costOf(a.moves) - model.costOf(b.moves));
    const lead = shortest ? primitivesOf(shortest, start.at) : [];
    const isSound = (each: Primitive) =>
      model.survivesRounding(each) && (each.length === 0 || Math.abs(each.turn) <= QUARTER_TURN) && keepsAway(each);
    const left = model.speedLeft(speed, lead);
    if (lead.length === 0 || Number.isNaN(left) || !lead.every(isSound)) continue;
    const end = poseAfter(lead[lead.length - 1]);
    if (shortfallAt(vehicle, end) === 0) yield { ...end, lead, cost: model.costOf(lead), speed: left };
  }
}

/** How much of the margin is still missing at a pose, in metres. */
function shortfallAt({ checker }: Vehicle, pose: Pose2D): number {
  const enough = checker.needed + SLACK.waypoint;
  return enough - checker.gapAt(pose, enough);
}

/** A best-first search over motion primitives. */
function* latticeExits(
  vehicle: Vehicle,
  starts: readonly Pose2D[],
  speed: number,
  keepsAway: Test,
): Generator<EscapeEnd> {
  const { model } = vehicle;
  const lattice = new Lattice(model, 1);
  const open = new FlatQueue<EscapeEnd>();
  const seen = new Set<string>();
  for (const start of starts) open.push({ ...start, lead: [], cost: 0, speed }, 0);
  for (let expansions = 0; expansions < MOST_EXPANSIONS * starts.length; expansions++) {
    const node = open.pop();
    if (!node) return;
    for (const move of lattice.movesAt(node.speed)) {
      const primitive = primitiveFrom(node, move.length, move.turn);
      const end = poseAfter(primitive);
      const key = [end.at[0] / lattice.cell, end.at[1] / lattice.cell, end.heading * lattice.headings]
        .map(Math.round)
        .join();
      const left = model.speedLeft(node.speed, [primitive]);
      if (seen.has(key) || Number.isNaN(left) || !keepsAway(primitive)) continue;
      seen.add(key);
      const cost = node.cost + model.costOf([primitive], node.lead.at(-1));
      const next = { ...end, lead: merged([...node.lead, primitive]), cost, speed: left };
      const shortfall = shortfallAt(vehicle, end);
      if (shortfall === 0) yield next;
      else open.push(next, cost + SHORTFALL_WEIGHT * shortfall);
    }
  }
}
