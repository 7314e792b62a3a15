// A controller: it sends a map and a tour to a running `fairway serve`, and drives the plans that come back.
//
//   npx tsx examples/tour.ts MAP X,Y X,Y...
//
// FAIRWAY_URL and FAIRWAY_TOKEN say where the server is, if it is not at its default.
import { setTimeout as sleep } from "node:timers/promises";
import { isFailure, type TrajectorySample } from "fairway-planner";
import { type ClientMessage, connect } from "fairway-planner/client";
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
const client = connect(url, { token: process.env.FAIRWAY_TOKEN, dt: DT, robots: ["default"] });

let tourRevision = Infinity;
let ahead: TrajectorySample[] = [];
let here: TrajectorySample | undefined;
let arrived = false;

client.listen((event) => {
  if (event.type === "disconnected") {
    if (!client.state) fail(event.reason);
    // Nobody is checking the path any more. The plan comes again with the connection.
    ahead = [];
  } else if (event.type === "change" && event.ref === "tour") {
    tourRevision = event.revision;
  } else if (event.type === "progress" && event.revision > tourRevision) {
    arrived = event.arrived;
  } else if (event.type === "plan" && event.revision >= tourRevision) {
    const { plan } = event;
    if (isFailure(plan) && !here) fail(plan.error.message);
    // A failure voids the plan before it, and the robot waits for a way to open.
    ahead = isFailure(plan) ? [] : [...(plan.trajectory ?? [])];
    console.log(
      isFailure(plan) ? plan.error.message : `Plan: ${plan.length.toFixed(1)} m in ${plan.duration.toFixed(1)} s`,
    );
  }
});

async function send(message: ClientMessage): Promise<void> {
  const answer = await client.send(message);
  if (answer.type === "error") fail(answer.error.message);
}

await client.ready();
await send({ type: "scenario.set", ref: "tour", scenario: { ...floor.scenario, robot: ROBOT, waypoints } });

while (!arrived) {
  await sleep(DT * 1000);
  // A real controller steers towards the next sample here, and reports the pose that it measures.
  here = ahead.shift() ?? (here && { ...here, speed: 0 });
  if (here) await send({ type: "pose", x: here.x, y: here.y, heading: here.heading, speed: here.speed });
}
console.log("Arrived.");
client.close();
