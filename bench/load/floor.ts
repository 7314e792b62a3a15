// Where the load benchmark's robots drive.
import { loadScenario } from "../../src/files/load.ts";
import { distance, lerp, type Point } from "../../src/geometry/point.ts";
import { unlimited } from "../../src/model/budget.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { Router } from "../../src/search/visibility-graph/router.ts";
import { World } from "../../src/world/world.ts";

/** In metres, from any wall. */
const STATION_ROOM = 0.6;

const rectangle = (x: number, y: number, width: number, height: number): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** Racks of 12 m between aisles of 3 m. */
function warehouse([width, height]: Point) {
  const [columns, rows] = [Math.floor((width - 4) / 16), Math.floor((height - 3) / 4)];
  const racks = Array.from({ length: columns * rows }, (_, i) =>
    rectangle(4 + (i % columns) * 16, 3 + Math.floor(i / columns) * 4, 12, 1),
  );
  return parseScenario({ boundary: rectangle(0, 0, width, height), obstacles: racks.map((polygon) => ({ polygon })) });
}

export async function floorOf(map?: string, size: Point = [100, 60]): Promise<Scenario> {
  const loaded = map === undefined ? warehouse(size) : await loadScenario(map);
  if (isFailure(loaded)) throw new Error(loaded.error.message);
  return "scenario" in loaded ? loaded.scenario : loaded;
}

/** Roomy places that can all be reached from each other, and are at least `spacing` metres apart. */
export function stationsOf(floor: Scenario, random: () => number, count = 300, spacing = 0): Point[] {
  const world = new World(floor);
  const router = new Router(world);
  const corners = Array.from({ length: world.segmentCount }, (_, id) => world.capsule(id).a);
  const anyCorner = () => corners[Math.floor(random() * corners.length)];
  const areas: Point[][] = [];
  for (let tries = 0; tries < 1000 * count; tries++) {
    const [from, to, t] = [anyCorner(), anyCorner(), random()];
    const place = lerp(from, to, t);
    if (world.solidAt(place) !== undefined || world.blocker(place, place, STATION_ROOM) !== undefined) continue;
    if (areas.some((area) => area.some((other) => distance(other, place) < spacing))) continue;
    const area = areas.find(([first]) => router.route(first, place, STATION_ROOM - 0.1, unlimited).status === "found");
    if (!area) areas.push([place]);
    else if (area.push(place) === count) return area;
  }
  throw new Error("The map has too little free space for this benchmark.");
}
