import { pointAt, spanLength } from "../../src/geometry/bezier.ts";
import type { Box } from "../../src/geometry/box.ts";
import type { Point } from "../../src/geometry/point.ts";
import type { Plan } from "../../src/model/plan.ts";
import { NO_SPEED_LIMIT, type Zone } from "../../src/model/scenario.ts";

export const rectangle = (left: number, bottom: number, right: number, top: number): Point[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** Slow, costly, one-way and keep-side zones in turn, 2 to 3.5 m wide and 4 to 10 m long, anywhere in the box. */
export function randomZones(count: number, [left, bottom, right, top]: Box, random: () => number): Zone[] {
  return Array.from({ length: count }, (_, i) => {
    const isUpright = random() < 0.5;
    const sides = [4 + 6 * random(), 2 + 1.5 * random()];
    const [width, height] = isUpright ? sides.reverse() : sides;
    const [x, y] = [left + (right - left - width) * random(), bottom + (top - bottom - height) * random()];
    const [share, isFlipped] = [random(), random() < 0.5];
    const rules = [
      { maxSpeed: 0.3 + 0.6 * share },
      { cost: 1.5 + 3.5 * share },
      { direction: (isUpright ? Math.PI / 2 : 0) + (isFlipped ? Math.PI : 0) },
      { keep: isFlipped ? "left" : "right" } as const,
    ];
    return {
      id: `zone-${i}`,
      polygon: rectangle(x, y, x + width, y + height),
      maxSpeed: NO_SPEED_LIMIT,
      ...rules[i % 4],
    };
  });
}

/** Points along a plan, about 2 cm apart. */
export const pointsOf = ({ spans }: Pick<Plan, "spans">): Point[] =>
  spans.flatMap((span) => {
    const count = Math.ceil(spanLength(span) / 0.02) || 1;
    return Array.from({ length: count + 1 }, (_, i) => pointAt(span, i / count));
  });
