// From a candidate to spans of the chosen curve family.
import { FAMILIES } from "../curves/families.ts";
import type { Surroundings } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { hasTension } from "../curves/through.ts";
import { endOf, type Span, startOf, straightSpan } from "../geometry/span.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import { conicsAlong, type Easing } from "../search/arc-line-path.ts";
import { innerRadius } from "../search/inscribed-disc.ts";
import { costMapOf } from "../search/zones/cost-map.ts";
import { radiusForSpeed } from "../timing/constraints.ts";
import { evenBraking, speedAfter } from "../timing/kinematics.ts";
import { sectionsOf } from "../timing/zones.ts";
import { isClear } from "../verify/clearance.ts";
import type { Proven } from "./certify.ts";
import { timeout } from "./failures.ts";
import type { PlanRequest } from "./request.ts";
import type { Candidate } from "./search.ts";

export function surroundingsOf({ world, robot, waypoints, closed, blend, budget }: PlanRequest): Surroundings {
  return {
    world,
    inflationRadius: outerRadius(robot) + robot.margin,
    isClear: (span) => isClear(world, robot, robot.margin, span),
    maxCurvature: 1 / robot.minTurnRadius,
    closed,
    approach: waypoints.reduce((most, { approach = 0 }) => Math.max(most, approach), 0),
    blend,
    budget,
  };
}

/** The chosen family's own spans along a clear path of straights and conics. */
export function follow(conics: Path, request: PlanRequest): Path | Failure {
  const path = FAMILIES[request.curve].follow(conics, surroundingsOf(request));
  if (path) return path === conics ? path : { ...path, route: conics.route };
  if (!request.budget(0)) return timeout(request);
  const message = `A conic path was found, but no ${request.curve} curve fits along it. Leave more room, or use the conic curve.`;
  return failure({ code: "too-tight", message });
}

/** Only the conic family eases by its weights. The others are handed lines and arcs. */
export const isEased = ({ curve, eased }: PlanRequest): boolean => eased ?? curve === "conic";

function easingFor(request: PlanRequest): Easing {
  const { world, robot, pose } = request;
  const least = (robot.footprint ? innerRadius(robot) : robot.radius) + robot.margin;
  const preferred = outerRadius(robot) + robot.preferredMargin;
  return (along, reverse) => {
    const { speed, deceleration } = evenBraking(robot, pose);
    const forSpeed = radiusForSpeed(robot, speedAfter(speed, -deceleration, Math.max(0, along)));
    return {
      world,
      least,
      preferred,
      sharpest: 1 / Math.max(SPEED_RESERVE * forSpeed, robot.minTurnRadius),
      limitedBy: forSpeed > robot.minTurnRadius ? "speed" : "turning-limit",
      objection(conic, arc) {
        if (robot.footprint && !isClear(world, robot, robot.margin, { ...conic, reverse })) return "no-room";
        return cutsIntoZone(conic, arc, request) ? "zone" : undefined;
      },
    };
  };
}

/** The timing finds a conic's peak less exactly than an arc's curvature, so a moving robot's bends keep this much in hand. */
const SPEED_RESERVE = 1.01;

/** In seconds: what easing may add to the zones' costs. */
const MOST_SURCHARGE = 0.05;

/** Whether an eased conic meets a slower or a dearer zone than the arc and the straights that it replaces. */
function cutsIntoZone(conic: Span, arc: Span, request: PlanRequest): boolean {
  if (request.zones.length === 0) return false;
  const replaced = [straightSpan(startOf(conic), startOf(arc)), arc, straightSpan(endOf(arc), endOf(conic))];
  const lowestLimit = (spans: readonly Span[]) =>
    Math.min(...spans.flatMap((span) => sectionsOf(span, request.zones)).map(({ rules }) => rules.zoneLimit));
  if (lowestLimit([conic]) < lowestLimit(replaced)) return true;
  const costs = costMapOf(request);
  return !!costs && costs.penaltyOf([conic]) > costs.penaltyOf(replaced) + MOST_SURCHARGE;
}

export function draw(candidate: Candidate, request: PlanRequest, eased: boolean): Path | Failure {
  const path =
    "legs" in candidate
      ? follow(conicsAlong(candidate, request.closed, eased ? easingFor(request) : undefined), request)
      : candidate;
  if (isFailure(path) || path.marks.length === request.waypoints.length) return path;
  // A lap that repeats its first waypoint meets that one as it closes.
  return { ...path, marks: request.waypoints.map((_, i) => path.marks[i] ?? path.spans.length) };
}

/** Tension shapes only the family's own curve, so asking for it is asking for that curve. */
export const asksForTension = (request: PlanRequest): boolean => request.curve === "tension" && hasTension(request);

/** Whether the method's own curve is asked for. */
export const isPlain = (request: PlanRequest): boolean => !request.fairing || asksForTension(request);

export function withTensionWarning(proven: Proven, request: PlanRequest): Proven {
  if (proven.path.isOwn || proven.path.spans.length === 0 || !asksForTension(request)) return proven;
  const message =
    "The waypoints' tensions are not applied: the robot must first brake or leave a wall, or the tense curve " +
    "was not clear or not within its limits. Try lower tensions.";
  const warnings = [...proven.plan.warnings, { code: "tension-not-applied", message }];
  return { ...proven, plan: { ...proven.plan, warnings } };
}
