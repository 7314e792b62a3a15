// Loads the built server with a fleet on loopback, and reports how soon it answers and what it holds in memory.
//
//   npm run bench -- load [--seconds 20] [--robots 100] [--changes 10] [--watchers 5] [--unfocused] [--map FILE]
//   npm run bench -- load --traffic [--seconds 20] [--robots 200] [--hertz 10]
//
// `--program FILE` loads another build.
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { WebSocket } from "ws";
import { connect } from "../src/client/client.ts";
import { distance, type Point } from "../src/geometry/point.ts";
import { seededRandom } from "../src/geometry/random.ts";
import { Driver, pallet, ROBOT, type Tally } from "./load/driver.ts";
import { floorOf, stationsOf } from "./load/floor.ts";
import { type Metrics, readMetrics, startServer } from "./load/server.ts";
import { againstTarget, median, printTable, quantile, type Row } from "./support/figures.ts";

const PALLETS = 20;
/** The first routes and the compiler's warming up are not measured. */
const WARM_UP_SECONDS = 5;
/** In metres. In traffic a robot must be able to pass between two that stand at stations. */
const STATION_SPACING = 2;
const SAMPLE_SECONDS = 1;

const traffic = process.argv.includes("--traffic");
const number = (fallback: number) => ({ type: "string", default: String(fallback) }) as const;
const { values } = parseArgs({
  options: {
    seconds: number(20),
    robots: number(traffic ? 200 : 100),
    changes: number(traffic ? 0 : 10),
    watchers: number(traffic ? 1 : 5),
    hertz: number(traffic ? 10 : 20),
    traffic: { type: "boolean" },
    unfocused: { type: "boolean", default: false },
    map: { type: "string" },
    program: { type: "string" },
  },
});
const [seconds, robots, changes, watchers] = [values.seconds, values.robots, values.changes, values.watchers].map(
  Number,
);
const posePeriod = 1 / Number(values.hertz);
if (!(seconds >= 1 && robots >= 1 && changes >= 0 && watchers >= 0 && posePeriod > 0 && posePeriod <= 1))
  throw new Error("The flags take numbers above 0.");

let end = Infinity;

/** Calls `action` until the end on a fixed beat, which a late call does not shift. */
async function every(period: number, action: (beat: number) => unknown, offset = 0): Promise<void> {
  const first = performance.now() + offset * 1000;
  for (let beat = 0; performance.now() < end; beat++) {
    await sleep(Math.max(0, first + beat * period * 1000 - performance.now()));
    await action(beat);
  }
}

const delays = (name: string, times: number[]): Row => ({
  Milliseconds: name,
  ...Object.fromEntries([50, 90, 99].map((percent) => [`p${percent}`, quantile(times, percent / 100)])),
  Most: quantile(times, 1),
  Samples: String(times.length),
});

const emptyTally = (): Tally => ({
  poses: 0,
  plans: 0,
  arrivals: 0,
  failures: {},
  latencies: [],
  missionLatencies: [],
  poseLatencies: [],
});

const random = seededRandom(1);
const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
const floor = await floorOf(values.map, traffic ? [200, 120] : undefined);
const stations = traffic ? stationsOf(floor, random, 2 * robots + 1, STATION_SPACING) : stationsOf(floor, random);
const url = await startServer(traffic ? { ...floor, traffic } : floor, values.program);

/** In traffic, no two robots start at one station or are bound for one. */
function nextGoal(last?: Point): Point {
  if (!traffic) return pick(stations);
  const [goal] = stations.splice(Math.floor(random() * stations.length), 1);
  if (last) stations.push(last);
  return goal;
}

const tally = emptyTally();
const drivers = Array.from(
  { length: robots },
  (_, i) => new Driver(`${url}ws`, `robot-${i}`, nextGoal, tally, traffic),
);
await Promise.all(drivers.map((driver) => driver.join()));
let watched = 0;
for (let i = 0; i < watchers; i++) {
  // What the dashboard asks of a fleet.
  const watching = { type: "subscribe", dt: 0.05, explain: true, focus: values.unfocused ? undefined : `robot-${i}` };
  const socket = new WebSocket(`${url}ws`).on("open", () => socket.send(JSON.stringify(watching)));
  socket.on("message", (data: Buffer) => {
    watched += data.length;
  });
}

const sensor = connect(url, { robots: [] });
const unsettled: { revision: number; sentAt: number }[] = [];
const settled: number[] = [];
sensor.listen((event) => {
  if (event.type === "change" && typeof event.ref === "number")
    unsettled.push({ revision: event.revision, sentAt: event.ref });
  while (event.type === "planned" && unsettled[0]?.revision <= event.revision) {
    settled.push(performance.now() - unsettled.splice(0, 1)[0].sentAt);
  }
});
await sensor.ready();

