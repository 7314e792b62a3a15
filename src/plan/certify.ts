// The one door to `ok`. It believes nothing that the stages before it said, and reads only the spans and their timing.

import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { SAME_CURVATURE } from "../fit/steering/ramps.ts";
import { FULL_TURN } from "../geometry/angle.ts";
import { curvatureAt } from "../geometry/bezier.ts";
import { mapped } from "../geometry/mapped.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import type { Plan, Warning } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import type { ArcLinePath } from "../search/arc-line-path.ts";
import { REST_SPEED } from "../timing/kinematics.ts";
import type { Conditions, SpeedProfile } from "../timing/profile.ts";
import { quickestProfile } from "../timing/quickest.ts";
import type { Clearance } from "../verify/clearance.ts";
import { curvatureBound } from "../verify/curvature.ts";
import type { Flaw } from "../verify/flaw.ts";
import { wrongWays } from "../verify/one-way.ts";
import { proveAtRest, provePath } from "../verify/path.ts";
import { verifyProfile } from "../verify/speed-profile.ts";
import { headingAlongWall } from "../world/walls.ts";
import { annotated, waitsOnTheSpot } from "./annotate.ts";
import { faceFlaw, facingFlaw, leavesCourse } from "./certify-facing.ts";
import { laneFlaw } from "./certify-lanes.ts";
import { legFlaw } from "./certify-legs.ts";
import { cannotEnter, collision, flawed, type Refusal, short } from "./certify-refusal.ts";
import { shapeFlaw } from "./certify-shape.ts";
import { headingAtRest, visitFlaw } from "./certify-visits.ts";
import { entryCurvature, type PlanRequest } from "./request.ts";

export interface Proven {
  readonly plan: Plan;
  readonly path: Path;
  readonly profile: SpeedProfile;
  /** What the profile starts from, which for a stitched plan is not the pose. */
  readonly start: Pick<Conditions, "startSpeed" | "startAcceleration">;
  /** The lines and arcs that it was drawn along, if it was. */
  readonly source?: ArcLinePath;
  /** Works out where the gap is least. */
  readonly contact?: Clearance["contact"];
}

/** An arc laid at exactly the turning radius is this many times as sharp, at most, once its points are rounded. */
const CURVATURE_ROUNDING = 1 + 1e-6;

/** A footprint that stays put, and may face any way, is tried at so many headings: one every 5°. */
const HEADINGS_AT_REST = 72;

/** Verifies the path, has the `timing` stage propose a speed profile for one that passes, and verifies that too. */
export function certify(path: Path, request: PlanRequest, timing = quickestProfile): Proven | Refusal {
  const { world, robot, pose, zones, closed, curve } = request;
  const shapes = mapped(path.spans, bare);
  const malformed = shapeFlaw(shapes, request) ?? facingFlaw(shapes, request);
  if (malformed) return flawed("shape", malformed, path, request);
  const missed = visitFlaw(path, request);
  if (missed) return flawed("waypoints", missed, path, request);
  const astray = legFlaw(path, request) ?? laneFlaw(path, request) ?? faceFlaw(path, request);
  if (astray) return flawed("legs", astray, path, request);
  const spans = annotated(shapes, path.marks, request);
  const maxCurvature = peakCurvature(spans, robot.minTurnRadius);
  if (typeof maxCurvature !== "number") return flawed("curvature", maxCurvature, path, request);
  for (const { zone, span } of wrongWays(spans, zones))
    return flawed("one-way", { what: `runs against one-way zone ${zone.id}`, span }, path, request);
  const clearance = spans.length > 0 ? provePath(world, robot, spans, path.escape) : clearanceAtRest(request);
  // With no waypoints left nothing is asked of the robot, so it cannot fail.
  if (!clearance.clear && spans.length + path.marks.length > 0) return collision(clearance, path, request);

  const startSpeed = pose?.speed ?? 0;
  const conditions = { zones, closed, startSpeed, startAcceleration: pose?.acceleration };
  const profile = timing(spans, robot, conditions);
  const verdict = verifyProfile(spans, profile, robot, conditions);
  if ("what" in verdict) return flawed("timing", verdict, path, request);
  // A moving robot on its goal has yet to brake, and an empty path proves nothing of where that takes it.
  const overruns = spans.length === 0 && path.marks.length > 0 && Math.abs(startSpeed) >= REST_SPEED;
  const wrongGear = spans.length > 0 && startSpeed * (spans[0].reverse ? -1 : 1) < 0;
  if (overruns || wrongGear || steersAtOnce(spans, request) || leavesCourse(spans, request))
    return cannotEnter(0, path, request);
  if (spans.length > 0 && !profile.admits(startSpeed)) return cannotEnter(profile.entrySpeed, path, request);

  const waited = spans.length > 0 ? [] : waitsOnTheSpot(request);
  const plan: Plan = {
    status: "ok",
    curve,
    continuity: FAMILIES[curve].continuity,
    spans,
    waypoints: path.marks.map((span, i) => {
      const { id, actions } = request.waypoints[i];
      const { distance, time } = spans.length > 0 ? profile.before(span) : { distance: 0, time: waited[i] };
      return actions === undefined ? { id, span, distance, time } : { id, span, distance, time, actions };
    }),
    length: profile.length,
    clearance: clearance.bound < Infinity ? clearance.bound : null,
    maxCurvature,
    duration: waited.at(-1) ?? profile.duration,
    warnings: warningsOf(clearance, verdict.tooFast, request),
  };
  return {
    plan,
    path,
    profile,
    start: { startSpeed, startAcceleration: pose?.acceleration },
    contact: clearance.contact,
  };
}

