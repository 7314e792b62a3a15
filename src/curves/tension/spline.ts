// The C2 spline through points. Equal second derivatives at each knot give one row for its unknown first derivative.
import { add, direction, distance, leftOf, type Point, scale, signedArea, subtract } from "../../geometry/point.ts";
import { nearestFraction } from "../../geometry/segment.ts";
import { type Span, straightSpan } from "../../geometry/span.ts";
import { requireCurvature, requirePoints } from "../arguments.ts";
import { arcLengthOf } from "../connect.ts";
import {
  ANGLE_GRAIN,
  type Knot,
  legBetween,
  neighbour,
  pairsOf,
  type SplineOptions,
  type SplinePoint,
  splinePointsOf,
} from "../knot.ts";
import { intervalBetween, type SpanShape, type Tensions, tensionSpan } from "./span.ts";
import { solveCyclic, type TridiagonalRow } from "./tridiagonal.ts";

export interface TensionPoint extends SplinePoint, Tensions {
  /** The curvature that goes with `heading`. It is 0 by default, except at an open end, where it is left free. */
  readonly curvature?: number;
  /** Fixes the derivative. Anywhere but at an open end, the spline is then only C1 there. */
  readonly derivative?: Point;
}

export interface TensionOptions extends SplineOptions {
  /** The share of a leg that the span beside a heading takes, under a half. By default a quarter, and less on a tense leg. */
  readonly helperShare?: number;
}

/** A knot of the system. It lies at anchor + offset + drift·D, for its derivative D: only a helper knot moves. */
interface Node {
  readonly anchor: Point;
  readonly offset: Point;
  readonly drift: number;
  readonly derivative?: Point;
}

/** A span, by the knot that it starts at. */
interface Link extends SpanShape {
  readonly from: Node;
  readonly leg: number;
}

/** The C2 spline through the points, with knots spaced by chord length. A free end has no curvature. */
export function tensionSpline(points: readonly (Point | TensionPoint)[], options: TensionOptions = {}): Span[] {
  return tensionLegs(splinePointsOf(points, options.closed ?? false).map(checked), options).flat();
}

function checked(point: TensionPoint): TensionPoint {
  const { at, heading, curvature, derivative } = point;
  if (heading === undefined && curvature !== undefined) {
    throw new RangeError(`The curvature at (${at}) needs a heading to go with it.`);
  }
  if (heading !== undefined && derivative !== undefined) {
    throw new RangeError(`The point (${at}) has both a heading and a derivative. Give one.`);
  }
  if (curvature !== undefined) requireCurvature(curvature);
  if (derivative !== undefined) requirePoints([derivative], "A derivative");
  return point;
}

/** The spline's spans, leg by leg. */
export function tensionLegs(points: readonly TensionPoint[], options: TensionOptions): Span[][] {
  const { closed = false, helperShare } = options;
  if (helperShare !== undefined && !(helperShare > 0 && helperShare < 0.5)) {
    throw new RangeError(`helperShare must be between 0 and 0.5, not ${helperShare}.`);
  }
  const legs = pairsOf(points, closed);
  if (legs.length === 0) return [];
  // A heading uses up a knot's derivative, so C2 needs one more unknown on each side of it: the place of a helper knot.
  const isHelped = (i: number) =>
    points[i].heading !== undefined && (closed || i % legs.length > 0 || points[i].curvature !== undefined);
  const links = legs.flatMap(([from, to], leg) =>
    linksAlong(from, to, leg, [isHelped(leg), isHelped((leg + 1) % points.length)], helperShare),
  );
  const nodes = links.map((link) => link.from).concat(closed ? [] : [nodeAt(points[legs.length])]);
  const derivatives = solveCyclic(nodes.map((_, i) => rowAt(nodes, links, i, closed)));
  const ends = nodes.map(({ anchor, offset, drift }, i) => ({
    at: add(anchor, add(offset, scale(derivatives[i], drift))),
    derivative: derivatives[i],
  }));
  const spans = legs.map((): Span[] => []);
  for (const [i, [from, to]] of pairsOf(ends, closed).entries()) {
    spans[links[i].leg].push(lineIfStraight(tensionSpan(from, to, links[i])));
  }
  return spans;
}

