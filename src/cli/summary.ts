import { escapeAllControls } from "../formats/escape.ts";
import { counted } from "../formats/refusal.ts";
import { isPivot } from "../geometry/span.ts";
import type { Plan } from "../model/plan.ts";

const MOST_WAYPOINTS_LISTED = 12;

/** A proven lower bound stays one when it is rounded down. */
export const atLeast = (metres: number): string => `at least ${(Math.floor(metres * 1000) / 1000).toFixed(3)} m`;

/** The plan in a few lines for people. */
export function summarise(plan: Plan): string {
  const { spans, clearance, maxCurvature } = plan;
  const extras: [count: number, noun: string, where: string][] = [
    [spans.slice(0, -1).filter((span) => span.stop && !isPivot(span)).length, "stop", "on the way"],
    [spans.filter(isPivot).length, "turn", "on the spot"],
    [spans.filter((span) => span.reverse).length, "span", "in reverse"],
  ];
  const shape = [
    `${counted(spans.length, `${plan.curve} span`)} (${plan.continuity})`,
    ...extras.filter(([count]) => count > 0).map(([count, noun, where]) => `${counted(count, noun)} ${where}`),
  ];
  return [
    `Path through ${counted(plan.waypoints.length, "waypoint")}: ${shape.join(", ")}`,
    `  length       ${plan.length.toFixed(3)} m`,
    `  duration     ${plan.duration.toFixed(2)} s`,
    `  clearance    ${clearance === null ? "nothing solid in this world" : `${atLeast(clearance)}, proven`}`,
    `  turn radius  ${maxCurvature > 1e-9 ? `${atLeast(1 / maxCurvature)}, proven` : "no bends"}`,
    ...(plan.covered === undefined ? [] : [`  covered      ${(100 * plan.covered).toFixed(1)}% of the area`]),
    ...timetable(plan),
    "",
  ].join("\n");
}

function timetable({ waypoints }: Plan): string[] {
  if (waypoints.length > MOST_WAYPOINTS_LISTED) return [];
  const ids = waypoints.map(({ id }) => escapeAllControls(id));
  const width = Math.max("waypoint".length, ...ids.map(({ length }) => length));
  const row = (id: string, distance: string, time: string) =>
    `  ${id.padEnd(width)}  ${distance.padStart(10)}  ${time.padStart(9)}`;
  const rows = waypoints.map(({ distance, time }, index) =>
    row(ids[index], `${distance.toFixed(2)} m`, `${time.toFixed(2)} s`),
  );
  return ["", row("waypoint", "distance", "time"), ...rows];
}
