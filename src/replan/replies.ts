// Which reply a robot gets, and when.
import { copyWith } from "../model/copy.ts";
import type { KeptReply, PlanReply, ProgressReply } from "../model/message.ts";
import { isFailure } from "../model/plan.ts";
import type { Adoption } from "./adoption.ts";
import { hasWorkLeft } from "./cover.ts";
import { type Context, isStuck } from "./decisions.ts";
import { isFollower } from "./following.ts";
import { nextWaypoint } from "./itinerary.ts";
import type { PlanJob } from "./job.ts";
import { releasedOf } from "./release/release.ts";
import type { AdoptedPlan, RobotState } from "./state.ts";

/** A `plan` reply before its plan is put in the form that a reader asked for. */
export interface PlanNews extends Omit<PlanReply, "plan" | "others"> {
  readonly adopted: AdoptedPlan;
}

export type RobotReply = PlanNews | ProgressReply | KeptReply;

/** A robot after its replies have been given. */
export interface Answered {
  readonly robot: RobotState;
  readonly replies: readonly RobotReply[];
}

/** Gives the robot whatever it is owed that needs no job. Progress waits behind an edit, whose plan would outdate it. */
export function answerAtOnce(robot: RobotState, { state: { revision } }: Context): Answered {
  const { need, owed, adopted } = robot;
  if (owed.edit !== undefined && need === "nothing" && isFollower(robot)) return answerKept(robot, revision);
  const waits = owed.edit === undefined ? owed.pose === undefined : !isStuck(robot);
  if (need === "plan" || !adopted || waits) return { robot, replies: [] };
  const reply = isFailure(adopted.outcome) ? planNews(robot.id, adopted, revision) : progressReply(robot, revision);
  return { robot: copyWith(robot, { owed: {} }), replies: [reply] };
}

/** A result answers the messages up to its job's revision, and no later one. */
export function answerResult({ robot, verdict }: Adoption, { revision }: PlanJob, context: Context): Answered {
  const { id, owed, adopted } = robot;
  const isOwed = (debt?: number) => debt !== undefined && debt <= revision;
  if (verdict === "discarded" || !adopted) return { robot, replies: [] };
  const replies: RobotReply[] = [];
  if (verdict === "adopted" || (isOwed(owed.edit) && isFailure(adopted.outcome))) {
    replies.push(planNews(id, adopted, revision));
  } else if (owed.edit !== undefined && !isFailure(adopted.outcome)) {
    return answerKept(robot, context.state.revision);
  }
  const left = (debt?: number) => (replies.length > 0 && isOwed(debt) ? undefined : debt);
  const rest = answerAtOnce({ ...robot, owed: { edit: left(owed.edit), pose: left(owed.pose) } }, context);
  return { robot: rest.robot, replies: [...replies, ...rest.replies] };
}

/** The path has been checked against every edit, so `kept` answers them all. */
function answerKept(robot: RobotState, revision: number): Answered {
  const kept = keptReply(robot, revision);
  const replies = robot.owed.pose === undefined ? [kept] : [progressReply(robot, revision), kept];
  return { robot: { ...robot, owed: {} }, replies };
}

export const keptReply = (robot: RobotState, revision: number): KeptReply => ({
  type: "kept",
  robotId: robot.id,
  revision,
  planId: robot.adopted?.planId,
  ...releasedOf(robot),
});

/** The latest revision that a reply can have without passing for an answer that the robot is still owed. */
export const lastAnswered = ({ owed: { edit = Infinity, pose = Infinity } }: RobotState, revision: number): number =>
  Math.min(revision, edit - 1, pose - 1);

export const planNews = (robotId: string, adopted: AdoptedPlan, revision: number): PlanNews => ({
  type: "plan",
  robotId,
  revision,
  planId: adopted.planId,
  adopted,
});

export function progressReply(robot: RobotState, revision: number): ProgressReply {
  const { id, itinerary, mission, adopted, tracking } = robot;
  const next = nextWaypoint(itinerary, mission);
  const distance = tracking?.place?.distance ?? 0;
  return {
    type: "progress",
    robotId: id,
    revision,
    planId: adopted?.planId,
    next: next?.id ?? null,
    distance,
    arrived: !hasWorkLeft(robot),
    ...releasedOf(robot),
  };
}

/** Whether a reply is `progress` with no release. */
export const isPlainProgress = (reply?: RobotReply): reply is ProgressReply =>
  reply?.type === "progress" && reply.released === undefined;
