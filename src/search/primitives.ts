import { QUARTER_TURN } from "../geometry/angle.ts";
import { distanceFromArc } from "../geometry/arc.ts";
import { advance, type Point } from "../geometry/point.ts";
import { distanceBetweenSegments } from "../geometry/segment.ts";
import type { Primitive } from "../geometry/sweep.ts";

/** A place and the way the body faces there. */
export interface Pose2D {
  readonly at: Point;
  readonly heading: number;
}

/** A pose whose heading may be left to the planner. */
export interface OpenPose {
  readonly at: Point;
  readonly heading?: number;
}

/** A primitive that has no place yet. */
export type Move = Pick<Primitive, "length" | "turn">;

export const primitiveFrom = ({ at, heading }: Pose2D, length: number, turn: number): Primitive => ({
  from: at,
  heading,
  length,
  turn,
});

export const poseBefore = ({ from, heading }: Primitive): Pose2D => ({ at: from, heading });

export function poseAfter({ from, heading, length, turn }: Primitive): Pose2D {
  const chord = turn === 0 ? length : (2 * length * Math.sin(turn / 2)) / turn;
  return { at: advance(from, heading + turn / 2, chord), heading: heading + turn };
}

/** Where the tangents at an arc's two ends meet. */
export const apexOf = ({ from, heading, length, turn }: Primitive): Point =>
  advance(from, heading, (length / turn) * Math.tan(turn / 2));

/** Measures from the line that the body's origin follows to any segment. */
export function distanceFromTrack(primitive: Primitive): (a: Point, b: Point) => number {
  const { from, heading, length, turn } = primitive;
  const to = poseAfter(primitive).at;
  if (turn === 0 || length === 0) return (a, b) => distanceBetweenSegments(from, to, a, b);
  const center = advance(from, heading + QUARTER_TURN, length / turn);
  const arc = { center, radius: Math.abs(length / turn), from, to, side: Math.sign(turn), sweep: Math.abs(turn) };
  return (a, b) => distanceFromArc(arc, a, b);
}

/** The same track, driven the other way in the other gear. */
export const retraced = (primitive: Primitive): Primitive =>
  primitiveFrom(poseAfter(primitive), -primitive.length, -primitive.turn);

export function divided(primitive: Primitive, count: number): Primitive[] {
  if (count <= 1) return [primitive];
  const { from, heading, length, turn, slip } = primitive;
  const parts: Primitive[] = [];
  for (let i = 0; i < count; i++) {
    const start = poseAfter({ from, heading, length: (length * i) / count, turn: (turn * i) / count });
    const part = primitiveFrom(start, length / count, turn / count);
    parts.push(slip ? { ...part, slip } : part);
  }
  return parts;
}

export const spins = (primitive: Move): boolean => primitive.length === 0;

export const curvatureOf = (primitive: Move): number => primitive.turn / primitive.length;

/** Whether the second carries on as the first did, with no change of gear or steering. */
export function continues(first: Move, second: Move): boolean {
  if (spins(first) || spins(second)) return spins(first) && spins(second);
  const curvature = curvatureOf(first);
  return first.length * second.length > 0 && Math.abs(curvature - curvatureOf(second)) <= 1e-12 * Math.abs(curvature);
}

/** The same drive in as few primitives as can be. */
export function merged(primitives: readonly Primitive[]): Primitive[] {
  const result: Primitive[] = [];
  for (const primitive of primitives) {
    const last = result.at(-1);
    if (!last || !continues(last, primitive)) result.push(primitive);
    else
      result[result.length - 1] = primitiveFrom(
        poseBefore(last),
        last.length + primitive.length,
        last.turn + primitive.turn,
      );
  }
  return result.filter(({ length, turn }) => length !== 0 || Math.abs(turn) > 1e-9);
}
