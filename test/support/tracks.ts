// Drivable paths, and recordings of them as rough as real ones.
import { bodyWidth, resolveRobot } from "../../src/model/robot.ts";
import { conicsAlong } from "../../src/search/arc-line-path.ts";
import { poseAfter } from "../../src/search/primitives.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";

const poseAlong = (from, heading, curvature, length) => poseAfter({ from, heading, length, turn: curvature * length });

const box = (back, front, side) => [
  [-back, -side],
  [front, -side],
  [front, side],
  [-back, side],
];

/** Each with the radius of its tightest bend, and the spacing of its samples. */
export const DRIVERS = {
  disc: { robot: { radius: 0.3, maxSpeed: 2 }, radius: 1, step: 0.3 },
  mower: { robot: { radius: 0.25, minTurnRadius: 0.3, maxSpeed: 0.5, maxAngularSpeed: 1 }, radius: 0.45, step: 0.12 },
  differential: { robot: { footprint: box(0.4, 0.4, 0.3), trackWidth: 0.5, margin: 0.05 }, radius: 0.8, step: 0.2 },
  racer: {
    robot: {
      footprint: box(0.1, 0.45, 0.15),
      minTurnRadius: 0.75,
      maxSpeed: 8,
      maxAcceleration: 5,
      maxLateralAcceleration: 8,
    },
    radius: 1.1,
    step: 0.3,
  },
  car: {
    robot: { footprint: box(1, 3.7, 0.9), minTurnRadius: 5, canReverse: true, maxSpeed: 11, maxLateralAcceleration: 2 },
    radius: 7.5,
    step: 1.5,
  },
};

/** Straights and arcs in turn. It never turns back on itself if `sweep` is under a quarter turn. */
export function randomDrive(random, { radius }, { bends = 6, sweep = Infinity } = {}) {
  const moves = [];
  let heading = 0;
  for (let i = 0; i < bends; i++) {
    const wanted = (random() < 0.5 ? -1 : 1) * (0.3 + 2 * random());
    const turn = Math.max(-sweep, Math.min(sweep, heading + wanted)) - heading || -wanted / 2;
    const bend = radius * (1 + 2 * random());
    moves.push({ length: radius * (0.5 + 4 * random()), curvature: 0 });
    moves.push({ length: bend * Math.abs(turn), curvature: Math.sign(turn) / bend });
    heading += turn;
  }
  return driveOf([...moves, { length: radius, curvature: 0 }], 2 * Math.PI * random());
}

/** Half a lap, and the same again. */
export function randomLap(random, { radius }) {
  const first = 0.5 + 2 * random();
  const half = [first, Math.PI - first].flatMap((turn) => {
    const bend = radius * (1 + 2 * random());
    return [
      { length: bend * turn, curvature: 1 / bend },
      { length: radius * (1 + 4 * random()), curvature: 0 },
    ];
  });
  return driveOf([...half, ...half], 2 * Math.PI * random());
}

function driveOf(moves, heading) {
  let [pose, length] = [{ at: [0, 0], heading }, 0];
  const placed = moves.map((move) => {
    const start = { ...move, ...pose, start: length };
    pose = poseAlong(pose.at, pose.heading, move.curvature, move.length);
    length += move.length;
    return start;
  });
  const primitives = placed.map(({ at, heading, curvature, length }) => ({
    from: at,
    heading,
    length,
    turn: curvature * length,
  }));
  const legOf = (arcs, at) => ({ primitives: arcs, to: { at, stop: false, waypoints: [] } });
  const { spans } = conicsAlong({ legs: [legOf([], [0, 0]), legOf(primitives, pose.at)], escapes: false }, false);
  return {
    length,
    timeFor: (robot, conditions = {}) => quickestProfile(spans, resolveRobot(robot), conditions).duration,
    /** Evenly spaced poses, with both ends. */
    samples(step) {
      const count = Math.round(length / step);
      let index = 0;
      return Array.from({ length: count + 1 }, (_, i) => {
        const along = (i * length) / count;
        while (placed[index + 1]?.start <= along) index++;
        const { at, heading, curvature, start } = placed[index];
        return poseAlong(at, heading, curvature, along - start);
      });
    },
  };
}

const rounded = (poses, digits) => poses.map(({ at }) => ({ x: +at[0].toFixed(digits), y: +at[1].toFixed(digits) }));

/** The ends are exact. */
export function jittered(poses, random, noise, tolerance) {
  return poses.map(({ at: [x, y] }, i) => {
    if (i === 0 || i === poses.length - 1) return { x, y };
    const [off, towards] = [noise * Math.sqrt(random()), 2 * Math.PI * random()];
    return { x: x + off * Math.cos(towards), y: y + off * Math.sin(towards), tolerance };
  });
}

function withStandstills(poses, random) {
  const places = [random(), random()].map((share) => Math.floor(share * poses.length));
  return poses.flatMap((pose, i) => Array(places.includes(i) ? 12 : 1).fill(pose));
}

export const RECORDINGS = {
  "rounded to a tenth of a micrometre": (drive, step) => rounded(drive.samples(1.7 * step), 7),
  "rounded to the millimetre": (drive, step) => rounded(drive.samples(3.3 * step), 3),
  jittered: (drive, step, random) => jittered(drive.samples(step), random, 0.07, 0.1),
  "with standstills": (drive, step, random) =>
    jittered(withStandstills(drive.samples(step), random), random, 0.07, 0.1),
  "with a wide tolerance": (drive, step, random) => jittered(drive.samples(1.3 * step), random, 0, 0.8),
};

/** A wall to each side, just wide enough for the body to swing round the bends. */
export function corridorOf(drive, { robot, radius, step }) {
  const { footprint = [], margin = 0 } = robot;
  const nose = Math.max(0, ...footprint.map(([x]) => Math.abs(x)));
  const half = Math.hypot(radius + 0.6 * bodyWidth(robot), nose) - radius + margin;
  return [1, -1].map((side) => ({
    id: `wall ${side}`,
    polyline: drive
      .samples(step / 2)
      .map(({ at, heading }) => poseAlong(at, heading + (side * Math.PI) / 2, 0, half).at),
  }));
}
