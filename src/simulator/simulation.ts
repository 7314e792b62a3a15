import { startHeading } from "../geometry/bezier.ts";
import { startOf } from "../geometry/span.ts";
import { missionOf } from "../model/apply.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { isFailure, type Plan, type PlanResult } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Mission, Pose, Scenario } from "../model/scenario.ts";
import { type NoiseOptions, SimulatedRobot } from "./simulated-robot.ts";

/** Sums of time steps are not exact, and an event must not slip to the next step for that. */
const TIME_ROUNDING = 1e-9;

/**
 * A scenario's events and its simulated robots, on one clock. It knows of the planner only what a controller would:
 * it gives messages and takes plans. A robot appears at the start of its first path, or where a `pose` event puts it.
 */
export class Simulation {
  time = 0;
  readonly robots = new Map<string, SimulatedRobot>();
  readonly #events: Scenario["events"];
  readonly #options: NoiseOptions;
  #played = 0;

  constructor({ events }: Scenario, options: NoiseOptions = {}) {
    this.#events = events.toSorted((a, b) => a.time - b.time);
    this.#options = options;
  }

  /** The time of the next event; undefined once all are played. */
  get nextEvent(): number | undefined {
    return this.#events[this.#played]?.time;
  }

  /** Whether every robot is at rest with nothing left to drive. */
  get idle(): boolean {
    return [...this.robots.values()].every((robot) => robot.idle);
  }

  get finished(): boolean {
    return this.nextEvent === undefined && this.idle;
  }

  /** Hands a robot its new plan. `scenario` is the one that the plan was made for. */
  follow(robotId: string, plan: PlanResult, scenario: Scenario): void {
    const mission = missionOf(scenario, robotId);
    if (!mission) return;
    const start = isFailure(plan) || this.robots.has(robotId) ? undefined : startingPose(plan, mission);
    const robot = start ? this.#place(robotId, mission, start) : this.robots.get(robotId);
    if (!robot) return;
    robot.robot = resolveRobot(mission.robot);
    robot.follow(plan, scenario.zones);
  }

  /** Lets time pass. Returns a pose for each robot, and then the events that have fallen due. */
  step(dt: number, scenario: Scenario): Message[] {
    return [...this.drive(dt, scenario), ...this.due(scenario)];
  }

  /** Lets time pass, and returns a pose for each robot. */
  drive(dt: number, scenario: Scenario): Message[] {
    const known = new Set([DEFAULT_ROBOT, ...scenario.robots.map(({ id }) => id)]);
    for (const id of this.robots.keys()) if (!known.has(id)) this.robots.delete(id);
    this.time += dt;
    return [...this.robots].map(([robotId, robot]) => {
      robot.step(dt);
      return { type: "pose", robotId, ...robot.sense() };
    });
  }

  /** The events that have fallen due and were not given yet. */
  due(scenario: Scenario): Message[] {
    const due: Message[] = [];
    while ((this.nextEvent ?? Infinity) <= this.time + TIME_ROUNDING) {
      const { time: _, ...message } = this.#events[this.#played++];
      const robotId = message.robotId ?? DEFAULT_ROBOT;
      if (message.type === "scenario.set") this.robots.clear();
      if (message.type === "pose") {
        const { x, y, heading, speed } = message;
        this.#place(robotId, missionOf(scenario, robotId) ?? scenario, { x, y, heading, speed });
      }
      due.push(message);
    }
    return due;
  }

  #place(robotId: string, mission: Mission, pose: Pose): SimulatedRobot {
    const seed = (this.#options.seed ?? 1) * 1009 + this.robots.size;
    const robot = new SimulatedRobot(resolveRobot(mission.robot), pose, { ...this.#options, seed });
    this.robots.set(robotId, robot);
    return robot;
  }
}

function startingPose({ spans: [span] }: Plan, { waypoints: [first] }: Mission): Pose | undefined {
  if (!span) return first && { x: first.x, y: first.y, heading: first.heading ?? 0, speed: 0 };
  const [x, y] = startOf(span);
  return { x, y, heading: startHeading(span), speed: 0 };
}
