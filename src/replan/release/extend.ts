// The reducer's last step, and the one place where a release changes.

import { isPivot } from "../../geometry/span.ts";
import { changedIndices, copyWith } from "../../model/copy.ts";
import { isEqual } from "../../model/equal.ts";
import type { KeptReply, ProgressReply } from "../../model/message.ts";
import { failure } from "../../model/plan.ts";
import type { Robot } from "../../model/robot.ts";
import { quote } from "../../model/suggest.ts";
import { brakingDistance, stoppingDistance } from "../../timing/kinematics.ts";
import { memberOf } from "../../traffic/roster.ts";
import type { Context } from "../decisions.ts";
import { earlierPlans } from "../following.ts";
import { movingObstacles } from "../moving/give-way.ts";
import { bodyOf, standingOf } from "../plan-cache.ts";
import type { Event, Transition } from "../reducer.ts";
import { keptReply, lastAnswered, planNews, progressReply, type RobotReply } from "../replies.ts";
import type { Site } from "../site.ts";
import type { StandingPlan } from "../standing-plan.ts";
import { indexOfRobot, type RobotState, robotOf, type State } from "../state.ts";
import { otherRobots } from "../traffic/other-robots.ts";
import { type Release, type ReleaseLimit, type ReleaseSource, releasedOf } from "./release.ts";

/** Each is asked for no more than those before it allow. */
const SOURCES: readonly ReleaseSource[] = [otherRobots, movingObstacles];

/** A release covers the latency, so many seconds more at full speed, and so many times the braking distance. */
const LEAD = { seconds: 2, brakings: 1.5 };

/** In metres. A robot that is held is not told of less progress than this. */
const LEAST_EXTENSION = 0.05;

/** In metres. */
const AT_A_TURN = 0.01;

export const leadOf = (robot: Robot): number =>
  robot.maxSpeed * (robot.latency + LEAD.seconds) + LEAD.brakings * brakingDistance(robot, robot.maxSpeed);

/** Brings every release up to date after an event, puts it on the replies, and tells the robots that have none. */
export function extendReleases(before: State, event: Event, transition: Transition, site: Site): Transition {
  let { state, replies } = transition;
  const active = SOURCES.filter((source) => source.isActive(state));
  if (active.length === 0 && !state.robots.some(({ release }) => release)) return transition;
  const isEdit = event.type === "message" && event.message.type !== "pose";
  const unasked: (KeptReply | ProgressReply)[] = [];
  const { robots } = state;
  for (const index of isEdit ? robots.keys() : concerned(before, state)) {
    const robot = robots[index];
    const old = robotOf(before, robot.id);
    let next = active.length > 0 ? released(robot, old, active, { state, site }) : { ...robot, release: undefined };
    if ("refused" in next) {
      const mayKeep = event.type === "result" && event.job.kind !== "plan";
      [next, replies] = refuse(next.refused, robot, old, mayKeep, replies);
    }
    if (next.release === robot.release && next.adopted === robot.adopted) continue;
    state = copyWith(state, { robots: state.robots.with(index, next) });
    const isAnswered = replies.some(({ robotId }) => robotId === robot.id);
    if (!isAnswered && next.tracking) unasked.push(unaskedReply(next, state.revision));
  }
  const withRelease = (reply: RobotReply) => {
    const robot = robotOf(state, reply.robotId);
    if (active.length > 0 && (!robot || robot.release)) return copyWith(reply, robot ? releasedOf(robot) : NOWHERE);
    const { released: _, waitingFor: __, ...rest } = reply;
    return rest;
  };
  return { state, replies: replies.map(withRelease), unasked };
}

/** The indices of the robots that have changed, and of those that wait and may have been freed. */
function concerned(before: State, state: State): Iterable<number> {
  const { robots, traffic } = state;
  const indices = new Set(changedIndices(before.robots, robots));
  const members = traffic?.members.all ?? [];
  for (const changed of changedIndices(before.traffic?.members.all ?? [], members)) {
    const index = indexOfRobot(state, members[changed].id);
    if (robots[index]?.release?.waitingFor.length) indices.add(index);
  }
  // An obstacle moves on as time passes, whereas a robot frees another only by a change to its claim.
  if (movingObstacles.isActive(before)) {
    for (const [index, { id, release }] of robots.entries()) {
      const holder = release?.waitingFor[0];
      if (holder !== undefined && holder !== memberOf(traffic?.members, id)?.heldBy[0]) indices.add(index);
    }
  }
  return indices;
}

const NOWHERE = { released: 0, waitingFor: [] };

