// Where the passes of a `cover` run, and in what order. The same input always gives the same layout.

import { QUARTER_TURN } from "../geometry/angle.ts";
import { boxAround } from "../geometry/box.ts";
import type { Point } from "../geometry/point.ts";
import { distanceToSegment } from "../geometry/segment.ts";
import { unlimited } from "../model/budget.ts";
import { type Cover, tooManyPasses } from "../model/cover.ts";
import { invalidInput, LIMITS, solidSegments } from "../model/limits.ts";
import { type Failure, failure, isFailure, type Warning } from "../model/plan.ts";
import { outerRadius, type RobotSettings, resolveRobot } from "../model/robot.ts";
import type { Scenario } from "../model/scenario.ts";
import { formatPoint } from "../plan/failures.ts";
import { CollisionChecker } from "../search/collision-checker.ts";
import type { OpenPose } from "../search/primitives.ts";
import { World } from "../world/world.ts";
import { floorOf, isFixture, targetOf } from "./floor.ts";
import { type Headland, headlandAlong } from "./headland.ts";
import { Machine } from "./machine.ts";
import { inOrder } from "./order.ts";
import { lengthAlong, type Pass, spansOf } from "./pass.ts";
import {
  type Area,
  difference,
  edgesOf,
  grown,
  holds,
  intersection,
  opened,
  partsOf,
  shrunk,
  simplified,
  sizeOf,
  union,
} from "./polygons.ts";
import { bestAngle, type RowCell, rowsOver, widthAcross } from "./rows.ts";
import { sweptBy } from "./swept.ts";
import { withTransits } from "./transits.ts";
import { withRoomToTurn } from "./turns.ts";

export interface Layout {
  readonly width: number;
  readonly passes: readonly Pass[];
  /** What `covered` is a share of. */
  readonly target: Area;
  /** Of the parts that no pass reaches. */
  readonly warnings: readonly Warning[];
}

export type Ground = Pick<Scenario, "boundary" | "map" | "obstacles" | "curve">;

/** An edge is followed to within this share of the width. */
const DETAIL = 1 / 16;

/** Or so many of a map's cells: the height of a slanted wall's steps, and more for a body that cannot weave. */
const STAIRS = { disc: 0.72, other: 2 };

/** In metres: how far rounding may take a pass over a limit that has slack. */
const ROUNDING = 2e-3;

/** What the headlands leave gets rows if it is this share of the width across, and so many squares of the machine's size. */
const WORTH_A_ROW = { width: 0.25, squares: 2 };

/** A part gets an angle of its own if that leaves under this share of its rows. */
const OWN_ANGLE = 0.7;

const MOST_WARNINGS = 10;

/** Rough microseconds of offsetting and clipping. That cannot be interrupted, so it is counted before it is done. */
const WORK_PER = { givenCorner: 5, floorCorner: 50, lapStraight: 400 };

const OUT_OF_TIME = failure({
  code: "timeout",
  message: 'The time limit ran out while laying the passes out. Raise "timeLimit", or cover the area in parts.',
});

