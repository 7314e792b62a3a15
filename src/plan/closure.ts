// Where a way is shut. The way is one that would be open but for some obstacles, and is held against the real world.

import type { Path } from "../curves/path.ts";
import { spanLength, splitSpan, startHeading } from "../geometry/bezier.ts";
import type { Point } from "../geometry/point.ts";
import { endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { isTemporary, type Obstacle, type Waypoint } from "../model/scenario.ts";
import { MeasuredPath, type PlaceOnPath } from "../timing/progress.ts";
import { buriedIn } from "../verify/pose.ts";
import { formatPoint, formatSolid } from "./failures.ts";
import { fits } from "./legs/line.ts";
import { planPath } from "./pipeline.ts";
import type { PlanRequest } from "./request.ts";

/** A stretch of a way that is blocked. */
export interface Closure {
  /** In metres along the way. */
  readonly from: number;
  readonly to: number;
  /** Its middle. */
  readonly at: Point;
  /** The blocked pieces of the way. */
  readonly spans: readonly Span[];
}

/** In metres: how nearly the ends of a blocked stretch are found. */
const RESOLUTION = 0.1;

/** In metres: the room that is left before a closure, for a door to swing or a person to step out. */
const STAND_OFF = 0.75;

/** A robot that cannot turn on the spot also keeps room to steer away. */
export const standOffOf = ({ minTurnRadius }: Robot): number => STAND_OFF + 2 * minTurnRadius;

/** A waypoint of the planner's own, at a place on a way. It is reached under the rules of the leg that leads to `next`. */
export function waypointAt(way: MeasuredPath, place: PlaceOnPath, robot: Robot, next?: Waypoint): Waypoint {
  const { x, y, heading } = way.poseAt(place);
  const faces = robot.footprint || robot.minTurnRadius > 0;
  return { id: "waiting-place", x, y, leg: next?.leg, maxSpeed: next?.maxSpeed, ...(faces && { heading }) };
}

/**
 * The first blocked stretch that has no way round it of under `allowance` extra metres. The way's marks are the
 * request's waypoints. With `isShut`, it is known that there is one.
 */
export function firstClosure(
  path: Path,
  request: PlanRequest,
  allowance: number,
  isShut: boolean,
): Closure | undefined {
  const way = new MeasuredPath(path.spans);
  const standOff = standOffOf(request.robot);
  const stretches = blockedStretches(way, request, standOff);
  // Free places: one before each stretch, and one after the last.
  const places = [...stretches.map(({ from }) => from - standOff), (stretches.at(-1)?.to ?? 0) + standOff];
  const leads = (from: number, to: number) =>
    to < places.length - (isShut ? 1 : 0) && hasWayRound(path, way, places[from], places[to], allowance, request);
  for (let index = 0; index < stretches.length; index++) {
    if (leads(index, index + 1)) continue;
    // The next place may lie inside the outline of one thing.
    if (!leads(index, index + 2)) return stretches[index];
    index++;
  }
  return undefined;
}

/** The ids of the solids that block these spans, the nearest first. */
export function blockersOf(spans: readonly Span[], request: PlanRequest): string[] {
  const { world, robot } = request;
  const reach = outerRadius(robot) + robot.margin + RESOLUTION / 2;
  const near = spans
    .filter((span) => !fits(span, request))
    .flatMap((span) => {
      const [a, b] = [startOf(span), endOf(span)];
      const nearest = world.nearest(a, b, reach);
      const holder = buriedIn(world, robot, a, startHeading(span));
      if (holder !== undefined) return [{ owner: holder, gap: -Infinity }];
      return world.within(a, b, reach).map((id) => ({
        owner: world.ownerOf(id),
        gap: id === nearest?.id ? nearest.distance : reach,
      }));
    });
  return [...new Set(near.sort((p, q) => (p.gap < q.gap ? -1 : Number(p.gap > q.gap))).map(({ owner }) => owner))];
}

/** Those with less than `join` metres between them are one. */
function blockedStretches(way: MeasuredPath, request: PlanRequest, join: number): Closure[] {
  const stretches: { from: number; to: number; spans: Span[] }[] = [];
  const visit = (span: Span, from: number, length: number): void => {
    if (fits(span, request)) return;
    if (length > RESOLUTION && !isPivot(span) && request.budget(1)) {
      const [first, second] = splitSpan(span, 0.5);
      const firstLength = spanLength(first);
      visit(first, from, firstLength);
      visit(second, from + firstLength, length - firstLength);
      return;
    }
    const last = stretches.at(-1);
    if (last && from - last.to <= join + RESOLUTION) {
      last.to = from + length;
      last.spans.push(span);
    } else stretches.push({ from, to: from + length, spans: [span] });
  };
  for (const [index, span] of way.spans.entries()) {
    visit(span, way.starts[index], way.starts[index + 1] - way.starts[index]);
  }
  return stretches.map((stretch) => ({ ...stretch, at: startOf(stretch.spans[stretch.spans.length >> 1]) }));
}

function hasWayRound(path: Path, way: MeasuredPath, from: number, to: number, allowance: number, request: PlanRequest) {
  const [start, end] = [way.placeAt(Math.max(0, from)), way.placeAt(Math.min(to, way.length))];
  const waypoints = request.waypoints.filter(
    (_, i) => from < way.starts[path.marks[i]] && way.starts[path.marks[i]] <= to,
  );
  const next = request.waypoints[path.marks.findIndex((mark) => way.starts[mark] > to)];
  if (to < way.length) waypoints.push(waypointAt(way, end, request.robot, next));
  const found = planPath({
    ...request,
    pose: way.poseAt(start),
    behind: undefined,
    waypoints,
    closed: false,
    fairing: false,
  });
  return !isFailure(found) && found.plan.length - (end.distance - start.distance) <= allowance;
}

export type ObstacleFilter = (obstacle: Obstacle) => boolean;

export const isPermanent: ObstacleFilter = (obstacle) => !isTemporary(obstacle);
const isNone: ObstacleFilter = () => false;

/** Gives the floor with only some of its obstacles. */
export type FloorWith = (keeps: ObstacleFilter) => Pick<PlanRequest, "world" | "router">;

/** A `no-route` with the obstacle that shuts the way and its place, if one does. A temporary one is blamed first. */
export function withCulprit(
  found: Failure,
  request: PlanRequest,
  obstacles: readonly Obstacle[],
  floorWith: FloorWith,
): Failure {
  const { error } = found;
  const index = request.waypoints.findIndex(({ id }) => id === error.waypointId);
  if (error.code !== "no-route" || error.obstacle !== undefined || index < 0) return found;
  const { pose, waypoints } = request;
  const ends = index === 0 && pose ? [waypoints[0]] : [waypoints.at(index - 1) as Waypoint, waypoints[index]];
  const start = index === 0 && pose ? { ...pose, speed: 0 } : undefined;
  const leg = {
    ...request,
    pose: start,
    behind: start && request.behind,
    waypoints: ends,
    closed: false,
    fairing: false,
    faults: undefined,
  };
  for (const keeps of [isPermanent, isNone]) {
    const suspects = new Set(obstacles.filter((obstacle) => !keeps(obstacle)).map(({ id }) => id));
    if (suspects.size === 0 || (keeps === isPermanent && suspects.size === obstacles.length)) continue;
    const { world, router } = floorWith(keeps);
    const open = planPath({ ...leg, world, router });
    const closure = isFailure(open) ? undefined : firstClosure(open.path, leg, Infinity, true);
    const obstacle = closure && blockersOf(closure.spans, leg).find((id) => suspects.has(id));
    if (!closure || obstacle === undefined || !request.budget(0)) continue;
    const message = `${error.message} The way is shut by ${formatSolid(obstacle)} at ${formatPoint(closure.at)}.`;
    return failure({ ...error, message, obstacle, at: closure.at });
  }
  return found;
}
