// How a server outlives a bug in a check: the paths concerned are given up, which leaves nothing to check.
import { DEFAULT_ROBOT } from "../model/message.ts";
import { failure } from "../model/plan.ts";
import { nextWaypoint } from "./itinerary.ts";
import { type Event, reduce, type Transition } from "./reducer.ts";
import type { Site } from "./site.ts";
import type { RobotState, State } from "./state.ts";

const UNCHECKED = failure({
  code: "internal-error",
  message: "This plan met a bug in Fairway as it was checked. No edit is lost, and the plan will be tried again.",
});

/** Stands in for a `reduce` that threw. The event still takes effect, but a job's plan is not trusted. */
export function recover(before: State, event: Event, now: number, site: Site): Transition {
  const only = soleRobotOf(event);
  const robots = before.robots.map((robot) => (only === undefined || robot.id === only ? withoutPath(robot) : robot));
  const found = { outcome: UNCHECKED, remedy: "route" } as const;
  site.clear();
  return reduce({ ...before, robots }, event.type === "result" ? { ...event, result: { found } } : event, now, site);
}

function soleRobotOf(event: Event): string | undefined {
  if (event.type === "result") return event.job.robot.id;
  return event.type === "message" && event.message.type === "pose"
    ? (event.message.robotId ?? DEFAULT_ROBOT)
    : undefined;
}

function withoutPath(robot: RobotState): RobotState {
  const need = nextWaypoint(robot.itinerary, robot.mission) ? "plan" : robot.need;
  return { ...robot, tracking: undefined, earlier: [], need, leeway: need === "plan" ? 0 : robot.leeway };
}
