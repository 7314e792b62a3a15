// The drive as a table: a row for each pose, with its time and speed.

import { timingOf } from "../../control/sampler.ts";
import { curvatureAt, lengthBetween } from "../../geometry/bezier.ts";
import { isPivot } from "../../geometry/span.ts";
import type { Plan, TrajectorySample } from "../../model/plan.ts";
import { isHolonomic, resolveRobot } from "../../model/robot.ts";
import { positionOf, type Scenario } from "../../model/scenario.ts";
import type { SpeedProfile } from "../../timing/profile.ts";
import { isClear } from "../../verify/clearance.ts";
import { escapeControls } from "../escape.ts";
import { keepsMargin, type Sample, samplePlan, sceneOf, waypointsByJoin } from "../sample.ts";
import { asPositive, type Fields } from "../syntax/data.ts";

const NUMBERS = ["time", "x", "y", "heading", "speed", "acceleration", "curvature"] as const;
/** The shortest step in seconds that is ever added between two rows. */
const FINEST_STEP = 1e-5;

type PoseRow = TrajectorySample & { readonly waypoint?: string };

/** A spreadsheet would run a name that starts like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  const safe = escapeControls(/^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text);
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

const profileOf = (plan: Plan, { robot, zones, closed }: Scenario): SpeedProfile =>
  timingOf(plan, { robot: resolveRobot(robot), zones }, closed);

function timeOf({ span, parameter }: Sample, plan: Plan, profile: SpeedProfile): number {
  const [start, end] = [profile.before(span), profile.before(span + 1)];
  if (parameter === 1) return end.time;
  if (isPivot(plan.spans[span]) || parameter === 0) return start.time + parameter * (end.time - start.time);
  return profile.atDistance(start.distance + lengthBetween(plan.spans[span], 0, parameter)).time;
}

export function rowsByDistance(plan: Plan, scenario: Scenario, spacing: number): PoseRow[] {
  const met = waypointsByJoin(plan);
  const profile = plan.spans.length > 0 ? profileOf(plan, scenario) : undefined;
  return samplePlan(plan, scenario, { spacing }).map((sample) => {
    const { at, heading, span, parameter } = sample;
    const waypoint = parameter % 1 === 0 ? met.get(span + parameter)?.join(" ") : "";
    const place = { x: at[0], y: at[1], heading, waypoint };
    if (!profile) return { ...place, time: 0, speed: 0, acceleration: 0, curvature: 0 };
    const curvature = curvatureAt(plan.spans[span], parameter) * (plan.spans[span].reverse ? -1 : 1);
    return { ...profile.atTime(timeOf(sample, plan, profile)), ...place, curvature, span };
  });
}

/** The plan's own trajectory, with rows added only where a straight line between two would lose the margin. */
function rowsByTime(plan: Plan, scenario: Scenario, trajectory: readonly TrajectorySample[]): PoseRow[] {
  const scene = sceneOf(scenario);
  const profile = profileOf(plan, scenario);
  const { world, robot } = scene;
  // A path that starts within the margin has less to keep, but only until it has left.
  const escaping = (plan.clearance ?? Infinity) < robot.margin;
  const lastNear = escaping ? plan.spans.findLastIndex((span) => !isClear(world, robot, robot.margin, span)) : -1;
  const freeFrom = profile.before(lastNear + 1).time;
  const poseOf = (row: PoseRow) => ({ at: positionOf(row), heading: row.heading });
  const after = (from: PoseRow, to: PoseRow): PoseRow[] => {
    const leaves = from.time < freeFrom - FINEST_STEP && to.time > freeFrom + FINEST_STEP;
    const middle = profile.atTime(leaves ? freeFrom : (from.time + to.time) / 2);
    const margin = middle.time < freeFrom ? (plan.clearance ?? 0) : robot.margin;
    const kept =
      to.time - from.time < FINEST_STEP ||
      (!leaves && keepsMargin(scene, margin, poseOf(from), poseOf(to), middle.speed < 0));
    return kept ? [to] : [...after(from, middle), ...after(middle, to)];
  };
  return trajectory.flatMap((row, index) => (index === 0 ? [row] : after(trajectory[index - 1], row)));
}

export function write(plan: Plan, scenario: Scenario, fields: Fields): string {
  const spacing = asPositive(fields.spacing, "spacing");
  const timed = plan.trajectory?.length ? rowsByTime(plan, scenario, plan.trajectory) : undefined;
  const columns = isHolonomic(scenario.robot) ? [...NUMBERS, "course" as const] : NUMBERS;
  const covers = plan.covered !== undefined;
  const lines = (timed ?? rowsByDistance(plan, scenario, spacing)).map((row) => [
    ...columns.map((key) => row[key] ?? row.heading),
    ...(timed ? [] : [textCell(row.waypoint ?? "")]),
    ...(covers ? [Number(plan.spans[row.span ?? 0]?.working === true)] : []),
  ]);
  const titles = [...columns, ...(timed ? [] : ["waypoint"]), ...(covers ? ["working"] : [])];
  return [titles, ...lines].map((cells) => `${cells.join(",")}\n`).join("");
}
