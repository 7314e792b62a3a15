// The paths to offer the proof, best first, for one way of leaving the start.
import { conicFamily } from "../curves/conic/family.ts";
import { FAMILIES } from "../curves/families.ts";
import type { Path } from "../curves/path.ts";
import { hasTension } from "../curves/through.ts";
import type { Point } from "../geometry/point.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { fair } from "../smooth/fair.ts";
import { type Course, layBelt, outlineOf } from "../smooth/lay.ts";
import { guideOf, pathOf } from "../smooth/spans.ts";
import type { Stretch } from "../smooth/wheel.ts";
import { courseThrough } from "./course.ts";
import { noRoute, timeout } from "./failures.ts";
import { follow, surroundingsOf } from "./finish.ts";
import type { Departure, Setting } from "./lead-in.ts";
import type { PlanRequest } from "./request.ts";
import { placeOf, type Station } from "./stations.ts";
import { markPassed, thin } from "./thin.ts";

/** A job for the curve: the stations from where the departure ends. */
export interface Job {
  readonly departure: Departure;
  readonly stations: readonly Station[];
  readonly setting: Setting;
  readonly request: PlanRequest;
}

/** The plain curve's guide keeps at least this far, in metres, off a corner, or no weight could round it. */
const GUIDE_ROOM = 1e-3;

const MOST_THINNINGS = 4;

/** Tension shapes only the method's own curve, so asking for it is asking for that curve. */
export const asksForTension = (request: PlanRequest): boolean => request.curve === "tension" && hasTension(request);

/** Their marks are for the job's stations only. */
export function* shapesFor(job: Job): Generator<Path | Failure> {
  if (!job.request.fairing || asksForTension(job.request)) yield* plainShapes(job);
  const needed = new Set<Station>();
  for (let round = 0; round < MOST_THINNINGS; round++) {
    const { stations } = job;
    const thinning = thin(job.request.closed ? [...stations, stations[0]] : stations, needed, job.setting)?.slice(
      0,
      stations.length,
    );
    if (!thinning) break;
    const path = fairedShape({ ...job, stations: thinning.filter(({ kept }) => kept).map(({ station }) => station) });
    if (isFailure(path)) break;
    const marked = markPassed(path, stations, thinning);
    if (!Array.isArray(marked)) {
      yield marked;
      break;
    }
    for (const station of marked) needed.add(station);
  }
  yield fairedShape(job);
  // Should the proof refuse that, the first belt is slow but sure, for a robot that can turn on the spot.
  if (job.departure.speed === 0 && job.setting.robot.minTurnRadius === 0) yield beltShape(job, (laid) => laid);
}

function* plainShapes({ departure, stations, setting, request }: Job): Generator<Path | Failure> {
  const course = courseThrough(stations, setting, request);
  if (isFailure(course)) return yield course;
  const space = { ...setting, preferred: Math.max(setting.preferred, setting.reach + GUIDE_ROOM) };
  const belt = layBelt(course, space, true);
  if (!belt) return;
  const guide = guideOf(belt, request.closed, space);
  const route = routeOf(course, setting.reach);
  const surroundings = { ...surroundingsOf(request), reach: setting.reach };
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
  return beltShape(job, (laid) => fair(laid, { robot, closed, sharpening, entrySpeed: job.departure.speed }, budget));
}

/** `improve` gives no belt if the time is up. */
function beltShape(job: Job, improve: (laid: Stretch) => Stretch | undefined): Path | Failure {
  const { departure, stations, setting, request } = job;
  const { reach } = setting;
  const course = courseThrough(stations, setting, request);
  if (isFailure(course)) return course;
  const laid = layBelt(course, setting, false);
  if (!laid) return noRoute(placeOf(stations[0]), placeOf(stations[stations.length - 1]), reach, request);
  const belt = improve(laid);
  if (!belt) return timeout(request);
  return follow(
    { ...behind(departure, pathOf(belt, request.closed, setting)), route: routeOf(course, reach) },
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

function routeOf({ stations, routes }: Course, reach: number): Point[] {
  const points = [stations[0].at];
  for (const [i, { turns }] of routes.entries()) {
    const outline = outlineOf(stations[i].at, turns, stations[(i + 1) % stations.length].at, reach);
    for (let k = 1; k < outline.length; k++) points.push(outline[k]);
  }
  return points;
}