export function layOut(
  ground: Ground,
  settings: RobotSettings,
  cover: Cover,
  start?: OpenPose,
  budget = unlimited,
): Layout | Failure {
  const solids = { ...ground, obstacles: ground.obstacles.filter(isFixture) };
  if (!budget(WORK_PER.givenCorner * (solidSegments(solids) + (cover.polygon?.length ?? 0)))) return OUT_OF_TIME;
  const world = new World(solids);
  const machine = new Machine(world, settings, cover, ground.curve, budget);
  const { robot, width, checker } = machine;
  const floor = floorOf(ground, cover, robot);
  if (!budget(WORK_PER.floorCorner * (floor.flat().length + (cover.polygon?.length ?? 0)))) return OUT_OF_TIME;
  const target = targetOf(floor, cover, robot);
  const edge = Math.max(machine.standOff, width / 2);
  const inPolygon = cover.polygon ? [shrunk(union([cover.polygon]), width / 2)] : [];
  // A sharp corner becomes one arc, but those of a map's cells are noise.
  const roomy = [shrunk(floor, edge, ground.map ? "Square" : "Miter"), ...inPolygon].reduce(intersection);
  if (roomy.length === 0)
    return invalidInput(
      "There is nothing to cover: the robot and its tool fit nowhere in the area. Check their sizes, and the units.",
    );
  const rooms = partsOf(shrunk(floor, Math.max(ROUNDING, checker.inner + robot.margin), "Square"));
  const allowed = intersection(roomy, roomOf(start?.at ?? partsOf(roomy)[0][0][0], rooms));

  const headlands = headlandsOf(allowed, edge, ground, cover, machine);
  if (isFailure(headlands)) return headlands;
  const laps = headlands.flat().flatMap(({ passes }) => passes);
  if (!budget(WORK_PER.lapStraight * laps.flat().length) || !machine.hasTime()) return OUT_OF_TIME;
  const inner = difference(grown(allowed, laps.length > 0 ? 0 : width / 2), doneBy(laps, machine));
  const cells = cellsOf(inner, allowed, headlands.length * machine.spacing, ground, cover, machine);
  if (isFailure(cells)) return cells;
  const innermost = headlands.at(-1)?.flatMap(({ passes, isLap }) => (isLap ? passes : [])) ?? [];
  const ordered = withRoomToTurn(inOrder(headlands, cells, start, machine), machine);
  const passes = withTransits(ordered, innermost, shrunk(inner, machine.size), machine);
  if (!machine.hasTime()) return OUT_OF_TIME;
  if (passes.length === 0) {
    const where = start ? ` from ${formatPoint(start.at)}` : "";
    const message = `No part of the area can be covered${where}: the robot cannot get there, or has no room to turn. Move the start, or widen the area.`;
    return failure({ code: "no-route", message, at: start?.at });
  }
  const missed = difference(target, sweptBy(passes.flatMap(spansOf), width));
  return { width, passes, target, warnings: warningsOf(missed, machine) };
}

/** Of the parts of the floor that the robot cannot leave, the one that holds a place, or else the nearest. */
function roomOf(at: Point, rooms: readonly Area[]): Area {
  const gaps = rooms.map((room) =>
    holds(room, at)
      ? 0
      : edgesOf(room).reduce((least, [a, b]) => Math.min(least, distanceToSegment(at, a, b)), Infinity),
  );
  return rooms[gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b), Infinity))] ?? [];
}

/** Enough to turn in, also where a row meets the edge at a slant. */
function headlandsNeeded({ robot, radius, spacing, gap, isNimble }: Machine): number {
  if (isNimble) return 1;
  const swing = robot.footprint ? outerRadius(robot) : robot.radius;
  return Math.max(1, Math.ceil((2 * radius + swing + gap) / spacing));
}

