// Replies and poses in, velocity commands out. It reads no clock: each call says what time it is, in seconds.
import { DEFAULT_ROBOT, type OtherPlan, type Reply } from "../model/message.ts";
import { checkOptions, type OptionRules } from "../model/options.ts";
import { type Failure, isFailure, type PlanResult } from "../model/plan.ts";
import { groundSpeed, type Pose } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { Placement } from "../verify/pose.ts";
import { PoseEstimator } from "./estimator.ts";
import { PathTracker } from "./path-tracker.ts";
import { type ControlScenario, type ControlSetting, settingOf } from "./setting.ts";
import { AT_REST, type BodyVelocity, braked, isMoving, type Steering } from "./velocity.ts";

/** Times are in seconds. */
export interface FollowerOptions {
  readonly robotId?: string;
  /** From one command to the next (0.05). */
  readonly period?: number;
  /** From a command until the wheels obey it (0). */
  readonly delay?: number;
  /** It brakes when no pose has come for this long (0.3). */
  readonly poseTimeout?: number;
  /** It brakes when no reply has come for this long (0.25 and the robot's `latency`). */
  readonly replyTimeout?: number;
}

/** In each state from `no-plan` on, the robot brakes or stands. */
export type FollowerState =
  "driving" | "waiting" | "finished" | "no-plan" | "failed" | "no-pose" | "no-reply" | "off-path";

export interface VelocityCommand extends Steering {
  readonly state: FollowerState;
}

/** `time` is when it was measured, on the clock that the follower is given. Without it, that is now. */
export type MeasuredPose = Pose & { readonly time?: number };

export type PoseMessage = MeasuredPose & { type: "pose"; robotId: string; following?: number };

export interface Follower {
  /** Takes a reply, or any event of the client. What is about another robot is passed over. */
  receive(reply: Reply | { readonly type: string }, now: number): void;
  /** Takes a pose, and gives the message that tells the planner of it. */
  locate(pose: MeasuredPose, now: number): PoseMessage;
  /** What the drive is to do until the next call. */
  command(now: number): VelocityCommand;
  /** Takes changed limits or zones. They hold from the next plan on, as they do for the planner. */
  configure(scenario: ControlScenario): Failure | undefined;
}

/** In seconds, beyond the robot's `latency`. A release is proven for a robot that sends poses at least this often. */
const REPLY_INTERVAL = 0.25;

/** The command runs ahead of the measured speed by at most this many m/s, or seconds of acceleration. A held robot must not leap. */
const MOST_LEAD = { speed: 0.15, seconds: 0.5 };

/** In periods. After a longer pause between commands the speed still changes by no more than in this time. */
const LONGEST_STEP = 3;

const isPositive = (value: unknown) => typeof value === "number" && value > 0;

const OPTIONS: OptionRules<FollowerOptions> = {
  robotId: ["text", (value) => typeof value === "string"],
  period: ["a number of seconds above 0, and at most 1", (value) => isPositive(value) && Number(value) <= 1],
  delay: ["a number of seconds from 0 to 1", (value) => value === 0 || (isPositive(value) && Number(value) <= 1)],
  poseTimeout: ["a number of seconds above 0", isPositive],
  replyTimeout: ["a number of seconds above 0", isPositive],
};

export const DEFAULT_PERIOD = 0.05;

export function createFollower(scenario: ControlScenario = {}, options: FollowerOptions = {}): Follower | Failure {
  const setting = checkOptions(options, OPTIONS, "{ delay: 0.1 }") ?? settingOf(scenario, options.robotId);
  return isFailure(setting) ? setting : new PlanFollower(setting, options);
}

export class PlanFollower implements Follower {
  setting: ControlSetting;
  /** The id of the plan that the robot drives or brakes along, or of the failure that it has stopped for. */
  following?: number;
  readonly #options: FollowerOptions;
  readonly #robotId: string;
  readonly #estimator = new PoseEstimator();
  #tracker?: PathTracker;
  #latest?: { readonly plan: PlanResult; readonly planId?: number };
  #repliedAt = -Infinity;
  #locatedAt = -Infinity;
  #commandedAt = -Infinity;
  /** When the wheels last had a command to move. */
  #movedAt = -Infinity;
  #last: VelocityCommand = { ...AT_REST, state: "no-plan" };

  constructor(setting: ControlSetting, options: FollowerOptions = {}) {
    this.setting = setting;
    this.#options = options;
    this.#robotId = options.robotId ?? DEFAULT_ROBOT;
  }

  /** Nothing is left to drive, or it may not. */
  get isDone(): boolean {
    return this.#fault() !== undefined || this.#tracker?.finished !== false;
  }

  /** How far a pose is to the side of the path. */
  offsetOf(pose: Placement): number {
    return this.#tracker?.offsetOf(pose) ?? 0;
  }

