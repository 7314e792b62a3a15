// The one door to `ok`. It believes nothing that the router or the fitter said, and reads only the final spans.
import type { Path } from "../curves/path.ts";
import type { Point } from "../geometry/point.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import { type ErrorCode, type Failure, failure, type Plan, type Warning } from "../model/plan.ts";
import { positionOf } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/limits.ts";
import { Profile } from "../timing/profile.ts";
import { type Clearance, proveClearance } from "../verify/clearance.ts";
import { curvatureBound } from "../verify/curvature.ts";
import { provePath } from "../verify/path.ts";
import { gapAt } from "../verify/pose.ts";
import { continuityOf, type Flaw, shapeFlaw } from "./certify-shape.ts";
import { placeBefore, visitFlaw } from "./certify-visits.ts";
import { formatPoint, formatSolid } from "./failures.ts";
import type { PlanRequest } from "./request.ts";

export interface Proven {
  readonly plan: Plan;
  readonly path: Path;
  readonly profile: Profile;
  /** The least gap, from the body's outline to the nearest solid. It is worked out when it is read. */
  readonly tightest?: { readonly from: Point; readonly to: Point };
}

/** An arc laid at exactly the turning radius is this much sharper, at most, once its points are rounded. */
const CURVATURE_ROUNDING = 1 + 1e-6;

const ANY_HEADING = Array.from({ length: 72 }, (_, i) => (i * Math.PI) / 36);

const short = (value: number): number => Number(value.toPrecision(3));

export function certify(path: Path, request: PlanRequest): Proven | Failure {
  const { robot, pose, zones, closed, curve } = request;
  const spans = path.spans.map(bare);
  const flaw = shapeFlaw(spans, request) ?? visitFlaw(path, request);
  if (flaw) return refusal("too-tight", flaw, path, request);
  const maxCurvature = peakCurvature(path, request);
  if (typeof maxCurvature !== "number") return maxCurvature;
  const clearance = clearanceOf(spans, path.escape ?? 0, request);
  if (!clearance.clear) return collision(clearance, path, request);
  const profile = new Profile(spans, robot, { zones, closed, startSpeed: pose?.speed });
  // A moving robot on its goal has yet to brake, and an empty path proves nothing of where that takes it.
  if (spans.length === 0 && path.marks.length > 0 && Math.abs(pose?.speed ?? 0) >= REST_SPEED) {
    return cannotStop(0, path, request);
  }
  const wrongGear = spans.length > 0 && (pose?.speed ?? 0) * (spans[0].reverse ? -1 : 1) < 0;
  if (wrongGear || profile.cannotStop) return cannotStop(wrongGear ? 0 : profile.safeEntry, path, request);
  if (!Number.isFinite(profile.duration))
    return refusal("too-tight", { what: "takes for ever", span: 0 }, path, request);
  const plan: Plan = {
    status: "ok",
    curve,
    continuity: continuityOf(curve),
    spans,
    waypoints: path.marks.map((span, i) => ({ id: request.waypoints[i].id, span, ...profile.before(span) })),
    length: profile.length,
    clearance: clearance.bound < Infinity ? clearance.bound : null,
    maxCurvature,
    duration: profile.duration,
    warnings: warningsOf(clearance, profile, request),
  };
  return {
    plan,
    path,
    profile,
    get tightest() {
      const contact = clearance.contact();
      return contact && { from: contact.from, to: contact.to };
    },
  };
}

/** The span with only the contract's keys. */
function bare(span: Span): Span {
  const { points, weights } = span;
  if (isPivot(span)) return { points, weights, heading: span.heading, turn: span.turn };
  if (span.stop) return span.reverse ? { points, weights, reverse: true, stop: true } : { points, weights, stop: true };
  return span.reverse ? { points, weights, reverse: true } : { points, weights };
}

function peakCurvature(path: Path, request: PlanRequest): number | Failure {
  const { minTurnRadius } = request.robot;
  const limit = CURVATURE_ROUNDING / minTurnRadius;
  let peak = 0;
  for (let span = 0; span < path.spans.length; span++) {
    peak = Math.max(peak, curvatureBound(path.spans[span], limit, peak));
    if (peak === Infinity) return refusal("too-tight", { what: "has a cusp", span }, path, request);
    if (peak <= limit) continue;
    const what = `turns on a radius of ${short(1 / peak)} m, under the minTurnRadius of ${minTurnRadius} m,`;
    return refusal("too-tight", { what, span }, path, request);
  }
  return peak;
}

function clearanceOf(spans: readonly Span[], escaping: number, request: PlanRequest): Clearance {
  const { world, robot, pose, waypoints } = request;
  if (spans.length > 0) {
    return escaping > 0
      ? provePath(world, robot, spans, escaping)
      : proveClearance(world, robot, robot.margin, spans);
  }
  // A robot that is asked to go nowhere cannot collide, but it still has a gap.
  const start = pose ?? waypoints[0];
  if (!start) return proveClearance(world, robot, robot.margin, []);
  const headings = start.heading === undefined && robot.footprint ? ANY_HEADING : [start.heading ?? 0];
  const bound = Math.max(...headings.map((heading) => gapAt(world, robot, { x: start.x, y: start.y, heading })));
  return { clear: true, bound, contact: () => undefined };
}

function warningsOf({ bound }: Clearance, profile: Profile, { robot, world, pose }: PlanRequest): Warning[] {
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
  if (profile.tooFast && pose) {
    const message = `At ${short(Math.abs(pose.speed))} m/s the robot is too fast for a speed limit, so it first brakes as hard as it may.`;
    warnings.push({ code: "start-too-fast", message });
  }
  return warnings;
}

function collision(clearance: Clearance, path: Path, request: PlanRequest): Failure {
  const { span = 0, at, owner } = clearance.contact() ?? {};
  const flaw = { what: `comes too near ${formatSolid(owner)}`, span };
  const { error } = refusal(request.route ? "too-tight" : "leg-blocked", flaw, path, request, at);
  return failure({ ...error, obstacle: owner });
}

function refusal(code: ErrorCode, { what, span }: Flaw, path: Path, request: PlanRequest, place?: Point): Failure {
  const at = place ?? (path.spans.length > 0 ? placeBefore(path.spans, span) : undefined);
  const next = request.waypoints[path.marks.findIndex((mark) => mark > span)] ?? request.waypoints.at(-1);
  const message =
    `No path could be proven: the best one found ${what}${at ? ` at ${formatPoint(at)}` : ""}. ` +
    `Give the waypoints there more room or a tolerance${request.curve === "conic" ? "" : ", or try the conic curve"}.`;
  return failure({ code, message, at, ...(next && { waypoint: request.numberOf(next), waypointId: next.id }) });
}

function cannotStop(entry: number, path: Path, { pose }: PlanRequest): Failure {
  const at = pose ? positionOf(pose) : placeBefore(path.spans, 0);
  const message =
    `The robot at ${formatPoint(at)} moves at ${short(Math.abs(pose?.speed ?? 0))} m/s, but the way ahead can be ` +
    `entered at no more than ${short(entry)} m/s. Brake, and send the pose again.`;
  return failure({ code: "cannot-stop", message, at });
}
