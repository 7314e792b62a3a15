import { memoized } from "../geometry/memo.ts";
import { type Failure, failure } from "./plan.ts";
import type { Grid, Obstacle, Scenario } from "./scenario.ts";

/** Past one of these the answer is `limit-exceeded`. */
export const LIMITS = {
  coordinate: 1e8,
  segments: 2_000_000,
  waypoints: 100_000,
  robots: 1000,
  cells: 100_000_000,
  samples: 5_000_000,
  scanReturns: 200_000,
  sensedCells: 500_000,
  fileBytes: 256 * 2 ** 20,
  messageBytes: 64 * 2 ** 20,
  depth: 64,
} as const;

export const invalidInput = (message: string): Failure => failure({ code: "invalid-input", message });

export const limitExceeded = (message: string): Failure => failure({ code: "limit-exceeded", message });

export const tooDeep = (what: string): Failure =>
  limitExceeded(`${what} is nested over ${LIMITS.depth} deep, the limit.`);

export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export function checkCount(count: number, limit: number, what: string): Failure | undefined {
  if (count <= limit) return undefined;
  return limitExceeded(`There are ${formatCount(count)} ${what}; the limit is ${formatCount(limit)}.`);
}

/** Stops at the limit, so neither a cycle nor a deep value overflows the stack. */
export function nestsTooDeep(value: unknown, levelsLeft: number = LIMITS.depth): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (levelsLeft === 0) return true;
  return (Array.isArray(value) ? value : Object.values(value)).some((item) => nestsTooDeep(item, levelsLeft - 1));
}

const fieldOf = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null | undefined)?.[key];

function listAt(value: unknown, key: string): readonly unknown[] {
  const list = fieldOf(value, key);
  return Array.isArray(list) ? list : [];
}

const edgesOf = (points: unknown): number => (Array.isArray(points) ? Math.max(0, points.length - 1) : 0);

/** Refuses a scenario or a message by the lengths of its lists alone, before any time goes on their items. */
export function checkLengths(input: unknown): Failure | undefined {
  const holder = fieldOf(input, "scenario") ?? fieldOf(input, "settings") ?? input;
  const robots = listAt(holder, "robots");
  if (robots.length > LIMITS.robots) return checkCount(robots.length, LIMITS.robots, "robots");
  let waypoints = listAt(holder, "waypoints").length + listAt(holder, "stations").length;
  for (const robot of robots) waypoints += listAt(robot, "waypoints").length;
  let segments = edgesOf(fieldOf(holder, "boundary")) + edgesOf(fieldOf(fieldOf(holder, "cover"), "polygon"));
  let corners = 0;
  for (const mission of [holder, ...robots]) corners += listAt(fieldOf(mission, "robot"), "footprint").length;
  for (const lane of [...listAt(holder, "lanes"), fieldOf(holder, "lane")])
    segments += edgesOf(fieldOf(lane, "points"));
  const alone = [fieldOf(holder, "obstacle"), fieldOf(holder, "zone")].filter(Boolean);
  for (const shapes of [listAt(holder, "obstacles"), listAt(holder, "zones"), alone]) {
    for (const shape of shapes) {
      segments += Math.max(1, edgesOf(fieldOf(shape, "polygon")) + edgesOf(fieldOf(shape, "polyline")));
      for (const hole of listAt(shape, "holes")) segments += Math.max(1, edgesOf(hole));
    }
  }
  return (
    checkCount(waypoints, LIMITS.waypoints, "waypoints") ??
    checkCount(
      listAt(input, "ranges").length + listAt(input, "points").length,
      LIMITS.scanReturns,
      "beams or points",
    ) ??
    checkCount(segments, LIMITS.segments, "segments or more") ??
    checkCount(corners, LIMITS.segments, "points in footprints")
  );
}

export function checkMissions({ waypoints, robots, stations = [] }: Scenario): Failure | undefined {
  const total = robots.reduce((sum, other) => sum + other.waypoints.length, waypoints.length + stations.length);
  return checkCount(robots.length, LIMITS.robots, "robots") ?? checkCount(total, LIMITS.waypoints, "waypoints");
}

export function solidSegments({ boundary, map, obstacles }: Pick<Scenario, "boundary" | "map" | "obstacles">): number {
  let total = (boundary?.length ?? 0) + (map ? gridSegments(map) : 0);
  for (const obstacle of obstacles) total += obstacleSegments(obstacle);
  return total;
}

export function checkSegments(scenario: Scenario): Failure | undefined {
  const { zones, lanes = [] } = scenario;
  let total = solidSegments(scenario);
  for (const zone of zones) total += zone.polygon.length;
  for (const lane of lanes) total += lane.points.length - 1;
  return checkCount(total, LIMITS.segments, "segments in the boundary, map, obstacles, zones and lanes");
}

function obstacleSegments(obstacle: Obstacle): number {
  if ("circle" in obstacle) return 1;
  if ("polyline" in obstacle) return obstacle.polyline.length - 1;
  return (obstacle.holes ?? []).reduce((sum, hole) => sum + hole.length, obstacle.polygon.length);
}

const gridSegments = memoized(countGridSegments);

/** Outlines have as many level edges as upright ones, and an upright one ends where the next row does not repeat it. */
function countGridSegments({ runs, width }: Grid): number {
  const changes: number[] = [];
  let cell = 0;
  for (const run of runs) {
    cell += run;
    if (changes.at(-1) === cell) changes.pop();
    else changes.push(cell);
  }
  let upright = 0;
  let above = 0;
  changes.forEach((change, i) => {
    while (changes[above] < change + width) above++;
    if (changes[above] !== change + width || (above - i) % 2 !== 0) upright++;
  });
  return 2 * upright;
}
