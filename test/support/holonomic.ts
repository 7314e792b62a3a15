// Seeded missions for holonomic robots, with every key that bears on the facing, and drives along them with noisy poses.
import { seededRandom } from "../../src/geometry/random.ts";
import { box, post } from "./live.ts";

export const CARRIER = {
  drive: "holonomic",
  footprint: box("", 0, 0, 2, 0.6).polygon,
  margin: 0.05,
  maxAngularSpeed: 1,
};

/** A room with a door that the carrier passes only end on. */
export const DOOR = {
  boundary: box("", 0, 0, 14, 8).polygon,
  obstacles: [box("north", 0, 2.25, 0.1, 3.5), box("south", 0, -2.25, 0.1, 3.5)],
};

/** A trajectory's row as a robot reports it. */
export const poseOfRow = ({ x, y, heading, speed, course }) => ({
  x,
  y,
  heading,
  speed: speed * Math.cos(course - heading),
  sideSpeed: speed * Math.sin(course - heading),
});

/** Its waypoints have room to turn, so there is always a plan. Half of the missions lead through a door. */
export function holonomicMission(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const perhaps = (chance, keys) => (random() < chance ? keys : {});
  const hasDoor = seed % 2 === 1;
  const places = [
    [-8, -3],
    [-4, 3],
    [4, 3],
    [8, -3],
  ];
  const waypoints = places.map(([x, y], i) => ({
    id: `w${i}`,
    x: x + between(-1, 1),
    y: y + between(-1, 1),
    ...perhaps(0.6, {
      heading: between(-3.1, 3.1),
      ...perhaps(0.3, { approach: 0.6 }),
      ...perhaps(0.15, { depart: 0.5 }),
    }),
    ...perhaps(0.2, { stop: true }),
    ...perhaps(0.2, { tolerance: 0.3 }),
    ...perhaps(i % 2 === 1 ? 0.3 : 0, { face: [between(-1, 1), 9] }),
  }));
  if (!waypoints[0].depart && !waypoints[1].approach) Object.assign(waypoints[1], perhaps(0.2, { leg: "straight" }));
  const scenario = {
    robot: { ...CARRIER, ...perhaps(0.4, { maxAngularAcceleration: 2 }), ...perhaps(0.15, { maxJerk: 3 }) },
    curve: ["conic", "conic", "conic", "circular", "osculating", "hybrid", "tension"][seed % 7],
    obstacles: hasDoor
      ? [box("north", 0, 25.5, 0.2, 50), box("south", 0, -25.5, 0.2, 50)]
      : [post("post", between(-1, 1), 3, 0.5)],
    zones: random() < 0.3 ? [{ ...box("slow", 3, 0, 3, 9), maxSpeed: 0.4 }] : [],
    waypoints,
  };
  if (random() < 0.5) return { scenario: { ...scenario, closed: random() < 0.3 } };
  const pose = {
    x: -11,
    y: 1,
    heading: between(-3, 3),
    ...perhaps(0.7, { speed: between(-0.7, 0.7), sideSpeed: between(-0.7, 0.7) }),
  };
  return { scenario, pose: { speed: 0, ...pose } };
}
