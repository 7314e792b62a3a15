import type { Warning } from "../../src/model/plan.ts";

/** What carries a warning's badge: the robot, its first waypoint, or the plan as a whole. */
export type Subject = "robot" | "start" | "plan";

function subjectOf({ code }: Warning, driving: boolean): Subject {
  // The plan of a robot that is driving starts at its pose, not at a waypoint.
  if (code === "start-too-close") return driving ? "robot" : "start";
  return code === "no-size" || code === "start-too-fast" ? "robot" : "plan";
}

export const warningsAbout = (subject: Subject, warnings: readonly Warning[], driving: boolean): Warning[] =>
  warnings.filter((warning) => subjectOf(warning, driving) === subject);
