// A holonomic robot's stages. Each is tried if the one before has no good answer:
// a path with room to face any way → a path for the body end on, with a search for its facing → a search over both at once.
import { endHeading } from "../../geometry/bezier.ts";
import { type Point, polylineLength } from "../../geometry/point.ts";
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
import { tooTight } from "../vehicle-failures.ts";
import { weighedDuration } from "../zone-rules.ts";
import { type CentrePath, centrePath, facedPath } from "./centre-path.ts";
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
  const { robot, waypoints } = request;
  const [outer, inner] = [outerRadius(robot), innerRadius(robot)];
  if (!robot.footprint) return planAlong(outer, request, planDisc);
  const roomyLength = shortestFor(outer, request);
  const planRoomy = () => {
    const outcome = roomyLength < Infinity ? planAlong(outer, request, planDisc) : undefined;
    return isFailure(outcome) ? undefined : outcome;
  };
  // Lines and lanes are kept to wherever the body fits, whichever way it must face there.
  const keepsLines = waypoints.some(hasLine) || laneUseOf(request) !== "never";
  const isDirect =
    !keepsLines &&
    roomyLength < Infinity &&
    (roomyLength <= DIRECT * polylineLength(placesOf(request)) || roomyLength <= DIRECT * shortestFor(inner, request));
  const direct = isDirect && planRoomy();
  if (direct) return direct;

  const endOn = planAlong(inner, request, planDisc);
  const isUnbeatable = (found: Proven) =>
    keepsLines || weighedDuration(found, request) < (CLEARLY_QUICKER * roomyLength) / robot.maxSpeed;
  if (isFailure(endOn) ? inner > 0 && isFinal(endOn) : isUnbeatable(endOn)) return endOn;
  const roomy = isDirect ? undefined : planRoomy();
  let tight = endOn;
  if (isFailure(endOn) && !waypoints.some((each) => each.face || hasLine(each)) && laneUseOf(request) !== "only")
    tight = planManoeuvre(request, roomy ? EFFORT.secondOpinion : EFFORT.full);
  else if (isFailure(endOn) && !roomy) tight = inHalves(request, planDisc) ?? blameFace(endOn, request);
  if (!roomy || isFailure(tight)) return roomy ?? tight;
  return weighedDuration(tight, request) < CLEARLY_QUICKER * weighedDuration(roomy, request) ? tight : roomy;
}

/** Where the disc within the body has no way, the body has none. */
const isFinal = (outcome: Failure): boolean =>
  !("cause" in outcome) && ["no-route", "leg-blocked", "timeout"].includes(outcome.error.code);

const placesOf = ({ pose, waypoints, closed }: PlanRequest): Point[] =>
  [pose ?? [], waypoints, closed ? waypoints[0] : []].flat().map(positionOf);

/** The length of a disc's shortest route through the waypoints. Infinity if it has none. */
function shortestFor(radius: number, request: PlanRequest): number {
  const { world, router, robot, budget } = request;
  const [places, inflation] = [placesOf(request), radius + robot.margin];
  let length = places.every((at) => isFree(world, at, inflation)) ? 0 : Infinity;
  for (let i = 1; i < places.length && length < Infinity; i++) {
    const route = router.route(places[i - 1], places[i], inflation, budget);
    length += route.status === "found" ? route.length : Infinity;
  }
  return length;
}

/** The path of a disc about the body's origin, with a facing along it. */
function planAlong(radius: number, request: PlanRequest, planDisc: TourPlanner): Proven | Failure {
  const centre = centrePath(radius, request, planDisc);
  if (isFailure(centre)) return centre;
  const faced = (brakesFirst: boolean) => {
    const keyframes = keyframesAlong(centre, request, brakesFirst);
    const clear = radius < outerRadius(request.robot) ? withClearFacing(keyframes, centre.way, request) : keyframes;
    return typeof clear === "number"
      ? noFacing(centre, clear, request)
      : finish(facedPath(centre, clear, request), request);
  };
  const outcome = faced(false);
  return isFailure(outcome) && (outcome as Refusal).cause === "entry-speed" ? faced(true) : outcome;
}

function noFacing({ way, marks }: CentrePath, along: number, request: PlanRequest): Failure {
  const next = marks.findIndex((mark) => way.starts[mark] > along);
  const at = positionOf(way.poseAlong(along));
  const [from, to] = [request.waypoints[(next < 0 ? marks.length : next) - 1], request.waypoints.at(next)];
  return tooTight({ at: positionOf(from ?? request.pose ?? to), waypoint: from }, { at, waypoint: to }, at, request);
}

/** The search over both knows no lines, lanes or points to face. Halving a mission, with a stop between, frees its other legs of them. */
function inHalves(request: PlanRequest, planDisc: TourPlanner): Proven | Failure | undefined {
  const { waypoints, closed, pose } = request;
  const legs = waypoints.length - (pose ? 0 : 1);
  if (closed || legs < 2) return undefined;
  const half = waypoints.length - Math.floor(legs / 2);
  const first = planHolonomic({ ...request, waypoints: waypoints.slice(0, half) }, planDisc);
  if (isFailure(first)) return first;
  const [{ spans, marks }, met] = [first.path, waypoints[half - 1]];
  const last = spans.at(-1);
  if (!last) return undefined;
  const [at, heading] = [endOf(last), endHeading(last)];
  const behind = { x: met.x, y: met.y, exit: met.depart ? { at, heading, length: met.depart } : undefined };
  const rest = { pose: { x: at[0], y: at[1], heading, speed: 0 }, behind, waypoints: waypoints.slice(half) };
  const second = planHolonomic({ ...request, ...rest }, planDisc);
  if (isFailure(second)) return second;
  const whole = endToEnd([{ spans: spans.with(-1, { ...last, stop: true }), marks }, second.path]);
  return finish({ ...whole, escape: first.path.escape }, request);
}

function blameFace(refusal: Failure, { waypoints }: PlanRequest): Failure {
  const { error } = refusal;
  if (error.code !== "too-tight" || !waypoints.find(({ id }) => id === error.waypointId)?.face) return refusal;
  return failure({
    ...error,
    message: `${error.message} The body may need to face another way there: try that waypoint without its face.`,
  });
}
