// A* over the lanes. Its states are edges, so that turns have a cost and a robot does not double back lightly.

import FlatQueue from "flatqueue";
import { turnBetween } from "../../geometry/angle.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { distanceToSegment } from "../../geometry/segment.ts";
import type { Budget } from "../../model/budget.ts";
import type { OpenPose } from "../primitives.ts";
import { WRONG_WAY } from "../zones/cost-map.ts";
import type { EdgeCosts } from "./edge-costs.ts";

/** A place to get on or off: a point of a forward edge, and the length of the way between it and the waypoint. */
export interface LaneAccess {
  readonly edge: number;
  readonly at: Point;
  readonly apart: number;
}

export interface LaneQuery {
  readonly from: OpenPose;
  readonly to: OpenPose;
  readonly entries: readonly LaneAccess[];
  readonly exits: readonly LaneAccess[];
  /** Places on the lanes that the robot is known not to get past. */
  readonly closures: readonly Point[];
  /** In metres: for a radian of turning, for doubling back, and for going round what blocks an edge. */
  readonly turnCost: number;
  readonly reversalCost: number;
  readonly blockageCost: number;
  /** With `Infinity` it finds the way that breaks the fewest rules. */
  readonly affordable: number;
}

/** It gets on within its first edge, and off within its last. */
export interface LaneRoute {
  readonly edges: readonly number[];
  readonly entry: LaneAccess;
  readonly exit: LaneAccess;
}

/** How many times a metre counts on the way to or from the lanes. */
const OFF_LANE = 3;

/** In radians: a sharper turn doubles back. */
const REVERSAL = 2.4;

/** In metres: how near to its edge a closure may lie, since the line that was driven is rounded. */
const ON_EDGE = 0.05;

/** Rough microseconds. */
const WORK_PER_EDGE = 0.3;

export function searchLanes(costs: EdgeCosts, query: LaneQuery, budget: Budget): LaneRoute | undefined {
  const { graph } = costs;
  const { nodes, tails, headings, leaving } = graph;
  const { from, to, closures, turnCost, reversalCost, blockageCost } = query;
  const reached = new Float64Array(tails.length).fill(Infinity);
  /** The edge before, or the bitwise complement of an entry's index. */
  const parents = new Int32Array(tails.length);
  const settled = new Uint8Array(tails.length);
  const leastAt = new Float64Array(nodes.length).fill(Infinity);
  const queue = new FlatQueue<number>();
  const exits = new Map(query.exits.map((exit) => [exit.edge, exit]));
  const exitNodes = new Set(query.exits.flatMap(({ edge }) => [tails[edge], tails[edge + 1]]));
  /** A way to a node that is dearer than another by this much is of no use, whichever way it goes on. */
  const dearestTurn = turnCost * Math.PI + reversalCost;
  let best = { cost: query.affordable, parent: 0, edge: -1 };

  const turning = (before: number | undefined, after: number | undefined): number => {
    const turn = before === undefined || after === undefined ? 0 : Math.abs(turnBetween(before, after));
    return turnCost * turn + (turn > REVERSAL ? reversalCost : 0);
  };
  const priced = (cost: number) => (cost < 0 ? blockageCost - cost : cost);
  const closed = (a: Point, b: Point) => (closures.some((at) => distanceToSegment(at, a, b) < ON_EDGE) ? WRONG_WAY : 0);
  const partOf = (edge: number, a: Point, b: Point) => priced(costs.part(edge, a, b)) + closed(a, b);

  function reach(edge: number, cost: number, parent: number): void {
    const node = tails[edge ^ 1];
    if (cost >= reached[edge] || cost >= best.cost || cost > leastAt[node] + dearestTurn) return;
    leastAt[node] = Math.min(leastAt[node], cost);
    reached[edge] = cost;
    parents[edge] = parent;
    queue.push(edge, cost + distance(nodes[node], to.at));
  }

  function tryExit(edge: number, at: Point, cost: number, parent: number): void {
    const exit = exits.get(edge & ~1);
    if (!exit || distance(nodes[tails[edge]], exit.at) < distance(nodes[tails[edge]], at)) return;
    const total = cost + partOf(edge, at, exit.at) + OFF_LANE * exit.apart + turning(headings[edge], to.heading);
    if (total < best.cost) best = { cost: total, parent, edge };
  }

  for (const [i, entry] of query.entries.entries()) {
    for (const edge of [entry.edge, entry.edge + 1]) {
      const cost = OFF_LANE * entry.apart + turning(from.heading, headings[edge]);
      reach(edge, cost + partOf(edge, entry.at, nodes[tails[edge ^ 1]]), ~i);
      tryExit(edge, entry.at, cost, ~i);
    }
  }
  while (queue.length > 0 && queue.values[0] < best.cost) {
    const edge = queue.pop() as number;
    if (settled[edge]) continue;
    settled[edge] = 1;
    if (!budget(WORK_PER_EDGE)) return undefined;
    const node = tails[edge ^ 1];
    if (reached[edge] > leastAt[node] + dearestTurn) continue;
    const isNearGoal = exitNodes.has(node);
    for (const next of leaving[node]) {
      if (settled[next] && !isNearGoal) continue;
      const cost = reached[edge] + turning(headings[edge], headings[next]);
      if (isNearGoal) tryExit(next, nodes[node], cost, edge);
      const shut = closures.length > 0 ? closed(...graph.endsOf(next)) : 0;
      reach(next, cost + priced(costs.whole(next)) + shut, edge);
    }
  }
  if (best.edge < 0) return undefined;
  const edges = [best.edge];
  let { parent } = best;
  for (; parent >= 0; parent = parents[parent]) edges.push(parent);
  return { edges: edges.reverse(), entry: query.entries[~parent], exit: exits.get(best.edge & ~1) as LaneAccess };
}