/** Whether the path begins with a jump from the curvature that a moving robot is steering. */
function steersAtOnce([first]: readonly Span[], request: PlanRequest): boolean {
  const entry = entryCurvature(request);
  return first !== undefined && entry !== undefined && Math.abs(curvatureAt(first, 0) - entry) > SAME_CURVATURE;
}

/** The span with only the contract's keys. */
function bare(span: Span): Span {
  const { points, weights } = span;
  if (isPivot(span)) return { points, weights, heading: span.heading, turn: span.turn };
  if (span.facing)
    return {
      points,
      weights,
      facing: span.facing,
      ...(span.reverse && { reverse: true }),
      ...(span.stop && { stop: true }),
    };
  if (span.stop) return span.reverse ? { points, weights, reverse: true, stop: true } : { points, weights, stop: true };
  return span.reverse ? { points, weights, reverse: true } : { points, weights };
}

function peakCurvature(spans: readonly Span[], minTurnRadius: number): number | Flaw {
  const limit = CURVATURE_ROUNDING / minTurnRadius;
  let peak = 0;
  for (let span = 0; span < spans.length; span++) {
    peak = Math.max(peak, curvatureBound(spans[span], limit, peak));
    if (peak === Infinity) return { what: "has a cusp", span };
    if (peak <= limit) continue;
    return { what: `turns on a radius of ${short(1 / peak)} m, under the minTurnRadius of ${minTurnRadius} m,`, span };
  }
  return peak;
}

/** For a path of no spans. A footprint that may face any way takes the roomiest. */
function clearanceAtRest(request: PlanRequest): Clearance {
  const { world, robot, pose, waypoints } = request;
  const start = pose ?? waypoints[0];
  if (!start) return provePath(world, robot, []);
  const given = headingAtRest(request);
  const first = given ?? headingAlongWall(world, positionOf(start), 0) ?? 0;
  const count = given === undefined && robot.footprint ? HEADINGS_AT_REST : 1;
  const headings = Array.from({ length: count }, (_, i) => first + (i * FULL_TURN) / count);
  return headings
    .map((heading) => proveAtRest(world, robot, { x: start.x, y: start.y, heading }))
    .reduce((best, next) => ((next.clear === best.clear ? next.bound > best.bound : next.clear) ? next : best));
}

function warningsOf({ bound }: Clearance, tooFast: boolean, { robot, world, pose }: PlanRequest): Warning[] {
  const warnings: Warning[] = [];
  if (!robot.footprint && robot.radius + robot.margin === 0 && world.segmentCount > 0) {
    const message =
      "The robot has no size, so the path may touch obstacles. Give it a radius, a footprint or a margin.";
    warnings.push({ code: "no-size", message });
  }
  if (bound < robot.margin) {
    const message = `The start has a gap of ${short(bound)} m, under the margin of ${robot.margin} m. The path comes no nearer.`;
    warnings.push({ code: "start-too-close", message });
  }
  if (tooFast && pose) {
    const message = `At ${short(Math.abs(pose.speed))} m/s the robot is too fast for a speed limit, so it first brakes as hard as it may.`;
    warnings.push({ code: "start-too-fast", message });
  }
  return warnings;
}
