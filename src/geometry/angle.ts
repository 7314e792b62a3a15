export const FULL_TURN = 2 * Math.PI;

export const QUARTER_TURN = Math.PI / 2;

/** The same angle within (−π, π]. */
export const wrapAngle = (angle: number): number => angle - FULL_TURN * Math.ceil(angle / FULL_TURN - 0.5);

/** The same angle within [0, 2π). */
export const positiveAngle = (angle: number): number => angle - FULL_TURN * Math.floor(angle / FULL_TURN);

/** The shorter signed turn from one heading to another, positive to the left. */
export const turnBetween = (from: number, to: number): number => wrapAngle(to - from);

/** So many headings, evenly all round: `first`, and then those ever further from it on either side. */
export const fanOfHeadings = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => first + ((i % 2 ? 1 : -1) * Math.ceil(i / 2) * FULL_TURN) / count);

/** In radians: half of what the proof forgives as a kink. */
export const IN_LINE = 5e-7;

/** The angle between two headings, or 0 if either is free. */
export const apart = (a?: number, b?: number): number =>
  a === undefined || b === undefined ? 0 : Math.abs(turnBetween(a, b));
