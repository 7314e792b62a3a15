// What each lane's edges cost one kind of robot in one world, worked out on first use and kept across edits.
import { distance, lerp, type Point } from "../../geometry/point.ts";
import { SLACK } from "../../world/slack.ts";
import type { World } from "../../world/world.ts";
import type { Vehicle } from "../connect.ts";
import { type CostMap, WRONG_WAY } from "../zones/cost-map.ts";
import type { LaneGraph } from "./lane-graph.ts";

/** Dearer than any other broken rule, so that a failure tells what shuts the lanes that do lead there. */
const AGAINST_LANE = 1e4 * WRONG_WAY;

export class EdgeCosts {
  readonly graph: LaneGraph;
  readonly #world: World;
  readonly #zones: CostMap | undefined;
  readonly #inflation: number;
  readonly #maxSpeed: number;
  /** In metres at full speed, and negative where the edge is blocked. 0 is not known yet. */
  readonly #known: Float64Array;
  #revision: number;

  private constructor(graph: LaneGraph, { checker, model }: Vehicle) {
    this.graph = graph;
    this.#world = checker.world;
    this.#zones = checker.costs;
    this.#inflation = checker.inner + checker.needed;
    this.#maxSpeed = model.robot.maxSpeed;
    this.#known = new Float64Array(graph.tails.length);
    this.#revision = checker.world.changes.revision;
  }

  static of(graph: LaneGraph, vehicle: Vehicle): EdgeCosts {
    const { checker, model } = vehicle;
    if (checker.world.isOverlaid) return new EdgeCosts(graph, vehicle);
    const kept = recent.get(graph) ?? [];
    const suits = (each: EdgeCosts) =>
      each.#world === checker.world &&
      each.#zones === checker.costs &&
      each.#inflation === checker.inner + checker.needed &&
      each.#maxSpeed === model.robot.maxSpeed;
    const costs = kept.find(suits) ?? new EdgeCosts(graph, vehicle);
    recent.set(graph, [costs, ...kept.filter((each) => each !== costs)].slice(0, MOST_KEPT));
    costs.#catchUp();
    return costs;
  }

  /** At least `WRONG_WAY` in size against a one-way lane or zone, and negative if a solid is in the way. */
  whole(edge: number): number {
    this.#known[edge] ||= this.#between(edge, ...this.graph.endsOf(edge));
    return this.#known[edge];
  }

  /** The same for a part. An end that is itself too near a solid is not held against it: the path need not go there. */
  part(edge: number, from: Point, to: Point): number {
    const length = distance(from, to);
    if (length < SLACK.waypoint) return this.graph.isWrongWay(edge) ? AGAINST_LANE : 0;
    const share = Math.min(0.5, this.#inflation / length);
    const inwards = (end: Point, other: Point) =>
      this.blocker(end, end) === undefined ? end : lerp(end, other, share);
    const isBlocked = length > this.#inflation && this.blocker(inwards(from, to), inwards(to, from)) !== undefined;
    const cost = Math.abs(this.#between(edge, from, to));
    return isBlocked || (length <= this.#inflation && this.#world.blocker(from, to, SLACK.weight) !== undefined)
      ? -cost
      : cost;
  }

  blocker(from: Point, to: Point): number | undefined {
    return this.#world.blocker(from, to, this.#inflation);
  }

  #between(edge: number, from: Point, to: Point): number {
    const slowness = Math.max(1, this.#maxSpeed / (this.graph.laneOf(edge).maxSpeed ?? Infinity));
    const surcharge = (this.#zones?.alongLine(from, to) ?? 0) + (this.graph.isWrongWay(edge) ? AGAINST_LANE : 0);
    const cost = slowness * distance(from, to) + surcharge;
    return this.blocker(from, to) === undefined ? cost : -cost;
  }

  #catchUp(): void {
    const reach = this.#inflation;
    this.#world.changes.since(this.#revision, ([left, bottom, right, top]) => {
      for (const edge of this.graph.edgesIn(left - reach, bottom - reach, right + reach, top + reach))
        this.#known.fill(0, edge, edge + 2);
      return false;
    });
    this.#revision = this.#world.changes.revision;
  }
}

const MOST_KEPT = 8;

const recent = new WeakMap<LaneGraph, readonly EdgeCosts[]>();
