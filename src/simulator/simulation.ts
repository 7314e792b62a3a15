import { startHeading } from "../geometry/bezier.ts";
import { seededRandom } from "../geometry/random.ts";
import { startOf } from "../geometry/span.ts";
import { missionOf } from "../model/apply.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { isFailure, type Plan, type PlanResult } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Mission, Obstacle, Pose, Scenario } from "../model/scenario.ts";
import { SimulatedFloor, walkersAt } from "./floor.ts";
import type { Imperfections } from "./imperfections.ts";
import { laserOf, scanOf } from "./laser.ts";
import { emptyFrameOf, frameOf, isReport, trackerFrameOf } from "./sensor.ts";
import { SimulatedRobot } from "./simulated-robot.ts";

/** Sums of time steps are not exact, and an event must not slip to the next step for that. */
const TIME_ROUNDING = 1e-9;

/** The lasers and the tracker send so many frames a second. */
const SENSOR_RATE = 10;

const stampOf = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

/**
 * A scenario's events and its simulated robots, on one clock. It knows of the planner only what a controller would:
 * it gives messages and takes plans. A robot appears at the start of its first path, or where a `pose` event puts it.
 */
export class Simulation {
  time = 0;
  readonly robots = new Map<string, SimulatedRobot>();
  readonly #floor = new SimulatedFloor();
  readonly #events: Scenario["events"];
  readonly #options: Imperfections;
  /** What is on the floor from the start is mapped, and a sensor does not report it. */
  #mapped: ReadonlySet<string>;
  /** The robots' poses and frames that are on their way to the planner, oldest first. */
  #inFlight: (Message & { readonly time: number; readonly robotId: string })[] = [];
  readonly #random: () => number;
  /** The robots whose plan ends short of something that may go. */
  readonly #waiting = new Set<string>();
  #played = 0;

  constructor({ events, obstacles }: Scenario, options: Imperfections = {}) {
    this.#events = events.toSorted((a, b) => a.time - b.time);
    this.#options = options;
    this.#random = seededRandom(31 * (options.seed ?? 1));
    this.#mapped = idsOf(obstacles);
  }

  /** The time of the next event; undefined once all are played. */
  get nextEvent(): number | undefined {
    return this.#events[this.#played]?.time;
  }

  get finished(): boolean {
    return (
      this.nextEvent === undefined && this.#waiting.size === 0 && [...this.robots.values()].every(({ idle }) => idle)
    );
  }

  /** Hands a robot its new plan. `scenario` is the one that the plan was made for. */
  follow(robotId: string, plan: PlanResult, scenario: Scenario, planId?: number): void {
    const mission = missionOf(scenario, robotId);
    if (!mission) return;
    const start = isFailure(plan) || this.robots.has(robotId) ? undefined : startingPose(plan, mission);
    const robot = start ? this.#place(robotId, mission, start) : this.robots.get(robotId);
    if (!robot) return;
    if (!isFailure(plan) && plan.waitingFor?.length) this.#waiting.add(robotId);
    else this.#waiting.delete(robotId);
    robot.robot = resolveRobot(mission.robot);
    robot.follow(plan, scenario.zones, planId);
  }

  /** Lets time pass. Returns what reaches the planner from the robots, and then the events that have fallen due. */
  step(dt: number, scenario: Scenario): Message[] {
    return [...this.drive(dt, scenario), ...this.due(scenario)];
  }

