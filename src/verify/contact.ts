import { headingAt, pointAt } from "../geometry/bezier.ts";
import { leastOf } from "../geometry/minimise.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { type Capsule, nearestPair } from "../geometry/segment.ts";
import type { Span } from "../geometry/span.ts";
import { placed } from "../geometry/sweep.ts";
import type { Body } from "../model/robot.ts";
import type { World } from "../world/world.ts";

/** The least gap, or a collision. */
export interface Contact {
  /** The index of the span, and the robot's place on it. */
  readonly span: number;
  readonly at: Point;
  /** The gap itself, from the body's outline to the solid. */
  readonly from: Point;
  readonly to: Point;
  /** An obstacle's id, "boundary" or "map". */
  readonly owner?: string;
}

/** The part of a span and the capsule between which the gap is known to be small. */
export interface Witness {
  readonly span: number;
  readonly capsule: number;
  readonly from: number;
  readonly to: number;
}

export function locate(world: World, body: Body, span: Span, witness: Witness): Contact {
  const capsule = world.capsule(witness.capsule);
  const parameter = (share: number) => witness.from + share * (witness.to - witness.from);
  const lineAt = (t: number) => gapLine(body, pointAt(span, t), headingAt(span, t), capsule);
  const t = parameter(leastOf((share) => lineAt(parameter(share)).length, 16));
  const { from, to } = lineAt(t);
  return { span: witness.span, at: pointAt(span, t), from, to, owner: world.ownerOf(witness.capsule) };
}

/** The shortest line from the body's outline to a capsule's surface. */
function gapLine(body: Body, at: Point, heading: number, capsule: Capsule) {
  const corners = body.footprint ? placed(body.footprint, at, heading) : [at];
  const [inner, outer] = corners
    .map((corner, i) => nearestPair(corner, corners[(i + 1) % corners.length], capsule.a, capsule.b))
    .reduce((best, pair) => (distance(pair[0], pair[1]) < distance(best[0], best[1]) ? pair : best));
  const length = distance(inner, outer);
  const share = (radius: number) => (length > radius ? radius / length : 1);
  return {
    from: lerp(inner, outer, share(body.footprint ? 0 : body.radius)),
    to: lerp(outer, inner, share(capsule.radius)),
    length,
  };
}
