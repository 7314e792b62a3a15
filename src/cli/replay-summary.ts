// A replay in words.

import { DEFAULT_ROBOT } from "../model/message.ts";
import type { Remedy } from "../replan/repair/path-repair.ts";
import type { PlanEntry, ReplayReport, RobotReport } from "../simulator/report.ts";

const REMEDIES: Record<Remedy, string> = {
  kept: "path kept",
  weight: "weight changed",
  repair: "repaired locally",
  extension: "path extended",
  route: "new route",
  shortcut: "shortcut taken",
  pass: "bent to pass something that moves",
};

/** Rounding first keeps a graze from printing as −0.000. */
const metres = (value: number): string => `${(Math.round(value * 1000) / 1000).toFixed(3)} m`;

export function describePlan(entry: PlanEntry): string {
  const who = entry.robotId === DEFAULT_ROBOT ? "" : `${entry.robotId}: `;
  const what =
    entry.status === "ok"
      ? `${REMEDIES[entry.remedy ?? "route"]}, ${entry.length.toFixed(2)} m and ${entry.duration.toFixed(2)} s to go`
      : `${entry.error.code}: ${entry.error.message}`;
  return `${entry.time.toFixed(2).padStart(8)} s  ${entry.cause.padEnd(15)}  ${who}${what}`;
}

export const describeReport = ({ robots }: ReplayReport): string => robots.map(describeRobot).join("");

function describeRobot(robot: RobotReport): string {
  const { robotId, collision, error, reason, leastGap, trackingError } = robot;
  const place = collision?.at.map((value) => value.toFixed(3)).join(", ");
  const rows = {
    collision:
      collision &&
      `hit ${collision.obstacle ?? `robot ${collision.robot}`} at (${place}) after ${collision.time.toFixed(2)} s`,
    "last plan": error && `${error.code}: ${error.message}`,
    reason: !error && reason,
    driven: metres(robot.distance),
    replans: String(robot.replans),
    waited:
      robot.waited > 0 && `${robot.waited.toFixed(2)} s, for ${listed(robot.waits.flatMap((wait) => wait.waitingFor))}`,
    "near misses": robot.nearMisses > 0 && String(robot.nearMisses),
    "walked into": robot.touchedAtRest > 0 && `${robot.touchedAtRest}, while at rest`,
    "least gap": leastGap !== null && metres(leastGap),
    "tracking error": trackingError !== null && `at most ${metres(trackingError)}`,
  };
  const lines = Object.entries(rows).flatMap(([name, text]) => (text ? `  ${name.padEnd(14)}  ${text}\n` : []));
  return `\n${robotId === DEFAULT_ROBOT ? "The robot" : `Robot ${robotId}`} ${outcomeOf(robot)}\n${lines.join("")}`;
}

const MOST_NAMED = 5;

function listed(ids: readonly string[]): string {
  const names = [...new Set(ids)];
  return (
    names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "")
  );
}

function outcomeOf({ driven, arrived, time }: RobotReport): string {
  if (arrived) return `arrived after ${time.toFixed(2)} s`;
  return driven ? `had not arrived after ${time.toFixed(2)} s` : "sent no pose, or was removed";
}
