// The lanes as a graph. Segment s is the edges 2s, along its lane, and 2s + 1, against it.

import Flatbush from "flatbush";
import { turnBetween } from "../../geometry/angle.ts";
import { pointAt, spanLength, tangentAt } from "../../geometry/bezier.ts";
import { boxAround } from "../../geometry/box.ts";
import { memoized } from "../../geometry/memo.ts";
import { bearing, distance, type Point } from "../../geometry/point.ts";
import { distanceToSegment, nearestFraction } from "../../geometry/segment.ts";
import { isPivot, type Span } from "../../geometry/span.ts";
import type { Lane } from "../../model/scenario.ts";

/** In metres. Points this near are one: files round their numbers. */
export const SAME_POINT = 2e-3;

/** A path runs along a lane within so many metres, and so many radians on a straight or in a bend. */
const ALONG = { metres: 0.5, straight: 0.2, bend: 0.9 };
const SAMPLES = { metresApart: 0.5, least: 3, most: 200 };

export class LaneGraph {
  readonly nodes: Point[] = [];
  /** By edge: the node that it leaves, its heading and its length. Edge `e ^ 1` is the same the other way. */
  readonly tails: number[] = [];
  readonly headings: number[] = [];
  readonly lengths: number[] = [];
  /** By node: the edges that leave it. */
  readonly leaving: number[][] = [];
  readonly hasLimits: boolean;
  readonly #lanes: Lane[] = [];
  readonly #index?: Flatbush;

  constructor(lanes: readonly Lane[]) {
    this.hasLimits = lanes.some(({ maxSpeed }) => maxSpeed !== undefined);
    const points = lanes.flatMap((lane) => lane.points);
    const pointIndex = indexOf(points.map((p) => [p]));
    const nodeOf: number[] = [];
    for (const [i, p] of points.entries()) {
      if (nodeOf[i] !== undefined) continue;
      for (const k of pointIndex?.search(...boxAround([p], SAME_POINT)) ?? []) nodeOf[k] ??= this.nodes.length;
      this.nodes.push(p);
      this.leaving.push([]);
    }
    let first = 0;
    for (const lane of lanes) {
      for (let i = first + 1; i < first + lane.points.length; i++) {
        const [a, b] = [this.nodes[nodeOf[i - 1]], this.nodes[nodeOf[i]]];
        // Another lane may end on this one, between two of its points.
        const near = pointIndex?.search(
          ...boxAround([a, b], SAME_POINT),
          (k) => distanceToSegment(points[k], a, b) <= SAME_POINT,
        );
        const stops = [...new Set([nodeOf[i - 1], nodeOf[i], ...(near ?? []).map((k) => nodeOf[k])])];
        stops.sort((m, n) => nearestFraction(this.nodes[m], a, b) - nearestFraction(this.nodes[n], a, b));
        for (let k = 1; k < stops.length; k++) this.#join(stops[k - 1], stops[k], lane);
      }
      first += lane.points.length;
    }
    this.#index = indexOf(this.#lanes.map((_, segment) => this.endsOf(2 * segment)));
  }

  laneOf(edge: number): Lane {
    return this.#lanes[edge >> 1];
  }

  endsOf(edge: number): [Point, Point] {
    return [this.nodes[this.tails[edge]], this.nodes[this.tails[edge ^ 1]]];
  }

  isWrongWay(edge: number): boolean {
    return (edge & 1) === 1 && this.laneOf(edge).oneWay === true;
  }

  /** The forward edges whose boxes meet the box. */
  edgesIn(left: number, bottom: number, right: number, top: number): number[] {
    return this.#index?.search(left, bottom, right, top).map((segment) => 2 * segment) ?? [];
  }

  /** Forward edges, by the distance of their boxes. */
  edgesNear([x, y]: Point, count: number): number[] {
    return this.#index?.neighbors(x, y, count).map((segment) => 2 * segment) ?? [];
  }

  /** The lanes that a span runs along. One that it only crosses does not count. */
  lanesAlong(span: Span): Set<Lane> {
    const lanes = new Set<Lane>();
    const wanted = Math.max(SAMPLES.least, Math.ceil(spanLength(span) / SAMPLES.metresApart));
    const count = isPivot(span) ? 0 : Math.min(SAMPLES.most, wanted);
    const widest = span.points.length > 2 ? ALONG.bend : ALONG.straight;
    for (let i = 0.5; i < count; i++) {
      const [at, heading] = [pointAt(span, i / count), bearing([0, 0], tangentAt(span, i / count))];
      const edges = this.edgesIn(...boxAround([at], ALONG.metres))
        .flatMap((forward) => [forward, forward + 1])
        .filter((edge) => !this.isWrongWay(edge) && Math.abs(turnBetween(heading, this.headings[edge])) <= widest);
      const gaps = edges.map((edge) => distanceToSegment(at, ...this.endsOf(edge)));
      const nearest = Math.min(ALONG.metres, ...gaps);
      for (const [k, edge] of edges.entries()) if (gaps[k] <= nearest + 1e-9) lanes.add(this.laneOf(edge));
    }
    return lanes;
  }

  /** The lowest speed limit of those lanes. */
  limitAlong(span: Span): number | undefined {
    const lanes = this.hasLimits ? [...this.lanesAlong(span)] : [];
    const limits = lanes.flatMap(({ maxSpeed }) => maxSpeed ?? []);
    return limits.length > 0 ? Math.min(...limits) : undefined;
  }

  #join(from: number, to: number, lane: Lane): void {
    this.#lanes.push(lane);
    for (const [tail, head] of [
      [from, to],
      [to, from],
    ]) {
      this.leaving[tail].push(this.tails.length);
      this.tails.push(tail);
      this.headings.push(bearing(this.nodes[tail], this.nodes[head]));
      this.lengths.push(distance(this.nodes[tail], this.nodes[head]));
    }
  }
}

function indexOf(shapes: readonly (readonly Point[])[]): Flatbush | undefined {
  if (shapes.length === 0) return undefined;
  const index = new Flatbush(shapes.length);
  for (const shape of shapes) index.add(...boxAround(shape));
  index.finish();
  return index;
}

export const laneGraphOf = memoized((lanes: readonly Lane[]) => new LaneGraph(lanes));
