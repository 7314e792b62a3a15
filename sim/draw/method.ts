// Why the path has its shape, from the workings that the planner recorded.
import { boxAround } from "../../src/geometry/box.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { add, advance, bearing, direction, distance, lerp, type Point } from "../../src/geometry/point.ts";
import { nearestOnSegment } from "../../src/geometry/segment.ts";
import { conicSpan } from "../../src/geometry/span.ts";
import type { Plan } from "../../src/model/plan.ts";
import type { SegmentWorkings, TriangleWorkings } from "../../src/model/workings.ts";
import { cornersOf } from "../model/shapes.ts";
import { barPosition, isBent, type SpanGroup, spanGroupsOf } from "../model/span-groups.ts";
import { traceOf } from "../model/trace.ts";
import { weightText } from "../model/words.ts";
import type { Painter, PaintStyle } from "./painter.ts";
import { faded } from "./palette.ts";

/** In pixels from end to end. A smaller group would be only clutter, and shows once it is selected. */
const SMALLEST = { drawn: 14, labelled: 56 };

const pixelsAcross = ({ camera }: Painter, polygon: readonly Point[]): number =>
  distance(polygon[0], polygon[polygon.length - 1]) * camera.scale;

const preferredSpan = memoized(({ triangle, preferred }: TriangleWorkings) => conicSpan(triangle, preferred));

/** In pixels. Nearly every bend is pushed off its preferred curve, and one that is pushed less would be only clutter. */
const LEAST_SHIFT = 6;

function showsPreferred({ camera }: Painter, workings: TriangleWorkings, selected: boolean): boolean {
  const { triangle, preferred, weight } = workings;
  const median = distance(triangle[1], lerp(triangle[0], triangle[2], 0.5));
  const shift = median * Math.abs(barPosition(weight) - barPosition(preferred)) * camera.scale;
  return isBent(workings) && (selected || shift > LEAST_SHIFT);
}

function drawPiece(painter: Painter, { polygon, workings }: SpanGroup, selected: boolean): void {
  const { method, ground, text } = painter.colours;
  const style = { stroke: faded(method, selected ? 1 : 0.8), width: selected ? 2 : 1 };
  if (workings) painter.rings([polygon], { ...style, fill: faded(method, selected ? 0.13 : 0.06) });
  else painter.lines([polygon], style);
  const roomy = selected || pixelsAcross(painter, polygon) / (polygon.length - 1) > SMALLEST.drawn;
  for (const point of roomy ? polygon.slice(1, -1) : [])
    painter.dot(point, 2.5, { fill: ground, stroke: method, width: 1.5 });
  if (!workings || !showsPreferred(painter, workings, selected)) return;
  painter.lines([traceOf(preferredSpan(workings), painter.camera.scale)], { stroke: text, width: 2, dash: [0, 5] });
}

function drawSegment(painter: Painter, { a, b, radius }: SegmentWorkings, style: PaintStyle): void {
  if (radius > 0) painter.shape({ circle: { center: a, radius } }, style);
  else painter.lines([[a, b]], style);
}

function drawQuery(painter: Painter, { box, segments }: TriangleWorkings, lit: number | undefined): void {
  const { method, text } = painter.colours;
  painter.rings([cornersOf(box)], { stroke: method, dash: [5, 5] });
  for (const segment of segments) drawSegment(painter, segment, { stroke: method, width: segment.forbids ? 4.5 : 1.5 });
  if (lit !== undefined && segments[lit]) drawSegment(painter, segments[lit], { stroke: text, width: 6 });
}

/** The segment that set the weight, and a line from it to where the curve rests on it. */
function drawContact(painter: Painter, { segments, contact }: TriangleWorkings, selected: boolean): void {
  if (!contact) return;
  const { method, ground } = painter.colours;
  const setter = segments[contact.segment];
  const nearest = nearestOnSegment(contact.at, setter.a, setter.b);
  drawSegment(painter, setter, { stroke: method, width: selected ? 4.5 : 3 });
  painter.lines([[advance(nearest, bearing(nearest, contact.at), setter.radius), contact.at]], {
    stroke: method,
    width: 2,
  });
  painter.dot(contact.at, selected ? 5.5 : 4, { fill: method, stroke: ground, width: selected ? 2 : 1.5 });
}

const shownPieces = (painter: Painter, plan: Plan): SpanGroup[] =>
  spanGroupsOf(plan).filter(({ polygon }) => polygon.length > 2 && painter.sees(boxAround(polygon)));

export function drawMethod(painter: Painter, plan: Plan, selected: SpanGroup | undefined): void {
  for (const spanGroup of shownPieces(painter, plan)) {
    if (spanGroup === selected || pixelsAcross(painter, spanGroup.polygon) > SMALLEST.drawn)
      drawPiece(painter, spanGroup, spanGroup === selected);
  }
  if (!selected || selected.workings) return;
  const halo = traceOf(plan.spans[selected.spans[0]], painter.camera.scale);
  painter.lines([halo], { stroke: faded(painter.colours.method, 0.45), width: 9 });
}

function labelWeight(painter: Painter, { weight, triangle: [start, apex, end] }: TriangleWorkings): void {
  // The path runs close along a flat triangle's legs, and the label must not hide it.
  for (const foot of [start, end]) painter.reserve(advance(apex, bearing(apex, foot), 30 / painter.camera.scale), 1);
  // The bisector points away from the path even where one leg is far the longer.
  const outward = add(direction(bearing(start, apex)), direction(bearing(end, apex)));
  painter.label(`w ${weightText(weight)}`, apex, painter.colours.method, 13, outward);
}

/** What must show above the path: the selected span's query, what set each weight, the collisions that were avoided, and the weights. */
export function annotateMethod(painter: Painter, plan: Plan, selected: SpanGroup | undefined, lit?: number): void {
  const { failure } = painter.colours;
  if (selected?.workings) {
    drawQuery(painter, selected.workings, lit);
    labelWeight(painter, selected.workings);
  }
  for (const { workings } of shownPieces(painter, plan)) {
    if (!workings) continue;
    const isSelected = workings === selected?.workings;
    if (workings.collision && showsPreferred(painter, workings, isSelected))
      painter.cross(workings.collision, 7, { stroke: failure, width: 2.5 });
    if (isSelected || pixelsAcross(painter, workings.triangle) > SMALLEST.drawn)
      drawContact(painter, workings, isSelected);
    if (!isSelected && pixelsAcross(painter, workings.triangle) > SMALLEST.labelled) labelWeight(painter, workings);
  }
}
