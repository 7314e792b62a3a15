// The paths to offer the proof, best first, for one way of leaving the start.
import { conicFamily } from "../curves/conic/family.ts";
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { hasTension } from "../curves/through.ts";
import type { Point } from "../geometry/point.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { ResolvedWaypoint } from "../search/waypoint.ts";
import { fair } from "../smooth/fair.ts";
import { initialChain, outlineOf, type RoutedWaypoints } from "../smooth/initial-chain.ts";
import { guideOf, pathOf } from "../smooth/spans.ts";
import type { Chain } from "../smooth/turning-circles.ts";
import { noRoute, timeout } from "./failures.ts";
import { follow, surroundingsOf } from "./finish.ts";
import type { Departure, Setting } from "./lead-in.ts";
import type { PlanRequest } from "./request.ts";
import { routeThrough } from "./routes.ts";
import { markPassed, thin } from "./thin.ts";
import { placeOf } from "./waypoints.ts";

/** A job for the curve: the waypoints from where the departure ends. */
export interface Job {
  readonly departure: Departure;
  readonly waypoints: readonly ResolvedWaypoint[];
  readonly setting: Setting;
  readonly request: PlanRequest;
}

/** The plain curve's guide keeps at least this far, in metres, off a corner, or no weight could round it. */
const GUIDE_ROOM = 1e-3;

const MOST_THINNINGS = 4;

/** Tension shapes only the method's own curve, so asking for it is asking for that curve. */
export const asksForTension = (request: PlanRequest): boolean => request.curve === "tension" && hasTension(request);

/** Their marks are for the job's waypoints only. */
export function* shapesFor(job: Job): Generator<Path | Failure> {
  if (!job.request.fairing || asksForTension(job.request)) yield* plainShapes(job);
  const needed = new Set<ResolvedWaypoint>();
  for (let round = 0; round < MOST_THINNINGS; round++) {
    const { waypoints } = job;
    const thinning = thin(job.request.closed ? [...waypoints, waypoints[0]] : waypoints, needed, job.setting)?.slice(
      0,
      waypoints.length,
    );
    if (!thinning) break;
    const path = fairedShape({
      ...job,
      waypoints: thinning.filter(({ kept }) => kept).map(({ waypoint }) => waypoint),
    });
    if (isFailure(path)) break;
    const marked = markPassed(path, waypoints, thinning);
    if (!Array.isArray(marked)) {
      yield marked;
      break;
    }
    for (const waypoint of marked) needed.add(waypoint);
  }
  yield fairedShape(job);
  // Should the proof refuse that, the first path is slow but sure, for a robot that can turn on the spot.
  if (job.departure.speed === 0 && job.setting.robot.minTurnRadius === 0) yield chainShape(job, (laid) => laid);
}

function* plainShapes({ departure, waypoints, setting, request }: Job): Generator<Path | Failure> {
  const routed = routeThrough(waypoints, setting, request);
  if (isFailure(routed)) return yield routed;
  const space = { ...setting, preferred: Math.max(setting.preferred, setting.inflation + GUIDE_ROOM) };
  const chain = initialChain(routed, space, true);
  if (!chain) return;
  const guide = guideOf(chain, request.closed, space);
  const route = routeOf(routed, setting.inflation);
  const surroundings = { ...surroundingsOf(request), inflation: setting.inflation };
  // Only a conic path can be put behind a departure: any other would need its curvature to match.
  const own =
    request.curve !== "conic" && departure.spans.length === 0 && FAMILIES[request.curve].through(guide, surroundings);
  if (own) yield { ...own, route, isOwn: true };
  const conics = conicFamily.through(guide, surroundings);
  if (conics) yield follow({ ...behind(departure, conics), route }, request);
}

function fairedShape(job: Job): Path | Failure {
  const { robot, sharpening } = job.setting;
  const { closed, budget } = job.request;
  return chainShape(job, (laid) => fair(laid, { robot, closed, sharpening, entrySpeed: job.departure.speed }, budget));
}

/** `improve` gives no path if the time is up. */
function chainShape(job: Job, improve: (laid: Chain) => Chain | undefined): Path | Failure {
  const { departure, waypoints, setting, request } = job;
  const { inflation } = setting;
  const routed = routeThrough(waypoints, setting, request);
  if (isFailure(routed)) return routed;
  const laid = initialChain(routed, setting, false);
  if (!laid) return noRoute(placeOf(waypoints[0]), placeOf(waypoints[waypoints.length - 1]), inflation, request);
  const chain = improve(laid);
  if (!chain) return timeout(request);
  return follow(
    { ...behind(departure, pathOf(chain, request.closed, setting)), route: routeOf(routed, inflation) },
    request,
  );
}

function behind(departure: Departure, path: Path): Path {
  const { spans } = departure;
  if (spans.length === 0) return path;
  return {
    spans: [...spans, ...path.spans],
    marks: path.marks.map((mark) => mark + spans.length),
    escape: departure.escape,
  };
}

function routeOf({ waypoints, routes }: RoutedWaypoints, inflation: number): Point[] {
  const points = [waypoints[0].at];
  for (const [i, { turns }] of routes.entries()) {
    const outline = outlineOf(waypoints[i].at, turns, waypoints[(i + 1) % waypoints.length].at, inflation);
    for (let k = 1; k < outline.length; k++) points.push(outline[k]);
  }
  return points;
}
