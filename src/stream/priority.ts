// Which job goes first. It is a multilevel feedback queue: a job sinks as it proves slow.
import type { JobKind } from "../replan/job.ts";
import { bodyOf } from "../replan/plan-cache.ts";
import type { RobotState } from "../replan/state.ts";

/** A robot's wait for a job, which lasts through any interruptions. */
export interface Ticket {
  /** In seconds, as is `spent`: what its interrupted attempts have taken. */
  readonly since: number;
  spent: number;
  /** It has waited so long that it counts as blocked. */
  promoted?: boolean;
  /** An attempt has been given up because the waypoints changed. */
  restarted?: boolean;
}

/** In seconds of work. Nearly every plan is over well before it is `slow`. */
const EFFORT = { slow: 0.015, hard: 0.25 };

const URGENCY = { blocked: 0, asked: 1, optional: 2 };

/** Hard jobs have this rank or a later one. */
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
