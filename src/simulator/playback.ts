import { missionOf } from "../model/apply.ts";
import { workBudget } from "../model/budget.ts";
import type { OtherPlan } from "../model/message.ts";
import { DEFAULT_ROBOT, type ErrorReply, type Message } from "../model/message.ts";
import { parseMessage } from "../model/parse.ts";
import { type Failure, isFailure, type PlanError } from "../model/plan.ts";
import { resolveRobot } from "../model/robot.ts";
import type { Pose, Scenario } from "../model/scenario.ts";
import { stampFault } from "../replan/clock.ts";
import { forecastsOf } from "../replan/moving/tracked.ts";
import type { Origin } from "../replan/reducer.ts";
import { robotOf } from "../replan/state.ts";
import { Planner } from "../stream/planner.ts";
import { CollisionMonitor } from "./collision-monitor.ts";
import { SimulatedFloor, walkersAt } from "./floor.ts";
import { MOST_PLANS_LISTED, type PlanEntry, type ReplayReport, type RobotReport, summaryOf } from "./report.ts";
import { isReport } from "./sensor.ts";
import { shortfallOf } from "./shortfall.ts";
import { Waits, waitingForOf } from "./waits.ts";

export interface PlaybackOptions {
  /** Is told of each plan as it is made. */
  readonly onPlan?: (entry: PlanEntry) => void;
}

/** A recording does not say how far a robot was from its path. */
type Observed = { readonly pose: Pose; readonly trackingError?: number };

interface RobotRecord {
  readonly monitor: CollisionMonitor;
  readonly waits: Waits;
  plans: number;
  error?: PlanError;
  arrivedAt?: number;
  trackingError?: number;
}

/**
 * Gives timed messages to a planner that counts work instead of time, and keeps the figures. The poses among them may
 * come from a recording or from a simulated robot.
 */
export class Playback {
  readonly planner: Planner;
  readonly #options: PlaybackOptions;
  readonly #floor = new SimulatedFloor();
  readonly #records = new Map<string, RobotRecord>();
  readonly #plans: PlanEntry[] = [];
  #planCount = 0;
  #time = 0;
  #isRecorded = false;

