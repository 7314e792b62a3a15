// What a sensor's frames cost a robot that drives across a floor, and what an hour of them leaves behind.
// Flags: --map FILE with --from X,Y and --to X,Y, instead of a generated office; --minutes N of simulated time.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { advance, type Point } from "../src/geometry/point.ts";
import { unlimited } from "../src/model/budget.ts";
import { parseScenario } from "../src/model/parse.ts";
import { isFailure, type Plan } from "../src/model/plan.ts";
import { type Pose, positionOf, type Scenario } from "../src/model/scenario.ts";
import { loadScenario } from "../src/node.ts";
import { Journal } from "../src/server/journal.ts";
import { Planner } from "../src/stream/planner.ts";
import { MeasuredPath } from "../src/timing/progress.ts";
import { nearestFree } from "../src/world/nearest-free.ts";
import { World } from "../src/world/world.ts";
import { againstTarget, median, printTable, quantile, timed } from "./support/figures.ts";
import { offices, randomFrom } from "./support/floors.ts";

if (!globalThis.gc) {
  execFileSync(process.execPath, ["--expose-gc", ...process.argv.slice(1)], { stdio: "inherit" });
  process.exit();
}

const text = { type: "string" } as const;
const { values: flags } = parseArgs({ options: { map: text, from: text, to: text, minutes: text } });
const [BEAMS, REACH, RATE, SPEED, MEGABYTE] = [1080, 10, 10, 0.8, 2 ** 20];
const random = randomFrom(1);
const noise = (sigma: number) => sigma * (random() + random() + random() - 1.5) * 2;

function must<Value>(value: Value) {
  if (isFailure(value)) throw new Error(value.error.message);
  return value as Exclude<Value, { status: "failed" }>;
}

const map = flags.map ? must(await loadScenario(flags.map)).scenario.map : offices(50);
const truth = new World({ map });
const ends = [flags.from ?? "3,3", flags.to ?? "46,44"].map(
  (place) => nearestFree(truth, place.split(",").map(Number) as unknown as Point, 0.5, Infinity, unlimited) as Point,
);
const robot = { radius: 0.25, margin: 0.1 };
const scenario: Scenario = must(parseScenario({ map, robot, waypoints: [ends[1]] }));
const start = { type: "pose", x: ends[0][0], y: ends[0][1], heading: 0 };
const first = new Planner(scenario).send(start) as { plan: Plan };
const way = new MeasuredPath(must(first.plan).spans);
const poses = Array.from({ length: Math.floor((way.length / SPEED - 2) * RATE) }, (_, i) =>
  way.poseAt(way.placeAt((i * SPEED) / RATE), 0.2),
);

/** Places beside the path, where something is in sight and out of the way. */
function asides(count: number): Point[] {
  const places: Point[] = [];
  while (places.length < count) {
    const at = advance(positionOf(poses[Math.floor(random() * poses.length)]), 7 * random(), 1.2 + 3 * random());
    const isApart =
      poses.every(({ x, y }) => Math.hypot(x - at[0], y - at[1]) > 1.1) &&
      Math.hypot(ends[1][0] - at[0], ends[1][1] - at[1]) > 3;
    if (isApart && truth.solidAt(at) === undefined) places.push(at);
  }
  return places;
}

for (const [i, center] of asides(40).entries()) truth.edit([], [{ id: `${i}`, circle: { center, radius: 0.25 } }]);

/** Steps along a beam by the distance to the nearest solid. */
function cast(from: Point, bearing: number): number | null {
  for (let range = 0; range < REACH; ) {
    const at = advance(from, bearing, range);
    const gap = truth.nearest(at, at, 2)?.distance ?? 2;
    if (gap < 0.01) return range + gap;
    range += gap;
  }
  return null;
}

const [angleMin, angleIncrement] = [-0.75 * Math.PI, (1.5 * Math.PI) / BEAMS];
const sweeps = poses.map((pose) =>
  Array.from({ length: BEAMS }, (_, i) => cast(positionOf(pose), pose.heading + angleMin + i * angleIncrement)),
);

const measured = ({ x, y, heading }: Pose) => ({
  x: x + noise(0.02),
  y: y + noise(0.02),
  heading: heading + noise(0.005),
});

