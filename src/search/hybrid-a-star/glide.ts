import { advance, type Point } from "../../geometry/point.ts";
import type { Glide } from "../../geometry/sweep.ts";

/** A place and the way the body faces there. */
export interface Stance {
  readonly at: Point;
  readonly heading: number;
}

/** A glide that has no place yet. */
export type Piece = Pick<Glide, "length" | "turn">;

export const glideFrom = ({ at, heading }: Stance, length: number, turn: number): Glide => ({
  from: at,
  heading,
  length,
  turn,
});

export const stanceBefore = ({ from, heading }: Glide): Stance => ({ at: from, heading });

export function stanceAfter({ from, heading, length, turn }: Glide): Stance {
  const chord = turn === 0 ? length : (2 * length * Math.sin(turn / 2)) / turn;
  return { at: advance(from, heading + turn / 2, chord), heading: heading + turn };
}

/** The same track, driven the other way in the other gear. */
export const retraced = (glide: Glide): Glide => glideFrom(stanceAfter(glide), -glide.length, -glide.turn);

export function divided(glide: Glide, count: number): Glide[] {
  if (count <= 1) return [glide];
  const { from, heading, length, turn } = glide;
  const parts: Glide[] = [];
  for (let i = 0; i < count; i++) {
    const start = stanceAfter({ from, heading, length: (length * i) / count, turn: (turn * i) / count });
    parts.push(glideFrom(start, length / count, turn / count));
  }
  return parts;
}

export const spins = (glide: Piece): boolean => glide.length === 0;

export const curvatureOf = (glide: Piece): number => glide.turn / glide.length;

/** Whether the second carries on as the first did, with no change of gear or steering. */
export function continues(first: Piece, second: Piece): boolean {
  if (spins(first) || spins(second)) return spins(first) && spins(second);
  const curvature = curvatureOf(first);
  return first.length * second.length > 0 && Math.abs(curvature - curvatureOf(second)) <= 1e-12 * Math.abs(curvature);
}

/** The same drive in as few glides as can be. */
export function merged(glides: readonly Glide[]): Glide[] {
  const result: Glide[] = [];
  for (const glide of glides) {
    const last = result.at(-1);
    if (!last || !continues(last, glide)) result.push(glide);
    else result[result.length - 1] = glideFrom(stanceBefore(last), last.length + glide.length, last.turn + glide.turn);
  }
  return result.filter(({ length, turn }) => length !== 0 || Math.abs(turn) > 1e-9);
}
