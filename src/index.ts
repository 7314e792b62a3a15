// The library. All of it runs in a browser too.
export { checkPath, type PathCheck } from "./check/check.ts";
export type { Violation } from "./check/violation.ts";
export type { Point } from "./geometry/point.ts";
export type { Span } from "./geometry/span.ts";
export { createPlanner, type LivePlanner } from "./live/create-planner.ts";
export { plan } from "./planner/once.ts";
export type { MessageInput, ObstacleInput, RobotInput, ScenarioInput, WaypointInput } from "./scenario/input.ts";
export type { ErrorReply, KeptReply, Message, PlanReply, ProgressReply, Reply } from "./scenario/message.ts";
export { parseScenario } from "./scenario/parse.ts";
export type {
  ErrorCode,
  Failure,
  Plan,
  PlanError,
  PlanOptions,
  PlanResult,
  TrajectorySample,
  Warning,
  WaypointMark,
} from "./scenario/plan.ts";
export { isFailure } from "./scenario/plan.ts";
export type { CurveName, Obstacle, Pose, Scenario, Waypoint, Zone } from "./scenario/scenario.ts";
export type { Workings } from "./scenario/workings.ts";
export { planPaths } from "./stream/plan-paths.ts";
