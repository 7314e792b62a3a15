// A route over the lanes as the line that is driven: its straights, with an arc in each corner.
import { turnBetween } from "../../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../../geometry/point.ts";
import { distanceToSegment, nearestFraction } from "../../geometry/segment.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import type { Vehicle } from "../connect.ts";
import { type Pose2D, poseAfter, poseBefore, primitiveFrom } from "../primitives.ts";
import type { LaneGraph } from "./lane-graph.ts";

export interface LinePart extends Primitive {
  /** In metres along the line. */
  readonly start: number;
  readonly maxSpeed: number;
}

/** A corner that no arc fits. The line's heading jumps there. */
export interface SharpCorner {
  readonly along: number;
  readonly turn: number;
}

/** In metres: how far from the lanes a junction may be cut to keep up speed, and a bend just to be gentler. */
const CUT = { forSpeed: 0.35, forComfort: 0.015 };

/** In metres: points that stray less from a chord are taken for rounding. */
const STRAY = 0.006;

/** The shares of its wanted radius at which an arc is tried. */
const SIZES = [1, 0.7, 0.45, 0.25];

/** An arc this much wider than the turning limit leaves a robot room to steer back onto it. */
const STEERING_RESERVE = 1.1;

/** In metres: rounding would decide the centre of a wider arc, and the shape of a shorter part. */
const MOST_RADIUS = 1e4;
const LEAST_PART = 0.02;

export class CentreLine {
  readonly parts: LinePart[] = [];
  readonly sharpCorners: SharpCorner[] = [];
  length = 0;

  constructor(graph: LaneGraph, edges: readonly number[], vehicle: Vehicle) {
    const { points, limits } = cornersOf(graph, edges);
    const headings = points.slice(1).map((to, i) => bearing(points[i], to));
    const turns = points.map((_, i) => (i > 0 && i < headings.length ? turnBetween(headings[i - 1], headings[i]) : 0));
    const tangents = turns.map((turn) => Math.min(10, Math.tan(Math.abs(turn) / 2)));
    // Two corners share the straight between them as two arcs of one radius would.
    const fitting = headings.map((_, i) => distance(points[i], points[i + 1]) / (tangents[i] + tangents[i + 1]));
    let used = 0;
    for (const [i, heading] of headings.entries()) {
      const [corner, turn, length] = [points[i + 1], turns[i + 1], distance(points[i], points[i + 1])];
      const isTurn = Math.abs(turn) > 1e-7;
      const arc = isTurn
        ? arcIn({ at: corner, heading }, turn, Math.min(fitting[i], fitting[i + 1]), vehicle)
        : undefined;
      const cut = arc ? distance(arc.from, corner) : 0;
      this.#add({ from: advance(points[i], heading, used), heading, length: length - used - cut, turn: 0 }, limits[i]);
      if (arc) this.#add(arc, Math.min(limits[i], limits[i + 1]));
      else if (isTurn) this.sharpCorners.push({ along: this.length, turn });
      used = cut;
    }
  }

  /** The parts between two places, cut to fit. */
  between(from: number, to: number): LinePart[] {
    return this.parts.flatMap((part) => {
      const [first, last] = [Math.max(0, from - part.start), Math.min(part.length, to - part.start)];
      if (last - first < 1e-9) return [];
      const turnOver = (length: number) => (part.turn * length) / part.length;
      const start = poseAfter({ ...part, length: first, turn: turnOver(first) });
      return { ...part, ...primitiveFrom(start, last - first, turnOver(last - first)), start: part.start + first };
    });
  }

  poseAt(along: number): Pose2D {
    const part = this.partAt(along);
    const length = along - part.start;
    return poseAfter({ ...part, length, turn: (part.turn * length) / part.length });
  }

  partAt(along: number): LinePart {
    return this.parts.findLast(({ start }) => start <= along) ?? this.parts[0];
  }

  /** The place, or a join so near it that a cut there would leave a sliver. */
  snapped(along: number): number {
    const { start, length } = this.partAt(along);
    return [start, start + length].find((join) => Math.abs(join - along) < LEAST_PART) ?? along;
  }

  /** Where the line comes nearest to a point of its first edge, or of its last. */
  placeOf(at: Point, end: "first" | "last"): number {
    const places = (end === "first" ? this.parts.slice(0, 3) : this.parts.slice(-3).reverse()).map(
      (part) => part.start + part.length * nearestFraction(at, poseBefore(part).at, poseAfter(part).at),
    );
    const apart = (along: number) => distance(at, this.poseAt(along).at);
    return places.reduce((best, along) => (apart(along) < apart(best) - STRAY ? along : best));
  }

  #add(primitive: Primitive, maxSpeed: number): void {
    if (primitive.length < 1e-9) return;
    this.parts.push({ ...primitive, start: this.length, maxSpeed });
    this.length += primitive.length;
  }
}

/** The nodes at which the route turns or its speed limit changes, and the limit after each. */
function cornersOf(graph: LaneGraph, edges: readonly number[]): { points: Point[]; limits: number[] } {
  const points = [graph.endsOf(edges[0])[0]];
  const limits: number[] = [];
  const limitOf = (edge: number) => graph.laneOf(edge).maxSpeed ?? Infinity;
  let passed: Point[] = [];
  for (const [i, edge] of edges.entries()) {
    const [node, next] = [graph.endsOf(edge)[1], edges.at(i + 1)];
    if (next !== undefined && limitOf(next) === limitOf(edge)) {
      if (graph.headings[next] !== graph.headings[edge]) passed.push(node);
      const [from, to] = [points[points.length - 1], graph.endsOf(next)[1]];
      const isStraight = distance(from, to) > distance(from, node);
      if (isStraight && passed.every((p) => distanceToSegment(p, from, to) <= STRAY)) continue;
    }
    points.push(node);
    limits.push(limitOf(edge));
    passed = [];
  }
  return { points, limits };
}

/** The cheapest clear arc that takes a corner, if there is one. */
function arcIn(corner: Pose2D, turn: number, fitting: number, { model, checker }: Vehicle): Primitive | undefined {
  const sweep = Math.abs(turn);
  const least = model.pivots ? model.tightest : model.leastRadius * 1.001;
  if (fitting < least || Math.tan(sweep / 2) > 10) return undefined;
  // The middle of the arc is this far from the corner's legs, for each metre of radius.
  const cutting = 2 * Math.sin(sweep / 4) ** 2;
  const forSpeed = Math.min(model.fullRadius, CUT.forSpeed / cutting);
  const wanted = Math.min(fitting, MOST_RADIUS, Math.max(forSpeed, CUT.forComfort / cutting, STEERING_RESERVE * least));
  let best: { arc: Primitive; cost: number } | undefined;
  for (const radius of new Set(SIZES.map((size) => Math.max(least, size * wanted)))) {
    const cut = radius * Math.tan(sweep / 2);
    const arc = {
      from: advance(corner.at, corner.heading, -cut),
      heading: corner.heading,
      length: radius * sweep,
      turn,
    };
    const crowding = checker.crowding([arc]);
    if (crowding === 0 && !best) return arc;
    const cost = model.costOf([arc]) - 2 * cut + crowding / radius;
    if (cost < (best?.cost ?? Infinity)) best = { arc, cost };
  }
  return best?.arc;
}
