// The search over places and headings at once, from each waypoint to the next.
import { apart, fanOfHeadings, turnBetween } from "../../geometry/angle.ts";
import { advance, bearing, distance } from "../../geometry/point.ts";
import { straightSpan } from "../../geometry/span.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { CollisionChecker } from "../../search/collision-checker.ts";
import { slidesBetween } from "../../search/holonomic/rrt-connect.ts";
import { Slides } from "../../search/holonomic/slides.ts";
import { straightened } from "../../search/holonomic/straighten.ts";
import { doorwaysAlong } from "../../search/hybrid-a-star/doorways.ts";
import { visitsOf } from "../../search/hybrid-a-star/end-states.ts";
import { DiscRoutes, pointsFrom } from "../../search/hybrid-a-star/heuristic.ts";
import { inscribedDisc } from "../../search/inscribed-disc.ts";
import type { Pose2D } from "../../search/primitives.ts";
import type { ResolvedWaypoint } from "../../search/waypoint.ts";
import { costMapOf } from "../../search/zones/cost-map.ts";
import { weighingOf } from "../../search/zones/quickest-route.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { provePath } from "../../verify/path.ts";
import type { Proven } from "../certify.ts";
import { cannotStop, noRoute, timeout } from "../failures.ts";
import { finish } from "../finish.ts";
import { exitLeft } from "../legs/line.ts";
import type { PlanRequest } from "../request.ts";
import { approachRefusal, bodyBlocked, tooTight } from "../vehicle-failures.ts";
import { distinctWaypoints, placeOf } from "../waypoints.ts";
import { escapingSpans } from "./centre-path.ts";
import { roundedPath, type Vertex } from "./corners.ts";

/** A straight that is prescribed is made longer by the first of these shares that is clear, to round its corner in. */
const RUN_OUTS = [1, 0.3, 0];

/** A start that is too near a wall tries so many courses, each for these multiples of the margin that it lacks. */
const ESCAPE = { courses: 24, lengths: [1.5, 4, 12] };

export function planManoeuvre(request: PlanRequest, effort: number): Proven | Failure {
  const { world, robot, router, budget, closed } = request;
  const zones = costMapOf(request);
  const checker = new CollisionChecker(world, robot, budget);
  const slides = new Slides(checker, zones);
  const routes = new DiscRoutes(checker, inscribedDisc(robot), router, zones && weighingOf(zones, robot));
  const waypoints = distinctWaypoints(request);
  const [first] = waypoints;
  const likely = [
    waypoints.find(({ heading }) => heading !== undefined)?.heading ?? bearing(first.at, (waypoints[1] ?? first).at),
  ];
  const starts = startsOf(closed ? first : { ...first, tolerance: 0 }, likely, slides, request);
  if (isFailure(starts)) return starts;
  // Each option is the poses from a waypoint to where the search takes over, or from where it leaves off to a waypoint.
  let options: Vertex[][] = starts;
  const vertices: Vertex[] = [];
  for (let i = 1; i < waypoints.length + Number(closed); i++) {
    const [before, waypoint] = [
      waypoints[i - 1],
      waypoints[i] ?? {
        ...first,
        at: (vertices[0] ?? first).at,
        heading: vertices[0]?.heading,
        tolerance: 0,
        stop: true,
        waypoints: [],
      },
    ];
    const ends = options.map((option) => option[option.length - 1]);
    const visits = visitsOf(checker, waypoint, [ends[0].heading]).map((visit) => vertexOf(visit, waypoint));
    if (visits.length === 0) return bodyBlocked(waypoint, { checker, budget }, request);
    const arrivals = visits.flatMap((visit) => arrivalsAt(visit, waypoint.approach, ends[0], slides));
    if (arrivals.length === 0) return approachRefusal(placeOf(waypoint), { ...waypoint, visits }, request);
    const goals = arrivals.map(([goal]) => goal);
    const [from, to] = [routes.centreAt(ends[0]), routes.centreAt(goals[0])];
    const isAlone = ends.length + goals.length === 2;
    if (isAlone && routes.between(from, to)?.status === "none")
      return noRoute(placeOf(before), placeOf(waypoint), routes.inflation, request);
    const landmark = routes.landmarks(from, to);
    const route = [from, ...pointsFrom(landmark)];
    const way = slidesBetween(slides, {
      starts: ends,
      goals,
      route,
      doorways: doorwaysAlong(checker, from, landmark),
      effort: request.route ? effort : 0,
    });
    if ("nearest" in way)
      return budget(0)
        ? tooTight(placeOf(before), placeOf(waypoint), way.nearest, request)
        : timeout(request, placeOf(waypoint));
    const isSame = (pose: Pose2D) => (other: Pose2D) => pose.at === other.at && pose.heading === other.heading;
    const [leaving, arriving] = [
      options[ends.findIndex(isSame(way[0]))],
      arrivals[goals.findIndex(isSame(way[way.length - 1]))],
    ];
    vertices.push(
      ...leaving,
      ...straightened(way, slides, leaving.at(-2), arriving[1]).slice(1, -1),
      ...arriving.slice(0, -1),
    );
    options = [
      leavingFrom(
        arriving[arriving.length - 1],
        i === waypoints.length - 1 && !closed ? 0 : departOf(waypoint),
        slides,
      ),
    ];
  }
  const path = roundedPath([...vertices, options[0][0]], slides, request);
  return finish({ ...path, escape: escapingSpans(path.spans, request) }, request);
}

