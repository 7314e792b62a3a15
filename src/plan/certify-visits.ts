// What the contract promises of the start and the waypoints.

import type { Path } from "../curves/path.ts";
import { apart, turnBetween } from "../geometry/angle.ts";
import { courseAt, endHeading, spanLength, startHeading } from "../geometry/bezier.ts";
import { distance, type Point } from "../geometry/point.ts";
import { changesGear, endOf, isPivot, type Span, startOf } from "../geometry/span.ts";
import { isHolonomic } from "../model/robot.ts";
import { isStop, positionOf, type Waypoint } from "../model/scenario.ts";
import { restsBetween } from "../timing/cells.ts";
import { brakingDistance } from "../timing/kinematics.ts";
import { headingSpread } from "../verify/approximation.ts";
import type { Flaw } from "../verify/flaw.ts";
import type { PlanRequest } from "./request.ts";

/** In metres and radians: what "exactly" means, given that spans are written in doubles. */
export const EXACT_PLACE = 1e-6;
export const EXACT_HEADING = 1e-5;

/** A waypoint that gives some room in place gives this many radians of heading too. */
const LOOSE_HEADING = 0.02;

type Target = Omit<Waypoint, "id">;

/** The place just before a span; one past the last is the path's end. */
export const placeBefore = (spans: readonly Span[], index: number): Point =>
  index < spans.length ? startOf(spans[index]) : endOf(spans[index - 1]);

export const headingBefore = (spans: readonly Span[], index: number): number =>
  index < spans.length ? startHeading(spans[index]) : endHeading(spans[index - 1]);

/** The spans from `first` up to `end`. */
export interface MarkedLeg {
  readonly first: number;
  readonly end: number;
  /** Undefined for the way to a refuge. */
  readonly waypoint?: Waypoint;
  /** The metres at its start and at its end that are spoken for: by `depart` and `approach`, or by a robot under way. */
  readonly leadIn: number;
  readonly leadOut: number;
}

/** A robot under way may keep to its old path for its latency, and so many braking distances. */
const OLD_PATH = 4;

export function legsOf({ spans, marks, refuge }: Path, request: PlanRequest): MarkedLeg[] {
  const { waypoints, closed, pose, behind, robot } = request;
  const [speed, exit] = [Math.abs(pose?.speed ?? 0), behind?.exit?.length ?? 0];
  const committed = exit + speed * robot.latency + OLD_PATH * brakingDistance(robot, speed, pose?.acceleration);
  return waypoints.flatMap((waypoint, i) => {
    const [first, end] = i === 0 && closed ? [marks[marks.length - 1], spans.length] : [marks[i - 1] ?? 0, marks[i]];
    const leadIn = i === 0 && !closed ? committed : (waypoints.at(i - 1)?.depart ?? 0);
    const leg = { first, end, waypoint, leadIn, leadOut: waypoint.approach ?? 0 };
    if (!refuge || refuge <= first || refuge >= end) return leg;
    return [
      { first, end: refuge, leadIn, leadOut: 0 },
      { ...leg, first: refuge, leadIn: 0 },
    ];
  });
}

const isAt = (target: Target, at: Point): boolean =>
  distance(positionOf(target), at) <= (target.tolerance ?? 0) + EXACT_PLACE;

export const faces = ({ heading, tolerance }: Target, facing: number): boolean =>
  apart(heading, facing) < (tolerance ? LOOSE_HEADING : EXACT_HEADING);

const meets = (target: Target, spans: readonly Span[], index: number): boolean =>
  isAt(target, placeBefore(spans, index)) &&
  (target.heading === undefined || faces(target, headingBefore(spans, index)));

/** The one way that a robot faces if it goes nowhere; undefined if it is free to choose. */
export const headingAtRest = ({ pose, waypoints }: PlanRequest): number | undefined =>
  pose?.heading ?? waypoints.find(({ heading }) => heading !== undefined)?.heading;

export function visitFlaw(path: Path, request: PlanRequest): Flaw | undefined {
  const { spans, marks } = path;
  const { waypoints, pose, closed } = request;
  const start: Target | undefined = pose ?? waypoints[0];
  if (marks.length !== waypoints.length) return { what: "does not mark every waypoint", span: 0 };
  if (spans.length === 0) {
    const heading = headingAtRest(request) ?? 0;
    const arrived = (waypoint: Waypoint) => isAt(waypoint, positionOf(start)) && faces(waypoint, heading);
    return waypoints.every(arrived) ? undefined : { what: "is empty", span: 0 };
  }
  if (!closed && start && !meets({ x: start.x, y: start.y, heading: start.heading }, spans, 0)) {
    return { what: "does not leave from the start, facing its way", span: 0 };
  }
  if (!closed && waypoints.length > 0 && !meets(waypoints[waypoints.length - 1], spans, spans.length)) {
    return { what: "does not end at the last waypoint", span: spans.length };
  }
  for (let i = 0; i < marks.length; i++) {
    const inOrder = Number.isInteger(marks[i]) && marks[i] >= (i > 0 ? marks[i - 1] : 0) && marks[i] <= spans.length;
    if (!inOrder) return { what: "meets the waypoints out of order", span: 0 };
    const what = waypointFlaw(waypoints[i], spans, marks[i], request);
    if (what) return { what: `${what} waypoint ${request.numberOf(waypoints[i])}`, span: marks[i] };
  }
  return isHolonomic(request.robot) ? undefined : needlessStop(path, request);
}

function waypointFlaw(waypoint: Waypoint, spans: readonly Span[], mark: number, request: PlanRequest) {
  if (!meets(waypoint, spans, mark)) return "misses the place or the heading of";
  if (isStop(waypoint) && !restsAt(spans, mark, request)) return "does not stop at";
  if (waypoint.approach && !straightBefore(spans, mark, waypoint.approach, request.closed)) {
    return "is not straight on the approach to";
  }
  return undefined;
}

function restsAt(spans: readonly Span[], mark: number, { closed, pose }: PlanRequest): boolean {
  if (!closed && (mark === 0 || mark === spans.length)) return mark > 0 || !pose?.speed;
  return restsBetween(spans[(mark || spans.length) - 1], spans[mark % spans.length]);
}

/** A path that starts within the approach need only be straight from its start. */
function straightBefore(spans: readonly Span[], mark: number, approach: number, closed: boolean): boolean {
  const heading = headingBefore(spans, mark);
  let left = approach - EXACT_PLACE;
  for (let i = mark - 1; left > 0 && i >= (closed ? mark - spans.length : 0); i--) {
    const span = spans[(i + spans.length) % spans.length];
    if (headingSpread(span) > EXACT_HEADING / 2) return false;
    if (Math.abs(turnBetween(heading, startHeading(span))) > EXACT_HEADING) return false;
    if (span.facing && [courseAt(span, 0), ...span.facing].some((each) => apart(heading, each) > EXACT_HEADING))
      return false;
    left -= spanLength(span);
  }
  return true;
}

function needlessStop({ spans, marks }: Path, { waypoints, closed }: PlanRequest): Flaw | undefined {
  if (!spans.some(({ stop }) => stop)) return undefined;
  const asked = new Set(marks.filter((_, i) => isStop(waypoints[i])).map((mark) => mark % spans.length));
  const index = spans.findIndex((span, i) => {
    if (!span.stop || (!closed && i === spans.length - 1)) return false;
    const next = (i + 1) % spans.length;
    return !(asked.has(next) || isPivot(span) || isPivot(spans[next]) || changesGear(span, spans[next]));
  });
  return index < 0 ? undefined : { what: "stops for no reason", span: index + 1 };
}
