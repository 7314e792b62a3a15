// Seeded halls with things that only the laser knows of, and walkers who are timed to meet the robot.
import { advance, distance } from "../../src/geometry/point.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { plan } from "../../src/index.ts";
import { positionOf } from "../../src/model/scenario.ts";
import { box, post, scenarioOf } from "./live.ts";

const [WIDTH, HEIGHT] = [18, 9];

/** In metres: what the sensed outlines of a gap's two sides, and the robot's errors, may take from each. */
const SENSED_THICKNESS = 0.2;

/** In seconds. Each walker is in sight for so long before it meets the robot's first path, and after. */
const WALK = 7;

/** In metres. A walker who would appear from nowhere this near to the robot is left out: no robot could miss them. */
const NEAREST_APPEARANCE = 1;

const BODIES = [{ radius: 0.2 }, { radius: 0.3 }, { radius: 0.4 }, { footprint: box("", 0.05, 0, 0.8, 0.5).polygon }];

export function busyFloor(seed: number) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const limits = { maxSpeed: between(0.8, 1.6), maxAcceleration: between(0.6, 1.5), maxAngularSpeed: 1.5 };
  const mapped = {
    robot: { ...BODIES[seed % BODIES.length], margin: 0.1, ...limits },
    boundary: box("hall", WIDTH / 2, HEIGHT / 2, WIDTH, HEIGHT).polygon,
    obstacles: [6, 9, 12].map((x) => box(`rack ${x}`, x, between(0, HEIGHT), between(0.3, 1.5), between(1, 4))),
    waypoints: [1.2, WIDTH - 1.2].map((x) => [x, between(1.2, HEIGHT - 1.2)]),
  };
  const first = plan(mapped, { dt: 0.1 });
  if (first.status !== "ok" || !first.trajectory) throw new Error(`Hall ${seed} has no path.`);
  const rows = first.trajectory;
  const rowAt = (share: number) => rows[Math.floor(share * rows.length)];

  const unmapped = [0, 1, 2].map((i) => {
    const { x, y } = rowAt(between(0.3, 0.72));
    const [id, beside] = [`thing ${i}`, y + between(-0.8, 0.8)];
    const shape =
      i === 0 ? post(id, x, beside, between(0.1, 0.4)) : box(id, x, beside, between(0.3, 1), between(0.3, 2));
    return { ...shape, ...(random() < 0.3 && { until: between(5, 25) }) };
  });
  const walkers = [0, 1, 2].flatMap((i) => {
    const { x, y, heading, time } = rowAt(between(0.35, 0.9));
    // Across, head on, or any way at all.
    const course = heading + [Math.PI / 2, Math.PI, between(-3, 3)][i] + between(-0.3, 0.3);
    const [speed, from] = [between(0.4, 1.6), Math.max(0, time - WALK)];
    const points = [from - time - between(0, 2), WALK].map((seconds) => advance([x, y], course, speed * seconds));
    const isOnTop = distance(points[0], positionOf(rows[Math.round(10 * from)])) < NEAREST_APPEARANCE;
    return isOnTop ? [] : { id: `walker ${i}`, points, speed, from };
  });
  const hasWay = () => {
    const obstacles = [...mapped.obstacles, ...unmapped.filter((thing) => !("until" in thing))];
    return plan({ ...mapped, obstacles, robot: { ...mapped.robot, margin: 0.1 + SENSED_THICKNESS } }).status === "ok";
  };
  return { scenario: scenarioOf({ ...mapped, simulation: { laser: { beams: 240 }, unmapped, walkers } }), hasWay };
}
