// Cutting paths up and putting the pieces together.
import type { Path, PathSpan } from "../../curves/path.ts";
import { changesCourse, splitSpan } from "../../geometry/bezier.ts";
import { changesGear, endOf, isPivot } from "../../geometry/span.ts";
import type { PlaceOnPath } from "../../timing/progress.ts";

/** The parts of a span before and after a parameter. Both remember the conic that they were cut from. */
function cutSpan(span: PathSpan, t: number): PathSpan[] {
  return splitSpan(span, t).map((piece) => (span.control ? { ...piece, control: span.control } : piece));
}

/** What is left of a span from a parameter on. At its very end, that is taken to be all of it. */
export const restOf = (span: PathSpan, t: number): PathSpan => (t > 0 && t < 1 ? cutSpan(span, t)[1] : span);

/** The index of the first span that lies wholly beyond a place. */
const joinAfter = ({ span, t }: PlaceOnPath): number => (t > 0 ? span + 1 : span);

/** The path up to a place, with the waypoints that are met on the way or there. */
export function pathBefore({ spans, marks, escape: escaping = 0 }: Path, place: PlaceOnPath): Path {
  const cut = place.t > 0 && place.t < 1 ? [cutSpan(spans[place.span], place.t)[0]] : [];
  const whole = place.span + Math.floor(place.t);
  return {
    spans: [...spans.slice(0, whole), ...cut],
    marks: marks.filter((mark) => mark <= whole),
    escape: Math.min(escaping, joinAfter(place)),
  };
}

/** The path from a place on, without its first `passed` marks. A mark that is left behind moves to the start. */
export function pathAfter({ spans, marks, escape: escaping = 0 }: Path, place: PlaceOnPath, passed: number): Path {
  const cut = place.t > 0 && place.t < 1 ? [restOf(spans[place.span], place.t)] : [];
  const dropped = joinAfter(place) - cut.length;
  return {
    spans: [...cut, ...spans.slice(joinAfter(place))],
    marks: marks.slice(passed).map((mark) => Math.max(0, mark - dropped)),
    escape: Math.max(0, escaping - dropped),
  };
}

/** One path and then another, which starts where the first ends but for rounding. */
export function joinPaths(first: Path, second: Path): Path {
  const [last, next] = [first.spans.at(-1), second.spans[0]];
  const spans = [...first.spans, ...second.spans];
  if (last && next && !isPivot(last)) {
    const rests = isPivot(next) || changesGear(last, next) || changesCourse(last, next);
    if (rests) spans[first.spans.length - 1] = { ...last, stop: true };
  }
  if (last && next) spans[first.spans.length] = { ...next, points: next.points.with(0, endOf(last)) };
  return {
    spans,
    marks: [...first.marks, ...second.marks.map((mark) => mark + first.spans.length)],
    escape: second.escape ? first.spans.length + second.escape : first.escape,
  };
}
