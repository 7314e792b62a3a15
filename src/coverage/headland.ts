// From an outline to a pass along it. Each corner gets an arc, and moves inward until the body and the tool have room.
import { QUARTER_TURN, turnBetween } from "../geometry/angle.ts";
import { advance, bearing, distance, lerp, type Point, toward } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { CollisionChecker } from "../search/collision-checker.ts";
import { divided } from "../search/primitives.ts";
import type { Machine } from "./machine.ts";
import { lengthOf, type Pass, SHORTEST_STRAIGHT, type Straight } from "./pass.ts";

export interface HeadlandTerms {
  readonly machine: Machine;
  /** How far the outline is from the solids that it goes round. */
  readonly offset: number;
  /** In metres: detail that is not followed. */
  readonly tolerance: number;
  /** Each must find this gap all along the pass. */
  readonly limits: readonly { readonly checker: CollisionChecker; readonly gap: number }[];
}

/** A whole lap, or the parts of it that there is room for. */
export interface Headland {
  readonly passes: readonly Pass[];
  readonly isLap: boolean;
}

/** A corner, and the edge that leaves it. */
interface Corner {
  readonly at: Point;
  readonly turn: number;
  readonly heading: number;
  readonly length: number;
  /** How much of each edge its arc needs, and how much it would best have. */
  readonly needs: number;
  readonly wants: number;
}

const MOST_ROUNDS = 12;

/** In outer radii. On a tighter bend a footprint's nose would swing far out. */
const FOOTPRINT_BEND = 1.5;

/** The share of an edge that its arcs leave straight. */
const STRAIGHT_SHARE = 0.05;

/** In radians. Two corners that together turn further are not made one. */
const WIDEST_MERGE = 2;

/** In radians: the most that the collision checker measures at once. */
const LONGEST_TURN = 0.8;

/** A corner that moves takes so many of the machine's sizes of each edge with it. */
const TAPER = 2.5;

export function headlandAlong(ring: Ring, terms: HeadlandTerms): Headland {
  const { machine, tolerance } = terms;
  let points = ring;
  for (let round = 0; ; round++) {
    const corners = withRoomForArcs(points, terms);
    if (corners.length < 3) return { passes: [], isLap: false };
    const reaches = corners.map((corner, i) =>
      Math.min(
        shareOf(corner, around(corners, i - 1), around(corners, i - 1)),
        shareOf(corner, around(corners, i + 1), corner),
      ),
    );
    const straights = corners.map(({ at, heading, length }, i) => ({
      from: advance(at, heading, reaches[i]),
      to: advance(at, heading, length - around(reaches, i + 1)),
    }));
    const arcs = corners.map(({ turn, heading }, i): Primitive => {
      const length = (reaches[i] * turn) / Math.tan(turn / 2);
      return { from: around(straights, i - 1).to, heading: heading - turn, length, turn };
    });
    const lines = straights.map((each, i) => ({
      from: each.from,
      heading: corners[i].heading,
      length: lengthOf(each),
      turn: 0,
    }));
    const [onArcs, onLines] = [arcs, lines].map((list) => list.map((each) => lackOver(each, terms)));
    if (round === MOST_ROUNDS || [...onArcs, ...onLines].every((lack) => lack === 0)) {
      const leastRadius = Math.max(0.999 * machine.radius, machine.size / 20);
      const isJoined = (i: number) => onArcs[i] === 0 && arcs[i].length >= leastRadius * Math.abs(arcs[i].turn);
      return cutUp(straights, (i) => onLines[i] === 0 && lines[i].length > SHORTEST_STRAIGHT, isJoined);
    }
    points = corners.flatMap(({ at, turn, heading, length }, i) => {
      const lack = Math.max(onArcs[i], onLines[i], around(onLines, i - 1));
      if (lack === 0) return [at];
      // A footprint that overlaps a solid does not say by how much.
      const shift = lack + (tolerance * (machine.robot.footprint ? 1 + round : 1 + round / 2)) / 8;
      const moved = advance(at, heading - turn / 2 + QUARTER_TURN, shift);
      const taper = (edge: number, along: number, way: number) =>
        (shift > tolerance / 2 || round > 1) && edge > 3 * TAPER * machine.size && onArcs[i] > 0
          ? [advance(at, along, way * TAPER * machine.size)]
          : [];
      return [...taper(around(corners, i - 1).length, heading - turn, -1), moved, ...taper(length, heading, 1)];
    });
  }
}

const around = <Item>(items: readonly Item[], index: number): Item => items[(index + items.length) % items.length];

