// The visibility graph with the regions' Steiner points added, and each line's surcharge. It is built where searches go.
import { bearing, distance, type Point } from "../../geometry/point.ts";
import {
  type Fan,
  type FreeArc,
  pointOn,
  type Tangent,
  tangentTo,
  type VisibilityGraph,
} from "../visibility-graph/graph.ts";
import type { Side } from "../visibility-graph/viewpoint.ts";
import type { CostMap } from "./cost-map.ts";
import type { CostRegion } from "./regions.ts";
import { type SteinerPoint, steinerPointsOf } from "./steiner-points.ts";

/** Where a way may bend: at a point, or on an arc that it goes round on one side. */
export interface Vertex {
  readonly at: Point;
  readonly arc?: FreeArc;
  readonly side: Side;
  readonly steiner?: SteinerPoint;
  /** The most that a metre on its arc may cost. */
  readonly dearest: number;
  fan?: Fan;
  /** The tangents that leave it, and the lines to the Steiner points of each region that has been in the way. */
  links: readonly WeightedEdge[];
  readonly toRegions: Map<CostRegion, WeightedEdge[]>;
  /** The cheapest arrival of the search with this number. */
  search: number;
  cost: number;
  place: number;
}

/** A straight line between two vertices. */
export interface WeightedEdge {
  readonly from: Point;
  readonly end: Point;
  /** The same, for the search's inner loop. */
  readonly x: number;
  readonly y: number;
  readonly to: Vertex;
  /** Its places on the arcs at its ends, if they are arcs. */
  readonly leaves: number;
  readonly arrives: number;
  readonly heading: number;
  readonly length: number;
  readonly tangent?: Tangent;
  /** NaN until it is needed, and infinite if the line is blocked. */
  surcharge: number;
  readonly charging: CostRegion[];
  /** The cheapest way to its start in the search with this number. */
  search: number;
  cost: number;
}

/** In metres: what a Steiner point keeps from solids beyond the inflation radius, for the arc that will round it. */
const BEND_ROOM = 0.01;

const MOST_REGIONS_IN_THE_WAY = 8;

/** Rough microseconds. */
const WORK_PER_LINE = 2;

export class WeightedGraph {
  readonly graph: VisibilityGraph;
  readonly costs: CostMap;
  #work = 0;
  readonly #onArcs = new WeakMap<FreeArc, readonly [left: Vertex, right: Vertex]>();
  readonly #onBorders = new Map<CostRegion, readonly Vertex[]>();

  constructor(graph: VisibilityGraph, costs: CostMap) {
    this.graph = graph;
    this.costs = costs;
  }

  /** The work done since the last call. */
  takeWork(): number {
    const work = this.#work + this.graph.takeWork();
    this.#work = 0;
    return work;
  }

  /** Brings the vertex's links up to date with the world. */
  open(vertex: Vertex, given?: Fan): void {
    const { at, arc, side } = vertex;
    const fan = given ?? (arc ? this.graph.fanOf(arc, side) : this.graph.fanAt(at, vertex.fan));
    if (fan === vertex.fan) return;
    vertex.fan = fan;
    vertex.toRegions.clear();
    vertex.links = fan.tangents.map((tangent) =>
      linkOf(
        arc ? pointOn(arc, tangent.leaves) : at,
        [tangent.x, tangent.y],
        this.#vertexOn(tangent),
        tangent.leaves,
        tangent,
      ),
    );
  }

  /** The line from an open vertex to one at a point, unless that is plainly out of sight. */
  linkTo({ at, arc, side, fan }: Vertex, to: Vertex): WeightedEdge | undefined {
    const depth = fan?.depth ?? Infinity;
    if (!arc) return to.at !== at && distance(at, to.at) <= depth ? linkOf(at, to.at, to, 0) : undefined;
    const line = tangentTo(arc, side, to.at, depth);
    return line && linkOf(pointOn(arc, line.leaves), to.at, to, line.leaves);
  }

  linksTo(vertex: Vertex, region: CostRegion): WeightedEdge[] {
    let links = vertex.toRegions.get(region);
    if (links) return links;
    const targets = this.#onBorders.get(region) ?? steinerPointsOf(region).map((point) => vertexAt(point.at, point));
    this.#onBorders.set(region, targets);
    links = targets.flatMap((to) => this.linkTo(vertex, to) ?? []);
    vertex.toRegions.set(region, links);
    this.#work += targets.length;
    return links;
  }

  surchargeOf(link: WeightedEdge): number {
    if (!Number.isNaN(link.surcharge)) return link.surcharge;
    const { from, end, to, tangent } = link;
    const isClear = tangent?.clear ?? (this.graph.isClear(from, end) && (!to.steiner || this.hasRoom(end)));
    link.surcharge = isClear ? this.costs.alongLine(from, end, link.charging) : Infinity;
    this.#work += WORK_PER_LINE * (1 + link.charging.length);
    // The regions further on come up from the Steiner points of these.
    link.charging.splice(MOST_REGIONS_IN_THE_WAY);
    return link.surcharge;
  }

  hasRoom(at: Point): boolean {
    return this.graph.world.blocker(at, at, this.graph.inflation + BEND_ROOM) === undefined;
  }

  #vertexOn({ to: arc, side }: Tangent): Vertex {
    let pair = this.#onArcs.get(arc);
    if (!pair) {
      const { x, y, radius } = arc;
      const dearest = this.costs
        .near([x - radius, y - radius, x + radius, y + radius])
        .reduce((most, { slowness, cost, oneWay, toll }) => most * slowness * cost * (oneWay ? 1e9 : toll ? 3 : 1), 1);
      pair = [vertexAt([x, y], undefined, arc, 1, dearest), vertexAt([x, y], undefined, arc, -1, dearest)];
      this.#onArcs.set(arc, pair);
    }
    return pair[side > 0 ? 0 : 1];
  }
}

export const vertexAt = (at: Point, steiner?: SteinerPoint, arc?: FreeArc, side: Side = 1, dearest = 1): Vertex => ({
  at,
  arc,
  side,
  steiner,
  dearest,
  fan: undefined,
  links: [],
  toRegions: new Map(),
  search: 0,
  cost: Infinity,
  place: 0,
});

const linkOf = (from: Point, end: Point, to: Vertex, leaves: number, tangent?: Tangent): WeightedEdge => ({
  from,
  end,
  x: end[0],
  y: end[1],
  to,
  leaves,
  arrives: tangent?.arrives ?? 0,
  heading: bearing(from, end),
  length: distance(from, end),
  tangent,
  surcharge: Number.NaN,
  charging: [],
  search: 0,
  cost: Infinity,
});
