// A controller: it sends a map and a tour to a running `fairway serve`, and drives the plans that come back.
//
//   npx tsx examples/tour.ts MAP X,Y X,Y...
//
// FAIRWAY_URL and FAIRWAY_TOKEN say where the server is, if it is not at its default.
import { setTimeout as sleep } from "node:timers/promises";
import { isFailure, type Pose } from "fairway-planner";
import { type ClientMessage, connect } from "fairway-planner/client";
import { createFollower } from "fairway-planner/control";
import { loadScenario } from "fairway-planner/node";

const ROBOT = { radius: 0.25, margin: 0.05, maxSpeed: 1.5 };
const DT = 0.05;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const [map, ...places] = process.argv.slice(2);
if (places.length < 2) fail("Usage: tour.ts MAP X,Y X,Y...");
const waypoints = places.map((place) => place.split(",").map(Number) as [number, number]);
const floor = await loadScenario(map);
if (isFailure(floor)) fail(floor.error.message);

const url = process.env.FAIRWAY_URL ?? "http://127.0.0.1:8080/";
const client = connect(url, { token: process.env.FAIRWAY_TOKEN, robots: ["default"] });

const follower = createFollower({ robot: ROBOT, zones: floor.scenario.zones }, { period: DT });
if (isFailure(follower)) fail(follower.error.message);
const now = () => performance.now() / 1000;

let tourRevision = Infinity;
let started = false;
let arrived = false;

client.listen((event) => {
  if (event.type === "disconnected" && !client.state) fail(event.reason);
  if (event.type === "change" && event.ref === "tour") tourRevision = event.revision;
  if ("revision" in event && event.revision < tourRevision) return;
  follower.receive(event, now());
  if (event.type === "progress") arrived = event.arrived;
  if (event.type !== "plan") return;
  const { plan } = event;
  // After a failure under way, the robot brakes and waits for a way to open.
  if (isFailure(plan)) return started ? console.log(plan.error.message) : fail(plan.error.message);
  started = true;
  console.log(`Plan: ${plan.length.toFixed(1)} m in ${plan.duration.toFixed(1)} s`);
});

async function send(message: ClientMessage): Promise<void> {
  const answer = await client.send(message);
  if (answer.type === "error") fail(answer.error.message);
}

await client.ready();
await send({ type: "scenario.set", ref: "tour", scenario: { ...floor.scenario, robot: ROBOT, waypoints } });

let pose: Pose = { x: waypoints[0][0], y: waypoints[0][1], heading: 0, speed: 0 };
while (!arrived) {
  void send(follower.locate(pose, now()));
  const { speed, turnRate } = follower.command(now());
  const before = now();
  await sleep(DT * 1000);
  // A real controller gives the command to its drive here, and reads the pose from its localiser.
  const dt = now() - before;
  const course = pose.heading + (turnRate * dt) / 2;
  const [x, y] = [pose.x + speed * dt * Math.cos(course), pose.y + speed * dt * Math.sin(course)];
  pose = { x, y, heading: pose.heading + turnRate * dt, speed };
}
console.log("Arrived.");
client.close();
