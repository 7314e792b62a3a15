// 50 zones of all kinds on a map (`--map FILE`, or generated racks), and a grid of 10,000 lanes.
import { parseArgs } from "node:util";
import { loadScenario } from "../src/files/load.ts";
import { boxAround } from "../src/geometry/box.ts";
import { distance, type Point } from "../src/geometry/point.ts";
import { straightSpan } from "../src/geometry/span.ts";
import { unlimited } from "../src/model/budget.ts";
import { isFailure } from "../src/model/plan.ts";
import type { Lane } from "../src/model/scenario.ts";
import { planPath } from "../src/plan/pipeline.ts";
import { weighedDuration } from "../src/plan/zone-rules.ts";
import { isFree } from "../src/search/space.ts";
import { World } from "../src/world/world.ts";
import { FineGrid } from "../test/support/fine-grid.ts";
import { pointsOf, randomZones } from "../test/support/zones.ts";
import { againstTarget, mean, median, printTable, quantile, spread, timed, warmTimes } from "./support/figures.ts";
import { racks, randomFrom } from "./support/floors.ts";
import { mustPlan, requestsIn } from "./support/request.ts";

const ROBOT = { radius: 0.3, margin: 0.05, maxSpeed: 1.5 };
const CELL = 0.1;

const { values } = parseArgs({ options: { map: { type: "string" }, count: { type: "string", default: "40" } } });
const random = randomFrom(1);

async function zones(): Promise<void> {
  const loaded = values.map ? await loadScenario(values.map) : { scenario: { map: racks(40) } };
  if (isFailure(loaded)) throw new Error(loaded.error.message);
  const world = new World(loaded.scenario);
  const box = boxAround(world.search([-Infinity, -Infinity, Infinity, Infinity]).map((id) => world.capsule(id).a));
  const zones = randomZones(50, box, random);
  const requestFor = requestsIn(world, ROBOT);
  const { router, robot } = requestFor([]);
  const centre = (axis: 0 | 1) =>
    box[axis] + (Math.floor(((box[axis + 2] - box[axis]) * random()) / CELL) + 0.5) * CELL;
  const pairs: Point[][] = [];
  while (pairs.length < Number(values.count)) {
    const [from, to]: Point[] = [0, 1].map(() => [centre(0), centre(1)]);
    const isFit = [from, to].every((at) => isFree(world, at, 0.5)) && distance(from, to) > 5;
    if (isFit && router.route(from, to, 0.5, unlimited).status === "found") pairs.push([from, to]);
  }
  const cold = pairs.map((pair) => timed(() => planPath({ ...requestFor(pair), zones })));
  const plain = () => warmTimes(pairs, (pair) => planPath(requestFor(pair)));
  const zoned = () => warmTimes(pairs, (pair) => planPath({ ...requestFor(pair), zones }));
  const [, , without, within] = [plain(), zoned(), plain(), zoned()];

  const grid = new FineGrid(world, zones, robot, box, CELL);
  const atEnds = robot.maxSpeed / robot.maxAcceleration;
  const ratios = pairs.flatMap(([from, to], i) => {
    const [{ result }, least] = [cold[i], grid.quickest(from, to)];
    if (least === Infinity) return [];
    if (isFailure(result)) return [{ route: Infinity, way: Infinity, drive: Infinity }];
    const drive = weighedDuration(result, { ...requestFor([]), zones }) / (least + atEnds);
    const way = grid.timeAlong(pointsOf(result.plan)) / least;
    // The polyline of a manoeuvre is only a sketch of it, and may run against a zone that the path does not.
    const corners = result.path.route ?? [];
    const route = grid.timeAlong(pointsOf({ spans: corners.slice(1).map((to, k) => straightSpan(corners[k], to)) }));
    return [{ route: route > 0 && route < Infinity ? route / least : way, way, drive }];
  });
  const row = (name: string, each: number[]) => ({
    "Over the fine grid's time": name,
    Mean: mean(each),
    Worst: quantile(each, 1),
  });
  printTable([
    { Zones: "none, warm", "ms, p50 / p99": spread(without) },
    { Zones: "50, warm", "ms, p50 / p99": spread(within) },
    { Zones: "50, first plans", "ms, p50 / p99": spread(cold.map(({ ms }) => ms)) },
  ]);
  const [routes, ways, drives] = (["route", "way", "drive"] as const).map((key) => ratios.map((each) => each[key]));
  printTable([
    row("The route, which has corners as the grid's way does", routes),
    row("The smooth path, timed as the grid is", ways),
    row("The drive, slowing for its bends", drives),
  ]);
  printTable([
    againstTarget("Warm plan with 50 zones, over one with none (p50)", median(within) / median(without), 3),
    againstTarget("The route's time, over the fine grid's (mean)", mean(routes), 1.03),
    againstTarget("The smooth path's time, over the fine grid's (mean)", mean(ways), 1.03),
  ]);
}

/** Blocks of 3 m. Every third street is one-way. */
function lanes(): void {
  const side = 72;
  const lanes = Array.from({ length: side * (side - 1) }, (_, i): Lane[] => {
    const [street, along] = [3 * (i % side), 3 * Math.floor(i / side)];
    const oneWay = street % 9 === 3;
    return [
      {
        id: `east ${i}`,
        points: [
          [along, street],
          [along + 3, street],
        ],
        oneWay,
      },
      {
        id: `south ${i}`,
        points: [
          [street, along + 3],
          [street, along],
        ],
        oneWay,
      },
    ];
  }).flat();
  const requestFor = requestsIn(new World({}), ROBOT);
  const place = (): Point => [3 * (side - 1) * random(), 3 * Math.floor(side * random())];
  const requests = Array.from({ length: 100 }, () => ({
    ...requestFor([place(), place()]),
    lanes,
    useLanes: "only" as const,
  }));
  const [first] = requests.map((request) => timed(() => mustPlan(request)).ms);
  const times = warmTimes(requests, mustPlan);
  printTable([{ Lanes: lanes.length, "First plan, ms": first, "Warm, ms, p50 / p99": spread(times) }]);
  printTable([againstTarget("A plan over the lanes, ms (p50)", median(times), 5)]);
}

await zones();
lanes();
