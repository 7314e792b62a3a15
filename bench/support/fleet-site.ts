import { distance, type Point } from "../../src/geometry/point.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { isFailure } from "../../src/model/plan.ts";
import { loadScenario } from "../../src/node.ts";
import { World } from "../../src/world/world.ts";
import { scenarioFile } from "./program.ts";

/** In metres: round each station, and between two. */
const ROOM = { free: 0.9, apart: 1.8 };
const MOST_TRIES = 100_000;

/** A scenario file in which so many robots shuttle, in traffic, each between two stations of its own on a map. */
export async function fleetOn(file: string, count: number): Promise<string> {
  const loaded = await loadScenario(scenarioFile({ map: file }));
  if (isFailure(loaded)) throw new Error(loaded.error.message);
  const { map } = loaded.scenario;
  if (!map) throw new Error(`${file} is not a grid.`);
  const [world, random] = [new World(loaded.scenario), seededRandom(1)];
  const along = (cells: number) => random() * cells * map.resolution;
  const places: Point[] = [];
  for (let tries = 0; places.length < 2 * count; tries++) {
    if (tries === MOST_TRIES) throw new Error(`${file} has no room for ${count} robots.`);
    const at: Point = [map.origin[0] + along(map.width), map.origin[1] + along(map.height)];
    if (world.isFree(at, ROOM.free) && places.every((other) => distance(at, other) > ROOM.apart)) places.push(at);
  }
  const stations = places.map(([x, y], i) => ({ id: `S${i}`, x, y, wait: 1 }));
  const robot = { radius: 0.3, margin: 0.05, maxSpeed: 1.2, maxAngularSpeed: 1.5 };
  const missionOf = (i: number) => ({ robot, waypoints: [`S${i}`, `S${i + count}`], closed: true });
  const robots = Array.from({ length: count - 1 }, (_, i) => ({ id: `r${i + 1}`, ...missionOf(i + 1) }));
  return scenarioFile({ name: `${count} robots`, map: file, traffic: true, stations, ...missionOf(0), robots });
}
