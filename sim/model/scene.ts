import type { Mirror, RobotMirror } from "../../src/client/mirror.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { hasVelocity, type MovingObstacle, movedOn, stays } from "../../src/model/moving.ts";
import type { Plan } from "../../src/model/plan.ts";
import { type Robot, resolveRobot } from "../../src/model/robot.ts";
import { EMPTY_SCENARIO, type Mission, type Obstacle, type Scenario } from "../../src/model/scenario.ts";
import { isReport } from "../../src/simulator/sensor.ts";

/** The world and its robots, as of one moment. */
export interface Scene extends Pick<Mirror, "scenario" | "robots" | "simulation" | "bridges" | "baseline"> {
  /** In seconds. */
  readonly time: number;
  /** For each robot, the newest world in which the server has vouched for its plan. */
  readonly provenIn: ReadonlyMap<string, Scenario>;
  /** For each obstacle that moves, how many seconds ago it was where its shape says. */
  readonly ages: ReadonlyMap<string, number>;
  /** For each robot that stands and waits, since when. */
  readonly waitingSince: ReadonlyMap<string, number>;
  /** The page has lost its server, or has fallen behind it. */
  readonly outOfDate?: boolean;
  /** It is read from a file, which holds no plans. */
  readonly recorded?: boolean;
}

export const EMPTY_SCENE: Scene = {
  scenario: EMPTY_SCENARIO,
  robots: new Map(),
  simulation: { running: false, time: 0 },
  time: 0,
  provenIn: new Map(),
  ages: new Map(),
  waitingSince: new Map(),
};

export const missionsOf = memoized(
  (scenario: Scenario): ReadonlyMap<string, Mission> =>
    new Map<string, Mission>([[DEFAULT_ROBOT, scenario], ...scenario.robots.map((one) => [one.id, one] as const)]),
);

const resolved = memoized(resolveRobot);

export const robotIn = (scenario: Scenario, robotId: string): Robot =>
  resolved((missionsOf(scenario).get(robotId) ?? scenario).robot);

export function provenPlan({ robots }: Scene, robotId: string): Plan | undefined {
  const result = robots.get(robotId)?.plan;
  return result?.status === "ok" ? result : undefined;
}

export const provenPlans = (scene: Scene): Plan[] =>
  [...scene.robots.keys()].flatMap((id) => provenPlan(scene, id) ?? []);

export const longestDuration = (scene: Scene): number =>
  provenPlans(scene).reduce((most, { duration }) => Math.max(most, duration), 0);

/** Robots are driving, or have been. */
export const isLive = ({ robots, simulation }: Pick<Scene, "robots" | "simulation">): boolean =>
  simulation.running || [...robots.values()].some(({ pose }) => pose);

export const hasRealRobot = ({ robots }: Pick<Scene, "robots">): boolean =>
  [...robots.values()].some(({ pose, simulated }) => pose && !simulated);

/** In seconds. With no pose for longer, a robot is not known to be where it is drawn. */
const STALE_POSE = 1;

/** For how many seconds a robot has been silent, once that is too long. A simulated one that is held is not. */
export function silenceOf({ time, simulation }: Scene, { poseAt, simulated }: RobotMirror): number | undefined {
  const age = poseAt === undefined || (simulated && !simulation.running) ? 0 : time - poseAt / 1000;
  return age > STALE_POSE ? age : undefined;
}

/** In seconds. A tracker's next frame comes sooner, so only what was set once is moved on. */
const FRESH_REPORT = 0.25;

/** The scenario with each obstacle that has a `velocity` where it is after so many seconds. */
export function movedScenario(scenario: Scenario, ageOf: (id: string) => number): Scenario {
  const isDue = (obstacle: Obstacle): obstacle is MovingObstacle =>
    hasVelocity(obstacle) && !stays(obstacle) && ageOf(obstacle.id) > FRESH_REPORT;
  if (!scenario.obstacles.some(isDue)) return scenario;
  return { ...scenario, obstacles: scenario.obstacles.map((one) => (isDue(one) ? movedOn(one, ageOf(one.id)) : one)) };
}

const isBlank = ({
  waypoints,
  obstacles,
  zones,
  stations = [],
  lanes = [],
  robots,
  boundary,
  map,
}: Scenario): boolean =>
  [waypoints, obstacles, zones, stations, lanes, robots].every(({ length }) => length === 0) && !boundary && !map;

/** Nothing would be lost by opening another scenario: not even a robot's size, as a bridge is started with. */
export const isUnused = (scene: Scene): boolean =>
  isBlank(scene.scenario) && Object.keys(scene.scenario.robot).length === 0 && !isLive(scene);

const withoutReports = memoized(
  (scenario: Scenario): Scenario => ({ ...scenario, obstacles: scenario.obstacles.filter((one) => !isReport(one)) }),
);

/** The scenario as people made it: without what sensors have reported, or a simulation has played. */
export const authoredOf = ({ scenario, baseline }: Scene): Scenario => withoutReports(baseline ?? scenario);

/** A plan's waypoints, less the hundreds that a cover lays for its rows. */
export const ownMarksOf = (plan: Plan | undefined): Plan["waypoints"] =>
  plan?.waypoints.filter(({ id }) => plan.covered === undefined || !id.startsWith("cover:")) ?? [];
