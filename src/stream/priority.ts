// Which job goes first. It is a multilevel feedback queue: a job sinks as it proves slow.
import { isFailure } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import type { JobKind } from "../replan/job.ts";
import { bodyOf } from "../replan/plan-cache.ts";
import type { RobotState } from "../replan/state.ts";
import { brakingDistance, REST_SPEED } from "../timing/kinematics.ts";

/** A robot's wait for a job, which lasts through any interruptions. */
export interface Ticket {
  /** In seconds, as is `spent`: what its interrupted attempts have taken. */
  readonly since: number;
  spent: number;
  /** When its robot was first seen to be blocked. */
  blockedAt?: number;
  /** It has waited so long that it counts as blocked. */
  promoted?: boolean;
  /** An attempt has been given up because the waypoints changed. */
  restarted?: boolean;
}

/** In seconds of work. Nearly every plan is over well before it is `slow`. */
const EFFORT = { slow: 0.015, hard: 0.25 };

/** In seconds. No robot is stopped for a shorter wait than this, which a busy machine alone may cause. */
const LEAST_PATIENCE = 0.5;

const URGENCY = { blocked: 0, asked: 1, optional: 2 };

/** The first ranks of jobs that were asked for, of optional ones and of hard ones. */
export const ASKED = 2 * URGENCY.asked;
export const OPTIONAL = 2 * URGENCY.optional;
export const HARD = 6;

/** The lowest goes first: by urgency, quick before slow, and all hard jobs after the rest. */
export function rankOf(robot: RobotState, kind: JobKind, ticket: Ticket, running = 0): number {
  const blocked = ticket.promoted || (kind === "plan" && robot.leeway < Infinity);
  const urgency = blocked ? URGENCY.blocked : kind === "review" ? URGENCY.optional : URGENCY.asked;
  const effort = ticket.spent + running;
  if (effort >= EFFORT.hard || robot.backoff) return HARD + urgency;
  return 2 * urgency + Number(effort >= EFFORT.slow);
}

/** Within a rank the earliest goes first: when a blocked robot could reach its trouble, or when any other began to wait. */
export const deadlineOf = (robot: RobotState, { since }: Ticket): number =>
  robot.leeway < Infinity ? since + robot.leeway / bodyOf(robot).maxSpeed : since;

/** For how many seconds a blocked robot can drive on and still stop short of its trouble. Infinity if it is not driving. */
export function patienceOf(robot: RobotState): number {
  const { adopted, pose, leeway } = robot;
  if (!adopted || isFailure(adopted.outcome) || Math.abs(pose?.speed ?? 0) < REST_SPEED) return Infinity;
  const body = bodyOf(robot);
  const spare = leeway - outerRadius(body) - body.margin - brakingDistance(body, body.maxSpeed);
  return Math.max(LEAST_PATIENCE, spare / body.maxSpeed - body.latency);
}
