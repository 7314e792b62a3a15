// What `useLanes: "only"` promises: a path leaves the lanes only to round a junction, and to get on and off at the ends.
import type { Path } from "../curves/path.ts";
import { apart, QUARTER_TURN } from "../geometry/angle.ts";
import { courseAt, pointAt, spanLength } from "../geometry/bezier.ts";
import { boxAround } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/point.ts";
import { distanceToSegment, nearestOnSegment } from "../geometry/segment.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import { outerRadius } from "../model/robot.ts";
import { hasLine } from "../model/scenario.ts";
import { type LaneGraph, laneGraphOf } from "../search/lanes/lane-graph.ts";
import { corneringRadius } from "../timing/constraints.ts";
import type { Flaw } from "../verify/flaw.ts";
import { legsOf, placeBefore } from "./certify-visits.ts";
import { laneUseOf } from "./lanes/lane-use.ts";
import { swerveRadius } from "./legs/line.ts";
import type { PlanRequest } from "./request.ts";

/** A path is on a lane within so many metres, unless it runs against a one-way lane. It is looked at about this often. */
const ON_LANE = 0.5;

/** At one span. Only one of over 10 km is looked at less often, which bounds the work for a slip of the units. */
const MOST_LOOKS = 20_000;

/** In swerve radii: how far from a junction a path may be off the lanes, and how far from where it gets on or off. */
const REACH = { junction: 4, end: 5 };

/** In turning radii. The arc in the sharpest corner that gets one ends this far from it. */
const LONGEST_CUT = 11;

/** The way to the lanes may be so many times as long as the shortest. */
const ACCESS = 1.5;

/** A part of a leg that is off the lanes. */
interface Excursion {
  readonly span: number;
  readonly points: Point[];
  readonly isFirst: boolean;
  isLast?: boolean;
}

/** The marks must be in order. */
export function laneFlaw(path: Path, request: PlanRequest): Flaw | undefined {
  if (laneUseOf(request) !== "only") return undefined;
  const { robot, world, lanes = [] } = request;
  const graph = laneGraphOf(lanes);
  // A robot with no size takes its swerves' scale from its speed.
  const radius = Math.max(swerveRadius(request), outerRadius(robot) ? 0 : corneringRadius(robot, robot.maxSpeed) / 2);
  const roundsJunction = (at: Point) =>
    hasNodeWithin(graph, at, ON_LANE + REACH.junction * radius) ||
    (hasNodeWithin(graph, at, LONGEST_CUT * radius) && edgesWithin(graph, at, robot.minTurnRadius).length > 0);
  for (const { first, end, waypoint, leadIn, leadOut } of legsOf(path, request)) {
    if (waypoint && hasLine(waypoint)) continue;
    const excursions = excursionsOf(path.spans, first, end, graph);
    if (excursions.length === 0) continue;
    const [from, to] = [first, end].map((join) => placeBefore(path.spans, join));
    /** Where the nearest lane is out of reach, only the path tells how far the next one is. */
    const reachFrom = (at: Point, lead: number, access?: Excursion) => {
      const nearest = nearestOnLanes(graph, at);
      if (!nearest) return -Infinity;
      const isOpen = request.zones.length === 0 && world.blocker(at, nearest, outerRadius(robot) + 1e-9) === undefined;
      const farthest = (access && !isOpen ? access.points : []).reduce((most, p) => Math.max(most, distance(at, p)), 0);
      return ACCESS * Math.max(distance(at, nearest), farthest) + REACH.end * radius + lead;
    };
    const on = reachFrom(
      from,
      leadIn,
      excursions.find(({ isFirst }) => isFirst),
    );
    const off = reachFrom(
      to,
      leadOut,
      excursions.find(({ isLast }) => isLast),
    );
    const isExcused = (at: Point) => distance(at, from) <= on || distance(at, to) <= off || roundsJunction(at);
    const stray = excursions.find(({ points }) => !points.every(isExcused));
    if (stray) return { what: "leaves the lanes", span: stray.span };
  }
  return undefined;
}

function excursionsOf(spans: readonly Span[], first: number, end: number, graph: LaneGraph): Excursion[] {
  const excursions: Excursion[] = [];
  let [open, isFirst]: [Excursion | undefined, boolean] = [undefined, true];
  for (let span = first; span < end; span++) {
    const count = isPivot(spans[span]) ? 0 : Math.min(MOST_LOOKS, Math.ceil(spanLength(spans[span]) / ON_LANE));
    for (let i = 0.5; i < count; i++, isFirst = false) {
      const [at, course] = [pointAt(spans[span], i / count), courseAt(spans[span], i / count)];
      const allows = (edge: number) =>
        !graph.laneOf(edge).oneWay || apart(course, graph.headings[edge]) <= QUARTER_TURN;
      if (edgesWithin(graph, at, ON_LANE).some(allows)) open = undefined;
      else if (open) open.points.push(at);
      else {
        open = { span, points: [at], isFirst };
        excursions.push(open);
      }
    }
  }
  if (open) open.isLast = true;
  return excursions;
}

const edgesWithin = (graph: LaneGraph, at: Point, reach: number): number[] =>
  graph.edgesIn(...boxAround([at], reach)).filter((edge) => distanceToSegment(at, ...graph.endsOf(edge)) <= reach);

const hasNodeWithin = (graph: LaneGraph, at: Point, reach: number): boolean =>
  edgesWithin(graph, at, reach).some((edge) => graph.endsOf(edge).some((node) => distance(at, node) <= reach));

function nearestOnLanes(graph: LaneGraph, at: Point): Point | undefined {
  const placeOn = (edge: number) => nearestOnSegment(at, ...graph.endsOf(edge));
  const [some] = graph.edgesNear(at, 1).map(placeOn);
  const others = some ? edgesWithin(graph, at, distance(at, some)).map(placeOn) : [];
  return others.reduce((best, next) => (distance(at, next) < distance(at, best) ? next : best), some);
}
