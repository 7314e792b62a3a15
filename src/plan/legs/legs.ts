// A plan whose legs have rules: the runs that they prescribe, and links between them. Each link is planned on its own,
// so the work grows as the number of legs does.

import type { Path, PathSpan } from "../../curves/path.ts";
import { spanLength, turnOf } from "../../geometry/bezier.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, haltsOf, startOf, straightSpan } from "../../geometry/span.ts";
import { type ErrorCode, type Failure, isFailure } from "../../model/plan.ts";
import { hasLine, isStop, positionOf } from "../../model/scenario.ts";
import { evenBraking, speedAfter } from "../../timing/kinematics.ts";
import type { Proven } from "../certify.ts";
import { withTensionWarning } from "../draw.ts";
import { timeout } from "../failures.ts";
import { withoutLanes } from "../lanes/lane-use.ts";
import { finishJoined, type TourPlanner, withStops } from "../parts.ts";
import type { PlanRequest } from "../request.ts";
import { partOf } from "../whole-tour.ts";
import { placeOf } from "./failures.ts";
import { swerveRadius } from "./line.ts";
import { type Gap, linkAcross } from "./link.ts";
import { type Course, courseOf, facingOf, type SettledWaypoint, type StraightRun } from "./runs.ts";

/** What a link may take of a run, in turn: so many times its lead, and so many swerve radii more. */
const TRIMS = [
  { leads: 1, radii: 0 },
  { leads: 1.5, radii: 1 },
  { leads: 1.5, radii: 2.5 },
];

/** The most work, in seconds, for a short link while there is more room to be had. */
const FIRST_TRIES = 0.05;
const FEW_VISITS = 4;

/** The failures that more room may cure. */
const CRAMPED: readonly ErrorCode[] = ["too-tight", "cannot-stop", "timeout"];

/** In radians. A link that turns further to one side makes a loop. */
const LOOP = 1.5 * Math.PI;

/** In metres. Less of a run is not driven. */
const SHORTEST_RUN = 1e-5;

/** A run, with how much of its start the link before it took, and the least speed that the robot can have there. */
interface Entered {
  readonly run: StraightRun;
  readonly taken: number;
  readonly speed: number;
}

interface Link {
  readonly path: Path;
  readonly gap: Gap;
  /** How much of the next run's start it takes. */
  readonly taken: number;
}

export function planLegs(request: PlanRequest, planTour: TourPlanner): Proven | Failure {
  const course = courseOf(request);
  if (isFailure(course)) return course;
  if (course.runs.length === 0) return planTour(request);
  const links = linksOf(course, request, planTour);
  if (isFailure(links)) return links;
  const outcome = finishJoined(pathAlong(links, course, request), request);
  return isFailure(outcome) ? outcome : withTensionWarning(outcome, request);
}

/** A lap sets off along its first run, and its last link leads back to that. */
function linksOf({ runs, rest }: Course, request: PlanRequest, planTour: TourPlanner): Link[] | Failure {
  const { closed, pose, robot } = request;
  const [first] = runs;
  const reserved = Math.min(
    first.line.length / 2,
    Math.max(first.leadIn ?? 0, first.line.length - 2 * (first.leadOut ?? 0)),
  );
  let entered: Entered | undefined = closed ? { run: first, taken: reserved, speed: 0 } : undefined;
  const lastRun = closed ? { ...first, visits: [...rest, ...first.visits] } : undefined;
  const braking = evenBraking(robot, pose);
  const links: Link[] = [];
  let skipped: readonly SettledWaypoint[] = [];
  for (const run of [...runs.slice(closed ? 1 : 0), lastRun]) {
    const visits: readonly SettledWaypoint[] = [...skipped, ...(run?.visits ?? rest)];
    const most =
      run && run === lastRun
        ? reserved
        : run?.leadOut === undefined
          ? Infinity
          : Math.max(run.leadIn ?? 0, run.line.length - run.leadOut);
    const link = linkBetween(entered, visits, run, most, request, planTour);
    skipped = isFailure(link) ? visits : [];
    if (isFailure(link) && run?.isIsland && run !== lastRun && request.budget(0)) continue;
    if (isFailure(link)) return link;
    links.push(link);
    const driven = link.path.spans.reduce((sum, span) => sum + spanLength(span), link.gap.from?.room ?? 0);
    const speed = speedAfter(entered?.speed ?? braking.speed, -braking.deceleration, driven);
    entered = run && { run, taken: link.taken, speed };
  }
  return links;
}

