// A conic in standard form, for the methods that are built on one or laid along one.
import { advance, distance, lerp, signedArea } from "../../geometry/point.ts";
import type { Triangle } from "../../geometry/span.ts";
import { type Directed, legBetween } from "../knot.ts";

export interface Conic {
  readonly triangle: Triangle;
  readonly weight: number;
}

/** The signed curvature at the start and at the end. */
export function endCurvatures({ triangle: [start, apex, end], weight }: Conic): [number, number] {
  const bend = signedArea(start, apex, end) / (2 * weight * weight);
  return [bend / distance(start, apex) ** 3, bend / distance(apex, end) ** 3];
}

/** The parts before and after the point whose tangent is parallel to the chord. */
export function halveConic({ triangle: [start, apex, end], weight }: Conic): [Conic, Conic] {
  const pull = weight / (1 + weight);
  const [first, second] = [lerp(start, apex, pull), lerp(end, apex, pull)];
  const middle = lerp(first, second, 0.5);
  const halved = Math.sqrt((1 + weight) / 2);
  return [
    { triangle: [start, first, middle], weight: halved },
    { triangle: [middle, second, end], weight: halved },
  ];
}

/** The circular arc between two ends that make equal angles, each under 90°, with their chord. */
export function arcBetween(from: Directed, to: Directed): Conic {
  const { length, leave, arrive } = legBetween(from, to);
  const weight = Math.cos((leave + arrive) / 2);
  return { triangle: [from.at, advance(from.at, from.heading, length / (2 * weight)), to.at], weight };
}
