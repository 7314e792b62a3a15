// Seeded drives with noisy poses, and the oracle's opinion of what is left of a path.
import { seededRandom } from "../../src/geometry/random.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { box, post, started } from "./live.ts";
import { samplesOf } from "./oracle-path.ts";
import { angleApart, cornersAt, gapsAlong, solidsOf } from "./oracle-world.ts";

const LIMITS = { margin: 0.1, maxAcceleration: 0.6, maxDeceleration: 0.8, maxLateralAcceleration: 0.6 };

export const BODIES = {
  disc: { ...LIMITS, radius: 0.3, maxAngularSpeed: 1.2 },
  cart: { ...LIMITS, footprint: box("", 0.1, 0, 0.9, 0.6).polygon },
  car: { ...LIMITS, radius: 0.3, minTurnRadius: 1 },
  forklift: { ...LIMITS, footprint: box("", 0.5, 0, 2, 0.9).polygon, minTurnRadius: 1.2, canReverse: true },
};

/** A robot on its way to a stop and then a dock, and where it says that it is at a time of its first plan. */
export function noisyDrive(seed, robot, { follows = false, curve = "conic" } = {}) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const planner = started({
    robot,
    curve,
    obstacles: [post("pillar", between(3, 4), between(-0.5, 0.5), 0.3), box("rack", 12, between(-1, 1), 0.6, 1.5)],
    waypoints: [
      { id: "home", x: 0, y: 0, heading: 0 },
      { id: "shelf", x: 8, y: between(-2, 2), heading: between(-1, 1), approach: 0.6, stop: true },
      { id: "dock", x: 17, y: between(-2, 2), heading: between(-1.5, 1.5), approach: 0.7 },
    ],
  });
  const plan = planner.lastPlan(undefined, { dt: 0.02 });
  const following = follows ? planner.state.robots[0].adopted.planId : undefined;
  const noise = (size) => between(-size, size);
  const send = ({ x, y, heading, speed }) => {
    const pose = {
      x: x + noise(0.04),
      y: y + noise(0.04),
      heading: heading + noise(0.04),
      speed: speed * (1 + noise(0.03)),
    };
    return { pose, reply: planner.send({ type: "pose", ...pose, following }) };
  };
  // Half the drives end just before a stop, where a plan from the pose is at its worst.
  const [shelf, dock] = plan.waypoints.slice(1).map(({ time }) => time);
  const end = [between(0, dock), shelf - between(0, 2.5), between(0, dock), dock - between(0.05, 2.5)][seed % 4];
  const rowAt = (time) => plan.trajectory[Math.round(time / 0.02)];
  const times = [...Array.from({ length: Math.ceil(end) }, (_, i) => i), shelf].filter((time) => time < end);
  for (const time of times.sort((a, b) => a - b)) send({ ...rowAt(time), ...(time === shelf && { speed: 0 }) });
  const { pose, reply } = send(rowAt(end));
  return { planner, plan: planner.lastPlan(), pose, progress: reply, between };
}

export function poseOn(plan, along, speed = 0) {
  const measured = new MeasuredPath(plan.spans);
  return measured.poseAt(measured.placeAt(along), speed);
}

export const samplesFrom = (plan, along) => samplesOf(plan.spans, 0.02).filter(({ distance }) => distance >= along);

/** The least gap at the samples, and −1 if the body is inside something at any. */
export function leastGap(scenario, samples) {
  const [{ robot }, solids] = [scenario, solidsOf(scenario)];
  const isInside = (sample) => (robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at]).some(solids.holds);
  return samples.some(isInside) ? -1 : Math.min(...gapsAlong(robot, samples, solids));
}

export const turningOf = (samples) =>
  samples.reduce((sum, { heading }, i) => sum + angleApart(heading, samples[Math.max(0, i - 1)].heading), 0);
