import { missionOf } from "../model/apply.ts";
import { invalidInput } from "../model/limits.ts";
import type { OtherPlan } from "../model/message.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { DEFAULT_SENSING, type Scenario } from "../model/scenario.ts";
import { bodyOf } from "../replan/plan-cache.ts";
import type { Planner } from "../stream/planner.ts";
import { changesOf } from "./floor.ts";
import { type Imperfections, POSE_RATE } from "./imperfections.ts";
import { Playback, type PlaybackOptions } from "./playback.ts";
import type { ReplayReport } from "./report.ts";
import { isReport } from "./sensor.ts";
import { Simulation } from "./simulation.ts";
import { waitingForOf } from "./waits.ts";

export type ReplayOptions = Imperfections & PlaybackOptions;

/** In seconds, beyond the lag. Robots that stand still for longer than the planner lets one stall get nothing new. */
const SETTLING_TIME = 3;

/** After the last event, a robot gets this many times its plan's duration, and this many seconds more, to arrive. */
const DEADLINE = { factor: 5, seconds: 60 };

/** In seconds. A robot with more patience than this is taken to wait for ever. */
const LONGEST_PATIENCE = 3600;

/** Drives simulated robots through a scenario's events, a pose at a time. It reads no clock, so it always ends alike. */
export class Replay {
  readonly simulation: Simulation;
  readonly #playback: Playback;
  readonly #settlingTime: number;
  #tick = 0;
  /** When a robot last moved, or an event was played. */
  #activeAt = 0;
  #deadline?: number;
  #longestWait = 0;
  /** When the latest plan of any robot would have it arrive. */
  #dueAt = 0;
  #refusal?: Failure;

  constructor(scenario: Scenario, options: ReplayOptions = {}) {
    this.simulation = new Simulation(scenario, options);
    this.#playback = new Playback(scenario, options);
    this.#settlingTime = SETTLING_TIME + (options.lag ?? 0);
    // What happens at time 0 is there before the robots set off.
    const edits = this.#playEvents();
    if (edits === 0) this.#follow(this.#playback.replan("start"));
    this.#sendPoses(0);
  }

  get planner(): Planner {
    return this.#playback.planner;
  }

