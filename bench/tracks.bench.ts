// A recorded track of 10,000 jittered waypoints, and one of ten times as many.
import { advance, type Point } from "../src/geometry/point.ts";
import type { RobotSettings } from "../src/model/robot.ts";
import { World } from "../src/world/world.ts";
import { againstTarget, median, printTable, timed } from "./support/figures.ts";
import { randomFrom } from "./support/floors.ts";
import { mustPlan, requestsIn } from "./support/request.ts";

const NOISE = 0.05;
const TOLERANCE = 0.1;

const DRIVERS: Record<string, { robot: RobotSettings; step: number; radius: number }> = {
  disc: { robot: { radius: 0.3, maxSpeed: 2 }, step: 0.3, radius: 1.5 },
  car: { robot: { radius: 1, minTurnRadius: 5, maxSpeed: 11, maxLateralAcceleration: 2 }, step: 1.5, radius: 8 },
};

/** Straights and bends of at least the radius, sampled a step apart. */
function recording(count: number, step: number, radius: number): Point[] {
  const random = randomFrom(1);
  let at: Point = [0, 0];
  let [heading, curvature] = [0, 0];
  return Array.from({ length: count }, () => {
    if (random() < 0.07) curvature = random() < 0.5 ? 0 : (2 * random() - 1) / radius;
    heading += curvature * step;
    at = advance(at, heading, step);
    return advance(at, 2 * Math.PI * random(), NOISE * Math.sqrt(random()));
  });
}

console.log(`Planned and proven, with ${NOISE} m of noise and a tolerance of ${TOLERANCE} m, warm:\n`);
printTable(
  Object.entries(DRIVERS).flatMap(([name, { robot, step, radius }]) => {
    const timeFor = (count: number, runs: number) => {
      const exact = requestsIn(new World({}), robot)(recording(count, step, radius));
      const request = {
        ...exact,
        waypoints: exact.waypoints.map((waypoint) => ({ ...waypoint, tolerance: TOLERANCE })),
      };
      return median(Array.from({ length: runs }, () => timed(() => mustPlan(request)).ms));
    };
    const [short, long] = [timeFor(10_000, 5), timeFor(100_000, 1)];
    return [
      againstTarget(`10,000 waypoints, ${name} (ms)`, short, 1000),
      againstTarget(`100,000 ÷ 10,000 waypoints, ${name}`, long / short, 12),
    ];
  }),
);
