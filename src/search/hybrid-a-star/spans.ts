import type { Path, PathSpan } from "../../curves/path.ts";
import { QUARTER_TURN, wrapAngle } from "../../geometry/angle.ts";
import { advance, type Point } from "../../geometry/point.ts";
import { conicSpan, isPivot, pivotSpan, straightSpan, type Triangle } from "../../geometry/span.ts";
import type { Glide } from "../../geometry/sweep.ts";
import { divided, merged, spins } from "./glide.ts";
import type { Passage } from "./leg.ts";
import type { Tour } from "./tour.ts";

const quarters = (glides: readonly Glide[]): Glide[] =>
  merged(glides).flatMap((glide) =>
    spins(glide) ? glide : divided(glide, Math.ceil(Math.abs(glide.turn) / QUARTER_TURN - 1e-9)),
  );

function spanOf(glide: Glide, from: Point, to: Point): PathSpan {
  const { heading, length, turn } = glide;
  if (spins(glide)) return pivotSpan(from, wrapAngle(heading), turn);
  const gear = length < 0 && { reverse: true };
  if (turn === 0) return { ...straightSpan(from, to), ...gear };
  const triangle: Triangle = [from, advance(from, heading, (length / turn) * Math.tan(turn / 2)), to];
  const weight = Math.cos(turn / 2);
  return { ...conicSpan(triangle, weight), ...gear, control: { triangle, preferred: weight, weight } };
}

/** Straights and circular conics of at most a quarter turn, with a mark for each of the tour's calls. */
export function pathOf(passages: readonly Passage[], { calls, closed }: Tour): Path {
  const escapes = quarters(passages[0].start.lead);
  const glides = [...escapes];
  const marks = [0];
  for (const passage of passages) {
    for (const glide of quarters([...passage.glides, ...passage.goal.lead])) glides.push(glide);
    marks.push(glides.length);
  }
  const stops = new Set(marks.filter((_, call) => calls[call].stop));
  const end = passages[passages.length - 1].goal.visit.at;
  // Each span ends exactly where the next one that moves begins.
  const spans: PathSpan[] = [];
  let to = end;
  for (let i = glides.length - 1; i >= 0; i--) {
    const span = spanOf(glides[i], spins(glides[i]) ? to : glides[i].from, to);
    const next = glides[i + 1] ?? (closed ? glides[0] : undefined);
    const changesGear = next !== undefined && glides[i].length * next.length < 0;
    spans.push(!isPivot(span) && (changesGear || (next && stops.has(i + 1))) ? { ...span, stop: true } : span);
    to = span.points[0];
  }
  return { spans: spans.reverse(), marks, escape: escapes.length };
}