/** Each change lifts a pallet from where it stood and sets it down on a robot's path. */
function movePallet(beat: number): void {
  const id = `pallet-${beat % PALLETS}`;
  for (let tries = 0; tries < robots; tries++) {
    const driver = pick(drivers);
    const center = driver.placeAhead();
    if (!center) continue;
    driver.expect(id, center);
    void sensor.send({ type: "obstacle.set", ref: performance.now(), obstacle: pallet(id, center) });
    return;
  }
}

let leastGap = Infinity;

function watchGaps(): void {
  const places = drivers.map(({ position }) => position);
  for (let i = 0; i < robots; i++) {
    for (let k = 0; k < i; k++) leastGap = Math.min(leastGap, distance(places[i], places[k]) - 2 * ROBOT.radius);
  }
}

const begun = performance.now();
const beats = drivers.map((driver, i) => every(posePeriod, () => driver.step(posePeriod), (i / robots) * posePeriod));
if (changes > 0) beats.push(every(1 / changes, movePallet));
if (traffic) beats.push(every(posePeriod, watchGaps));
if (traffic) {
  while (tally.missionLatencies.length < robots) await sleep(100);
  console.log(`The first ${robots} missions took ${((performance.now() - begun) / 1000).toFixed(1)} s to plan.`);
}
await sleep(WARM_UP_SECONDS * 1000);
end = performance.now() + seconds * 1000;
Object.assign(tally, emptyTally());
[settled.length, watched] = [0, 0];
const lag = monitorEventLoopDelay({ resolution: 1 });
const samples: Metrics[] = [];
lag.enable();
await Promise.all([...beats, every(SAMPLE_SECONDS, async () => samples.push(await readMetrics(url)))]);
await sleep(1000);

const [first, last] = [samples[0], samples[samples.length - 1]];
const megabytes = samples.map((sample) => sample.process_resident_memory_bytes / 1e6);
const fifths = [0, 1, 2, 3, 4].map((i) =>
  megabytes.slice((i * megabytes.length) / 5, ((i + 1) * megabytes.length) / 5),
);
const cores =
  (last.process_cpu_seconds_total - first.process_cpu_seconds_total) / ((samples.length - 1) * SAMPLE_SECONDS);
const faults = {
  "Obstacles unanswered": drivers.filter((driver) => driver.waiting).length,
  "Messages refused": last['fairway_messages_total{outcome="refused"}'],
  "Clients dropped": last.fairway_clients_dropped_total,
  "Planners replaced": last.fairway_planners_replaced_total,
  ...(traffic && { "Robots have touched": Number(leastGap <= 0) }),
};

console.log(`${values.map ?? "A generated warehouse"}: ${robots} robots and ${watchers} watchers for ${seconds} s.\n`);
printTable([
  {
    "Poses a second": tally.poses / seconds,
    "Obstacle changes a second": settled.length / seconds,
    "Plans a second": tally.plans / seconds,
    "MB a second to watchers": watched / 1e6 / seconds,
    "Server's cores": cores,
    "This program's own delay, p99 (ms)": lag.percentile(99) / 1e6,
  },
]);
if (changes > 0)
  printTable([delays("Obstacle to the affected plan", tally.latencies), delays("Obstacle to `planned`", settled)]);
if (traffic) {
  printTable([
    delays("Mission to its plan", tally.missionLatencies),
    delays("Pose to its answer", tally.poseLatencies),
  ]);
  const waited = (last.fairway_wait_seconds_total - first.fairway_wait_seconds_total) / (robots * seconds);
  console.log(
    `Robots stood waiting for ${(100 * waited).toFixed(1)}% of the time. Deadlocks: ${last.fairway_deadlocks_total}.`,
  );
  console.log(`The least gap between two robots: ${leastGap.toFixed(3)} m.`);
}
console.log(`Memory in MB, the median of each fifth: ${fifths.map((part) => median(part).toFixed(0)).join(", ")}.`);
console.log(`Arrivals: ${tally.arrivals}. Failed plans: ${JSON.stringify(tally.failures)}.\n`);
printTable([
  ...(changes > 0
    ? [againstTarget("Obstacle to the affected plan, p99 (ms)", quantile(tally.latencies, 0.99), 50)]
    : []),
  againstTarget("Peak memory (MB)", quantile(megabytes, 1), 400),
  ...Object.entries(faults).map(([name, count]) => againstTarget(name, count, 0)),
]);
process.exit(Object.values(faults).some((count) => count > 0) ? 1 : 0);
