// A plan that is put together from parts: fitted runs or prescribed straights, and ordinary plans between them.
import { FAMILIES } from "../curves/families.ts";
import type { Path, PathSpan } from "../curves/path.ts";
import { changesGear, isPivot } from "../geometry/span.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import type { Waypoint } from "../model/scenario.ts";
import type { Proven } from "./certify.ts";
import { follow, isEased } from "./draw.ts";
import { finish } from "./finish.ts";
import type { PlanRequest } from "./request.ts";

/** Plans waypoint by waypoint, whatever their spacing. */
export type TourPlanner = (request: PlanRequest) => Proven | Failure;

/** A waypoint of the planner's own, and the one that a failure names for it. */
export type StandIn = readonly [keys: Omit<Waypoint, "id">, original: Waypoint];

/** An open path of conics. The family that follows them may sharpen them, so they are planned wider. */
export function planPart(standIns: readonly StandIn[], request: PlanRequest, planTour: TourPlanner): Path | Failure {
  const { robot, curve } = request;
  const waypoints: Waypoint[] = standIns.map(([keys, { id }]) => ({ ...keys, id }));
  const outcome = planTour({
    ...request,
    robot: { ...robot, minTurnRadius: robot.minTurnRadius * FAMILIES[curve].sharpening },
    waypoints,
    numberOf: (waypoint) => request.numberOf(standIns[waypoints.indexOf(waypoint)]?.[1] ?? waypoint),
    closed: false,
    curve: "conic",
    eased: isEased(request),
  });
  return isFailure(outcome) ? outcome : outcome.path;
}

export function endToEnd(parts: readonly Path[]): Path {
  const spans: PathSpan[] = [];
  const marks: number[] = [];
  for (const part of parts) {
    for (const mark of part.marks) marks.push(spans.length + mark);
    for (const span of part.spans) spans.push(span);
  }
  return { spans, marks };
}

/** Draws the joined conics in the chosen family, and proves the whole. */
export function finishJoined(conics: Path, request: PlanRequest): Proven | Failure {
  const path = follow(conics, request);
  return isFailure(path) ? path : finish(path, request);
}

/** The spans with a stop at each of these joins and at each change of gear, and none that is not called for. */
export function withStops(spans: readonly PathSpan[], stops: ReadonlySet<number>, closed: boolean): PathSpan[] {
  return spans.map((span, i) => {
    const next = spans[i + 1] ?? (closed ? spans[0] : undefined);
    if (!next || isPivot(span)) return span;
    const stop = stops.has(i + 1) || (!isPivot(next) && changesGear(span, next)) || (span.stop && isPivot(next));
    return !stop === !span.stop ? span : { ...span, stop };
  });
}