function laser(step: number) {
  const ranges = sweeps[step].map((range) => range && Math.round((range + noise(0.01)) * 1000) / 1000);
  return { type: "scan", from: measured(poses[step]), angleMin, angleIncrement, rangeMax: REACH, ranges };
}

function cloud(step: number) {
  const from = measured(poses[step]);
  const beams = [...sweeps[step].keys()].filter((beam) => sweeps[step][beam] !== null);
  const points = Array.from({ length: 10_000 }, (_, i) => {
    const beam = beams[Math.floor((i * beams.length) / 10_000)];
    const range = (sweeps[step][beam] as number) + noise(0.01);
    return advance(positionOf(from), from.heading + angleMin + beam * angleIncrement, range);
  });
  return { type: "scan", from, points };
}

const centres = asides(1000);
function circles() {
  const obstacles = centres.map(([x, y]) => ({ circle: { center: [x + noise(0.01), y + noise(0.01)], radius: 0.05 } }));
  return { type: "obstacles.set", group: "detections", obstacles };
}

/** One drive along the path. Gives the time of each frame that brought no new plan, with the next pose, which finishes its indexing. */
function drive(planner: Planner, frameAt: (step: number) => object, began: number, steps = poses.length): number[] {
  const times: number[] = [];
  planner.send({ ...start, time: began });
  planner.send({ type: "waypoints.set", waypoints: [ends[1]] });
  for (let step = 0; step < steps; step++) {
    const time = began + step / RATE;
    const pose = { type: "pose", ...poses[step], time, following: planner.state.robots[0].adopted?.planId };
    const frame = { ...frameAt(step), time };
    const { result, ms } = timed(() => [planner.send(frame), planner.send(pose)][0]);
    if (result.type === "error") throw new Error(result.error.message);
    if (result.type === "kept") times.push(ms);
  }
  return times;
}

function timesOf(frameAt: (step: number) => object, steps = poses.length): number[] {
  drive(new Planner(scenario), frameAt, 0, Math.min(steps, 200));
  return drive(new Planner(scenario), frameAt, 0, steps);
}

function megabytesHeld(): number {
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MEGABYTE;
}

const [beams, points, discs] = [timesOf(laser), timesOf(cloud, 200), timesOf(circles, 200)];
printTable([
  againstTarget(`1,080 beams, p50 of ${beams.length} (ms)`, median(beams), 1),
  againstTarget("1,080 beams, p99 (ms)", quantile(beams, 0.99), 5),
  againstTarget(`10,000 points, p50 of ${points.length} (ms)`, median(points), 10),
  againstTarget(`1,000 circles that all move, p50 of ${discs.length} (ms)`, median(discs), 10),
]);

const minutes = Number(flags.minutes ?? 60);
const lap = poses.length / RATE;
const held: Record<string, number> = {};
const planner = new Planner(scenario);
for (let time = 0, quarter = 1; quarter <= 4; time += lap) {
  drive(planner, laser, time);
  for (; quarter <= 4 && time + lap >= minutes * 15 * quarter; quarter++) {
    held[`Heap after ${(minutes * quarter) / 4} min (MB)`] = megabytesHeld();
  }
}
printTable([held]);

// A resume is slowest just before the file is closed as a part.
const folder = mkdtempSync(join(tmpdir(), "fairway-sensing-"));
const file = join(folder, "site.jsonl");
const journal = new Journal(scenario);
await journal.record(file, () => {}, { partBytes: Infinity });
let frames = 0;
for (; statSync(file).size < 8 * MEGABYTE; frames++) {
  const [step, time] = [frames % poses.length, frames / RATE];
  const pose = { type: "pose", ...poses[step], time };
  for (const message of [pose, pose, { ...laser(step), time }])
    journal.store.dispatch(must(journal.accept(message, false)).event);
}
await journal.close();
const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
const [resumed, began] = [new Journal(scenario), performance.now()];
await resumed.record(file, () => {});
const seconds = (performance.now() - began) / 1000;
await resumed.close();
rmSync(folder, { recursive: true });
printTable([
  { "Recorded in an hour (MB)": ((bytes / frames) * RATE * 3600) / MEGABYTE, "Longest resume (s)": seconds },
]);
