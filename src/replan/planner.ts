import { apply, missionOf } from "../model/apply.ts";
import { type Budget, clockBudget } from "../model/budget.ts";
import {
  DEFAULT_ROBOT,
  type ErrorReply,
  type KeptReply,
  type Message,
  type ProgressReply,
  type Reply,
} from "../model/message.ts";
import { parseMessage, refOf } from "../model/parse.ts";
import { type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import type { Mission, Scenario } from "../model/scenario.ts";
import { LiveRobot, type Need, type SavedRobot } from "./live-robot.ts";
import type { Remedy } from "./repair/keeper.ts";
import { Site } from "./site.ts";

/** What a planner knows beyond its scenario. It survives JSON. */
export interface SavedState {
  readonly revision: number;
  readonly robots: readonly (SavedRobot & { readonly id: string })[];
}

export interface PlannerOptions {
  /** Makes one plan's budget from the scenario's `timeLimit`. By default it reads the clock. */
  readonly budget?: (seconds: number) => Budget;
  /** Poses and progress to carry on from. */
  readonly saved?: SavedState;
}

/** A message that has taken effect. */
export interface Accepted {
  readonly type: "accepted";
  readonly message: Message;
  readonly robotId: string;
  readonly revision: number;
  /** The whole answer to a pose on the path last sent. For any other message, ask for the robot's `answer`. */
  readonly progress?: ProgressReply;
}

export interface RobotPlan {
  readonly robotId: string;
  readonly plan: PlanResult;
}

const NO_MISSION: Mission = { robot: {}, waypoints: [], closed: false };

const STYLE_KEYS = ["curve", "blend", "route", "fairing"] as const;

/**
 * The one holder of state: the scenario, its index, and each robot's pose, progress and last plan.
 * `send` answers one message. For a burst, `accept` every message and then `replan` once.
 */
export class Planner {
  readonly #budget: (seconds: number) => Budget;
  #revision: number;
  #site: Site;
  #robots: Map<string, LiveRobot>;

  constructor(scenario: Scenario, { budget = clockBudget, saved }: PlannerOptions = {}) {
    this.#budget = budget;
    this.#revision = saved?.revision ?? 0;
    this.#site = new Site(scenario);
    this.#robots = robotsOf(this.#site, saved);
  }

  get scenario(): Scenario {
    return this.#site.scenario;
  }

  /** How many messages have been accepted. */
  get revision(): number {
    return this.#revision;
  }

  get robotIds(): string[] {
    return [...this.#robots.keys()];
  }

  /** Whether `replan` has work to do. */
  get pending(): boolean {
    for (const robot of this.#robots.values()) if (robot.need !== "nothing") return true;
    return false;
  }

  /** Takes one message and gives its one reply. */
  send(input: unknown, options: PlanOptions = {}): Reply {
    const accepted = this.accept(input);
    if (accepted.type === "error") return accepted;
    const { progress, message, robotId, revision } = accepted;
    if (progress) return progress;
    const others = [...this.#replan(options, () => true, robotId)];
    // Only a plan reply has room for other robots' plans.
    const answer = others.length > 0 ? this.plan(robotId, options) : this.answer(robotId, options);
    if ("type" in answer) return { ...answer, ...echo(message) };
    return { type: "plan", ...echo(message), robotId, revision, plan: answer, others };
  }

  /** Reads a message and applies it, without planning. */
  accept(input: unknown): Accepted | ErrorReply {
    const message = parseMessage(input, this.scenario);
    return isFailure(message) ? refusal(input, message) : this.edit(message);
  }

  /** Applies a message that is already parsed, without planning. */
  edit(message: Message): Accepted | ErrorReply {
    const after = apply(this.scenario, message);
    if (isFailure(after)) return refusal(message, after);
    const robotId = message.robotId ?? DEFAULT_ROBOT;
    const revision = ++this.#revision;
    const accepted: Accepted = { type: "accepted", message, robotId, revision };
    if (message.type !== "pose") {
      this.#change(after, message, robotId);
      return accepted;
    }
    const { x, y, heading, speed } = message;
    const progress = this.#robots.get(robotId)?.move({ x, y, heading, speed });
    if (!progress) return accepted;
    return { ...accepted, progress: { type: "progress", ...echo(message), robotId, revision, ...progress } };
  }

  /** A plan from where the robot is now. It becomes the path that the robot's poses are held against. */
  plan(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult {
    const robot = this.#robots.get(robotId) ?? new LiveRobot(this.#site, NO_MISSION);
    robot.plan(this.#budget(this.scenario.timeLimit), this.#revision);
    return robot.handOver(options) as PlanResult;
  }

  /**
   * As `plan`, but for a robot that is about to dock or stop on a path that nothing has touched. A plan from its exact
   * pose would make it start its approach again, so it is told that the path is kept.
   */
  answer(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult | KeptReply {
    const robot = this.#robots.get(robotId);
    const held = robot?.plan(this.#budget(this.scenario.timeLimit), this.#revision, true);
    if (held) return { type: "kept", robotId, revision: this.#revision };
    return robot?.handOver(options) ?? this.plan(robotId, options);
  }

  /**
   * Plans for the robots that edits have affected, one at a time, and gives each new plan. Robots without a usable
   * path go first, the nearest to its trouble foremost. Then come those that might have a better one, the longest
   * waiting first, and `mayReview` is asked before each. Whichever are not got to stay pending.
   */
  replan(options: PlanOptions = {}, mayReview: () => boolean = () => true): Generator<RobotPlan> {
    return this.#replan(options, mayReview);
  }

  /** The plan that a robot was last given, without planning. */
  lastPlan(robotId: string = DEFAULT_ROBOT, options: PlanOptions = {}): PlanResult | undefined {
    return this.#robots.get(robotId)?.lastPlan(options);
  }

  /** Whether a robot has reached its last waypoint, or has been once round a closed path. */
  isDone(robotId: string = DEFAULT_ROBOT): boolean {
    return this.#robots.get(robotId)?.isDone ?? false;
  }

  /** How a robot's last plan came about: how much of the path before it was kept. */
  remedyOf(robotId: string = DEFAULT_ROBOT): Remedy | undefined {
    return this.#robots.get(robotId)?.remedy;
  }

  save(): SavedState {
    return { revision: this.#revision, robots: [...this.#robots].map(([id, robot]) => ({ id, ...robot.save() })) };
  }

  /** Spends about this long on work that makes later plans quicker. Returns whether more is left. */
  idle(seconds = 0.002): boolean {
    return this.#site.router.prepare(this.#budget(seconds));
  }

  *#replan(options: PlanOptions, mayReview: () => boolean, except?: string): Generator<RobotPlan> {
    const needing = (need: Need) => [...this.#robots].filter(([id, robot]) => robot.need === need && id !== except);
    const stillNeeds = (need: Need, id: string, robot: LiveRobot) =>
      robot.need === need && this.#robots.get(id) === robot;
    for (const [robotId, robot] of needing("plan").sort(([, a], [, b]) => a.leeway - b.leeway || 0)) {
      if (stillNeeds("plan", robotId, robot)) yield { robotId, plan: this.plan(robotId, options) };
    }
    for (const [robotId, robot] of needing("review").sort(([, a], [, b]) => a.shapedAt - b.shapedAt)) {
      if (!mayReview()) return;
      if (!stillNeeds("review", robotId, robot)) continue;
      const changed = robot.review(this.#budget(this.scenario.timeLimit), this.#revision);
      if (changed) yield { robotId, plan: robot.handOver(options) as PlanResult };
    }
  }

  #change(after: Scenario, message: Message, robotId: string): void {
    if (message.type === "scenario.set") {
      this.#site = new Site(after);
      this.#robots = robotsOf(this.#site);
      return;
    }
    const before = this.scenario;
    const change = this.#site.update(after, this.#revision);
    if (change) for (const robot of this.#robots.values()) robot.notice(change);
    if (STYLE_KEYS.some((key) => before[key] !== after[key]))
      for (const robot of this.#robots.values()) robot.restyle();

    const mission = missionOf(after, robotId);
    const robot = this.#robots.get(robotId);
    if (!mission) this.#robots.delete(robotId);
    else if (robot) robot.assign(mission, message.type === "waypoints.set");
    else this.#robots.set(robotId, new LiveRobot(this.#site, mission));
  }
}

function robotsOf(site: Site, saved?: SavedState): Map<string, LiveRobot> {
  const states = new Map(saved?.robots.map((state) => [state.id, state]));
  const missions = [{ ...site.scenario, id: DEFAULT_ROBOT }, ...site.scenario.robots];
  return new Map(missions.map((mission) => [mission.id, new LiveRobot(site, mission, states.get(mission.id))]));
}

function echo(input: unknown): { ref?: unknown } {
  const ref = refOf(input);
  return ref === undefined ? {} : { ref };
}

export const refusal = (input: unknown, { error }: Failure): ErrorReply => ({ type: "error", ...echo(input), error });
