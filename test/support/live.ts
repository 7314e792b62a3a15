import type { Point } from "../../src/geometry/point.ts";
import { parseMessage, parseScenario } from "../../src/model/parse.ts";
import { isFailure } from "../../src/model/plan.ts";
import { dueJob } from "../../src/replan/decisions.ts";
import { Planner } from "../../src/stream/planner.ts";

export function scenarioOf(input: unknown) {
  const scenario = parseScenario(input);
  if (isFailure(scenario)) throw new Error(scenario.error.message);
  return scenario;
}

/** A planner that has sent each robot its first plan. */
export function started(input: unknown) {
  const planner = new Planner(scenarioOf(input));
  Array.from(planner.replan());
  return planner;
}

export const pose = (x: number, y: number, heading = 0, speed = 0) => ({ type: "pose", x, y, heading, speed });

/** A rectangle about its middle. */
export const box = (id: string, x: number, y: number, width: number, height: number) => ({
  id,
  polygon: [
    [x - width / 2, y - height / 2],
    [x + width / 2, y - height / 2],
    [x + width / 2, y + height / 2],
    [x - width / 2, y + height / 2],
  ] as Point[],
});

export const post = (id: string, x: number, y: number, radius: number) => ({ id, circle: { center: [x, y], radius } });

export const set = (obstacle: unknown) => ({ type: "obstacle.set", obstacle });

export const remove = (id: string) => ({ type: "obstacle.remove", id });

/** Applies a message without planning. */
export const accept = (planner: Planner, input: unknown) => planner.edit(parseMessage(input, planner.scenario));

export const isPending = ({ state }: Planner) => state.robots.some((robot) => dueJob(robot, state.now));
