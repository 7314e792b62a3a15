// A link is the free way from one run to the next, through the waypoints between them. It is made of conics.

import { FAMILIES } from "../../curves/families.ts";
import type { Path, PathSpan } from "../../curves/path.ts";
import { apart, FULL_TURN, IN_LINE, turnBetween } from "../../geometry/angle.ts";
import { advance, distance, type Point } from "../../geometry/point.ts";
import { endOf, pivotSpan, startOf } from "../../geometry/span.ts";
import { type Failure, failure, isFailure } from "../../model/plan.ts";
import { isStop, positionOf } from "../../model/scenario.ts";
import { conicsAlong } from "../../search/arc-line-path.ts";
import type { Pose2D } from "../../search/primitives.ts";
import { waypointAt } from "../../search/waypoint.ts";
import { brakingDistance, evenBraking, speedAfter } from "../../timing/kinematics.ts";
import { isClear } from "../../verify/clearance.ts";
import { formatPoint, keysOf, nameOf } from "../failures.ts";
import type { TourPlanner } from "../parts.ts";
import { endToEnd, planPart, type StandIn } from "../parts.ts";
import type { PlanRequest } from "../request.ts";
import { vehicleFor } from "../vehicle.ts";
import { SAME_PLACE } from "../waypoints.ts";
import { placeOf } from "./failures.ts";
import { swerveRadius } from "./line.ts";
import type { SettledWaypoint } from "./runs.ts";
import { longRunFrom, turnBetweenRuns } from "./turn.ts";

/** Where a link meets a run. */
export interface Joint extends Pose2D {
  readonly reverse: boolean;
  /** How much of the run is driven beyond the joint, on its own side. */
  readonly room: number;
  /** The index of the waypoint that a failure here names. */
  readonly index: number;
}

export interface Gap {
  /** Without it the link starts the path. `speed` is the least that the robot can have where its `room` begins. */
  readonly from?: Joint & { readonly speed: number };
  readonly visits: readonly SettledWaypoint[];
  /** Without it the link ends the path. */
  readonly to?: Joint;
}

/** In metres. */
const SHORTEST_RUN_UP = 0.01;

/** Joints within so many swerve radii of each other are first tried with no search, and so are a `cover`'s. */
const NEAR = 6;

/** The path has a mark for each visit. */
export function linkAcross(gap: Gap, request: PlanRequest, planTour: TourPlanner): Path | Failure {
  const { from, visits, to } = gap;
  const { pose } = request;
  const isAt = (at: Point) => (visit: SettledWaypoint) => distance(positionOf(visit.waypoint), at) <= SAME_PLACE;
  const start = from?.at ?? positionOf(pose ?? visits[0].waypoint);
  if (visits.every(isAt(start)) && distance(start, to?.at ?? start) <= SAME_PLACE)
    return turnsAt(start, from?.heading ?? pose?.heading, visits, to?.heading, gap, request);

  // Waypoints at a joint are met there, with a turn on the spot if their headings ask for one.
  const countAt = (list: readonly SettledWaypoint[], joint?: Joint) => {
    const other = joint ? list.findIndex((visit) => !isAt(joint.at)(visit)) : 0;
    return other < 0 ? list.length : other;
  };
  const first = visits.slice(0, countAt(visits, from));
  const last = visits.slice(visits.length - countAt(visits.slice(first.length).reverse(), to));
  const headingsOf = (list: readonly SettledWaypoint[]) => list.flatMap(({ waypoint }) => waypoint.heading ?? []);
  const runsOn = (joint: Joint, list: readonly SettledWaypoint[]) =>
    list.every(({ waypoint }) => !isStop(waypoint) && apart(waypoint.heading, joint.heading) <= IN_LINE);
  const inner: Gap = {
    from:
      from &&
      (runsOn(from, first) ? from : { ...from, heading: headingsOf(first).at(-1) ?? from.heading, room: 0, speed: 0 }),
    visits: visits.slice(first.length, visits.length - last.length),
    to: to && {
      ...to,
      index: last[0]?.index ?? to.index,
      heading: headingsOf(last)[0] ?? to.heading,
      room: runsOn(to, last) ? to.room : 0,
    },
  };
  const approach = last.reduce((most, { waypoint }) => Math.max(most, waypoint.approach ?? 0), 0);
  const way = (approach === 0 && directWay(inner, request)) || searchedWay(inner, approach, request, planTour);
  if (isFailure(way)) return way;
  const [begins, ends] =
    way.spans.length > 0 ? [startOf(way.spans[0]), endOf(way.spans[way.spans.length - 1])] : [start, start];
  const before = turnsAt(begins, from?.heading, first, undefined, gap, request);
  const after = turnsAt(ends, inner.to?.heading, last, to?.heading, gap, request);
  if (isFailure(before) || isFailure(after)) return isFailure(before) ? before : after;
  return { ...endToEnd([before, way, after]), escape: way.escape };
}