/** Three spans of one length between two states. With the slack tension they are plain cubics, a uniform B-spline. */
export const evenSpline = (from: Knot, to: Knot): Span[] =>
  tensionLegs([{ ...from, step: arcLengthOf(legBetween(from, to)) }, to], { helperShare: 1 / 3 })[0];

const nodeAt = ({ at, heading, derivative }: TensionPoint): Node => ({
  anchor: at,
  offset: [0, 0],
  drift: 0,
  derivative: heading === undefined ? derivative : direction(heading),
});

function linksAlong(
  from: TensionPoint,
  to: TensionPoint,
  leg: number,
  [helpStart, helpEnd]: readonly [boolean, boolean],
  helperShare?: number,
): Link[] {
  const { step, start, end } = intervalBetween(from, to, distance(from.at, to.at));
  const inner = Math.min(start, end);
  const short = step * (helperShare ?? 1 / (2 * Math.max(2, inner)));
  const middle = {
    leg,
    from: helpStart ? helperBeside(from, short, start, inner) : nodeAt(from),
    step: step - (helpStart ? short : 0) - (helpEnd ? short : 0),
    start: helpStart ? inner : start,
    end: helpEnd ? inner : end,
  };
  return [
    ...(helpStart ? [{ leg, from: nodeAt(from), step: short, start, end: inner }] : []),
    middle,
    ...(helpEnd ? [{ leg, from: helperBeside(to, -short, end, inner), step: short, start: inner, end }] : []),
  ];
}

/**
 * The knot, `step` after a heading (or before it, if negative), that gives the span between them the point's
 * curvature, all across the heading. `near` and `far` are that span's tensions at the point and at the helper.
 */
function helperBeside({ at, heading = 0, curvature = 0 }: TensionPoint, step: number, near: number, far: number): Node {
  const along = direction(heading);
  const lead = add(along, scale(leftOf(along), (step * curvature) / (2 * near)));
  return { anchor: at, offset: scale(lead, (step * far) / (far + 1)), drift: step / (far + 1) };
}

/** The second derivative just after a knot, less that just before it, is zero. At a free end only one side exists. */
function rowAt(nodes: readonly Node[], links: readonly Link[], i: number, closed: boolean): TridiagonalRow {
  const node = nodes[i];
  if (node.derivative) return { before: 0, own: 1, after: 0, value: node.derivative };
  const [previous, next] = [neighbour(nodes, i, -1, closed), neighbour(nodes, i, 1, closed)];
  const linkIn = links[(i + nodes.length - 1) % nodes.length];
  const before = previous ? sideOf(node, previous, -linkIn.step, linkIn.end, linkIn.start) : NO_SIDE;
  const after = next ? sideOf(node, next, links[i].step, links[i].start, links[i].end) : NO_SIDE;
  return {
    before: before.other,
    own: before.own + after.own,
    after: after.other,
    value: add(before.value, after.value),
  };
}

const NO_SIDE = { own: 0, other: 0, value: [0, 0] as Point };

/** One span's terms in a knot's row: (near / |step|) · (D + D′/far − (1 + 1/far)·Δ), with Δ its mean derivative. */
function sideOf(node: Node, other: Node, step: number, near: number, far: number): typeof NO_SIDE {
  const factor = near / Math.abs(step);
  const pull = (factor * (1 + 1 / far)) / step;
  const chord = add(subtract(other.anchor, node.anchor), subtract(other.offset, node.offset));
  return { own: factor + pull * node.drift, other: factor / far - pull * other.drift, value: scale(chord, pull) };
}

/** A span whose inner points lie in order on its chord is that chord. */
export function lineIfStraight(span: Span): Span {
  const [start, near, far, end] = span.points;
  const [first, second] = [nearestFraction(near, start, end), nearestFraction(far, start, end)];
  if (!(first > 0 && first <= second && second < 1)) return span;
  const aside = Math.abs(signedArea(start, near, end)) / first + Math.abs(signedArea(start, far, end)) / (1 - second);
  return aside <= (ANGLE_GRAIN / 1000) * distance(start, end) ** 2 ? straightSpan(start, end) : span;
}