  /** Roughly how many seconds the whole replay will cover. */
  get expectedTime(): number {
    return Math.max(this.#dueAt, this.simulation.nextEvent ?? 0, this.simulation.time);
  }

  /** Moves on to the next pose. Returns false once the replay is over. */
  step(): boolean {
    const { simulation } = this;
    if (this.#refusal || this.#isOver()) return false;
    const change = this.#nextChange();
    // While nothing moves there is nothing to simulate.
    const wake = this.#hasSettled() ? Math.ceil(((change ?? 0) - this.#settlingTime) * POSE_RATE) : 0;
    this.#tick = Math.max(this.#tick + 1, wake);
    this.#sendPoses(this.#tick / POSE_RATE - simulation.time);
    const hasChanged = (change ?? Infinity) <= simulation.time;
    if (this.#playEvents() > 0 || hasChanged || this.#isUnderWay()) this.#activeAt = simulation.time;
    return true;
  }

  /** The report so far, or why the scenario cannot be played. */
  report(): ReplayReport | Failure {
    const report = this.#refusal ?? this.#playback.report(true);
    if (isFailure(report) || report.robots.length > 0) return report;
    return invalidInput(
      "There is nothing to replay: no robot has a waypoint. Add waypoints, or an event that sets them.",
    );
  }

  #isOver(): boolean {
    const { time, nextEvent, robots } = this.simulation;
    if (nextEvent !== undefined) return false;
    if (time > this.#activeAt && [...robots.keys()].every((id) => this.#playback.hasArrived(id))) return true;
    this.#longestWait = Math.max(this.#longestWait, this.#patience());
    if (this.#nextChange() !== undefined) this.#deadline = undefined;
    else this.#deadline ??= time + DEADLINE.factor * Math.max(0, this.#dueAt - time) + DEADLINE.seconds;
    return this.#deadline !== undefined && (time > this.#deadline + this.#longestWait || this.#hasSettled());
  }

  /** When the next event is due or, while a robot has not arrived, something unmapped comes or goes or a `ttl` ends. */
  #nextChange(): number | undefined {
    const { time, nextEvent } = this.simulation;
    const { scenario, transients } = this.planner.state;
    const isHeld = this.planner.state.robots.some(({ id, pose }) => pose && !this.#playback.hasArrived(id));
    if (!isHeld) return nextEvent;
    const real = transients.expiries.size > 0 ? scenario.obstacles.filter((obstacle) => !isReport(obstacle)) : [];
    const ends = real.map(({ id }) => (transients.expiries.get(id) ?? Infinity) - transients.timer.elapsed + time);
    const next = [...changesOf(scenario), ...ends].reduce((a, b) => (b > time && b < a ? b : a), nextEvent ?? Infinity);
    return next < Infinity ? next : undefined;
  }

  /** In seconds: how long a robot that waits may stand before it goes round, or forgets what it no longer sees. */
  #patience(): number {
    const { robots, scenario, transients } = this.planner.state;
    const waiting = robots.filter((robot) => waitingForOf(robot).length > 0);
    const memory = transients.memory.cellCount > 0 ? (scenario.sensing?.memory ?? DEFAULT_SENSING.memory) : 0;
    return Math.min(LONGEST_PATIENCE, Math.max(0, ...waiting.map((robot) => Math.max(memory, bodyOf(robot).patience))));
  }

  #hasSettled(): boolean {
    return this.simulation.time > this.#activeAt + this.#settlingTime + this.#patience();
  }

  /** A lap has no end, so once round is enough when no event is left. */
  #isUnderWay(): boolean {
    const { robots, nextEvent } = this.simulation;
    const hasLapped = (id: string) => missionOf(this.planner.scenario, id)?.closed && this.#playback.hasArrived(id);
    return [...robots].some(([id, { idle }]) => !idle && (nextEvent !== undefined || !hasLapped(id)));
  }

  #sendPoses(dt: number): void {
    for (const { id, release } of this.planner.state.robots) this.simulation.robots.get(id)?.keepTo(release?.distance);
    const messages = this.simulation.drive(dt, this.planner.scenario);
    this.#playback.observe(this.#tick / POSE_RATE, this.simulation.robots);
    for (const message of messages) this.send(message, message.type !== "pose");
  }

  #playEvents(): number {
    const events = this.simulation.due(this.planner.scenario);
    for (const event of events) {
      if (event.type === "pose") this.#playback.teleport(event.robotId ?? DEFAULT_ROBOT);
      this.send(event);
    }
    return events.length;
  }

  /** Gives the planner a message now. If it is `asked`, its robot is answered as on `stream`. */
  send(message: Message, asked = false): void {
    if (this.#refusal) return;
    const time = this.#tick / POSE_RATE;
    const plans = this.#playback.play(time, message, { asked });
    if (Array.isArray(plans)) this.#follow(plans);
    else {
      const reason = `The ${message.type} event at ${time} s was refused. ${plans.error.message}`;
      this.#refusal = failure({ ...plans.error, message: reason });
    }
  }

  #follow(plans: readonly OtherPlan[]): void {
    for (const { robotId, plan, planId } of plans) {
      this.simulation.follow(robotId, plan, this.planner.scenario, planId);
      if (!isFailure(plan)) this.#dueAt = Math.max(this.#dueAt, this.simulation.time + plan.duration);
    }
  }
}

/** Plays a scenario to its end. */
export function replay(scenario: Scenario, options: ReplayOptions = {}): ReplayReport | Failure {
  const run = new Replay(scenario, options);
  while (run.step());
  return run.report();
}