  constructor(scenario: Scenario, options: PlaybackOptions = {}) {
    this.planner = new Planner(scenario, { budget: workBudget, now: () => this.#time });
    this.#options = options;
  }

  /** Makes the plans that the messages so far call for. */
  replan(cause: PlanEntry["cause"]): OtherPlan[] {
    const plans = [...this.planner.replan()];
    for (const plan of plans) this.#note(plan, cause);
    return plans;
  }

  /** Plays one message, and returns the plans that changed. */
  play(time: number, message: Message, origin?: Origin): OtherPlan[] | ErrorReply {
    this.#time = time;
    const accepted = this.planner.edit(message, origin);
    if ("error" in accepted) return accepted;
    const { robotId = DEFAULT_ROBOT } = message;
    if (message.type === "robot.remove") this.#records.get(robotId)?.monitor.teleport();
    if (message.type === "scenario.set") for (const { monitor } of this.#records.values()) monitor.teleport();
    const plans = this.replan(message.type);
    for (const id of message.type === "scenario.set" ? this.#records.keys() : [robotId]) {
      const record = this.#records.get(id);
      if (record) record.arrivedAt = this.planner.isDone(id) ? (record.arrivedAt ?? time) : undefined;
    }
    return plans;
  }

  /** Plays a line of a recording, whose poses are all that is known of where the robots were. */
  playRecorded(time: number, input: unknown): OtherPlan[] | ErrorReply | Failure {
    const message = parseMessage(input, this.planner.scenario);
    if (isFailure(message)) return message;
    this.#isRecorded = true;
    const { state } = this.planner;
    // A recording's time leaves out when no server ran, and its stamps do not.
    const origin = { resumed: stampFault(state.clock, message, time) !== undefined };
    if (message.type !== "pose") return this.play(time, message, origin);
    this.observe(time, [[message.robotId ?? DEFAULT_ROBOT, { pose: message }]]);
    // The ids that it names are those of the server's plans, which were not recorded.
    const following = message.following === undefined ? undefined : robotOf(state, message.robotId)?.adopted?.planId;
    return this.play(time, { ...message, following }, origin);
  }

  /** Takes note of where these robots truly are. */
  observe(time: number, robots: Iterable<readonly [robotId: string, Observed]>): void {
    const { state, scenario } = this.planner;
    const { world, forecasts } = this.#truthAt(time);
    const moved = Array.from(robots, ([robotId, { pose, trackingError }]) => {
      const record = this.#recordOf(robotId);
      const { monitor, waits } = record;
      if (trackingError !== undefined) record.trackingError = Math.max(record.trackingError ?? 0, trackingError);
      const robot = resolveRobot(missionOf(scenario, robotId)?.robot ?? {});
      monitor.watch({ ...pose, time }, robot, world);
      monitor.checkMoving(forecasts);
      const known = robotOf(state, robotId);
      waits.watch(time, pose, known ? waitingForOf(known) : []);
      return monitor;
    });
    for (const monitor of moved) for (const other of this.#records.values()) monitor.checkAgainst(other.monitor);
  }

  /** A recording does not say how its time stands to a simulation's, so its floor is the one that was reported. */
  #truthAt(time: number) {
    const { state, scenario } = this.planner;
    if (this.#isRecorded) return { world: this.#floor.worldAt(scenario, -1), forecasts: forecastsOf(state) };
    const told = forecastsOf(state).filter(({ obstacle }) => !isReport(obstacle));
    const forecasts = [
      ...told.map(({ obstacle, age }) => ({ obstacle, age: age + time - state.clock.now })),
      ...walkersAt(scenario, time).map((obstacle) => ({ obstacle, age: 0 })),
    ];
    return { world: this.#floor.worldAt(scenario, time), forecasts };
  }

  /** Says that a robot's next pose is not one that it drove to. */
  teleport(robotId: string): void {
    this.#recordOf(robotId).monitor.teleport();
  }

  hasArrived(robotId: string): boolean {
    return this.#records.get(robotId)?.arrivedAt !== undefined;
  }

  /** With `allDriven`, a robot that never set off has failed to arrive. */
  report(allDriven: boolean): ReplayReport {
    const robots = [...this.#records].map(([robotId, record]): RobotReport => {
      const { monitor, waits, plans, error, arrivedAt, trackingError = null } = record;
      const [mission, state] = [missionOf(this.planner.scenario, robotId), robotOf(this.planner.state, robotId)];
      const reason = error ? `Its last plan failed: ${error.message}` : state && shortfallOf(state);
      return {
        robotId,
        driven: mission !== undefined && (allDriven || monitor.hasSeen),
        arrived: arrivedAt !== undefined,
        time: arrivedAt ?? this.#time,
        distance: monitor.distance,
        replans: Math.max(0, plans - 1),
        leastGap: monitor.leastGap < Infinity ? monitor.leastGap : null,
        trackingError,
        waited: waits.total,
        waits: waits.list,
        nearMisses: monitor.nearMisses,
        touchedAtRest: monitor.touchedAtRest,
        collision: monitor.collision,
        error: mission && error,
        reason: mission && arrivedAt === undefined ? reason : undefined,
      };
    });
    return { ...summaryOf(robots), robots, plans: this.#plans, plansNotListed: this.#planCount - this.#plans.length };
  }

  #note({ robotId, plan }: OtherPlan, cause: PlanEntry["cause"]): void {
    const record = this.#recordOf(robotId);
    const error = isFailure(plan) ? plan.error : undefined;
    // A robot without a path is answered at every pose, and the same answer again is no new plan.
    const repeated = error && error.code === record.error?.code && error.obstacle === record.error.obstacle;
    record.error = error;
    if (repeated) return;
    const when = { time: this.#time, robotId, cause };
    const entry: PlanEntry = isFailure(plan)
      ? { ...when, ...plan }
      : {
          ...when,
          status: "ok",
          remedy: this.planner.remedyOf(robotId),
          length: plan.length,
          duration: plan.duration,
          clearance: plan.clearance,
        };
    record.plans++;
    if (this.#planCount++ < MOST_PLANS_LISTED) this.#plans.push(entry);
    this.#options.onPlan?.(entry);
  }

  #recordOf(robotId: string): RobotRecord {
    const record = this.#records.get(robotId) ?? {
      monitor: new CollisionMonitor(robotId),
      waits: new Waits(),
      plans: 0,
    };
    this.#records.set(robotId, record);
    return record;
  }
}
