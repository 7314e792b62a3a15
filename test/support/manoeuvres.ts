// Problems that are known to have an answer: a random drive is laid first, and the obstacles are put round it.
import { cornersAt, gapsAlong, solidsOf, surrounds } from "./oracle-world.ts";

const STEP = 0.02;

/** Mulberry32. */
function randomFrom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (low = 0, high = 1) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return low + ((high - low) * ((mixed ^ (mixed >>> 14)) >>> 0)) / 2 ** 32;
  };
}

const rectangle = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** A disc, a box with its origin anywhere along it, or a box with forks; one in five can turn on the spot. */
function vehicleFrom(random) {
  const width = random(0.5, 1.2);
  const length = width * random(1.1, 2.5);
  const tail = -length * random(0.15, 0.5);
  const [nose, side, kind] = [tail + length, width / 2, random()];
  const [heel, tine] = [nose - length / 3, side / 2];
  const forks = [
    [tail, -side],
    [nose, -side],
    [nose, -tine],
    [heel, -tine],
    [heel, tine],
    [nose, tine],
    [nose, side],
    [tail, side],
  ];
  const body = kind < 0.2 ? { radius: side } : { footprint: kind < 0.8 ? rectangle(tail, -side, nose, side) : forks };
  const minTurnRadius = random() < 0.2 ? 0 : length * random(0.6, 1.6);
  return { robot: { ...body, minTurnRadius, canReverse: random() < 0.5 }, width, length };
}

/** Two to six straights and arcs, half of the arcs at full lock, with gear changes if the vehicle has them. */
function driveFrom(random, { robot, length }) {
  const poses = [{ at: [0, 0], heading: random(-Math.PI, Math.PI) }];
  let gear = 1;
  for (let pieces = Math.floor(random(2, 7)); pieces > 0; pieces--) {
    if (robot.canReverse && random() < 0.3) gear = -gear;
    const radius = (robot.minTurnRadius || length / 4) * (random() < 0.5 ? 1 : random(1, 3));
    const curvature = random() < 0.3 ? 0 : Math.sign(random(-1, 1)) / radius;
    const metres = curvature === 0 ? length * random(0.5, 4) : radius * random(0.3, 1.8);
    const stride = STEP / (1 + Math.abs(curvature) * length);
    for (let driven = 0; driven < metres; driven += stride) {
      const { at, heading } = poses[poses.length - 1];
      const turn = gear * stride * curvature;
      const chord = curvature === 0 ? gear * stride : (2 * Math.sin(turn / 2)) / curvature;
      const along = heading + turn / 2;
      poses.push({ at: [at[0] + chord * Math.cos(along), at[1] + chord * Math.sin(along)], heading: heading + turn });
    }
  }
  return poses;
}

function shapeAt(random, size) {
  const [kind, heading, a, b] = [random(), random(0, Math.PI), size * random(0.1, 1), size * random(0.1, 1)];
  if (kind < 0.3) return (at) => ({ circle: { center: at, radius: a / 2 } });
  if (kind < 0.5)
    return (at) => ({
      polyline: cornersAt(
        [
          [-2 * a, 0],
          [2 * a, 0],
        ],
        { at, heading },
      ),
    });
  return (at) => ({ polygon: cornersAt(rectangle(-a, -b, a, b), { at, heading }) });
}

/** No point of the body moves much more than a step from pose to pose, so a wide gap lets many poses be skipped. */
function keepsAway(robot, poses, shape, least) {
  const solids = solidsOf({ obstacles: [shape] });
  for (let i = 0; i < poses.length; ) {
    const spare = gapsAlong(robot, [poses[i]], solids)[0] - least - STEP / 2;
    if (spare < 0) return false;
    i += Math.max(1, Math.floor(spare / (1.2 * STEP)));
  }
  return !(shape.polygon && surrounds(shape.polygon, poses[0].at));
}

/** Two to six slides, each in any direction. Two in three turn the body meanwhile, by up to a quarter turn. */
function slidesFrom(random, { length }) {
  const poses = [{ at: [0, 0], heading: random(-Math.PI, Math.PI) }];
  let course = random(-Math.PI, Math.PI);
  for (let pieces = Math.floor(random(2, 7)); pieces > 0; pieces--) {
    course += random(-2, 2);
    const [metres, turn] = [length * random(0.5, 3), random() < 1 / 3 ? 0 : random(-Math.PI, Math.PI) / 2];
    const count = Math.ceil((metres + Math.abs(turn) * length) / STEP);
    const { at, heading } = poses[poses.length - 1];
    for (let i = 1; i <= count; i++) {
      const driven = (metres * i) / count;
      poses.push({
        at: [at[0] + driven * Math.cos(course), at[1] + driven * Math.sin(course)],
        heading: heading + (turn * i) / count,
      });
    }
  }
  return poses;
}

export function manoeuvreFrom(seed: number) {
  const random = randomFrom(seed);
  const vehicle = vehicleFrom(random);
  return cluttered(random, vehicle, driveFrom(random, vehicle));
}

/** The same bodies on a holonomic drive. Every other one has a limit on its angular acceleration. */
export function holonomicDriveFrom(seed: number) {
  const random = randomFrom(seed);
  const vehicle = vehicleFrom(random);
  const { minTurnRadius: _, canReverse: __, ...body } = vehicle.robot;
  const robot = {
    ...body,
    drive: "holonomic" as const,
    maxAngularSpeed: 1.5,
    ...(seed % 2 === 1 && { maxAngularAcceleration: 3 }),
  };
  return cluttered(random, { ...vehicle, robot }, slidesFrom(random, vehicle));
}

/** Each obstacle starts on the drive and is pushed aside until it is a tenth of the body's width from the sweep. */
function cluttered(random, { robot, width, length }, poses) {
  const isAside = (shape) => keepsAway(robot, poses, shape, width / 10);
  const obstacles = Array.from({ length: Math.floor(random(6, 40)) }, () => {
    const { at } = poses[Math.floor(random(0, poses.length))];
    const [shape, away] = [shapeAt(random, width), random(-Math.PI, Math.PI)];
    const pushed = (by) => shape([at[0] + by * Math.cos(away), at[1] + by * Math.sin(away)]);
    let [blocked, free] = [0, width];
    while (!isAside(pushed(free))) [blocked, free] = [free, free + length];
    for (let halving = 0; halving < 6; halving++) {
      const middle = (blocked + free) / 2;
      if (isAside(pushed(middle))) free = middle;
      else blocked = middle;
    }
    return pushed(free);
  });
  const [xs, ys] = [0, 1].map((axis) => poses.map(({ at }) => at[axis]));
  const border = length * random(1.2, 3);
  return {
    robot,
    boundary: rectangle(
      Math.min(...xs) - border,
      Math.min(...ys) - border,
      Math.max(...xs) + border,
      Math.max(...ys) + border,
    ),
    obstacles,
    waypoints: [poses[0], poses[poses.length - 1]].map(({ at: [x, y], heading }) => ({ x, y, heading })),
  };
}
