import type { Path, PathSpan } from "../../curves/path.ts";
import { QUARTER_TURN, wrapAngle } from "../../geometry/angle.ts";
import { advance, type Point } from "../../geometry/point.ts";
import { conicSpan, isPivot, pivotSpan, straightSpan, type Triangle } from "../../geometry/span.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import { divided, merged, spins } from "../primitives.ts";
import type { LegPath } from "./leg.ts";
import type { Tour } from "./tour.ts";

const quarters = (primitives: readonly Primitive[]): Primitive[] =>
  merged(primitives).flatMap((primitive) =>
    spins(primitive) ? primitive : divided(primitive, Math.ceil(Math.abs(primitive.turn) / QUARTER_TURN - 1e-9)),
  );

function spanOf(primitive: Primitive, from: Point, to: Point): PathSpan {
  const { heading, length, turn } = primitive;
  if (spins(primitive)) return pivotSpan(from, wrapAngle(heading), turn);
  const gear = length < 0 && { reverse: true };
  if (turn === 0) return { ...straightSpan(from, to), ...gear };
  const triangle: Triangle = [from, advance(from, heading, (length / turn) * Math.tan(turn / 2)), to];
  const weight = Math.cos(turn / 2);
  return { ...conicSpan(triangle, weight), ...gear, control: { triangle, preferred: weight, weight } };
}

/** Straights and circular conics of at most a quarter turn, with a mark for each of the tour's waypoints. */
export function pathOf(passages: readonly LegPath[], { waypoints, closed }: Tour): Path {
  const escapes = quarters(passages[0].start.lead);
  const primitives = [...escapes];
  const marks = [0];
  for (const passage of passages) {
    for (const primitive of quarters([...passage.primitives, ...passage.goal.lead])) primitives.push(primitive);
    marks.push(primitives.length);
  }
  const stops = new Set(marks.filter((_, index) => waypoints[index].stop));
  const end = passages[passages.length - 1].goal.visit.at;
  // Each span ends exactly where the next one that moves begins.
  const spans: PathSpan[] = [];
  let to = end;
  for (let i = primitives.length - 1; i >= 0; i--) {
    const span = spanOf(primitives[i], spins(primitives[i]) ? to : primitives[i].from, to);
    const next = primitives[i + 1] ?? (closed ? primitives[0] : undefined);
    const changesGear = next !== undefined && primitives[i].length * next.length < 0;
    spans.push(!isPivot(span) && (changesGear || (next && stops.has(i + 1))) ? { ...span, stop: true } : span);
    to = span.points[0];
  }
  return { spans: spans.reverse(), marks, escape: escapes.length };
}
