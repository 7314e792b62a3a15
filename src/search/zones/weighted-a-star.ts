// A* for the quickest way. A line is costed only when its length alone makes it the most promising, and a region's
// Steiner points are tried only from a vertex that the region stands in the way of.

import FlatQueue from "flatqueue";
import { turnBetween } from "../../geometry/angle.ts";
import { distanceToBox } from "../../geometry/box.ts";
import { distance } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import type { OpenPose } from "../primitives.ts";
import { sweepBetween } from "../visibility-graph/a-star.ts";
import { Ellipse } from "../visibility-graph/ellipse.ts";
import { headingAt } from "../visibility-graph/graph.ts";
import { WRONG_WAY } from "./cost-map.ts";
import type { Region } from "./regions.ts";
import { type Link, type Vertex, vertexAt, type WeightedGraph } from "./weighted-graph.ts";

/** A way from the start, by its last line. */
export interface Step {
  readonly link: Link;
  readonly before: Step | undefined;
  /** How far it turns on the arc before that line. */
  readonly sweep: number;
  /** In metres at full speed. Until `costed`, the last arc's and line's surcharges are left out. */
  cost: number;
  costed: boolean;
  /** The regions whose Steiner points have been tried from its end. */
  tried?: Region[];
}

export interface WeightedQuery {
  readonly from: OpenPose;
  readonly to: OpenPose;
  /** The metres that a radian of turning loses. */
  readonly turnCost: number;
  /** Only a way that costs less is of use. */
  readonly affordable: number;
}

/** In metres: a bend on a border must save this much. */
const BEND_COST = 0.05;

/** In metres: how near to a corner a region must be to stay of interest there. */
const NEARBY = 4;

/** Rough microseconds. */
const WORK_PER_STEP = 1;

/** The last step of the cheapest way. Undefined if there is none that is affordable, or no time to find it. */
export function cheapestWay(weighted: WeightedGraph, query: WeightedQuery, budget: Budget): Step | undefined {
  const { graph, costs } = weighted;
  const { from, to, turnCost } = query;
  const search = ++graph.searches;
  const [start, goal] = [vertexAt(from.at), vertexAt(to.at)];
  const queue = new FlatQueue<Step>();
  const triedFromStart: Region[] = [];
  let bound = Math.min(query.affordable, WRONG_WAY);

  const isBeaten = ({ to: vertex, arrives }: Link, cost: number): boolean =>
    vertex.search === search &&
    vertex.cost +
      (vertex.arc ? (vertex.arc.radius * vertex.dearest + turnCost) * Math.abs(arrives - vertex.place) : 0) <
      cost;

  function follow(before: Step | undefined, link: Link): void {
    if (link.surcharge === Infinity) return;
    const { arc, side } = before ? before.link.to : start;
    const heading = before ? before.link.heading : from.heading;
    const sweep = arc && before ? sweepBetween(arc, side, before.link.arrives, link.leaves) : 0;
    let cost = (before ? before.cost : 0) + link.length + (link.to.steiner ? BEND_COST : 0);
    if (sweep < 0 || isBeaten(link, cost)) return;
    if (arc) cost += (arc.radius + turnCost) * sweep;
    else if (heading !== undefined) cost += turnCost * Math.abs(turnBetween(heading, link.heading));
    if (link.to === goal && to.heading !== undefined)
      cost += turnCost * Math.abs(turnBetween(link.heading, to.heading));
    const estimate = cost + distance(link.end, to.at);
    if (estimate >= bound || (link.search === search && link.cost <= cost)) return;
    queue.push({ link, before, sweep, cost, costed: false, tried: undefined }, estimate);
  }

  function leave(vertex: Vertex, step: Step | undefined): void {
    for (const link of vertex.links) follow(step, link);
    const last = weighted.linkTo(vertex, goal);
    if (last) follow(step, last);
    if (!step || !vertex.arc) return;
    // The way may wrap this corner only to reach a border: of a region that it is in, or of one that was in the way before.
    tryRegions(step, step.link.charging);
    tryRegions(
      step,
      (step.before ? (step.before.tried ?? []) : triedFromStart).filter(
        ({ box }) => distanceToBox(vertex.at, box) < NEARBY,
      ),
    );
  }

  function tryRegions(step: Step | undefined, regions: readonly Region[]): void {
    for (const region of regions) {
      if (step) step.tried ??= [];
      const tried = step?.tried ?? triedFromStart;
      if (tried.includes(region)) continue;
      tried.push(region);
      for (const link of weighted.linksTo(step ? step.link.to : start, region)) follow(step, link);
    }
  }

  /** Adds the surcharges, and returns them. */
  function charge(step: Step): number {
    const { link, before, sweep } = step;
    const vertex = before ? before.link.to : start;
    let surcharge = weighted.surchargeOf(link);
    if (surcharge === Infinity) return surcharge;
    if (before && vertex.arc && vertex.dearest > 1) {
      const heading = headingAt(vertex.arc, vertex.side, before.link.arrives);
      const arc = { from: before.link.end, heading, length: vertex.arc.radius * sweep, turn: vertex.side * sweep };
      const onArc = costs.alongPrimitive(arc);
      step.cost += onArc;
      surcharge += onArc;
    }
    if (step.cost >= bound || (link.search === search && link.cost <= step.cost)) return Infinity;
    [link.search, link.cost] = [search, step.cost];
    step.cost += link.surcharge;
    tryRegions(before, link.charging);
    return surcharge;
  }

  const ellipse = bound < WRONG_WAY ? new Ellipse(from.at, to.at, bound + graph.rest, graph.rest) : undefined;
  weighted.open(start, { ...graph.tangentsFrom(from.at, ellipse), depth: Infinity, checked: 0 });
  leave(start, undefined);
  for (let step = queue.pop(); step; step = queue.pop()) {
    if (!budget(WORK_PER_STEP + weighted.work + graph.takeWork())) return undefined;
    weighted.work = 0;
    const { link } = step;
    if (isBeaten(link, step.cost)) continue;
    if (!step.costed) {
      const surcharge = charge(step);
      const estimate = step.cost + distance(link.end, to.at);
      if (surcharge === Infinity || estimate >= bound || isBeaten(link, step.cost)) continue;
      step.costed = true;
      if (link.to === goal) bound = estimate;
      if (link.to.search !== search || step.cost < link.to.cost)
        [link.to.search, link.to.cost, link.to.place] = [search, step.cost, link.arrives];
      if (surcharge > 0) {
        queue.push(step, estimate);
        continue;
      }
    }
    if (link.to === goal) return step;
    weighted.open(link.to);
    leave(link.to, step);
  }
  return undefined;
}