/** Turns on the spot through the visits' headings, the short way round where there is room. */
function turnsAt(
  at: Point,
  arriving: number | undefined,
  visits: readonly SettledWaypoint[],
  leaving: number | undefined,
  gap: Gap,
  request: PlanRequest,
): Path | Failure {
  const { world, robot, waypoints } = request;
  const spans: PathSpan[] = [];
  const marks: number[] = [];
  let facing = arriving;
  for (const heading of [...visits.map(({ waypoint }) => waypoint.heading), leaving]) {
    const turn = facing === undefined || heading === undefined ? 0 : turnBetween(facing, heading);
    if (Math.abs(turn) > IN_LINE) {
      const pivots = [turn, turn - Math.sign(turn) * FULL_TURN].map((each) => pivotSpan(at, facing as number, each));
      const pivot = pivots.find((each) => !robot.footprint || isClear(world, robot, robot.margin, each));
      if (!pivot || robot.minTurnRadius > 0) {
        const place = placeOf(waypoints[visits[0]?.index ?? gap.to?.index ?? 0]);
        const message =
          `The robot cannot turn on the spot at ${formatPoint(at)}, as the legs or the "depart" of ` +
          `${nameOf(place, request)} ask. Give it more room there, or a free leg.`;
        return failure({ code: "too-tight", message, ...keysOf(place, request) });
      }
      spans.push(pivot);
    }
    facing = heading ?? facing;
    marks.push(spans.length);
  }
  return { spans, marks: marks.slice(0, -1) };
}

/** The way between two joints that are near each other, if it needs no search. */
function directWay({ from, visits, to }: Gap, request: PlanRequest): Path | undefined {
  const { robot } = request;
  if (!from || !to || visits.length > 0 || from.index === to.index || !request.route) return undefined;
  const isMoving = speedAfter(from.speed, -evenBraking(robot, request.pose).deceleration, from.room) > 0;
  const covers = request.waypoints[to.index].straight !== undefined;
  const isFar = !covers && distance(from.at, to.at) > NEAR * swerveRadius(request);
  if (isMoving || isFar) return undefined;
  const reach = ({ at, heading, room }: Joint, way: number) => ({ at: advance(at, heading, way * room) });
  const vehicle = vehicleFor(request, covers ? longRunFrom(from.at) : [reach(from, -1), from, to, reach(to, 1)]);
  const moveOn = ({ room, reverse }: Joint) => (room > 0 ? { length: reverse ? -room : room, turn: 0 } : undefined);
  const primitives = turnBetweenRuns(vehicle, from, to, moveOn(from), moveOn(to));
  if (!primitives) return undefined;
  const legs = [
    { primitives: [], to: waypointAt(from.at, from.heading) },
    { primitives, to: waypointAt(to.at, to.heading) },
  ];
  return conicsAlong({ legs, escapes: false }, false);
}

/** An ordinary plan. It takes in some of each run, so that it is shaped for a robot that drives on, and is cut back after. */
function searchedWay(
  { from, visits, to }: Gap,
  approach: number,
  request: PlanRequest,
  planTour: TourPlanner,
): Path | Failure {
  const { robot, waypoints } = request;
  const beyond = ({ at, heading }: Joint, length: number) => {
    const [x, y] = advance(at, heading, length);
    return { x, y, heading };
  };
  const runUp = (joint?: Joint) =>
    joint && !joint.reverse && joint.room > SHORTEST_RUN_UP
      ? Math.min(joint.room, brakingDistance(robot, robot.maxSpeed) + swerveRadius(request))
      : 0;
  const [runIn, runOut] = [runUp(from), runUp(to)];
  const { deceleration } = evenBraking(robot, request.pose);
  const speed = from ? speedAfter(from.speed, -deceleration, from.room - runIn) : 0;
  const startsMoving = from && speed > 0;
  const head = from
    ? [...(runIn > 0 && !startsMoving ? [-runIn] : []), ...(runIn > 0 || !startsMoving ? [0] : [])]
    : [];
  const on = (joint: Joint, length: number, keys = {}): StandIn => [
    { ...beyond(joint, length), ...keys },
    waypoints[joint.index],
  ];
  const standIns = [
    ...head.map((length) => on(from as Joint, length)),
    ...visits.map(
      ({ index, waypoint }): StandIn => [
        { ...waypoint, leg: undefined, depart: undefined, stop: isStop(waypoint) },
        waypoints[index],
      ],
    ),
    ...(to ? [on(to, 0, { approach })] : []),
    ...(to && runOut > 0 ? [on(to, runOut)] : []),
  ];
  // The speed at which it takes a bend must also do for the sharper curve that follows the conics.
  const { sharpening } = FAMILIES[request.curve];
  const slower = {
    ...robot,
    maxLateralAcceleration: robot.maxLateralAcceleration / sharpening,
    maxAngularSpeed: robot.maxAngularSpeed && robot.maxAngularSpeed / sharpening,
  };
  const moving = startsMoving ? { ...beyond(from, -runIn), speed: from.reverse ? -speed : speed } : undefined;
  const pose = from ? moving : request.pose;
  const path = planPart(standIns, { ...request, robot: slower, pose, behind: undefined }, planTour);
  if (isFailure(path)) return path;
  const { spans, marks, escape: escaping } = path;
  const cut = runIn > 0 ? marks[head.length - 1] : 0;
  return {
    spans: spans.slice(cut, runOut > 0 ? marks.at(-2) : undefined),
    marks: marks.slice(head.length, head.length + visits.length).map((mark) => mark - cut),
    escape: from ? undefined : escaping,
  };
}
