// The one place where state changes: an event in, and the next state and its replies out.

import { apply, missionOf } from "../model/apply.ts";
import { unlimited } from "../model/budget.ts";
import { copyWith } from "../model/copy.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { isHolonomic } from "../model/robot.ts";
import type { Mission } from "../model/scenario.ts";
import { travelling } from "../timing/kinematics.ts";
import { afterOverdue, afterResult, type Finished } from "./adoption.ts";
import { carryOver, changeBetween } from "./change.ts";
import { advanceClock, type Clock, isOvertaken, stampFault } from "./clock.ts";
import { outdatesPasses } from "./cover.ts";
import { afterChange, afterMission, afterPose, afterRestyle, type Context } from "./decisions.ts";
import { afterFollowing } from "./following.ts";
import { jobFor, runJob } from "./job.ts";
import { lookForPasses } from "./moving/passing.ts";
import { extendReleases } from "./release/extend.ts";
import { type Answered, answerAtOnce, answerResult, lastAnswered, planNews, type RobotReply } from "./replies.ts";
import { Site } from "./site.ts";
import { initialState, newRobot, type RobotState, robotOf, STYLE_KEYS, type State, withRobot } from "./state.ts";
import { coordinate } from "./traffic/coordinate.ts";
import { afterTransients, type Passage } from "./transients.ts";

export interface Origin {
  /** Its sender is owed an answer even if no path changes. */
  readonly asked?: boolean;
  readonly simulated?: boolean;
  /** It is read from a recording: it was accepted once, at an unknown time, and may have brought plans. */
  readonly resumed?: boolean;
  /** What the timer read when it was accepted, if the recording says. */
  readonly elapsed?: number;
}

/** A message that `admit` has passed, with the scenario that it leads to. */
export interface Admitted extends Origin, Passage {
  readonly type: "message";
  readonly message: Message;
  readonly clock: Clock;
}

export type Event =
  | Admitted
  /** Every robot that has had no answer is owed one, even if it has nowhere to go. */
  | { readonly type: "start" }
  | ({ readonly type: "result" } & Finished)
  /** The robot must begin to brake, and its new plan is not ready. */
  | { readonly type: "overdue"; readonly robotId: string }
  /** The robot's plan could not be put as it asked, so it was sent this failure instead. */
  | { readonly type: "voided"; readonly robotId: string; readonly failure: Failure };

export interface Transition {
  readonly state: State;
  readonly replies: readonly RobotReply[];
  /** For each robot with no reply whose release has changed. Only a feed that may speak unasked sends these. */
  readonly unasked?: readonly RobotReply[];
}

/** For each robot, with room to spare. A recording holds no plans, so a resume skips all the ids that it may have used. */
export const MOST_PLANS_PER_MESSAGE = 8;

/** The event for a message, or why it is refused. An event cannot fail, so it can be recorded before it is reduced. */
export function admit(state: State, message: Message, now: number, origin: Origin, site: Site): Admitted | Failure {
  const fault = origin.resumed ? undefined : stampFault(state.clock, message, now);
  const scenario = fault ?? apply(state.scenario, message);
  if (isFailure(scenario)) return scenario;
  const clock = advanceClock(state.clock, message, origin.resumed ? undefined : now);
  const passage = afterTransients(state, { message, scenario, clock, elapsed: origin.elapsed, now }, site);
  return isFailure(passage) ? passage : { type: "message", message, clock, ...passage, ...origin };
}

/** `now` is when the event came, in seconds. The site is only a cache, and is moved on to the new state. */
export function reduce(before: State, event: Event, now: number, site: Site): Transition {
  const { state, replies } = onEvent(before, event, now, site);
  const coordinated = coordinate(before, event, { state: lookForPasses(state), replies }, site);
  return extendReleases(before, event, coordinated, site);
}

function onEvent(before: State, event: Event, now: number, site: Site): Transition {
  if (event.type === "message") return onMessage(before, event, now, site);
  const context = { state: { ...before, now }, site: site.update(before.scenario) };
  if (event.type === "start") {
    const owe = (robot: RobotState) => (robot.adopted ? robot : { ...robot, owed: { edit: before.revision } });
    return { state: { ...context.state, robots: before.robots.map(owe) }, replies: [] };
  }
  const robot = robotOf(before, event.type === "result" ? event.job.robot.id : event.robotId);
  if (!robot) return { state: context.state, replies: [] };
  if (event.type === "result")
    return put(context, answerResult(afterResult(robot, event, context), event.job, context));
  if (event.type === "overdue") {
    const stopped = afterOverdue(robot, context);
    const replies = stopped.adopted ? [planNews(robot.id, stopped.adopted, lastAnswered(robot, before.revision))] : [];
    return put(context, { robot: stopped, replies });
  }
  const adopted = robot.adopted && { ...robot.adopted, outcome: event.failure };
  return put(context, { robot: { ...robot, adopted, tracking: undefined }, replies: [] });
}

