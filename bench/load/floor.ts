// Where the load benchmark's robots drive.
import { loadScenario } from "../../src/files/load.ts";
import { lerp, type Point } from "../../src/geometry/point.ts";
import { unlimited } from "../../src/model/budget.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import type { Scenario } from "../../src/model/scenario.ts";
import { Router } from "../../src/search/visibility-graph/router.ts";
import { World } from "../../src/world/world.ts";

const STATIONS = 300;
const STATION_ROOM = 0.6;

const rectangle = (x: number, y: number, width: number, height: number): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** 100 m by 60 m, with 84 racks between aisles of 3 m. */
function warehouse() {
  const racks = Array.from({ length: 84 }, (_, i) => rectangle(4 + (i % 6) * 16, 3 + Math.floor(i / 6) * 4, 12, 1));
  return parseScenario({ boundary: rectangle(0, 0, 100, 60), obstacles: racks.map((polygon) => ({ polygon })) });
}

export async function floorOf(map?: string): Promise<Scenario> {
  const loaded = map === undefined ? warehouse() : await loadScenario(map);
  if (isFailure(loaded)) throw new Error(loaded.error.message);
  return "scenario" in loaded ? loaded.scenario : loaded;
}

/** Roomy places that can all be reached from each other. */
export function stationsOf(floor: Scenario, random: () => number): Point[] {
  const world = new World(floor);
  const router = new Router(world);
  const corners = Array.from({ length: world.segmentCount }, (_, id) => world.capsule(id).a);
  const anyCorner = () => corners[Math.floor(random() * corners.length)];
  const areas: Point[][] = [];
  for (let tries = 0; tries < 1000 * STATIONS; tries++) {
    const [from, to, t] = [anyCorner(), anyCorner(), random()];
    const place = lerp(from, to, t);
    if (world.solidAt(place) !== undefined || world.blocker(place, place, STATION_ROOM) !== undefined) continue;
    const area = areas.find(([first]) => router.route(first, place, STATION_ROOM - 0.1, unlimited).status === "found");
    if (!area) areas.push([place]);
    else if (area.push(place) === STATIONS) return area;
  }
  throw new Error("The map has too little free space for this benchmark.");
}
