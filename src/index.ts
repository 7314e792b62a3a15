// The library. All of it runs in a browser too.
export { checkPath, type PathCheck } from "./check/check.ts";
export type { Violation } from "./check/violation.ts";
export type { Point } from "./geometry/point.ts";
export type { Span } from "./geometry/span.ts";
export type {
  MessageInput,
  ObstacleInput,
  RobotInput,
  ScenarioInput,
  StationInput,
  StationReference,
  WaypointInput,
} from "./model/input.ts";
export type { ErrorReply, KeptReply, Message, PlanReply, ProgressReply, Reply } from "./model/message.ts";
export { parseScenario } from "./model/parse.ts";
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
} from "./model/plan.ts";
export { isFailure } from "./model/plan.ts";
export type { CurveName, Lane, Obstacle, Pose, Scenario, Station, Waypoint, Zone } from "./model/scenario.ts";
export type { Workings } from "./model/workings.ts";
export { createPlanner, type LivePlanner } from "./stream/create-planner.ts";
export { plan } from "./stream/plan-once.ts";
export { planLatest, planPaths } from "./stream/plan-paths.ts";
