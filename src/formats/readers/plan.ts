// A plan of Fairway's own. Only its spans are believed: every figure is worked out again.
import { pivotSpan, type Span } from "../../geometry/span.ts";
import { checkNurbs } from "../nurbs.ts";
import { refuse } from "../refusal.ts";
import { asFields, asNumber, asNumbers, asPoint, each, expected, type Fields } from "../syntax/data.ts";

const MOST_TURN = 4 * Math.PI;
const MOST_COEFFICIENTS = 16;

function spanOf(value: unknown, path: string): Span {
  const fields = asFields(value, path);
  const points = each(fields.points, `${path}.points`, asPoint);
  if (points.length === 1) {
    const turn = asNumber(fields.turn, `${path}.turn`);
    if (Math.abs(turn) > MOST_TURN) expected("within two full turns", turn, `${path}.turn`);
    return pivotSpan(points[0], asNumber(fields.heading, `${path}.heading`), turn);
  }
  const weights = each(fields.weights ?? points.map(() => 1), `${path}.weights`, asNumber);
  checkNurbs(
    { degree: points.length - 1, knots: [...points.map(() => 0), ...points.map(() => 1)], points, weights },
    path,
  );
  if (fields.facing !== undefined) {
    const facing = asNumbers(fields.facing, `${path}.facing`, 2);
    const isTame =
      facing.length <= MOST_COEFFICIENTS && facing.every((each) => Math.abs(each - facing[0]) <= MOST_TURN);
    if (!isTame) expected(`at most ${MOST_COEFFICIENTS} headings within two full turns`, facing, `${path}.facing`);
    return { points, weights, facing, stop: fields.stop === true };
  }
  return { points, weights, reverse: fields.reverse === true, stop: fields.stop === true };
}

export function readPlan({ status, spans }: Fields): Span[] {
  if (status === "failed") refuse("This plan is a failure, and holds no path.");
  return each(spans, "spans", spanOf);
}