/** The link that takes least of the runs without a loop or a stop of its own, or else the first that was found. */
function linkBetween(
  entered: Entered | undefined,
  visits: readonly SettledWaypoint[],
  next: StraightRun | undefined,
  most: number,
  request: PlanRequest,
  planTour: TourPlanner,
): Link | Failure {
  const radius = swerveRadius(request);
  const [leadOut, leadIn] = [entered?.run.leadOut, next?.leadIn];
  const isSwerve = Boolean(leadOut || leadIn) && visits.length <= 1;
  // A corner with no room to swing round is taken on the spot.
  const pivoting = isSwerve && visits.length > 0 && request.robot.minTurnRadius === 0 ? [{ leads: 0, radii: 0 }] : [];
  const trims = leadOut === undefined && leadIn === undefined ? TRIMS.slice(0, 1) : [...TRIMS, ...pivoting];
  // A swerve off a line is no way to a lane.
  const isOnLine = [...visits.map(({ index }) => index), ...(next ? [next.leg] : [])].every((i) =>
    hasLine(request.waypoints[i]),
  );
  let found: Link | undefined;
  let refusal: Failure | undefined;
  for (const [i, { leads, radii }] of trims.entries()) {
    const trim = (lead: number | undefined, limit: number) =>
      lead === undefined ? 0 : Math.min(limit, leads * lead + radii * radius);
    const taken = next ? trim(leadIn, Math.min(most, next.line.length)) : 0;
    const given = entered ? trim(leadOut, entered.run.line.length - entered.taken) : 0;
    const gap = gapBetween(entered, given, visits, next, taken);
    const isLast = i >= Math.min(trims.length, TRIMS.length) - 1 && !found;
    const budget = isLast || visits.length > FEW_VISITS ? request.budget : partOf(request.budget, FIRST_TRIES);
    const path = linkAcross(gap, { ...(isOnLine ? withoutLanes(request) : request), budget }, planTour);
    if (!isFailure(path)) {
      if (!isSwerve || isPlain(path, visits)) return { path, gap, taken };
      if (!found || leads === 0) found = { path, gap, taken };
    } else if (!request.budget(0))
      return found ?? timeout(request, placeOf(request.waypoints[next?.leg ?? visits[0].index]));
    else if (!CRAMPED.includes(path.error.code) && (isLast || path.error.code !== "no-route")) return found ?? path;
    else refusal = leads === 0 ? refusal : path;
  }
  return found ?? (refusal as Failure);
}

function gapBetween(
  entered: Entered | undefined,
  given: number,
  visits: readonly SettledWaypoint[],
  next: StraightRun | undefined,
  taken: number,
): Gap {
  const joint = (run: StraightRun, along: number, room: number) => ({
    at: run.line.at(along),
    heading: facingOf(run),
    reverse: run.reverse,
    room,
    index: run.leg,
  });
  const leaves = entered ? entered.run.line.length - given : 0;
  return {
    from: entered && { ...joint(entered.run, leaves, Math.max(0, leaves - entered.taken)), speed: entered.speed },
    visits,
    to: next && joint(next, taken, next.line.length - taken),
  };
}

function isPlain({ spans }: Path, visits: readonly SettledWaypoint[]): boolean {
  const mayStop = visits.some(({ waypoint }) => isStop(waypoint));
  const turn = spans.reduce((sum, span) => sum + turnOf(span), 0);
  return (mayStop || haltsOf(spans) === 0) && Math.abs(turn) < LOOP;
}

/** The links end to end. A run reaches from exactly where one link ends to exactly where the next begins. */
function pathAlong(links: readonly Link[], { escaping }: Course, request: PlanRequest): Path {
  const { waypoints, closed } = request;
  const spans: PathSpan[] = [];
  const marks = new Array<number>(waypoints.length);
  const endOfLink = ({ path, gap }: Link) =>
    path.spans.length > 0 ? endOf(path.spans[path.spans.length - 1]) : gap.to?.at;
  let at: Point | undefined = closed ? endOfLink(links[links.length - 1]) : undefined;
  let escapeSpans = links[0].path.escape;
  for (const [count, link] of links.entries()) {
    const { path, gap } = link;
    const start = path.spans.length > 0 ? startOf(path.spans[0]) : gap.from?.at;
    const runs = at && start && distance(at, start) > SHORTEST_RUN;
    if (runs) spans.push({ ...straightSpan(at as Point, start), ...(gap.from?.reverse && { reverse: true }) });
    if (count > 0 && count === escaping) escapeSpans = spans.length;
    for (const [i, { index }] of gap.visits.entries()) marks[index] = spans.length + path.marks[i];
    for (const [i, span] of path.spans.entries())
      spans.push(i === 0 && at && !runs ? { ...span, points: span.points.with(0, at) } : span);
    at = spans.length > 0 ? endOf(spans[spans.length - 1]) : endOfLink(link);
  }
  const seam = closed ? marks[0] : 0;
  const turned = closed ? marks.map((mark, i) => (i === 0 ? 0 : (mark - seam + spans.length) % spans.length)) : marks;
  // What is met at the seam, after a waypoint that is not, is met as the lap closes.
  for (let i = 1; i < turned.length; i++) if (turned[i] < turned[i - 1]) turned[i] = spans.length;
  const stops = new Set(
    turned.filter((_, i) => isStop(waypoints[i])).map((mark) => (closed && mark === 0 ? spans.length : mark)),
  );
  return {
    spans: withStops([...spans.slice(seam), ...spans.slice(0, seam)], stops, closed),
    marks: turned,
    escape: escapeSpans,
    route: waypoints.map(positionOf),
  };
}