const vertexOf = (pose: Pose2D, { waypoints, stop }: ResolvedWaypoint): Vertex => ({
  ...pose,
  marks: waypoints.length,
  stop,
  mostCut: 0,
});

const departOf = ({ waypoints }: ResolvedWaypoint): number => waypoints.at(-1)?.depart ?? 0;

/** The far end of a clear straight of at least this length from a pose, or towards it. */
function runOut(
  from: Pose2D,
  course: number,
  length: number,
  spare: number,
  isClear: (end: Pose2D) => boolean,
  turning = 0,
): Vertex | undefined {
  const endAfter = (mostCut: number) => ({
    at: advance(from.at, course, length + mostCut),
    heading: from.heading + turning * (length + mostCut),
    mostCut,
  });
  return RUN_OUTS.map((share) => endAfter(share * spare)).find(isClear);
}

/** A body that is on the approach already, and in line with it, drives the rest of it. */
function arrivalsAt(visit: Vertex, approach: number, from: Pose2D, slides: Slides): Vertex[][] {
  const isInLine = apart(from.heading, visit.heading) < 1e-7 && apart(bearing(from.at, visit.at), visit.heading) < 1e-7;
  if (approach === 0 || (isInLine && slides.isClear(from, visit))) return [[{ ...visit, isLined: approach > 0 }]];
  const start = runOut(visit, visit.heading + Math.PI, approach, slides.checker.outer / 2, (end) =>
    slides.isClear(end, visit),
  );
  return start ? [[start, { ...visit, isLined: true }]] : [];
}

/** A way back out that is blocked is left for the proof to refuse. */
function leavingFrom(visit: Vertex, depart: number, slides: Slides, course = visit.heading + Math.PI): Vertex[] {
  const end =
    depart > 0 && runOut(visit, course, depart, slides.checker.outer / 2, (each) => slides.isClear(visit, each));
  return end ? [visit, end] : [visit];
}

/** A moving robot may first have to brake, and one that is too near a wall to get away from it. */
function startsOf(
  first: ResolvedWaypoint,
  likely: readonly number[],
  slides: Slides,
  request: PlanRequest,
): Vertex[][] | Failure {
  const { pose, robot, behind, world, budget } = request;
  const { checker } = slides;
  const visits = pose ? [] : visitsOf(checker, first, likely);
  if (visits.length > 0) return visits.map((visit) => leavingFrom(vertexOf(visit, first), departOf(first), slides));
  const start = vertexOf({ at: first.at, heading: first.heading ?? likely[0] }, first);
  if (!(checker.gapAt(start, 1) > 0)) return bodyBlocked(first, { checker, budget }, request);
  const isTooNear = !checker.fits(start);
  const exit = pose && behind?.exit ? exitLeft(behind.exit, pose, robot) : 0;
  const lead = [start];
  if (pose?.speed) {
    const braking = 1.02 * brakingDistance(robot, pose.speed, pose.acceleration) + 1e-3;
    const spare = Math.max(
      0,
      Math.min(braking, distance(start.at, [request.waypoints[0].x, request.waypoints[0].y]) - 2 * braking),
    );
    const turning = robot.maxAngularAcceleration === undefined ? 0 : pose.turning;
    const end = runOut(
      start,
      pose.course ?? pose.heading,
      Math.max(braking, exit),
      spare,
      (each) => isTooNear || slides.isClear(start, each),
      turning,
    );
    if (!end) return cannotStop(request);
    lead.push(end);
  } else if (behind?.exit && !isTooNear) return [leavingFrom(start, exit, slides, behind.exit.heading + Math.PI)];
  const from = lead[lead.length - 1];
  if (checker.fits(from)) return [lead];
  const lacking = checker.needed - Math.max(0, checker.gapAt(from, checker.needed)) + checker.outer / 100;
  for (const length of ESCAPE.lengths) {
    const ends = fanOfHeadings(from.heading, ESCAPE.courses).map((course) => ({
      at: advance(from.at, course, length * lacking),
      heading: from.heading,
      mostCut: 0,
    }));
    const gaps = new Map(ends.map((end) => [end, checker.gapAt(end, checker.needed + length * lacking)]));
    const gapOf = (end: (typeof ends)[number]) => gaps.get(end) ?? 0;
    const leadsOut = (end: Pose2D) =>
      provePath(
        world,
        robot,
        [
          {
            ...straightSpan(from.at, end.at),
            facing: [from.heading, from.heading + turnBetween(from.heading, end.heading)],
          },
        ],
        1,
      ).clear;
    const end = ends
      .filter((each) => gapOf(each) > checker.needed)
      .sort((a, b) => gapOf(b) - gapOf(a))
      .find(leadsOut);
    if (end) return [[...lead, end]];
  }
  return pose?.speed ? cannotStop(request) : bodyBlocked(first, { checker, budget }, request);
}
