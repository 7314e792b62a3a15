// The workings. Planning keeps only each conic's triangle and weights; the rest is worked out again for those who ask.
import type { WeightInterval } from "../curves/conic/forbidden.ts";
import { type Survey, surveyTriangle } from "../curves/conic/weight-rule.ts";
import type { Control } from "../curves/path.ts";
import { pointAt } from "../geometry/bezier.ts";
import type { Point } from "../geometry/point.ts";
import { type Capsule, distanceToSegment } from "../geometry/segment.ts";
import { conicSpan, type Triangle } from "../geometry/span.ts";
import type { TrajectorySample } from "../model/plan.ts";
import { outerRadius } from "../model/robot.ts";
import type { TriangleWorkings, WeightRange, Workings } from "../model/workings.ts";
import { gapAt } from "../verify/pose.ts";
import type { World } from "../world/world.ts";
import type { Proven } from "./certify.ts";
import type { PlanRequest } from "./request.ts";

export function explain(
  proven: Proven,
  { world, robot }: PlanRequest,
  trajectory?: readonly TrajectorySample[],
): Workings {
  const spansOf = new Map<Control, number[]>();
  for (const [i, { control }] of proven.path.spans.entries()) {
    if (control) spansOf.set(control, [...(spansOf.get(control) ?? []), i]);
  }
  const inflation = outerRadius(robot) + robot.margin;
  const contact = proven.contact?.();
  return {
    segmentCount: world.segmentCount,
    route: proven.path.route ?? [],
    triangles: [...spansOf].map(([control, spans]) => explainTriangle(control, spans, world, inflation)),
    tightest: contact && { from: contact.from, to: contact.to },
    gaps: world.segmentCount > 0 ? trajectory?.map((sample) => gapAt(world, robot, sample)) : undefined,
  };
}

const rangeOf = ([low, high]: WeightInterval): WeightRange => [low, high < Infinity ? high : null];

function explainTriangle(control: Control, spans: number[], world: World, usual: number): TriangleWorkings {
  const { triangle, preferred, weight, inflation = usual, cause = "plain" } = control;
  const survey = surveyTriangle(world, triangle, inflation);
  const segments = survey.segments.map(({ id, forbids }) => {
    const { a, b, radius } = world.capsule(id);
    return { a, b, radius, owner: world.ownerOf(id), forbids: forbids && rangeOf(forbids) };
  });
  const workings = {
    spans,
    triangle,
    box: survey.box,
    segments,
    forbidden: survey.forbidden.map(rangeOf),
    preferred,
    weight,
    inflation,
    cause,
  };
  const setter = weight === preferred ? -1 : setterOf(survey, weight);
  if (setter < 0) return workings;
  const struck = survey.segments.findIndex(
    ({ forbids }) => forbids && forbids[0] <= preferred && preferred <= forbids[1],
  );
  return {
    ...workings,
    cause: "segment",
    contact: { segment: setter, at: nearestTo(segments[setter], triangle, weight) },
    collision: struck < 0 ? undefined : nearestTo(segments[struck], triangle, preferred),
  };
}

/** The segment whose interval ends nearest to the weight, or −1 if none forbids anything. */
function setterOf({ segments }: Survey, weight: number): number {
  const offsets = segments.map(({ forbids = [0, Infinity] }) =>
    Math.min(...forbids.map((end) => Math.abs(Math.log(end / weight)))),
  );
  const least = offsets.reduce((a, b) => Math.min(a, b), Infinity);
  return least < Infinity ? offsets.indexOf(least) : -1;
}

/** These points are only drawn, so samples will do. */
const SAMPLES = 400;

function nearestTo({ a, b }: Capsule, triangle: Triangle, weight: number): Point {
  const span = conicSpan(triangle, weight);
  const points = Array.from({ length: SAMPLES + 1 }, (_, i) => pointAt(span, i / SAMPLES));
  return points.reduce((p, q) => (distanceToSegment(q, a, b) < distanceToSegment(p, a, b) ? q : p));
}
