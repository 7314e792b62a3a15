// Proves a path that was made elsewhere, with the same proof that every plan passes.

import { detectData } from "../formats/detect.ts";
import { type ForeignPath, pathOfData } from "../formats/foreign-path.ts";
import { failureOf } from "../formats/refusal.ts";
import { apart } from "../geometry/angle.ts";
import { courseAt, headingAt, spanLength } from "../geometry/bezier.ts";
import type { Point } from "../geometry/point.ts";
import { isPivot, type Span, startOf } from "../geometry/span.ts";
import type { ScenarioInput } from "../model/input.ts";
import { checkCount, invalidInput, LIMITS, limitExceeded } from "../model/limits.ts";
import { parseScenario } from "../model/parse.ts";
import { type Failure, isFailure, type Warning } from "../model/plan.ts";
import { isHolonomic, type Robot, resolveRobot } from "../model/robot.ts";
import { positionOf, type Scenario } from "../model/scenario.ts";
import { formatPoint, formatSolid } from "../plan/failures.ts";
import type { Clearance } from "../verify/clearance.ts";
import type { Contact } from "../verify/contact.ts";
import { wrongWays } from "../verify/one-way.ts";
import { provePath } from "../verify/path.ts";
import { World } from "../world/world.ts";
import { type Bends, bendsOf } from "./bends.ts";
import {
  type CheckedDrive,
  driveOf,
  headingsFollowPath,
  slidesOf,
  slidesThrough,
  spansOfPoints,
  travelOf,
} from "./drive.ts";
import { curvatureJumps, uncheckedLimits } from "./smoothness.ts";
import { speedViolations } from "./speeds.ts";
import { figure, type Violation } from "./violation.ts";

export interface PathCheck {
  /** The body keeps its margin along the whole path, and no limit is broken. */
  readonly clear: boolean;
  /** A proven lower bound on the gap between the body and anything solid; null in an empty world. */
  readonly clearance: number | null;
  /** Where the robot is when the gap is least, and what is nearest then; null in an empty world. */
  readonly at: Point | null;
  readonly obstacle: string | null;
  readonly length: number;
  readonly violations: readonly Violation[];
  readonly warnings: readonly Warning[];
}

/** How many times the turning limit a proven curvature, and an estimated one, may be: files round their points. */
const LEEWAY = { proven: 1.001, estimated: 1.02 };

function marginViolations({ clear, bound }: Clearance, contact: Contact | undefined, margin: number): Violation[] {
  if (clear || !contact) return [];
  const where = `${formatSolid(contact.owner ?? "map")} at ${formatPoint(contact.at)}`;
  const message =
    bound <= 0
      ? `The robot runs into ${where}.`
      : `The robot comes within ${figure(bound)} m of ${where}, and its margin is ${margin} m.`;
  return [{ limit: "margin", at: contact.at, value: bound, allowed: margin, message }];
}

function turningViolations({ bends, estimated }: Bends, { minTurnRadius }: Robot): Violation[] {
  if (bends.length === 0) return [];
  const { at, curvature } = bends.reduce((a, b) => (b.curvature > a.curvature ? b : a));
  if (!(curvature * minTurnRadius > (estimated ? LEEWAY.estimated : LEEWAY.proven))) return [];
  const shape = curvature === Infinity ? "has a corner" : `bends on a radius of ${figure(1 / curvature)} m`;
  const message = `The path ${shape} at ${formatPoint(at)}, and the robot's least turning radius is ${minTurnRadius} m.`;
  return [{ limit: "minTurnRadius", at, value: 1 / curvature, allowed: minTurnRadius, message }];
}

/** In radians beyond a quarter turn, for the same rounding. */
const DIRECTION_LEEWAY = 1e-3;

function directionViolations(spans: readonly Span[], { zones }: Scenario): Violation[] {
  const firstInEach = new Map([...wrongWays(spans, zones, DIRECTION_LEEWAY)].reverse().map((way) => [way.zone, way]));
  return [...firstInEach.values()].map(({ zone, at, angle }) => {
    const message = `The path runs against one-way zone ${zone.id} at ${formatPoint(at)}.`;
    return { limit: "direction", at, value: angle, allowed: Math.PI / 2, message };
  });
}

const lengthOf = (spans: readonly Span[]): number => spans.reduce((sum, span) => sum + spanLength(span), 0);

/** Where a span's facing is held against its travel: at twice as many places as it may have coefficients. */
const FACING_LOOKS = Array.from({ length: 33 }, (_, i) => i / 32);

function driveViolations({ spans, breaks }: CheckedDrive, robot: Robot): Violation[] {
  const violations: Violation[] = breaks.slice(0, 1).map(({ at, length }) => {
    const message = `The path breaks off at ${formatPoint(at)}, and goes on ${figure(length)} m away.`;
    return { limit: "continuity", at, value: length, allowed: 0, message };
  });
  if (isHolonomic(robot)) return violations;
  const sideways = spans.filter(
    (span) => span.facing && FACING_LOOKS.some((t) => apart(headingAt(span, t), courseAt(span, t)) > DIRECTION_LEEWAY),
  );
  if (sideways.length > 0) {
    const at = startOf(sideways[0]);
    const message = `The body faces off its path from ${formatPoint(at)}, and the robot is not holonomic.`;
    violations.push({ limit: "drive", at, value: lengthOf(sideways), allowed: 0, message });
  }
  const backwards = robot.canReverse ? [] : spans.filter((span) => span.reverse);
  if (backwards.length === 0) return violations;
  const at = startOf(backwards[0]);
  const message = `The path is driven backwards from ${formatPoint(at)}, and the robot cannot reverse.`;
  return [...violations, { limit: "canReverse", at, value: lengthOf(backwards), allowed: 0, message }];
}