  /** Lets time pass, and returns the poses and frames that reach the planner now. */
  drive(dt: number, scenario: Scenario): Message[] {
    const known = new Set([DEFAULT_ROBOT, ...scenario.robots.map(({ id }) => id)]);
    const gone = [...this.robots.keys()].filter((id) => !known.has(id));
    for (const id of gone) this.#remove(id);
    const { lag = 0 } = this.#options;
    this.time += dt;
    const time = stampOf(this.time);
    const isDue = (rate: number) => framesBy(this.time, rate) > framesBy(this.time - dt, rate);
    const unmapped =
      isDue(this.#options.frames ?? 0) && scenario.obstacles.filter((obstacle) => this.#isUnmapped(obstacle));
    for (const [robotId, robot] of this.robots) {
      robot.step(dt);
      const [pose, { following }] = [robot.localise(), robot];
      this.#inFlight.push({ type: "pose", robotId, time, ...pose, ...(following !== undefined && { following }) });
      if (unmapped) this.#inFlight.push({ ...frameOf(robotId, unmapped, robot.pose, pose), robotId, time });
    }
    if (scenario.simulation && (dt === 0 || isDue(SENSOR_RATE))) this.#sense(scenario, time);
    const arrived = this.#inFlight.findLastIndex((message) => stampOf(message.time + lag) <= time);
    const cleared = this.#options.frames ? gone.map(emptyFrameOf) : [];
    return [...cleared, ...this.#inFlight.splice(0, arrived + 1)];
  }

  /** The events that have fallen due and were not given yet. */
  due(scenario: Scenario): Message[] {
    const due: Message[] = [];
    while ((this.nextEvent ?? Infinity) <= this.time + TIME_ROUNDING) {
      const message = { ...this.#events[this.#played++], time: stampOf(this.time) };
      const robotId = message.robotId ?? DEFAULT_ROBOT;
      if (message.type === "scenario.set") {
        for (const id of this.robots.keys()) this.#remove(id);
        this.#mapped = idsOf(message.scenario.obstacles);
      }
      if (message.type === "pose") {
        const { x, y, heading, speed, sideSpeed } = message;
        this.#place(robotId, missionOf(scenario, robotId) ?? scenario, {
          x,
          y,
          heading,
          speed,
          ...(sideSpeed && { sideSpeed }),
        });
      }
      due.push(message);
    }
    return due;
  }

  /** The tracker's frame goes first, so that the scans' returns from the walkers are explained. */
  #sense(scenario: Scenario, time: number): void {
    const [laser, walkers] = [laserOf(scenario), walkersAt(scenario, time)];
    const [sender = DEFAULT_ROBOT] = this.robots.keys();
    if (scenario.simulation?.walkers?.length)
      this.#inFlight.push({ ...trackerFrameOf(walkers), robotId: sender, time });
    if (!laser) return;
    const surroundings = { world: this.#floor.worldAt(scenario, time), walkers };
    for (const [robotId, robot] of this.robots) {
      const scan = scanOf(laser, surroundings, robot.pose, robot.sense(), this.#random);
      this.#inFlight.push({ type: "scan", ...scan, robotId, time });
    }
  }

  #isUnmapped(obstacle: Obstacle): boolean {
    return !this.#mapped.has(obstacle.id) && !isReport(obstacle) && !obstacle.velocity;
  }

  #remove(robotId: string): void {
    this.robots.delete(robotId);
    this.#waiting.delete(robotId);
    this.#inFlight = this.#inFlight.filter((message) => message.robotId !== robotId);
  }

  #place(robotId: string, mission: Mission, pose: Pose): SimulatedRobot {
    const seed = (this.#options.seed ?? 1) * 1009 + this.robots.size;
    this.#remove(robotId);
    const robot = new SimulatedRobot(resolveRobot(mission.robot), pose, { ...this.#options, seed });
    this.robots.set(robotId, robot);
    return robot;
  }
}

const framesBy = (time: number, rate: number): number => Math.floor((time + TIME_ROUNDING) * rate);

const idsOf = (obstacles: readonly Obstacle[]) => new Set(obstacles.map(({ id }) => id));

function startingPose({ spans: [span] }: Plan, { waypoints: [first] }: Mission): Pose | undefined {
  if (!span) return first && { x: first.x, y: first.y, heading: first.heading ?? 0, speed: 0 };
  const [x, y] = startOf(span);
  return { x, y, heading: startHeading(span), speed: 0 };
}