  configure(scenario: ControlScenario): Failure | undefined {
    const setting = settingOf(scenario, this.#robotId);
    if (isFailure(setting)) return setting;
    this.setting = setting;
    return undefined;
  }

  receive(event: Reply | { readonly type: string }, now: number): void {
    if (event.type === "disconnected") this.#repliedAt = -Infinity;
    // The client's snapshot after an outage has the plan that was missed.
    const { plan, planId, released } =
      (event as { robots?: OtherPlan[] }).robots?.find(({ robotId }) => robotId === this.#robotId) ?? {};
    if (plan) {
      this.follow({ plan, planId });
      this.keepTo(released);
    }
    const reply = event as Reply;
    if (reply.type !== "plan" && reply.type !== "progress" && reply.type !== "kept") return;
    const own = [reply, ...(reply.others ?? [])].find(({ robotId }) => robotId === this.#robotId);
    if (!own) return;
    if ("plan" in own) this.follow(own);
    // A reply about a plan that never came says nothing for the one that is being driven.
    if (own.planId !== this.#latest?.planId) {
      // No plan has the id 0, so the planner answers a pose that names it with a new one.
      if (!this.#latest) this.following = 0;
      return;
    }
    this.#repliedAt = now;
    this.keepTo(own.released);
    if ("distance" in own && this.#tracker?.isLost) this.#tracker.seek(own.distance);
  }

  /** After a failure, or with nowhere to go, it brakes along the path that it had. */
  follow({ plan, planId }: Pick<OtherPlan, "plan" | "planId">): void {
    const before = this.#latest;
    this.#latest = { plan, planId };
    if (isFailure(plan)) return;
    this.following = planId;
    const isRepeat =
      planId !== undefined &&
      planId === before?.planId &&
      "length" in before.plan &&
      before.plan.length === plan.length;
    if (plan.spans.length > 0 && !isRepeat)
      this.#tracker = new PathTracker(plan, this.setting.robot, this.setting.zones);
  }

  keepTo(released?: number | null): void {
    if (this.#tracker && !this.#fault()) this.#tracker.released = released ?? Infinity;
  }

  locate(pose: MeasuredPose, now: number): PoseMessage {
    const { x, y, heading, speed, sideSpeed = 0, time = now } = pose;
    const isSound = [x, y, heading, speed, sideSpeed, time].every(Number.isFinite);
    if (isSound && this.#estimator.measure(pose, Math.min(time, now))) {
      this.#locatedAt = now;
      if (time >= this.#movedAt && groundSpeed(pose) < REST_SPEED) this.#noteRest();
    }
    const { following } = this;
    return { ...pose, type: "pose", robotId: this.#robotId, ...(following !== undefined && { following }) };
  }

  command(now: number): VelocityCommand {
    if (now === this.#commandedAt) return this.#last;
    const [{ period = DEFAULT_PERIOD, delay = 0 }, tracker] = [this.#options, this.#tracker];
    const since = now - this.#commandedAt;
    const elapsed = since > 0 && since < Infinity ? Math.min(since, LONGEST_STEP * period) : period;
    const [pose, velocity] = [this.#estimator.at(now + delay), this.#velocity()];
    const fault = this.#silence(now) ?? this.#fault();
    const steering =
      pose && tracker
        ? tracker.command({ pose, velocity, elapsed, period, halting: fault !== undefined })
        : braked(velocity, this.setting.robot, elapsed);
    const moves = isMoving(steering) || steering.turnRate !== 0;
    const progress = moves ? "driving" : tracker?.finished ? "finished" : "waiting";
    this.#estimator.command(steering, now + delay);
    this.#commandedAt = now;
    if (moves || this.#movedAt > now + delay + period) this.#movedAt = now + delay + period * (1 - 1e-6);
    this.#last = { ...steering, state: fault ?? (tracker?.isLost ? "off-path" : progress) };
    return this.#last;
  }

  /** The drive was told to stop, in place of the last command. */
  stop(now: number): void {
    this.#estimator.command(AT_REST, now + (this.#options.delay ?? 0));
  }

  #noteRest(): void {
    if (this.#tracker) this.#tracker.owesRestingPose = false;
    // Under traffic, the floor that it was released stays its own until it names the failure.
    if (this.#latest && isFailure(this.#latest.plan)) this.following = this.#latest.planId ?? this.following;
  }

  /** The velocity that the next command starts from. Ramping from the measured one would crawl on a slow drive. */
  #velocity(): BodyVelocity {
    const { commanded, likelySpeed } = this.#estimator;
    const lead = Math.max(MOST_LEAD.speed, MOST_LEAD.seconds * this.setting.robot.maxAcceleration);
    const share = (likelySpeed + lead) / Math.hypot(commanded.speed, commanded.sideSpeed);
    if (share >= 1) return commanded;
    return { ...commanded, speed: share * commanded.speed, sideSpeed: share * commanded.sideSpeed };
  }

  #silence(now: number): FollowerState | undefined {
    const { latency } = this.setting.robot;
    const { poseTimeout = 0.3, replyTimeout = REPLY_INTERVAL + latency } = this.#options;
    const isRecent = (time: number, within: number) => Math.abs(now - time) <= within;
    if (!isRecent(this.#locatedAt, poseTimeout) || !isRecent(this.#estimator.measuredAt, poseTimeout + latency))
      return "no-pose";
    return this.#latest && !isRecent(this.#repliedAt, replyTimeout) ? "no-reply" : undefined;
  }

  /** Why the latest plan is not one to drive. */
  #fault(): FollowerState | undefined {
    const plan = this.#latest?.plan;
    if (!plan || isFailure(plan)) return plan ? "failed" : "no-plan";
    return plan.spans.length > 0 ? undefined : plan.waitingFor ? "waiting" : "finished";
  }
}