/** For each pass from the edge inward, its laps round the outlines and the holes. */
function headlandsOf(
  allowed: Area,
  edge: number,
  { map }: Ground,
  cover: Cover,
  machine: Machine,
): Headland[][] | Failure {
  const { width, spacing, radius, checker } = machine;
  const stairs = machine.isNimble ? STAIRS.disc : STAIRS.other;
  const tolerance = Math.max(DETAIL * width, Math.min(stairs * (map?.resolution ?? 0), width / 4));
  const body = { checker, gap: machine.gap - ROUNDING };
  const borders = union(cover.polygon ? [cover.polygon] : []).map((ring, i) => ({
    id: String(i),
    polyline: [...ring, ring[0]],
  }));
  const disc = resolveRobot({ radius: width / 2 });
  const tool = [checker.world, ...(cover.polygon ? [new World({ obstacles: borders })] : [])].map((world) => ({
    checker: new CollisionChecker(world, disc, checker.budget),
    gap: -ROUNDING,
  }));
  const levels: Headland[][] = [];
  for (let level = 0, corners = 0; level < (cover.headlands ?? headlandsNeeded(machine)); level++) {
    const inside = shrunk(allowed, level * spacing + radius);
    const rings = simplified(grown(inside, radius), tolerance);
    corners += rings.reduce((sum, ring) => sum + ring.length, 0);
    if (2 * corners > LIMITS.waypoints) return tooManyPasses(2 * corners);
    if (rings.length === 0 || !machine.hasTime()) break;
    const terms = { machine, offset: edge + level * spacing, tolerance, limits: [body, ...tool] };
    const laps = rings.map((ring) => headlandAlong(ring, terms));
    levels.push(
      laps.map((lap) => ({ ...lap, passes: lap.passes.filter((pass) => lengthAlong(pass) > machine.shortestPass) })),
    );
  }
  return levels;
}

/** What passes sweep, less the overlap that their neighbours are to have. */
const doneBy = (passes: readonly Pass[], { width, spacing }: Machine): Area =>
  sweptBy(passes.flatMap(spansOf), Math.max(2 * spacing - width, spacing / 2));

/** Rows for what the headlands leave. Without a given angle, strips that lie across those rows then get their own. */
function cellsOf(
  left: Area,
  allowed: Area,
  beyond: number,
  { map }: Ground,
  cover: Cover,
  machine: Machine,
): RowCell[] | Failure {
  const { width, spacing, size } = machine;
  const worthRows = (area: Area) =>
    partsOf(simplified(opened(area, WORTH_A_ROW.width * width), ROUNDING)).filter(
      (part) => sizeOf(part) > WORTH_A_ROW.squares * size ** 2,
    );
  const parts = worthRows(left);
  if (parts.length === 0) return [];
  const main = cover.angle ?? bestAngle(parts[0], map && [map.origin[2], map.origin[2] + QUARTER_TURN]);
  const ends = (2 * widthAcross(parts.flat(), main)) / spacing;
  if (ends > LIMITS.waypoints) return tooManyPasses(ends);
  const cellsOver = (part: Area) => {
    const own = cover.angle ?? bestAngle(part);
    const angle = widthAcross(part, own) < OWN_ANGLE * widthAcross(part, main) ? own : main;
    return rowsOver(part, allowed, beyond, angle, machine);
  };
  const cells = parts.flatMap(cellsOver);
  if (cover.angle !== undefined) return cells;
  const rows = cells.flat().map((row) => [row]);
  return [...cells, ...worthRows(difference(parts.flat(), sweptBy(rows.flatMap(spansOf), width))).flatMap(cellsOver)];
}

/** Of each missed part that the tool would fit in. */
function warningsOf(missed: Area, { width }: Machine): Warning[] {
  const isLarge = (part: Area) => sizeOf(part) > 2 * width ** 2;
  const parts = partsOf(opened(simplified(partsOf(missed).filter(isLarge).flat(), DETAIL * width), width)).filter(
    isLarge,
  );
  const squareMetres = (area: Area) => `${Number(sizeOf(area).toPrecision(3))} m²`;
  const messages = parts.slice(0, MOST_WARNINGS).map((part) => {
    const [minX, minY, maxX, maxY] = boxAround(part[0]);
    const middle: Point = [(minX + maxX) / 2, (minY + maxY) / 2];
    const at = holds(part, middle) ? middle : part[0][0];
    return `${squareMetres(part)} at ${formatPoint(at)} cannot be covered: the robot cannot get there, or has no room to turn.`;
  });
  const rest = parts.slice(MOST_WARNINGS);
  if (rest.length > 0)
    messages.push(`${rest.length} smaller parts, of ${squareMetres(rest.flat())} in all, cannot be covered either.`);
  return messages.map((message) => ({ code: "not-covered", message }));
}
