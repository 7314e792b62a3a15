import { chooseWeight } from "../../curves/conic/weight-rule.ts";
import type { Path, PathSpan } from "../../curves/path.ts";
import { conicWeight } from "../../geometry/bezier.ts";
import type { Triangle } from "../../geometry/span.ts";
import type { World } from "../../world/world.ts";

/**
 * The path with each of the blocked spans given the nearest weight that keeps the `preferred` distance from everything, or
 * in a narrow passage as much as the span kept before. Undefined if one is no conic or has no such weight.
 * A weight moves neither a span's ends nor its tangents, so nothing else moves.
 */
export function reweigh(path: Path, blocked: readonly number[], world: World, preferred: number): Path | undefined {
  const spans = [...path.spans];
  for (const index of blocked) {
    const span = reweighSpan(spans[index], world, Math.min(preferred, spans[index].control?.inflation ?? preferred));
    if (!span) return undefined;
    spans[index] = span;
  }
  return { ...path, spans };
}

function reweighSpan(span: PathSpan, world: World, inflation: number): PathSpan | undefined {
  if (span.points.length !== 3) return undefined;
  // A piece that was cut from a conic is a conic in a triangle of its own, and its ends must stay where they are.
  const triangle: Triangle = [span.points[0], span.points[1], span.points[2]];
  const preferred = conicWeight(span);
  const weight = chooseWeight(world, triangle, inflation, preferred);
  if (weight === undefined) return undefined;
  return { ...span, weights: [1, weight, 1], control: { ...span.control, triangle, preferred, weight, inflation } };
}
