import type { Span } from "../geometry/span.ts";
import type { TimedCell } from "./profile.ts";

const restAt = (span: number, t: number, duration: number): TimedCell => ({
  span,
  from: t,
  to: t,
  length: 0,
  phases: [{ speed: 0, acceleration: 0, duration }],
});

export const isWait = ({ from, to }: TimedCell): boolean => from === to;

/** The cells, with one of no length for each wait. A wait belongs to the span that follows it, if one does. */
export function withWaits(spans: readonly Span[], cells: readonly TimedCell[]): readonly TimedCell[] {
  if (!spans.some(({ wait, delay }) => wait || delay)) return cells;
  return cells.flatMap((cell, i) => {
    const { wait, delay } = spans[cell.span];
    const before = delay && i === 0 ? [restAt(0, 0, delay)] : [];
    if (!wait || cells[i + 1]?.span === cell.span) return [...before, cell];
    return [...before, cell, cells[i + 1] ? restAt(cell.span + 1, 0, wait) : restAt(cell.span, 1, wait)];
  });
}