function released(
  robot: RobotState,
  old: RobotState | undefined,
  sources: readonly ReleaseSource[],
  context: Context,
): RobotState | { readonly refused: ReleaseLimit } {
  if (!robot.adopted) return robot;
  const { planId } = robot.adopted;
  const given = robot.release?.planId === planId ? robot.release : undefined;
  const put = (limit: ReleaseLimit): RobotState => {
    const release: Release = { planId, claimed: Math.max(limit.distance, given?.claimed ?? 0), ...limit };
    return isEqual(release, given) ? robot : copyWith(robot, { release });
  };
  const plan = standingOf(robot);
  if (!plan) return put({ distance: 0, waitingFor: [] });
  const along = plan.tracking.place?.distance;
  if (along === undefined) return given ? robot : put({ distance: 0, waitingFor: [] });

  const [body, isNew] = [bodyOf(robot), planId !== old?.adopted?.planId];
  const needed = isNew
    ? leastOfNew(robot, old, along)
    : Math.min(
        given?.distance ?? Infinity,
        along + stoppingDistance(body, robot.pose?.speed ?? 0, robot.pose?.acceleration),
      );
  const least = Math.min(needed, plan.measured.length, turnAtHand(plan));
  const wanted = Math.max(least, along + leadOf(body), given?.distance ?? 0);
  // A path that waits to be replaced is released no further.
  const most = robot.need === "plan" && given ? given.distance : wanted < plan.measured.length ? wanted : Infinity;
  const asking = given === robot.release ? robot : { ...robot, release: undefined };
  let limit: ReleaseLimit = { distance: most, waitingFor: [] };
  for (const source of sources) {
    const own = source.limit({ robot: asking, plan, isNew, least, most: limit.distance }, context);
    if (own && own.distance < limit.distance) limit = own;
  }
  if (isNew && limit.distance < least) return { refused: limit };
  const { distance } = limit;
  const gain = distance - (given?.distance ?? -Infinity);
  const isTrifle = given && gain > 0 && gain < LEAST_EXTENSION && limit.waitingFor.length > 0;
  return put({ distance: isTrifle ? given.distance : distance, waitingFor: limit.waitingFor });
}

/** Where the robot is about to turn on the spot, or does. A speed that is only noise must not release that turn. */
function turnAtHand({ measured: { spans, starts }, place }: StandingPlan): number {
  for (let index = place.span; index < spans.length && starts[index] <= place.distance + AT_A_TURN; index++) {
    if (isPivot(spans[index])) return starts[index];
  }
  return Infinity;
}

/** How far a new plan must be released, from its start, for a robot that was `old` before it and is `along` it. */
export const leastOfNew = (robot: RobotState, old: RobotState | undefined, along: number): number =>
  along + Math.min(leftOf(old), stoppingDistance(bodyOf(robot), robot.pose?.speed ?? 0, robot.pose?.acceleration));

/** How much of its release a robot had still to drive. */
function leftOf(robot?: RobotState): number {
  const along = robot?.tracking?.place?.distance;
  return robot?.release && along !== undefined ? Math.max(0, robot.release.distance - along) : Infinity;
}

/** A new plan on which the robot could not stop in time is dropped if the old one stands, and is a failure if not. */
function refuse(
  { waitingFor }: ReleaseLimit,
  robot: RobotState,
  old: RobotState | undefined,
  mayKeep: boolean,
  replies: readonly RobotReply[],
): [RobotState, RobotReply[]] {
  const own = replies.find(({ robotId }) => robotId === robot.id);
  const others = replies.filter(({ robotId }) => robotId !== robot.id);
  const revision = replies.findLast(({ robotId }) => robotId === robot.id)?.revision ?? 0;
  if (mayKeep && old?.tracking && old.need !== "plan") {
    const { adopted, tracking, earlier, release, onShortcut } = old;
    const kept = { ...robot, adopted, tracking, earlier, release, onShortcut };
    return [kept, own ? [keptReply(kept, revision), ...others] : others];
  }
  const outcome = failure({
    code: "cannot-stop",
    message: `On its new path the robot could not stop short of ${waitingFor.map(quote).join(" and ")}. Brake along the old one: a plan follows.`,
  });
  const adopted = robot.adopted && { ...robot.adopted, outcome };
  const release = adopted && { planId: adopted.planId, distance: 0, claimed: 0, waitingFor };
  const failed = { ...robot, adopted, release, tracking: undefined, earlier: old ? earlierPlans(old, true) : [] };
  return [failed, adopted ? [planNews(robot.id, adopted, revision), ...others] : others];
}

/** It must not pass for an answer that is still owed, nor say that a path is clear which waits to be replaced. */
function unaskedReply(robot: RobotState, latest: number): KeptReply | ProgressReply {
  return (robot.need === "plan" ? progressReply : keptReply)(robot, lastAnswered(robot, latest));
}
