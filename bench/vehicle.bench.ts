// A 1.2 × 0.8 m body with a turning radius of 1 m, between random free poses on a map: `--map FILE`, or generated racks.
import { parseArgs } from "node:util";
import { loadScenario } from "../src/files/load.ts";
import { boxAround } from "../src/geometry/box.ts";
import { clockBudget, unlimited } from "../src/model/budget.ts";
import { isFailure } from "../src/model/plan.ts";
import { EMPTY_SCENARIO } from "../src/model/scenario.ts";
import { planPath } from "../src/plan/pipeline.ts";
import { inflationsOf } from "../src/replan/work-ahead.ts";
import { gapAt } from "../src/verify/pose.ts";
import { World } from "../src/world/world.ts";
import { median, printTable, quantile, timed } from "./support/figures.ts";
import { racks, randomFrom } from "./support/floors.ts";
import { requestsIn } from "./support/request.ts";

const BODY = {
  radius: 0,
  footprint: [
    [-0.6, -0.4],
    [0.6, -0.4],
    [0.6, 0.4],
    [-0.6, 0.4],
  ],
} as const;

const { values } = parseArgs({ options: { map: { type: "string" }, count: { type: "string", default: "200" } } });
const loaded = values.map ? await loadScenario(values.map) : { scenario: { map: racks(40) } };
if (isFailure(loaded)) throw new Error(loaded.error.message);
const world = new World(loaded.scenario);
const corners = world.search([-Infinity, -Infinity, Infinity, Infinity]).map((id) => world.capsule(id).a);
const [left, bottom, right, top] = boxAround(corners);
const random = randomFrom(1);

function freePose(id: string) {
  for (;;) {
    const [x, y] = [left + (right - left) * random(), bottom + (top - bottom) * random()];
    const pose = { id, x, y, heading: 2 * Math.PI * random() };
    if (gapAt(world, BODY, pose) > 0) return pose;
  }
}

const pairs = Array.from({ length: Number(values.count) }, () => [freePose("0"), freePose("1")]);

/** `isPrepared`: the graphs are scanned first, as a program that runs on does while it waits. */
function rowFor(canReverse: boolean, isPrepared: boolean) {
  const robot = { ...BODY, minTurnRadius: 1, canReverse };
  const request = requestsIn(world, robot)([]);
  if (isPrepared) request.router.prepare(unlimited, inflationsOf({ ...EMPTY_SCENARIO, robot }));
  const runs = pairs.map((waypoints) => timed(() => planPath({ ...request, waypoints, budget: clockBudget(5) })));
  const codes = runs.map(({ result }) => (isFailure(result) ? result.error.code : "ok"));
  const count = (code: string) => String(codes.filter((each) => each === code).length);
  const times = runs.map(({ ms }) => ms);
  return {
    Gears: canReverse ? "both" : "forwards",
    Graphs: isPrepared ? "prepared" : "new",
    Solved: count("ok"),
    "no-route": count("no-route"),
    "too-tight": count("too-tight"),
    timeout: count("timeout"),
    "p50 (ms)": median(times),
    "p99 (ms)": quantile(times, 0.99),
  };
}

console.log(
  `${pairs.length} pairs on ${values.map ?? "generated racks"}, failures timed too. Targets: p50 20 ms, p99 100 ms.\n`,
);
printTable([rowFor(false, false), rowFor(true, false), rowFor(false, true), rowFor(true, true)]);
