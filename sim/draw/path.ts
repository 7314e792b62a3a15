import { pointAt, tangentAt } from "../../src/geometry/bezier.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { advance, bearing, direction, distance, type Point } from "../../src/geometry/point.ts";
import type { Ring } from "../../src/geometry/ring.ts";
import { endOf, isPivot, type Pivot, type Span, startOf } from "../../src/geometry/span.ts";
import type { Plan } from "../../src/model/plan.ts";
import { bodyWidth, outerRadius, type Robot } from "../../src/model/robot.ts";
import { sweptRings } from "../model/body.ts";
import { fractions, spanBox, traceOf } from "../model/trace.ts";
import { gapMetres } from "../model/words.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

const PIXELS_BETWEEN_ARROWS = 150;
const LEADER_PIXELS = 14;
/** Where a waypoint or another label is in the way, the leader swings aside by these angles in turn. */
const LEADER_TURNS = [0, -1, 1, -2, 2];
const MOST_ARROWS_A_SPAN = 100;

/** The spans joined into one chain for each run in one gear, so that dashes flow across the joins. */
function chainsOf(painter: Painter, spans: readonly Span[], wanted: (span: Span) => boolean): Point[][] {
  const chains: Point[][] = [[]];
  for (const span of spans) {
    if (wanted(span)) chains[chains.length - 1].push(...traceOf(span, painter.camera.scale));
    else if (chains[chains.length - 1].length > 0) chains.push([]);
  }
  return chains;
}

function drawArrows(painter: Painter, spans: readonly Span[], colour: string): void {
  const spacing = PIXELS_BETWEEN_ARROWS / painter.camera.scale;
  let travelled = spacing / 2;
  for (const span of spans) {
    const length = distance(startOf(span), endOf(span));
    const count = Math.min(Math.floor((travelled + length) / spacing), MOST_ARROWS_A_SPAN);
    for (let i = 1; i <= count && painter.sees(spanBox(span)); i++) {
      const t = (i * spacing - travelled) / length;
      const heading = bearing([0, 0], tangentAt(span, t));
      painter.arrowhead(advance(pointAt(span, t), heading, 6 / painter.camera.scale), heading, 12, { fill: colour });
    }
    travelled = (travelled + length) % spacing;
  }
}

function drawPivot(painter: Painter, pivot: Pivot, colour: string): void {
  const arc = fractions(24).map((t) =>
    advance(startOf(pivot), pivot.heading + t * pivot.turn, 20 / painter.camera.scale),
  );
  painter.lines([arc], { stroke: colour, width: 1.5 });
  painter.arrowhead(arc[24], bearing(arc[22], arc[24]), 8, { fill: colour });
}

export function drawPath(painter: Painter, { spans }: Plan, colour: string, width: number): void {
  const inGear = (reverse: boolean) => (span: Span) => Boolean(span.reverse) === reverse && painter.sees(spanBox(span));
  painter.lines(chainsOf(painter, spans, inGear(false)), { stroke: colour, width });
  painter.lines(chainsOf(painter, spans, inGear(true)), { stroke: colour, width, dash: [7, 7] });
  drawArrows(painter, spans, colour);
  for (const span of spans) {
    if (isPivot(span)) drawPivot(painter, span, colour);
    if (span.stop) painter.square(endOf(span), 5, { fill: colour, stroke: painter.colours.ground, width: 1.5 });
  }
}

const sweptBy = memoized((footprint: Ring) => memoized((span: Span) => sweptRings(footprint, span)));

export function drawSwept(painter: Painter, { spans }: Plan, robot: Robot): void {
  const tint = faded(painter.colours.path, 0.11);
  const radius = outerRadius(robot) * painter.camera.scale;
  const seen = (span: Span) => painter.sees(spanBox(span), radius);
  if (robot.footprint) painter.rings(spans.filter(seen).flatMap(sweptBy(robot.footprint)), { fill: tint });
  else painter.lines(chainsOf(painter, spans, seen), { stroke: tint, width: 2 * radius });
}

/** The label stands across the path from the gap, at the end of a leader, so that it hides neither. */
export function drawTightestGap(painter: Painter, { workings, clearance }: Plan, robot: Robot): void {
  if (!workings?.tightest || clearance === null) return;
  const { from, to } = workings.tightest;
  const { text, muted } = painter.colours;
  painter.lines([[from, to]], { stroke: text, width: 1.5 });
  for (const end of [from, to]) painter.dot(end, 2, { fill: text });
  for (const turn of LEADER_TURNS) {
    const away = bearing(to, from) + turn;
    const anchor = advance(from, away, bodyWidth(robot) + LEADER_PIXELS / painter.camera.scale);
    if (!painter.label(`gap ${gapMetres(clearance)}`, anchor, muted, 0, direction(away))) continue;
    painter.lines([[from, anchor]], { stroke: muted, dash: [2, 3] });
    return;
  }
}