function onMessage(before: State, event: Admitted, now: number, site: Site): Transition {
  const { message, scenario, clock, transients, asked, resumed, simulated = false } = event;
  const { robotId = DEFAULT_ROBOT } = message;
  const revision = before.revision + 1;
  site.update(scenario);
  const lastPlanId = before.lastPlanId + (resumed ? MOST_PLANS_PER_MESSAGE * (scenario.robots.length + 1) : 0);
  const state =
    message.type === "scenario.set"
      ? { ...initialState(scenario, revision), now, clock, transients, lastPlanId }
      : afterEdit(before, {
          state: copyWith(before, { scenario, revision, now, clock, transients, lastPlanId }),
          site,
        });
  const context = { state, site };
  const mission = missionOf(scenario, robotId);
  if (!mission) return withoutRobot(robotId, context, asked);

  const known = robotOf(state, robotId) ?? newRobot(robotId, mission, revision);
  if (message.type !== "pose") {
    const robot = afterMission(known, mission, message.type === "waypoints.set", context);
    // With no pose, a new plan would be the same one.
    if (asked && message.type === "scan" && !robot.pose && robot.need === "nothing" && robot.adopted) {
      return put(context, { robot, replies: [planNews(robotId, robot.adopted, revision)] });
    }
    return put(context, answerAtOnce(asked ? { ...robot, owed: { ...robot.owed, edit: revision } } : robot, context));
  }
  const { x, y, heading, speed, acceleration, time, following } = message;
  const pose = { x, y, heading, speed, ...(acceleration !== undefined && { acceleration }) };
  const owed = asked || known.tracking ? { edit: known.owed.edit, pose: revision } : known.owed;
  if (isOvertaken(time, known.seen?.time)) return put(context, answerAtOnce({ ...known, owed }, context));
  const seen = copyWith(known, { owed, seen: { at: now, simulated, time } });
  return put(
    context,
    answerAtOnce(
      afterPose(
        afterFollowing(seen, following),
        isHolonomic(known.mission.robot) ? travelling({ ...pose, sideSpeed: message.sideSpeed }) : pose,
        context,
      ),
      context,
    ),
  );
}

/** Tells every robot what an edit did to the world and to the settings that they share. */
function afterEdit(before: State, context: Context): State {
  const { state } = context;
  if (state.scenario === before.scenario) return state;
  const change = changeBetween(before.scenario, state.scenario, before.placedAt);
  let { robots } = state;
  if (change) robots = robots.map((robot) => afterChange(robot, change, context));
  const placedAt = carryOver(before.placedAt, before.scenario.obstacles, state.scenario.obstacles, state.revision);
  const placed = { ...context, state: { ...state, placedAt } };
  robots = robots.map((robot) => {
    const { cover } = robot;
    const mission = cover && missionOf(state.scenario, robot.id);
    if (!cover || !mission) return robot;
    const isStale = outdatesPasses(before.scenario, state.scenario, robot);
    return afterMission({ ...robot, cover: { ...cover, isStale } }, mission, false, placed);
  });
  if (state.scenario.stations !== before.scenario.stations) {
    const missions = new Map<string, Mission>(state.scenario.robots.map((other) => [other.id, other]));
    robots = robots.map((robot) => afterMission(robot, missions.get(robot.id) ?? state.scenario, false, placed));
  }
  if (STYLE_KEYS.some((key) => before.scenario[key] !== state.scenario[key])) {
    robots = robots.map((robot) => afterRestyle(robot, context));
  }
  return { ...state, robots, placedAt };
}

/** Whoever removes a robot is answered with a plan that goes nowhere, which needs no world. */
function withoutRobot(robotId: string, { state }: Context, asked = false): Transition {
  const robots = state.robots.filter(({ id }) => id !== robotId);
  const job = jobFor(state, newRobot(robotId, { robot: {}, waypoints: [], closed: false }, state.revision), "plan");
  const found = asked && runJob(job, new Site({ obstacles: [] }), unlimited).found;
  const lastPlanId = state.lastPlanId + 1;
  const replies = found ? [planNews(robotId, { ...found, planId: lastPlanId, terms: job.terms }, state.revision)] : [];
  return { state: { ...state, robots, lastPlanId }, replies };
}

const put = ({ state }: Context, { robot, replies }: Answered): Transition => ({
  state: withRobot(state, robot),
  replies,
});
