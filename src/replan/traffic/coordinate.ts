// The reducer's step for traffic: it tells the coordinator what an event did to the robots, and does as that asks.

import { startHeading } from "../../geometry/bezier.ts";
import { changedIndices, copyWith } from "../../model/copy.ts";
import { failure, isFailure } from "../../model/plan.ts";
import { quote } from "../../model/suggest.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import { Coordinator, NO_TRAFFIC } from "../../traffic/coordinator.ts";
import { isParked, type Member } from "../../traffic/member.ts";
import { memberOf } from "../../traffic/roster.ts";
import { hasWorkLeft } from "../cover.ts";
import { hasSameTour } from "../decisions.ts";
import { earlierPlans, followsUnknownPlan } from "../following.ts";
import { bodyOf, standingOf } from "../plan-cache.ts";
import type { Event, Transition } from "../reducer.ts";
import { leadOf, leastOfNew } from "../release/extend.ts";
import { lastAnswered, planNews } from "../replies.ts";
import type { Site } from "../site.ts";
import { type RobotState, robotOf, type State, withRobot } from "../state.ts";
import { drivesUnannounced, NOT_FOLLOWING } from "./warnings.ts";

/** The edits after which robots in a deadlock try again. Sensors' frames come too often to be among them. */
const MAY_FREE = ["obstacle.remove", "obstacle.set", "map.set", "settings.set", "zone.set", "zone.remove", "robot.set"];

export function coordinate(before: State, event: Event, transition: Transition, site: Site): Transition {
  const { state } = transition;
  if (!state.scenario.traffic)
    return state.traffic ? { ...transition, state: { ...state, traffic: undefined, coordinated: [] } } : transition;
  const known = state.traffic ?? NO_TRAFFIC;
  const { members } = known;
  const coordinator = new Coordinator(known, state.transients.timer.elapsed, () => site.world, leadOf);
  const type = event.type === "message" ? event.message.type : "";
  if (type === "robot.remove") for (const { id } of members.all) if (!robotOf(state, id)) coordinator.remove(id);
  if (MAY_FREE.includes(type))
    for (const { id, deadlock } of members.all) if (deadlock) coordinator.flow.startAfresh(id);

  const replans: string[] = [];
  for (const index of changedIndices(state.coordinated, state.robots)) {
    const robot = state.robots[index];
    const old = robotOf(before, robot.id);
    if (state.traffic && robot === old && isAnswerKnown(memberOf(members, robot.id), robot)) continue;
    if (followRobot(robot, old, event, coordinator)) replans.push(robot.id);
  }
  const { traffic, demands } = coordinator.close();
  let next = copyWith(state, { traffic, coordinated: state.robots });
  for (const [id, need] of [...demands, ...replans.map((id) => [id, "plan"] as const)]) {
    const robot = robotOf(next, id);
    if (robot && robot.need !== "plan") next = withRobot(next, { ...robot, need });
  }
  return [...coordinator.endangered].reduce(stopped, { state: next, replies: transition.replies });
}

/** The step that releases plans comes after this one, and may have put the plan before, or a failure, in a new one's place. */
function isAnswerKnown(member: Member | undefined, { adopted }: RobotState): boolean {
  return !member || (member.planId === adopted?.planId && !(member.durations && isFailure(adopted?.outcome)));
}

/** Says whether the robot needs a new plan. */
function followRobot(robot: RobotState, old: RobotState | undefined, event: Event, coordinator: Coordinator): boolean {
  const { id, pose, mission, adopted } = robot;
  const place = pose ?? mission.waypoints[0];
  if (!place) {
    coordinator.remove(id);
    return false;
  }
  const known = coordinator.get(id);
  const hasMission = hasWorkLeft(robot);
  coordinator.enrol(id, bodyOf(robot), place, hasMission);
  const mayMove = hasMission || bodyOf(robot).makesWay || Math.abs(pose?.speed ?? 0) >= REST_SPEED;
  if (old && !hasSameTour(old.mission, mission)) coordinator.flow.startAfresh(id);
  if ((event.type === "message" && event.resumed) || (!adopted && known?.planId !== undefined)) {
    // A recording holds no plans, so a robot that had cause to move may be anywhere within a release.
    const wasMoving = known !== undefined && pose === old?.pose && !isParked(known);
    coordinator.remove(id);
    coordinator.enrol(id, bodyOf(robot), place, hasMission);
    if (pose && (mayMove || wasMoving)) coordinator.loseTrackOf(id, known?.claim);
    return false;
  }
  const plan = adopted && !isFailure(adopted.outcome) ? adopted.outcome.plan : undefined;
  const spans = plan?.spans ?? [];
  if (!known && adopted && adopted === old?.adopted && spans.length > 0) {
    coordinator.inherit(id, adopted.planId, spans);
    return hasMission;
  }
  if (!isAnswerKnown(coordinator.get(id), robot)) followAnswer(robot, old, event, coordinator);
  if (pose && pose !== old?.pose) {
    const following = (robot.following ?? 0) > (adopted?.planId ?? 0) ? -Infinity : robot.following;
    coordinator.report(id, pose, following);
    // It drives a plan from before the scenario was set, or from another server. It is sent a new one.
    if (mayMove && robot.following !== old?.following && followsUnknownPlan(robot)) coordinator.loseTrackOf(id);
  }
  if (event.type === "result" && event.job.robot.id === id && event.job.traffic) {
    coordinator.flow.afterSearch(id, event.job.traffic);
  }
  if (!plan || !hasMission || spans.length === 0 || pose === old?.pose || !drivesUnannounced(robot)) return false;
  return !plan.warnings.some(({ code }) => code === NOT_FOLLOWING.code);
}

function followAnswer(robot: RobotState, old: RobotState | undefined, event: Event, coordinator: Coordinator): void {
  const { id, pose, mission, adopted } = robot;
  if (!adopted) return;
  const { planId } = adopted;
  const plan = standingOf(robot);
  const spans = plan?.measured.spans ?? [];
  if (!pose) {
    const [start] = mission.waypoints;
    coordinator.standAt(id, spans.length > 0 ? { ...start, heading: startHeading(spans[0]) } : start);
  }
  if (!plan || spans.length === 0) coordinator.withdraw(id, planId);
  else if (planId < (coordinator.get(id)?.planId ?? 0)) coordinator.retract(id, planId, plan.profile);
  else {
    const along = plan.tracking.place?.distance;
    const least = along === undefined ? 0 : Math.min(leastOfNew(robot, old, along), plan.measured.length);
    const refuge = event.type === "result" && event.job.robot.id === id ? event.result.refuge : undefined;
    coordinator.admit(id, { planId, spans, profile: plan.profile, along: along ?? 0, least, refuge });
  }
}

/** The failure does not wait for a job. A plan follows as soon as there is one that the robot can stop on. */
function stopped(transition: Transition, [id, stray]: [string, string]): Transition {
  const { state, replies } = transition;
  const robot = robotOf(state, id);
  if (!robot?.adopted || isFailure(robot.adopted.outcome)) return transition;
  const outcome = failure({
    code: "cannot-stop",
    message: `Robot ${quote(stray)} is on floor that this robot was released to drive. Stop at once: a plan follows.`,
    robots: [id, stray],
  });
  const adopted = { ...robot.adopted, outcome, planId: state.lastPlanId + 1 };
  const earlier = earlierPlans(robot, true);
  return {
    state: withRobot(state, { ...robot, adopted, earlier, tracking: undefined, need: "plan" }),
    replies: [...replies, planNews(id, adopted, lastAnswered(robot, state.revision))],
  };
}
