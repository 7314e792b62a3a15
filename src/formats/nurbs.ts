import { add, type Point, subtract } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import { refuse } from "./refusal.ts";

export interface KnottedCurve extends Pick<Span, "points" | "weights"> {
  readonly degree: number;
  readonly knots: readonly number[];
}

const HIGHEST_DEGREE = 15;

function faultOf({ degree, knots, points, weights }: KnottedCurve): string | undefined {
  if (!Number.isInteger(degree) || degree < 1 || degree > HIGHEST_DEGREE)
    return `a degree from 1 to ${HIGHEST_DEGREE}, not ${degree}`;
  if (points.length <= degree) return `more than ${degree} control points for its degree, not ${points.length}`;
  if (knots.length !== points.length + degree + 1)
    return `${points.length + degree + 1} knots for its points and degree, not ${knots.length}`;
  if (knots.some((knot, index) => knot < knots[index - 1])) return "knots that never fall";
  if (!(knots[degree] < knots[points.length])) return "knots that are not all the same";
  if (weights.length !== points.length || !weights.every((weight) => weight > 1e-12 && weight < 1e12))
    return "a positive weight for each point";
  return undefined;
}

export function checkNurbs(nurbs: KnottedCurve, name: string, line?: number): void {
  const fault = faultOf(nurbs);
  if (fault) refuse(`${name} must have ${fault}.`, line);
}

/** De Boor's algorithm with a parameter of its own at each level. At the interval's ends, this gives its Bézier points. */
function blossom(
  { degree, knots, points, weights }: KnottedCurve,
  interval: number,
  parameters: readonly number[],
): [Point, number] {
  const first = interval - degree;
  const row = points.slice(first, interval + 1).map((point, index) => {
    const weight = weights[first + index];
    return [...subtract(point, points[first]).map((offset) => offset * weight), weight];
  });
  parameters.forEach((u, level) => {
    for (let i = degree; i > level; i--) {
      const share = (u - knots[first + i]) / (knots[interval + i - level] - knots[first + i]);
      row[i] = row[i].map((value, axis) => (1 - share) * row[i - 1][axis] + share * value);
    }
  });
  const [x, y, weight] = row[degree];
  return [add(points[first], [x / weight, y / weight]), weight];
}

/** The same curve as one span for each interval between knots. `name` and `line` are for a refusal. */
export function spansOfNurbs(nurbs: KnottedCurve, name: string, line?: number): Span[] {
  checkNurbs(nurbs, name, line);
  const { degree, knots, points } = nurbs;
  const spans: Span[] = [];
  for (let interval = degree; interval < points.length; interval++) {
    if (knots[interval] === knots[interval + 1]) continue;
    const controls = Array.from({ length: degree + 1 }, (_, index) =>
      blossom(
        nurbs,
        interval,
        Array.from({ length: degree }, (_, level) => knots[level < index ? interval + 1 : interval]),
      ),
    );
    spans.push({ points: controls.map(([point]) => point), weights: controls.map(([, weight]) => weight) });
  }
  return spans;
}