function refusalOf({ spans, points }: ForeignPath): Failure | undefined {
  const places = [...(spans ?? []).flatMap((span) => span.points), ...points.map(({ at }) => at)];
  if ((spans ?? points).length === 0) return invalidInput("The path is empty, so there is nothing to check.");
  const far = places.find((place) => !place.every((value) => Math.abs(value) <= LIMITS.coordinate));
  if (far) return limitExceeded(`The path's point (${far.join(", ")}) is beyond the limit of ±1e8 m.`);
  const times = points.flatMap(({ time }) => time ?? []);
  const back = times.findIndex((time, i) => time < times[i - 1]);
  if (back > 0) return invalidInput(`The path's time runs backwards, from ${times[back - 1]} to ${times[back]} s.`);
  return checkCount(places.length, LIMITS.samples, "points in the path");
}

/** A plan with no spans is the robot standing at its goal. */
function placed(path: ForeignPath, { waypoints }: Scenario): ForeignPath {
  const goal = path.spans?.length === 0 && waypoints.find(({ id }) => id === path.goal);
  return goal ? { points: [{ at: positionOf(goal), heading: goal.heading }] } : path;
}

export function checkForeignPath(scenario: Scenario, given: ForeignPath): PathCheck | Failure {
  const path = placed(given, scenario);
  const refusal = refusalOf(path);
  if (refusal) return refusal;
  const robot = resolveRobot(scenario.robot);
  const isFree = isHolonomic(robot);
  const trusted = isFree || path.spans !== undefined || headingsFollowPath(path.points);
  const points = trusted ? path.points : path.points.map((point) => ({ ...point, heading: undefined }));
  const drive = driveOf(
    (isFree ? (path.holonomic ?? path.spans ?? slidesThrough(points)) : path.spans) ?? spansOfPoints(points),
  );
  const world = new World(scenario);
  // Sideways headings may be meant, or be filler for a robot that faces along the path. It must be clear either way.
  const slides = robot.footprint && !path.spans && !isFree ? slidesOf(path.points, !trusted) : [];
  const proof = provePath(world, robot, [...drive.spans, ...slides]);
  const contact = proof.contact();
  const bending = bendsOf((isFree ? travelOf(drive.spans) : drive).spans, 1 / robot.minTurnRadius);
  const timed = { points, joined: !path.spans, spans: drive.spans, bends: bending.bends };
  const violations = [
    ...marginViolations(proof, contact, robot.margin),
    ...driveViolations(drive, robot),
    ...turningViolations(bending, robot),
    ...directionViolations(drive.spans, scenario),
    ...curvatureJumps(path.spans ? drive.spans : [], robot),
    ...speedViolations(timed, robot, scenario.zones),
  ];
  const unchecked = uncheckedLimits(points, robot);
  const doubts: [boolean, string, string][] = [
    [
      unchecked.length > 0,
      "limit-not-checked",
      `The path has no rows that show ${unchecked.join(" or ")}. That takes a time with each speed, heading or curvature.`,
    ],
    [
      !trusted,
      "headings-ignored",
      "The headings do not follow the path, so they are ignored for its gear and its turning. The body is proven both at them and facing along the path.",
    ],
    [
      isFree && robot.footprint !== undefined && drive.spans.some((span) => !isPivot(span) && !span.facing),
      "facing-assumed",
      "The path does not say how the body faces, so it is proven facing along the path.",
    ],
    [
      bending.estimated && robot.minTurnRadius > 0,
      "radius-estimated",
      "The path is straight lines, so its turning radius is estimated from their corners, not proven.",
    ],
    [
      world.segmentCount > 0 && !robot.footprint && robot.radius + robot.margin === 0,
      "no-size",
      "The robot has no size and no margin, so only its centre is checked.",
    ],
  ];
  return {
    clear: proof.clear && violations.length === 0,
    clearance: proof.bound === Infinity ? null : proof.bound,
    at: contact?.at ?? null,
    obstacle: contact?.owner ?? null,
    length: lengthOf(drive.spans),
    violations,
    warnings: doubts.filter(([holds]) => holds).map(([, code, message]) => ({ code, message })),
  };
}

/**
 * Proves a path against a scenario's world and robot. The path is a plan, a ROS path, a VDA 5050 order, a PathPlanner path,
 * or a list of `[x, y]` or `{x, y, heading, speed, time}`. Bad input is a failure.
 */
export function checkPath(input: ScenarioInput, path: unknown): PathCheck | Failure {
  const scenario = parseScenario(input);
  if (isFailure(scenario)) return scenario;
  try {
    return checkForeignPath(scenario, pathOfData(detectData(path)));
  } catch (error) {
    return failureOf(error);
  }
}
