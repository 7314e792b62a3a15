// A holonomic robot's stages. Each is tried if the one before has no good answer:
// a path with room to face any way → a path for the body end on, with a search for its facing → a search over both at once.
import type { Path } from "../../curves/path.ts";
import { endHeading } from "../../geometry/bezier.ts";
import { polylineLength } from "../../geometry/point.ts";
import { endOf } from "../../geometry/span.ts";
import { type Failure, failure, isFailure } from "../../model/plan.ts";
import { outerRadius } from "../../model/robot.ts";
import { hasLine, positionOf } from "../../model/scenario.ts";
import { innerRadius } from "../../search/inscribed-disc.ts";
import { isFree } from "../../search/space.ts";
import { travelling } from "../../timing/kinematics.ts";
import type { Proven } from "../certify.ts";
import type { Refusal } from "../certify-refusal.ts";
import { finish } from "../finish.ts";
import { laneUseOf } from "../lanes/lane-use.ts";
import { endToEnd, type TourPlanner } from "../parts.ts";
import type { PlanRequest } from "../request.ts";
import { weighedDuration } from "../zone-rules.ts";
import { centrePath, facedPath } from "./centre-path.ts";
import { withClearFacing } from "./facing-search.ts";
import { keyframesAlong } from "./keyframes.ts";
import { planManoeuvre } from "./manoeuvre.ts";

/** A path with room to face any way stands if it is within this factor of the shortest for the body end on. */
const DIRECT = 1.15;

/** The share of that path's time that a tighter one must beat, so that the choice does not flicker. */
const CLEARLY_QUICKER = 0.9;

/** Rounds of the search over both for one leg: where it is the only hope, and where it may only better a path in hand. */
const EFFORT = { full: 8000, secondOpinion: 200 };

/** `planDisc` plans for a robot that faces along its path. */
export function planHolonomic(given: PlanRequest, planDisc: TourPlanner): Proven | Failure {
  const request = given.pose ? { ...given, pose: travelling(given.pose) } : given;
  const { robot, waypoints, world, pose } = request;
  const outer = outerRadius(robot);
  if (!robot.footprint) return planAlong(outer, request, planDisc);
  const hasRoom = [pose ?? [], waypoints]
    .flat()
    .every((place) => isFree(world, positionOf(place), outer + robot.margin));
  // Lines and lanes are kept to wherever the body fits, whichever way it must face there.
  const keepsLines = waypoints.some(hasLine) || laneUseOf(request) !== "never";
  const roomy = hasRoom && !keepsLines ? planAlong(outer, request, planDisc) : undefined;
  const inHand = roomy && !isFailure(roomy) ? roomy : undefined;
  if (inHand && isDirect(inHand, request)) return inHand;

  const inner = innerRadius(robot);
  let tight = planAlong(inner, request, planDisc);
  const isFinal =
    isFailure(tight) &&
    inner > 0 &&
    !("cause" in tight) &&
    ["no-route", "leg-blocked", "timeout"].includes(tight.error.code);
  if (isFailure(tight) && !isFinal) {
    const isRuled = waypoints.some((each) => each.face || hasLine(each)) || laneUseOf(request) === "only";
    if (!isRuled) tight = planManoeuvre(request, inHand ? EFFORT.secondOpinion : EFFORT.full);
    else if (!inHand)
      tight =
        legByLeg(request, planDisc) ??
        (hasRoom && keepsLines ? better(planAlong(outer, request, planDisc), tight) : blameFace(tight, request));
  }
  if (!inHand || isFailure(tight)) return inHand ?? tight;
  return weighedDuration(tight, request) < CLEARLY_QUICKER * weighedDuration(inHand, request) ? tight : inHand;
}

const better = (found: Proven | Failure, refusal: Failure) => (isFailure(found) ? refusal : found);

/** The path of a disc about the body's origin, with a facing along it. */
function planAlong(radius: number, request: PlanRequest, planDisc: TourPlanner): Proven | Failure {
  const centre = centrePath(radius, request, planDisc);
  if (isFailure(centre)) return centre;
  const faced = (brakesFirst: boolean) => {
    const keyframes = keyframesAlong(centre, request, brakesFirst);
    const clear = radius < outerRadius(request.robot) ? withClearFacing(keyframes, centre.way, request) : keyframes;
    return finish(facedPath(centre, clear, request), request);
  };
  const outcome = faced(false);
  return isFailure(outcome) && (outcome as Refusal).cause === "entry-speed" ? faced(true) : outcome;
}

function isDirect({ plan }: Proven, { robot, pose, waypoints, closed, router, budget }: PlanRequest): boolean {
  const places = [pose ?? [], waypoints, closed ? waypoints[0] : []].flat().map(positionOf);
  if (plan.length <= DIRECT * polylineLength(places)) return true;
  const routes = places.slice(1).map((to, i) => router.route(places[i], to, innerRadius(robot) + robot.margin, budget));
  return (
    plan.length <= DIRECT * routes.reduce((sum, route) => sum + (route.status === "found" ? route.length : Infinity), 0)
  );
}

/** The search over both knows no lines, lanes or points to face. With a stop at each waypoint, it serves the other legs. */
function legByLeg(request: PlanRequest, planDisc: TourPlanner): Proven | Failure | undefined {
  const { waypoints, closed } = request;
  const first = request.pose ? 1 : 2;
  if (closed || waypoints.length <= first) return undefined;
  const parts: Path[] = [];
  let leg = { ...request, waypoints: waypoints.slice(0, first) };
  for (let next = first; next <= waypoints.length; next++) {
    const outcome = planHolonomic(leg, planDisc);
    if (isFailure(outcome)) return outcome;
    const { spans, marks } = outcome.path;
    parts.push({ spans: spans.map((span, i) => (i === spans.length - 1 ? { ...span, stop: true } : span)), marks });
    leg = { ...leg, waypoints: waypoints.slice(next, next + 1) };
    const [last, met] = [spans.at(-1), waypoints[next - 1]];
    if (!last) continue;
    const [at, heading] = [endOf(last), endHeading(last)];
    const exit = met.depart ? { at, heading, length: met.depart } : undefined;
    leg = { ...leg, pose: { x: at[0], y: at[1], heading, speed: 0 }, behind: { x: met.x, y: met.y, exit } };
  }
  return finish({ ...endToEnd(parts), escape: parts[0].spans.length }, request);
}

function blameFace(refusal: Failure, { waypoints }: PlanRequest): Failure {
  const { error } = refusal;
  if (error.code !== "too-tight" || !waypoints.find(({ id }) => id === error.waypointId)?.face) return refusal;
  return failure({
    ...error,
    message: `${error.message} The body may need to face another way there: try that waypoint without its face.`,
  });
}
