// What every search hands on, and the one place where its arcs become conics.

import type { Conic } from "../curves/conic/conic.ts";
import { type EasingTerms, ease, wantedReach } from "../curves/conic/ease.ts";
import { chooseWeight } from "../curves/conic/weight-rule.ts";
import type { GuidePoint } from "../curves/family.ts";
import type { Control, Path } from "../curves/path.ts";
import { PathBuilder } from "../curves/path-builder.ts";
import { QUARTER_TURN } from "../geometry/angle.ts";
import { mapped } from "../geometry/mapped.ts";
import { distance, norm, type Point } from "../geometry/point.ts";
import { conicSpan, straightSpan } from "../geometry/span.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { apexOf, divided, merged, spins } from "./primitives.ts";
import type { Space } from "./space.ts";

/** The way to a waypoint from the one before. */
export interface ArcLineLeg {
  readonly primitives: readonly Primitive[];
  readonly to: Pick<GuidePoint, "at" | "heading" | "stop" | "waypoints"> & { readonly approach?: number };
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

/** What easing must respect at a bend that begins so many metres along the path. */
export type Easing = (along: number, reverse: boolean) => EasingTerms;

/**
 * Straights, and conics of at most a quarter turn. With `easing`, each borrows from the straights beside it on its own leg.
 * Otherwise it prefers its circle's weight. Either way the weight rule has the last word.
 */
export function conicsAlong({ legs, escapes, space, route }: ArcLinePath, closed: boolean, easing?: Easing): Path {
  const builder = new PathBuilder(legs[0].to.at);
  let escaping: number | undefined;
  let along = 0;
  let last = closed ? legs.findLast(({ primitives }) => primitives.length > 0)?.primitives.at(-1) : undefined;
  const lapEndsOnGearChange = changesGear(last, legs[1]?.primitives[0]);
  for (let index = 0; index < legs.length; index++) {
    const { primitives, to } = legs[index];
    const isEscape = escapes && index === 1;
    const parts = easing && !isEscape ? cut(merged(primitives), MOST_EASED_TURN) : cut(primitives, QUARTER_TURN);
    // Each span ends exactly where the next one begins, whatever rounding has done to its own end.
    const ends = mapped(parts, (_, i) => parts[i + 1]?.from ?? to.at);
    const eased = easing && !isEscape ? easedBends(parts, ends, to.approach ?? 0, along, easing) : [];
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (changesGear(last, part)) builder.meet(GEAR_CHANGE);
      const control = eased[i];
      if (control) addConic(builder, startingAt(builder.at, control), part);
      else
        addSpan(
          builder,
          part,
          isStraight(part) ? (eased[i + 1]?.triangle[0] ?? ends[i]) : ends[i],
          isEscape ? undefined : space,
        );
      along += Math.abs(part.length);
      last = part;
    }
    builder.meet(to);
    if (isEscape) escaping = builder.path.spans.length;
  }
  if (lapEndsOnGearChange) builder.meet(GEAR_CHANGE);
  const { spans, marks } = builder.path;
  return { spans, marks, escape: escaping, route };
}

const GEAR_CHANGE = { waypoints: [], stop: true };

const changesGear = (before?: Primitive, after?: Primitive): boolean =>
  before !== undefined && after !== undefined && before.length < 0 !== after.length < 0;

/** In radians. One conic eases both ends of a bend, and halves would each ease one. Past this its apex is too far off. */
const MOST_EASED_TURN = 2.4;

function cut(primitives: readonly Primitive[], mostTurn: number): Primitive[] {
  const parts: Primitive[] = [];
  for (const each of primitives) {
    const count = spins(each) ? 1 : Math.ceil(Math.abs(each.turn) / mostTurn - 1e-9);
    if (count > 1) parts.push(...divided(each, count));
    else parts.push(each);
  }
  return parts;
}

const isStraight = ({ length, turn }: Primitive): boolean => turn === 0 && length !== 0;

const isArc = (part?: Primitive): boolean => part !== undefined && part.turn !== 0 && part.length !== 0;

const arcOf = (arc: Primitive, start: Point, end: Point): Conic => ({
  triangle: [start, apexOf(arc), end],
  weight: Math.cos(arc.turn / 2),
});

function addSpan(builder: PathBuilder, part: Primitive, end: Point, space?: Space): void {
  const { heading, length, turn } = part;
  if (length === 0) builder.pivot(heading, turn);
  else if (turn === 0 && length > 0) builder.lineTo(end);
  else if (turn === 0) builder.add({ ...straightSpan(builder.at, end), reverse: true });
  else {
    const { triangle, weight: preferred } = arcOf(part, builder.at, end);
    const weight = (space && chooseWeight(space.world, triangle, space.inflation, preferred)) ?? preferred;
    addConic(builder, { triangle, preferred, weight, cause: "arc" }, part);
  }
}

const startingAt = (start: Point, { triangle, preferred, weight, inflation, cause }: Control): Control => ({
  triangle: [start, triangle[1], triangle[2]],
  preferred,
  weight,
  inflation,
  cause,
});

function addConic(builder: PathBuilder, control: Control, { length }: Primitive): void {
  if (length > 0) builder.conic(control);
  else builder.add({ ...conicSpan(control.triangle, control.weight), control, reverse: true });
}

/** The share of a straight that its bends may borrow. The rest keeps them apart. */
const LENT = 0.96;

/** In metres, and as a share of its coordinates: the least of a straight that is left, or rounding would decide its direction. */
const LEAST_STRAIGHT = { length: 1e-4, share: 1e-8 };

/** The conic for each of a leg's arcs. Two that want more than the straight between them has share it in proportion. */
function easedBends(
  parts: readonly Primitive[],
  ends: readonly Point[],
  approach: number,
  legStart: number,
  easing: Easing,
): (Control | undefined)[] {
  const arcs = mapped(parts, (part, i) => (isArc(part) ? arcOf(part, part.from, ends[i]) : undefined));
  const wanted = mapped(arcs, (arc) => (arc ? wantedReach(arc) : 0));
  const spareIn = (i: number, bend: Primitive): number => {
    const part = i < 0 ? undefined : parts[i];
    if (!part || !isStraight(part) || changesGear(part, bend)) return 0;
    const length = Math.abs(part.length);
    const kept = Math.max(LEAST_STRAIGHT.length, LEAST_STRAIGHT.share * norm(part.from), (1 - LENT) * length);
    return Math.max(0, length - Math.max(kept, i === parts.length - 1 ? approach : 0));
  };
  const controls = mapped(parts, (): Control | undefined => undefined);
  for (let i = 0, along = legStart; i < parts.length; along += Math.abs(parts[i++].length)) {
    const arc = arcs[i];
    if (!arc) continue;
    const last = i < 2 ? undefined : controls[i - 2];
    const taken = last ? distance(last.triangle[2], ends[i - 2]) : 0;
    const before = Math.max(0, Math.min(wanted[i], spareIn(i - 1, parts[i]) - taken));
    const after = wanted[i] * Math.min(1, spareIn(i + 1, parts[i]) / (wanted[i] + (wanted[i + 2] ?? 0)));
    controls[i] = ease(arc, [before, after], easing(along - before, parts[i].length < 0));
  }
  return controls;
}
