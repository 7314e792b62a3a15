import { add, type Point, scale, subtract } from "../../geometry/point.ts";

/** before·X(i − 1) + own·X(i) + after·X(i + 1) = value, where the indices wrap round. */
export interface TridiagonalRow {
  readonly before: number;
  readonly own: number;
  readonly after: number;
  readonly value: Point;
}

/**
 * Solves two or more diagonally dominant rows in linear time. The first unknown is carried through the elimination as
 * a symbol and found last, so a loop needs nothing special: an open chain just has zeros in the corners.
 */
export function solveCyclic(rows: readonly TridiagonalRow[]): Point[] {
  const count = rows.length;
  // X(i) = known[i] + first[i]·X(0) − next[i]·X(i + 1), and after the way back the same without the last term.
  const known: Point[] = [[0, 0]];
  const [first, next] = [[1], [0]];
  for (let i = 1; i < count; i++) {
    const { before, own, after, value } = rows[i];
    const pivot = own - before * next[i - 1];
    known.push(scale(subtract(value, scale(known[i - 1], before)), 1 / pivot));
    first.push((-before * first[i - 1]) / pivot);
    next.push(after / pivot);
  }
  for (let i = count - 1; i > 0; i--) {
    known[i] = subtract(known[i], scale(known[(i + 1) % count], next[i]));
    first[i] -= next[i] * first[(i + 1) % count];
  }
  const { before, own, after, value } = rows[0];
  const rest = subtract(value, add(scale(known[count - 1], before), scale(known[1], after)));
  const start = scale(rest, 1 / (own + before * first[count - 1] + after * first[1]));
  return known.map((part, i) => add(part, scale(start, first[i])));
}
