// One robot's safety replan on the built server, while six others' plans time out and a watcher subscribes each second.
//
//   npm run bench -- isolation [--seconds 30] [--calm]
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { WebSocket } from "ws";
import { connect } from "../src/client/client.ts";
import type { Point } from "../src/geometry/point.ts";
import type { PlanReply } from "../src/model/message.ts";
import { pallet, ROBOT } from "./load/driver.ts";
import { floorOf } from "./load/floor.ts";
import { readMetrics, startServer } from "./load/server.ts";
import { againstTarget, printTable, quantile } from "./support/figures.ts";

const FLEET = 100;
const REPLAN_EVERY_MS = 50;
/** The compiler's warming up is not measured. */
const WARM_UP_REPLANS = 20;

const { values } = parseArgs({
  options: { seconds: { type: "string", default: "30" }, calm: { type: "boolean", default: false } },
});

// Beside the warehouse are two yards, joined by a passage whose bend a disc can take and a truck cannot.
const warehouse = await floorOf();
const wall = (id: string, ...polyline: Point[]) => ({ id, polyline });
const url = await startServer({
  ...warehouse,
  boundary: [
    [0, 0],
    [900, 0],
    [900, 400],
    [0, 400],
  ],
  obstacles: [
    ...warehouse.obstacles,
    wall("south", [500, 0], [500, 200], [504, 200], [504, 204], [508, 204]),
    wall("north", [500, 400], [500, 201.4], [502.6, 201.4], [502.6, 205.4], [508, 205.4]),
  ],
});
const TRUCK = {
  footprint: [
    [-0.5, -0.5],
    [2, -0.5],
    [2, 0.5],
    [-0.5, 0.5],
  ] as Point[],
  minTurnRadius: 3,
  canReverse: true,
};
const trucks = values.calm ? [] : Array.from({ length: 6 }, (_, i) => `truck-${i}`);

const dispatcher = connect(url, { robots: trucks });
await dispatcher.ready();
for (let i = 0; i < FLEET - 7; i++) {
  const robotId = `parked-${i}`;
  await dispatcher.send({ type: "robot.set", robotId, robot: ROBOT });
  await dispatcher.send({
    type: "waypoints.set",
    robotId,
    waypoints: [
      [2 + i, 9.5],
      [98 - i, 57.5],
    ],
  });
}

const failures: Record<string, number> = {};
const sendOff = (robotId: string) =>
  dispatcher.send({
    type: "waypoints.set",
    robotId,
    waypoints: [
      [400, 100],
      [700, 300],
    ],
  });
dispatcher.listen((event) => {
  if (event.type !== "plan" || event.plan.status === "ok" || !trucks.includes(event.robotId)) return;
  failures[event.plan.error.code] = (failures[event.plan.error.code] ?? 0) + 1;
  // Sent off again at once, so that no pause between retries gives the server a rest.
  void sendOff(event.robotId);
});

const robotId = "seventh";
const seventh = connect(url, { robots: [robotId] });
await seventh.ready();
await seventh.send({ type: "robot.set", robotId, robot: ROBOT });
await seventh.send({ type: "pose", robotId, x: 2, y: 1.5, heading: 0, speed: 0.5 });
await seventh.send({ type: "waypoints.set", robotId, waypoints: [[98, 1.5]] });
const sensor = connect(url, { robots: [] });
await sensor.ready();

/** Resolves at the seventh robot's first plan that passes the check. */
const nextPlan = (check: (reply: PlanReply) => boolean) =>
  new Promise<void>((resolve, reject) => {
    const stop = seventh.listen((event) => {
      if (event.type !== "plan" || !check(event)) return;
      stop();
      if (event.plan.status === "ok") resolve();
      else reject(new Error(event.plan.error.message));
    });
  });

/** Puts the robot on a straight path, and times the plan that a pallet on that path brings. */
async function replan(round: number): Promise<number> {
  await sensor.send({ type: "obstacle.set", obstacle: pallet("pallet", [200, 1.5]) });
  const straight = nextPlan(({ ref }) => ref === round);
  void seventh.send({ type: "waypoints.set", robotId, ref: round, waypoints: [[97 + (round % 2), 1.5]] });
  await straight;
  await sleep(REPLAN_EVERY_MS);
  const [planned, began] = [nextPlan(() => true), performance.now()];
  void sensor.send({ type: "obstacle.set", obstacle: pallet("pallet", [6 + (round % 30), 1.5]) });
  await planned;
  return performance.now() - began;
}

await sleep(2000);
for (let round = 0; round < WARM_UP_REPLANS; round++) await replan(round);
for (const truck of trucks) {
  await dispatcher.send({ type: "robot.set", robotId: truck, robot: TRUCK });
  await sendOff(truck);
}
let watched = 0;
if (!values.calm) {
  const watcher = new WebSocket(`${url}ws`).on("message", (data: Buffer) => {
    watched += data.length;
  });
  setInterval(() => watcher.send('{"type": "subscribe", "dt": 0.05, "explain": true}'), 1000);
}
const times: number[] = [];
for (const end = performance.now() + Number(values.seconds) * 1000; performance.now() < end; ) {
  times.push(await replan(times.length));
}

printTable([
  {
    Replans: String(times.length),
    "p50 (ms)": quantile(times, 0.5),
    "p90 (ms)": quantile(times, 0.9),
    "Most (ms)": quantile(times, 1),
    "Trucks' failures": JSON.stringify(failures),
    "MB to the watcher": watched / 1e6,
    "Server's memory (MB)": (await readMetrics(url)).process_resident_memory_bytes / 1e6,
  },
]);
printTable([againstTarget("The seventh robot's replan, p99 (ms)", quantile(times, 0.99), 50)]);
if (!values.calm && !failures.timeout) console.error("No truck's plan timed out, so this run shows nothing.");
process.exit(values.calm || failures.timeout ? 0 : 1);
