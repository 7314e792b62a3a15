// What every search hands on, and the one place where its arcs become conics.
import { chooseWeight } from "../curves/conic/weight-rule.ts";
import type { GuidePoint } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { PathBuilder } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import { advance, type Point } from "../geometry/point.ts";
import { conicSpan, straightSpan, type Triangle } from "../geometry/span.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { divided, spins } from "./primitives.ts";
import type { Space } from "./space.ts";

/** The way to a waypoint from the one before. */
export interface ArcLineLeg {
  readonly primitives: readonly Primitive[];
  readonly to: Pick<GuidePoint, "at" | "heading" | "stop" | "waypoints">;
}

/** Straights, circular arcs and turns on the spot, in either gear. */
export interface ArcLinePath {
  /** The first leg has no primitives: it names the start. */
  readonly legs: readonly ArcLineLeg[];
  /** The second leg only gets away from a wall that the start is too near. */
  readonly escapes: boolean;
  /** Given where the body was taken as a disc, for which the weight rule is exact. */
  readonly space?: Space;
  /** The shortest way through the waypoints, for the workings. */
  readonly route?: readonly Point[];
}

/** Straights, and conics of at most a quarter turn. Each prefers its circle's weight, and the weight rule has the last word. */
export function conicsAlong({ legs, escapes, space, route }: ArcLinePath, closed: boolean): Path {
  const builder = new PathBuilder(legs[0].to.at);
  let escaping: number | undefined;
  let last = closed ? legs.findLast(({ primitives }) => primitives.length > 0)?.primitives.at(-1) : undefined;
  const lapEndsOnGearChange = changesGear(last, legs[1]?.primitives[0]);
  for (const [index, { primitives, to }] of legs.entries()) {
    const isEscape = escapes && index === 1;
    const parts = primitives.flatMap(quarters);
    for (const [i, part] of parts.entries()) {
      if (changesGear(last, part)) builder.meet(GEAR_CHANGE);
      // Each span ends exactly where the next one begins, whatever rounding has done to its own end.
      addSpan(builder, part, parts[i + 1]?.from ?? to.at, isEscape ? undefined : space);
      last = part;
    }
    builder.meet(to);
    if (isEscape) escaping = builder.path.spans.length;
  }
  if (lapEndsOnGearChange) builder.meet(GEAR_CHANGE);
  return { ...builder.path, escape: escaping, route };
}

const GEAR_CHANGE = { waypoints: [], stop: true };

const changesGear = (before?: Primitive, after?: Primitive): boolean =>
  before !== undefined && after !== undefined && before.length < 0 !== after.length < 0;

const quarters = (primitive: Primitive): Primitive[] =>
  divided(primitive, spins(primitive) ? 1 : Math.ceil(Math.abs(primitive.turn) / QUARTER_TURN - 1e-9));

function addSpan(builder: PathBuilder, { from, heading, length, turn }: Primitive, end: Point, space?: Space): void {
  if (length === 0) builder.pivot(heading, turn);
  else if (turn === 0 && length > 0) builder.lineTo(end);
  else if (turn === 0) builder.add({ ...straightSpan(builder.at, end), reverse: true });
  else {
    const triangle: Triangle = [builder.at, advance(from, heading, (length / turn) * Math.tan(turn / 2)), end];
    const preferred = Math.cos(turn / 2);
    const weight = (space && chooseWeight(space.world, triangle, space.inflation, preferred)) ?? preferred;
    const control = { triangle, preferred, weight };
    if (length > 0) builder.conic(control);
    else builder.add({ ...conicSpan(triangle, weight), control, reverse: true });
  }
}
