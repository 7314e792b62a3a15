import FlatQueue from "flatqueue";
import { FULL_TURN } from "../../geometry/angle.ts";
import { distance, hypot, type Point } from "../../geometry/point.ts";
import { Ellipse } from "./ellipse.ts";
import { type Fan, type FreeArc, pointOn, type Tangent, tangentTo, type VisibilityGraph } from "./graph.ts";
import type { Side } from "./viewpoint.ts";

/** The end of a way from the start: its last tangent, and the way to that. */
export interface Arrival {
  readonly tangent: Tangent;
  readonly cost: number;
  readonly before: Arrival | undefined;
}

/** A way that ends at the goal: the last arrival, and the place where it leaves that arc. */
export interface Finish {
  readonly last: Arrival;
  readonly leaves: number;
}

/** A route may leave an arc this far before where it arrived, so that rounding cannot break a row of corners in line. */
const ANGLE_SLACK = 1e-7;

/** A way counts as shorter only by more than this. */
const LENGTH_SLACK = 1e-9;

/**
 * Looking round from the start is most of a warm route's work. So it first takes in only the corners that a nearly
 * straight route could touch. If they give a route that is not much longer, a second look need go no wider than that.
 */
const SMALL_DETOUR = 1.03;
const LARGE_DETOUR = 1.3;

/** A* over the visibility graph, a step at a time. */
export class AStar {
  /** The shortest way, once it is found. */
  finish: Finish | undefined;
  readonly #graph: VisibilityGraph;
  readonly #from: Point;
  readonly #to: Point;
  readonly #thorough: boolean;
  readonly #number: number;
  readonly #revision: number;
  readonly #queue = new FlatQueue<Arrival>();
  /** The length of `finish`. */
  #best = Infinity;
  /** The start's tangents are all known for routes up to this length. */
  #horizon: number;

  /** A `thorough` search follows every tangent that it can reach, even where a shorter way is known. */
  constructor(graph: VisibilityGraph, from: Point, to: Point, thorough: boolean) {
    this.#graph = graph;
    this.#from = from;
    this.#to = to;
    this.#thorough = thorough;
    this.#revision = graph.world.changes.revision;
    this.#number = ++graph.searches;
    this.#horizon = thorough ? Infinity : SMALL_DETOUR * distance(from, to) + graph.rest;
    this.#leaveStart();
  }

  /** Returns false once the search is over. */
  step(): boolean {
    const next = this.#queue.length > 0 ? this.#queue.values[0] : Infinity;
    if (next >= this.#best ? this.#best > this.#horizon : next > LARGE_DETOUR * this.#horizon) {
      this.#horizon = this.#best;
      this.#leaveStart();
      return true;
    }
    if (next >= this.#best) return false;
    const arrival = this.#queue.pop() as Arrival;
    if (this.#stands(arrival)) this.#goOnFrom(arrival);
    return true;
  }

  #leaveStart(): void {
    const ellipse =
      this.#horizon < Infinity ? new Ellipse(this.#from, this.#to, this.#horizon, this.#graph.rest) : undefined;
    const { tangents, partial } = this.#graph.tangentsFrom(this.#from, ellipse);
    if (!partial) this.#horizon = Infinity;
    for (const tangent of tangents) this.#follow(tangent, tangent.length, undefined);
  }

  #follow(tangent: Tangent, length: number, before: Arrival | undefined): void {
    const left = hypot(this.#to[0] - tangent.x, this.#to[1] - tangent.y);
    const cost = length + tieBreak(tangent);
    if (left > this.#rangeOf(tangent) || this.#isBeaten(tangent, cost)) return;
    if (tangent.clear) this.#noteArrival(tangent, cost);
    this.#queue.push({ tangent, cost, before }, cost + left);
  }

  #rangeOf({ clear, range, rangedAt }: Tangent): number {
    if (clear === false) return -Infinity;
    return rangedAt === this.#revision ? range : Infinity;
  }

  #stands({ tangent, cost, before }: Arrival): boolean {
    if (this.#isBeaten(tangent, cost)) return false;
    tangent.clear ??= this.#graph.isClear(before ? pointOn(before.tangent.to, tangent.leaves) : this.#from, [
      tangent.x,
      tangent.y,
    ]);
    if (tangent.clear) this.#noteArrival(tangent, cost);
    return tangent.clear;
  }

  /** Every part of a shortest route is shortest too, so none passes a place that can be reached by a shorter way. */
  #isBeaten({ to: arc, arrives }: Tangent, cost: number): boolean {
    return arc.search === this.#number && arc.cost + arc.radius * Math.abs(arrives - arc.place) < cost - LENGTH_SLACK;
  }

  #noteArrival({ to: arc, arrives }: Tangent, cost: number): void {
    if (this.#thorough || (arc.search === this.#number && arc.cost <= cost)) return;
    arc.search = this.#number;
    arc.cost = cost;
    arc.place = arrives;
  }

  #goOnFrom(arrival: Arrival): void {
    const { to: arc, side, arrives } = arrival.tangent;
    const fan = this.#graph.fanOf(arc, side);
    this.#tryGoal(arrival, fan);
    let range = fan.depth;
    for (const tangent of fan.tangents) {
      const sweep = sweepBetween(arc, side, arrives, tangent.leaves);
      if (sweep < 0) continue;
      range = Math.max(range, tangent.length + this.#rangeOf(tangent));
      const cost = arrival.cost + arc.radius * sweep + tangent.length;
      if (tangent.search === this.#number && (this.#thorough || tangent.cost <= cost)) continue;
      tangent.search = this.#number;
      tangent.cost = cost;
      this.#follow(tangent, cost, arrival);
    }
    arrival.tangent.range = range + 2 * arc.radius;
    arrival.tangent.rangedAt = this.#revision;
  }

  #tryGoal(last: Arrival, fan: Fan): void {
    const { to: arc, side, arrives } = last.tangent;
    const line = tangentTo(arc, side, this.#to, fan.depth);
    if (!line) return;
    const { leaves, length } = line;
    const sweep = sweepBetween(arc, side, arrives, leaves);
    const cost = last.cost + arc.radius * sweep + length;
    if (sweep < 0 || cost >= this.#best) return;
    if (!this.#graph.isClear(pointOn(arc, leaves), this.#to)) return;
    this.#best = cost;
    this.finish = { last, leaves };
  }
}

/** The angle that is turned on the way from one place on an arc to another. Negative if that lies behind. */
export function sweepBetween(arc: FreeArc, side: Side, from: number, to: number): number {
  const ahead = side * (to - from);
  if (arc.half < Math.PI) return ahead < -ANGLE_SLACK ? ahead : Math.max(0, ahead);
  return Math.max(0, ahead - FULL_TURN * Math.floor((ahead + ANGLE_SLACK) / FULL_TURN));
}

/** Of two routes that mirror each other, always prefers the same, whatever the order in which the world was built. */
const tieBreak = ({ side }: Tangent): number => (side > 0 ? 1e-11 : 2.3e-11);
