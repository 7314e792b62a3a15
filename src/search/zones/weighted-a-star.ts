// A* for the quickest way. A line is costed only when its length alone makes it the most promising, and a region's
// Steiner points are tried only from a vertex that the region stands in the way of.
import FlatQueue from "flatqueue";
import { turnBetween } from "../../geometry/angle.ts";
import { distanceToBox } from "../../geometry/box.ts";
import { hypot } from "../../geometry/point.ts";
import { encloses } from "../../geometry/ring.ts";
import type { Budget } from "../../model/budget.ts";
import type { OpenPose } from "../primitives.ts";
import { sweepBetween } from "../visibility-graph/a-star.ts";
import { Ellipse } from "../visibility-graph/ellipse.ts";
import { headingAt } from "../visibility-graph/graph.ts";
import { WRONG_WAY } from "./cost-map.ts";
import type { CostRegion } from "./regions.ts";
import { exitsFrom } from "./steiner-points.ts";
import { type Vertex, vertexAt, type WeightedEdge, type WeightedGraph } from "./weighted-graph.ts";

/** A way from the start, by its last line. */
export interface WeightedArrival {
  readonly link: WeightedEdge;
  readonly before: WeightedArrival | undefined;
  /** How far it turns on the arc before that line. */
  readonly sweep: number;
  /** In metres at full speed. Until `costed`, the last arc's and line's surcharges are left out. */
  cost: number;
  costed: boolean;
  /** The regions whose Steiner points have been tried from its end. */
  tried: CostRegion[] | undefined;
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

export class WeightedAStar {
  readonly #weighted: WeightedGraph;
  readonly #query: WeightedQuery;
  readonly #number: number;
  readonly #start: Vertex;
  readonly #goal: Vertex;
  readonly #queue = new FlatQueue<WeightedArrival>();
  readonly #triedFromStart: CostRegion[] = [];
  /** This search's own Steiner points, on the regions that its ends are in. */
  readonly #exits = new Map<CostRegion, Vertex[]>();
  /** The best way so far, and its cost. */
  #best: WeightedArrival | undefined;
  #bound: number;

  constructor(weighted: WeightedGraph, query: WeightedQuery) {
    this.#weighted = weighted;
    this.#query = query;
    this.#number = ++weighted.graph.searches;
    this.#start = vertexAt(query.from.at);
    this.#goal = vertexAt(query.to.at);
    this.#bound = Math.min(query.affordable, WRONG_WAY);
  }