function cornersOf(points: Ring, { machine, offset, tolerance }: HeadlandTerms): Corner[] {
  return points.map((at, i) => {
    const [heading, length] = [bearing(at, around(points, i + 1)), distance(at, around(points, i + 1))];
    const turn = turnBetween(bearing(around(points, i - 1), at), heading);
    const tangent = Math.tan(Math.abs(turn) / 2);
    // Round a solid, an arc about its corner keeps the offset. A slight bend is spread as far as the tolerance allows.
    const radius =
      turn < 0
        ? offset
        : Math.max(machine.width / 2, machine.robot.footprint ? FOOTPRINT_BEND * machine.checker.outer : 0);
    const spread = Math.min(tolerance / 2 / Math.tan(Math.abs(turn) / 4), 2 * machine.size);
    const needs = machine.radius * tangent;
    return { at, turn, heading, length, needs, wants: Math.max(needs, radius * tangent, spread) };
  });
}

const roomOn = ({ length }: Corner): number => (1 - STRAIGHT_SHARE) * length;

/** How much of an edge goes to the arc of one of its two corners. */
function shareOf(own: Corner, other: Corner, edge: Corner): number {
  const [needed, wanted] = [own.needs + other.needs, own.wants + other.wants];
  if (wanted <= roomOn(edge)) return own.wants;
  if (needed >= roomOn(edge)) return (own.needs * roomOn(edge)) / needed;
  return own.needs + ((own.wants - own.needs) * (roomOn(edge) - needed)) / (wanted - needed);
}

/** The corners, once no edge is too short for the turning radius. The inside is on the left, and is never made larger by much. */
function withRoomForArcs(given: Ring, terms: HeadlandTerms): Corner[] {
  let corners = cornersOf(given, terms);
  for (let round = 0; round < MOST_ROUNDS && corners.length >= 3; round++) {
    const points: (Point | undefined)[] = corners.map(({ at, turn }) => (Math.abs(turn) > 1e-6 ? at : undefined));
    const isAsBefore = (i: number) => around(points, i) === around(corners, i).at;
    for (const [i, first] of corners.entries()) {
      const [next, second] = [(i + 1) % corners.length, around(corners, i + 1)];
      const lack = Math.max(first.needs + second.needs - roomOn(first), terms.tolerance / 4 - first.length);
      if (lack > 0 && [i - 1, i, i + 1, i + 2].every(isAsBefore))
        [points[i], points[next]] = mended(first, second, lack);
    }
    if (corners.every((_, i) => isAsBefore(i))) break;
    corners = cornersOf(
      points.filter((point) => point !== undefined),
      terms,
    );
  }
  return corners;
}

/** What takes the place of two corners that are too near each other. */
function mended(first: Corner, second: Corner, lack: number): [Point | undefined, Point | undefined] {
  const total = first.turn + second.turn;
  if (first.turn * second.turn < 0) return first.turn > 0 ? [undefined, second.at] : [first.at, undefined];
  if (Math.abs(total) < WIDEST_MERGE) {
    const ahead = (first.length * Math.sin(second.turn)) / Math.sin(total);
    return [advance(first.at, first.heading - first.turn, ahead), undefined];
  }
  // Too narrow a bay is entered less far, and the end of a thin solid is rounded in a bulb.
  if (total > 0) return [lerp(first.at, second.at, 0.5), undefined];
  return [toward(first.at, second.at, -0.6 * lack), toward(second.at, first.at, -0.6 * lack)];
}

/** By how much a primitive is too near anything. */
function lackOver(primitive: Primitive, { limits }: HeadlandTerms): number {
  let lack = 0;
  for (const part of divided(primitive, Math.ceil(Math.abs(primitive.turn) / LONGEST_TURN))) {
    for (const { checker, gap } of limits) {
      const isBuried = checker.world.solidAt(part.from) !== undefined;
      lack = Math.max(lack, isBuried ? gap + checker.inner : gap - checker.gapOver(part, -Infinity, gap));
    }
  }
  return lack;
}

/** `isJoined(i)` is about the arc that leads to straight i. */
function cutUp(
  straights: readonly Straight[],
  isClear: (i: number) => boolean,
  isJoined: (i: number) => boolean,
): Headland {
  const count = straights.length;
  const runsOn = (i: number) => isClear((i + count - 1) % count) && isJoined(i) && isClear(i);
  const first = straights.findIndex((_, i) => !runsOn(i));
  if (first < 0) return { passes: [straights], isLap: true };
  const passes: Straight[][] = [];
  for (let k = 0; k < count; k++) {
    const i = (first + k) % count;
    if (runsOn(i)) passes[passes.length - 1].push(straights[i]);
    else if (isClear(i)) passes.push([straights[i]]);
  }
  return { passes, isLap: false };
}
