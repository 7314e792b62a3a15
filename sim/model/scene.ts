import type { Mirror } from "../../src/client/mirror.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import type { Plan } from "../../src/model/plan.ts";
import { EMPTY_SCENARIO, type Mission, type Scenario } from "../../src/model/scenario.ts";
import { isReport } from "../../src/simulator/sensor.ts";
import { memoised } from "./memoise.ts";

/** The world and its robots, as of one moment. */
export type Scene = Pick<Mirror, "scenario" | "baseline" | "robots" | "simulation">;

export const EMPTY_SCENE: Scene = {
  scenario: EMPTY_SCENARIO,
  robots: new Map(),
  simulation: { running: false, time: 0 },
};

export const missionsOf = memoised(
  (scenario: Scenario): ReadonlyMap<string, Mission> =>
    new Map<string, Mission>([[DEFAULT_ROBOT, scenario], ...scenario.robots.map((one) => [one.id, one] as const)]),
);

export function provenPlan({ robots }: Scene, robotId: string): Plan | undefined {
  const result = robots.get(robotId)?.plan;
  return result?.status === "ok" ? result : undefined;
}

export const provenPlans = (scene: Scene): Plan[] =>
  [...scene.robots.keys()].flatMap((id) => provenPlan(scene, id) ?? []);

export const longestDuration = (scene: Scene): number =>
  provenPlans(scene).reduce((most, { duration }) => Math.max(most, duration), 0);

/** Robots are driving, or have been. */
export const isLive = ({ robots, simulation }: Scene): boolean =>
  simulation.running || [...robots.values()].some(({ pose }) => pose);

export const hasRealRobot = ({ robots }: Scene): boolean =>
  [...robots.values()].some(({ pose, simulated }) => pose && !simulated);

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

const withoutReports = memoised(
  (scenario: Scenario): Scenario => ({ ...scenario, obstacles: scenario.obstacles.filter((one) => !isReport(one)) }),
);

/** The scenario as people made it: without what sensors have reported, or a simulation has played. */
export const authoredOf = ({ scenario, baseline }: Scene): Scenario => withoutReports(baseline ?? scenario);
