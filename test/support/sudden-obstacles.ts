// Seeded replays in which obstacles keep appearing on the robot's path, just beyond where it could stop.
import { advance, distance, type Point } from "../../src/geometry/point.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import type { Message } from "../../src/model/message.ts";
import { outerRadius, resolveRobot } from "../../src/model/robot.ts";
import { type Obstacle, positionOf } from "../../src/model/scenario.ts";
import { waypointsAhead } from "../../src/replan/itinerary.ts";
import { Replay } from "../../src/simulator/replay.ts";
import { brakingDistance } from "../../src/timing/kinematics.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { gapAt } from "../../src/verify/pose.ts";
import { World } from "../../src/world/world.ts";
import { box, scenarioOf } from "./live.ts";

const [WIDTH, HEIGHT] = [24, 14];
export const MARGIN = 0.1;
export const ROUGH = { noise: 0.01, jitter: 0.01, lag: 0.1, frames: 10 };
const MOST_OBSTACLES = 8;

type Between = (low: number, high: number) => number;
type Settings = { robot?: object; curve?: string };

function hall(between: Between, { robot, ...settings }: Settings) {
  const waypoints = [
    [1.5, between(1.5, HEIGHT - 1.5)],
    { x: WIDTH - 2, y: between(2, HEIGHT - 2), tolerance: between(0, 1) < 0.5 ? 0 : 0.5 },
    [between(2, 6), between(2, HEIGHT - 2)],
  ];
  const obstacles = Array.from({ length: 9 }, (_, i) =>
    box(`rack ${i}`, between(9, WIDTH - 6), between(1, HEIGHT - 1), between(0.3, 2.5), between(0.3, 3)),
  );
  const limits = {
    maxSpeed: between(0.8, 2.5),
    maxAcceleration: between(0.6, 2),
    maxLateralAcceleration: between(0.6, 2),
  };
  return {
    robot: { radius: between(0.15, 0.45), margin: MARGIN, ...limits, ...robot },
    boundary: box("hall", WIDTH / 2, HEIGHT / 2, WIDTH, HEIGHT).polygon,
    obstacles,
    waypoints,
    ...settings,
  };
}

/** An obstacle on or beside the path ahead, and nowhere within the distance that the robot needs to stop. */
function obstacleAhead(run: Replay, id: string, between: Between, rough: typeof ROUGH): Obstacle | undefined {
  const robot = resolveRobot(run.planner.scenario.robot);
  const pose = run.simulation.robots.get("default")?.pose;
  const plan = run.planner.lastPlan();
  if (!pose || plan?.status !== "ok" || plan.spans.length === 0) return undefined;
  const course = new MeasuredPath(plan.spans);
  const here = course.locate(pose, { from: 0, to: Infinity, expected: 0, within: 0.5 })?.distance ?? 0;
  const size = between(0.15, 0.9);
  const doubt = 5 * Math.hypot(rough.noise, rough.jitter) + rough.lag * Math.abs(pose.speed);
  const clear = brakingDistance(robot, pose.speed) + outerRadius(robot) + MARGIN + size + doubt;
  const target = course.poseAt(course.placeAt(here + clear + between(0, 2) ** 2));
  const [x, y] = advance(
    positionOf(target),
    target.heading + Math.PI / 2,
    between(-1, 1) * (size + outerRadius(robot)),
  );
  if (distance([x, y], positionOf(pose)) < clear) return undefined;
  return between(0, 1) < 0.5 ? { id, circle: { center: [x, y], radius: size } } : box(id, x, y, 1.4 * size, 1.4 * size);
}

/** Returns the report, the scenario with the events that repeat the run, and whether a way was left at the end. */
export function replayWithSuddenObstacles(seed: number, settings: Settings = {}, rough = ROUGH) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const start = hall(between, settings);
  const run = new Replay(scenarioOf(start), { ...rough, seed });
  const events: object[] = [];
  const present: string[] = [];
  const send = (message: Message) => {
    const event = { time: Number(run.simulation.time.toFixed(2)), ...message };
    events.push(event);
    run.send(event);
  };
  for (let due = between(0.5, 3), count = 0; run.step(); ) {
    if (run.simulation.time < due || count === MOST_OBSTACLES) continue;
    due += between(0.3, 4);
    if (present.length > 0 && random() < 0.3) send({ type: "obstacle.remove", id: present.splice(0, 1)[0] });
    const obstacle = obstacleAhead(run, `sudden ${count++}`, between, rough);
    if (!obstacle) continue;
    present.push(obstacle.id);
    send({ type: "obstacle.set", obstacle });
  }
  return { report: run.report(), scenario: { ...start, events }, wayRemains: () => wayRemains(run) };
}

const CELL = 0.05;

/** Floods a grid of places with room to spare for the body's circle. It owes nothing to the router. */
function wayRemains({ planner, simulation }: Replay): boolean {
  const { scenario } = planner;
  const world = new World(scenario);
  const body = { radius: outerRadius(resolveRobot(scenario.robot)) };
  const [{ itinerary, mission }] = planner.state.robots;
  const goals = waypointsAhead(itinerary, mission);
  const room = ([x, y]: Point) => gapAt(world, body, { x, y, heading: 0 }) - MARGIN;
  const start = positionOf(simulation.robots.get("default")?.pose ?? scenario.waypoints[0]);
  const cellOf = ([x, y]: Point) => Math.round(x / CELL) * 1000 + Math.round(y / CELL);
  const flooded = new Set([cellOf(start)]);
  for (const cell of flooded) {
    for (const next of [cell + 1, cell - 1, cell + 1000, cell - 1000].filter((other) => !flooded.has(other))) {
      const at: Point = [Math.floor(next / 1000) * CELL, (next % 1000) * CELL];
      // The robot may have come to rest with no room to spare.
      if (room(at) >= (distance(at, start) < 3 * CELL ? -CELL : CELL / 2)) flooded.add(next);
    }
  }
  return goals.every((goal) => room(positionOf(goal)) > 0 && flooded.has(cellOf(positionOf(goal))));
}
