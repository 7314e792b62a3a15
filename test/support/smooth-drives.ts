// Random floors for robots with smooth limits, and what goes wrong on them.
import { createPlanner, plan } from "../../src/index.ts";
import { brokenLimits } from "./smoothness.ts";

const STEP = 0.02;

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (low = 0, high = 1) => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x6d2b79f5;
    return low + ((high - low) * ((state ^ (state >>> 13)) >>> 0)) / 2 ** 32;
  };
}

export function smoothScenario(seed) {
  const random = randomFrom(seed);
  const pick = (...options) => options[Math.floor(random(0, options.length))];
  const footprint = [
    [-0.3, -0.25],
    [0.7, -0.25],
    [0.7, 0.25],
    [-0.3, 0.25],
  ];
  const body = pick(
    { radius: 0.3 },
    { radius: 0.3 },
    { radius: 0.3, minTurnRadius: 0.6 },
    { footprint, minTurnRadius: 0.7, canReverse: true },
  );
  const [jerk, angular, rate] = [
    { maxJerk: random(0.5, 4) },
    { maxAngularAcceleration: random(0.4, 3) },
    { maxCurvatureRate: random(0.3, 2) },
  ];
  const limits = pick(jerk, angular, rate, { ...jerk, ...angular }, { ...jerk, ...angular, ...rate });
  const motion = {
    maxSpeed: random(0.8, 2),
    maxAcceleration: random(0.5, 1.5),
    maxDeceleration: random(0.6, 1.5),
    maxLateralAcceleration: 1,
  };
  const closed = random() < 0.15;
  const waypoints = Array.from({ length: closed ? 3 : pick(2, 3, 4) }, () => ({
    x: random(2, 18),
    y: random(2, 12),
    ...pick(
      {},
      {},
      {},
      { tolerance: 0.5 },
      { heading: random(-3, 3) },
      { stop: true },
      { heading: random(-3, 3), approach: 0.8 },
    ),
  }));
  const obstacles = Array.from({ length: 9 }, () => [random(1, 19), random(1, 13), random(0.3, 1.2)])
    .filter(([x, y, size]) => waypoints.every((w) => Math.hypot(w.x - x, w.y - y) > 1.5 * size + 1.4))
    .map(([x, y, size]) =>
      pick(
        { circle: { center: [x, y], radius: size } },
        {
          polygon: [
            [x - size, y - size],
            [x + size, y - size],
            [x + size, y + size],
            [x - size, y + size],
          ],
        },
      ),
    );
  const x = random(3, 15);
  return {
    robot: { ...body, margin: 0.05, ...motion, ...limits },
    curve: limits === jerk ? pick("conic", "conic", "osculating") : pick("osculating", "hybrid", "tension"),
    boundary: [
      [0, 0],
      [20, 0],
      [20, 14],
      [0, 14],
    ],
    zones: pick(
      [],
      [],
      [
        {
          polygon: [
            [x, 0],
            [x + 2, 0],
            [x + 2, 14],
            [x, 14],
          ],
          maxSpeed: 0.5,
        },
      ],
    ),
    obstacles,
    waypoints,
    closed,
    timeLimit: 100,
  };
}

export const withoutSmoothLimits = ({
  robot: { maxJerk, maxAngularAcceleration, maxCurvatureRate, ...robot },
  ...rest
}) => ({ ...rest, robot });

export const smoothPlan = (scenario) => plan(scenario, { dt: STEP });

/**
 * A robot drives its plan exactly, and a post comes onto its path well ahead. Gives the new plan, and the limits that
 * the drive breaks from its start to its end. Undefined if there is no such place on this floor.
 */
export function replanAhead(scenario, seed) {
  const random = randomFrom(-seed);
  const planner = createPlanner({ ...scenario, closed: false });
  const first = planner.plan(undefined, { dt: STEP });
  const rows = first.trajectory ?? [];
  const now = Math.floor(random(0.05, 0.5) * rows.length);
  const [here, post] = [rows[now], rows[now + Math.floor(random(3, 6) / STEP)]];
  const isNear = ({ x, y }, reach) => Math.hypot(x - post.x, y - post.y) < reach;
  if (!post || here.speed === 0 || isNear(here, 2.5) || scenario.waypoints.some((w) => isNear(w, 2))) return undefined;
  for (let i = now % 5; i <= now; i += 5) {
    const { x, y, heading, speed, acceleration } = rows[i];
    if (i > 0 && planner.send({ type: "pose", x, y, heading, speed, acceleration }).type !== "progress" && i > 5)
      return undefined;
  }
  const obstacle = { id: "post", circle: { center: [post.x, post.y], radius: 0.2 } };
  const { plan: next } = planner.send({ type: "obstacle.set", obstacle }, { dt: STEP });
  const later = (next.trajectory ?? []).map((row) => ({ ...row, time: row.time + here.time, span: -1 - row.span }));
  return { first, here, next, broken: brokenLimits([...rows.slice(0, now), ...later], scenario.robot) };
}
