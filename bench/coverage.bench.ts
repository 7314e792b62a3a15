// Fields of 10 and 100 ha with a pylon in them, and a floor (`--map FILE`, or generated racks) for a scrubber.
import { parseArgs } from "node:util";
import { layOut } from "../src/coverage/layout.ts";
import { sizeOf } from "../src/coverage/polygons.ts";
import { loadScenario } from "../src/files/load.ts";
import type { Cover } from "../src/model/cover.ts";
import { parseScenario } from "../src/model/parse.ts";
import { type Failure, isFailure } from "../src/model/plan.ts";
import { planScenario } from "../src/stream/plan-once.ts";
import { againstTarget, median, printTable, timed } from "./support/figures.ts";
import { racks } from "./support/floors.ts";

const { values } = parseArgs({ options: { map: { type: "string" } } });

function sure<Result>(result: Result | Failure): Result {
  if (isFailure(result)) throw new Error(result.error.message);
  return result;
}

/** Five sides, no two of them parallel, round 1 m². */
const SHAPE = [
  [0, 0],
  [1.2, 0],
  [1.3, 0.5],
  [0.8, 0.95],
  [0.1, 0.85],
].map((corner) => corner.map((value) => value / Math.sqrt(1.01)));

function field(hectares: number) {
  const side = Math.sqrt(hectares * 1e4);
  return {
    robot: { radius: 1, minTurnRadius: 4, maxSpeed: 3 },
    cover: { width: 3 },
    boundary: SHAPE.map(([x, y]) => [side * x, side * y]),
    obstacles: [{ circle: { center: [0.6 * side, 0.4 * side], radius: 3 } }],
    waypoints: [{ x: 20, y: 10, heading: 0 }],
  };
}

function measure(Area: string, input: object) {
  const scenario = sure(parseScenario({ ...input, timeLimit: 60 }));
  const cover = scenario.cover as Cover;
  const [first, ...later] = Array.from({ length: 4 }, () => timed(() => sure(planScenario(scenario))));
  const layout = timed(() => sure(layOut(scenario, scenario.robot, cover)));
  const { covered = 0, length } = first.result;
  return {
    Area,
    "m²": sizeOf(layout.result.target),
    "First plan, ms": first.ms,
    "Later plans, ms": median(later.map(({ ms }) => ms)),
    "Of that the layout, ms": layout.ms,
    "Covered, %": 100 * covered,
    "Length over the least": (length * cover.width) / sizeOf(layout.result.target),
  };
}

const floor = values.map ? sure(await loadScenario(values.map)).scenario : { map: racks(20) };
const rows = [
  measure("10 ha", field(10)),
  measure("100 ha", field(100)),
  measure(values.map ?? "Racks", { ...floor, robot: { radius: 0.25, margin: 0.03 }, cover: { width: 0.5 } }),
];
printTable(rows);
printTable([
  againstTarget("10 ha, the first plan, ms", rows[0]["First plan, ms"], 1000),
  againstTarget("100 ha over 10 ha, later plans", rows[1]["Later plans, ms"] / rows[0]["Later plans, ms"], 12),
]);