  /** The last step of the cheapest way. When time runs out, of the cheapest so far. Undefined if none is affordable. */
  run(budget: Budget): WeightedArrival | undefined {
    const [weighted, queue, { from, to }] = [this.#weighted, this.#queue, this.#query];
    const { graph } = weighted;
    const ellipse =
      this.#bound < WRONG_WAY ? new Ellipse(from.at, to.at, this.#bound + graph.rest, graph.rest) : undefined;
    weighted.open(this.#start, { ...graph.tangentsFrom(from.at, ellipse), depth: Infinity, checked: 0 });
    this.#leave(this.#start, undefined);
    while (queue.length > 0) {
      const promised = queue.values[0];
      const step = queue.pop() as WeightedArrival;
      const { link } = step;
      if (this.#isBeaten(link, step.cost)) continue;
      if (!budget(WORK_PER_STEP + weighted.takeWork())) return this.#best;
      if (!step.costed && !this.#charge(step)) continue;
      const estimate = step.cost + this.#left(link);
      if (estimate > promised + 1e-9) queue.push(step, estimate);
      else if (link.to === this.#goal) return step;
      else {
        weighted.open(link.to);
        this.#leave(link.to, step);
      }
    }
    return undefined;
  }

  #left({ x, y }: WeightedEdge): number {
    return hypot(this.#goal.at[0] - x, this.#goal.at[1] - y);
  }

  #isBeaten({ to, arrives }: WeightedEdge, cost: number): boolean {
    if (to.search !== this.#number || to.cost >= cost) return false;
    return (
      !to.arc || to.cost + (to.arc.radius * to.dearest + this.#query.turnCost) * Math.abs(arrives - to.place) < cost
    );
  }

  #leave(vertex: Vertex, step: WeightedArrival | undefined): void {
    const last = this.#weighted.linkTo(vertex, this.#goal);
    if (last) this.#follow(step, last);
    for (const link of vertex.links) this.#follow(step, link);
    if (!step || !vertex.arc) return;
    // The way may wrap this corner only to reach a border: of a region that it is in, or of one that was in the way before.
    this.#tryRegions(step, step.link.charging);
    this.#tryRegions(
      step,
      this.#triedFrom(step.before).filter(({ box }) => distanceToBox(vertex.at, box) < NEARBY),
    );
  }

  #triedFrom(step: WeightedArrival | undefined): CostRegion[] {
    if (!step) return this.#triedFromStart;
    step.tried ??= [];
    return step.tried;
  }

  #tryRegions(step: WeightedArrival | undefined, regions: readonly CostRegion[]): void {
    for (const region of regions) {
      const tried = this.#triedFrom(step);
      if (tried.includes(region)) continue;
      tried.push(region);
      const links = this.#weighted.linksTo(step ? step.link.to : this.#start, region);
      let kept = 0;
      for (const link of links) {
        // Most are blocked or run the wrong way, and later searches need not see them.
        if (link.surcharge >= WRONG_WAY && link.charging.every((each) => each === region)) continue;
        links[kept++] = link;
        this.#follow(step, link);
      }
      if (kept < links.length) links.length = kept;
      for (const exit of this.#exitsOf(region)) {
        const link = this.#weighted.linkTo(step ? step.link.to : this.#start, exit);
        if (link) this.#follow(step, link);
      }
    }
  }

  #exitsOf(region: CostRegion): Vertex[] {
    let exits = this.#exits.get(region);
    if (exits) return exits;
    const pointsFor = ({ at }: Vertex, sense: 1 | -1) =>
      encloses(region.polygon, at) ? exitsFrom(at, sense, region) : [];
    exits = [...pointsFor(this.#start, 1), ...pointsFor(this.#goal, -1)].map((point) => vertexAt(point.at, point));
    this.#exits.set(region, exits);
    return exits;
  }

  #follow(before: WeightedArrival | undefined, link: WeightedEdge): void {
    const { from, to, turnCost } = this.#query;
    let cost = (before ? before.cost : 0) + link.length + (link.to.steiner ? BEND_COST : 0);
    const known = link.surcharge || 0;
    if (known === Infinity || this.#isBeaten(link, cost + known)) return;
    const { arc, side } = before ? before.link.to : this.#start;
    const heading = before ? before.link.heading : from.heading;
    const sweep = arc && before ? sweepBetween(arc, side, before.link.arrives, link.leaves) : 0;
    if (sweep < 0) return;
    if (arc) cost += (arc.radius + turnCost) * sweep;
    else if (heading !== undefined) cost += turnCost * Math.abs(turnBetween(heading, link.heading));
    if (link.to === this.#goal && to.heading !== undefined)
      cost += turnCost * Math.abs(turnBetween(link.heading, to.heading));
    // A line that may bring a new region's Steiner points must come up as early as if the region were not there.
    let deferred = known;
    for (const region of link.charging) {
      if (this.#triedFrom(before).includes(region)) continue;
      deferred = 0;
      break;
    }
    const estimate = cost + deferred + this.#left(link);
    if (estimate >= this.#bound || (link.search === this.#number && link.cost <= cost)) return;
    this.#queue.push({ link, before, sweep, cost, costed: false, tried: undefined }, estimate);
  }

  /** Adds the surcharges, and says whether the step is still of use. */
  #charge(step: WeightedArrival): boolean {
    const { link, before, sweep } = step;
    const { arc, side, dearest } = before ? before.link.to : this.#start;
    if (link.search === this.#number && link.cost <= step.cost) return false;
    const surcharge = this.#weighted.surchargeOf(link);
    if (surcharge === Infinity) return false;
    this.#tryRegions(before, link.charging);
    if (this.#isBeaten(link, step.cost + surcharge)) return false;
    if (before && arc && dearest > 1) {
      const [from, heading] = [before.link.end, headingAt(arc, side, before.link.arrives)];
      step.cost += this.#weighted.costs.alongPrimitive({
        from,
        heading,
        length: arc.radius * sweep,
        turn: side * sweep,
      });
    }
    if (link.search !== this.#number || step.cost < link.cost) {
      link.search = this.#number;
      link.cost = step.cost;
    }
    step.cost += surcharge;
    step.costed = true;
    if (step.cost + this.#left(link) >= this.#bound) return false;
    const { to } = link;
    if (to === this.#goal) [this.#best, this.#bound] = [step, step.cost];
    if (to.search === this.#number && step.cost >= to.cost) return !this.#isBeaten(link, step.cost);
    to.search = this.#number;
    to.cost = step.cost;
    to.place = link.arrives;
    return true;
  }
}
