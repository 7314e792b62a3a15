import type { Point } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import { type Fan, pointOn, type Tangent, type VisibilityGraph } from "./graph.ts";

/** Routes that add this many fans have come to a part of the world that was not prepared. */
const NEW_GROUND = 256;

/** Fills a graph in idle time, outwards from where the last route started. What cannot be reached is left alone. */
export class Preparation {
  readonly graph: VisibilityGraph;
  #start: Point | undefined;
  #round: Iterator<void> | undefined;
  /** The graph's size when the last round ended. */
  #prepared = -Infinity;

  constructor(graph: VisibilityGraph) {
    this.graph = graph;
  }

  startAt(start: Point): void {
    this.#start = start;
  }

  /** Returns true while more is left. What an edit spoils is left to the routes, or a busy world would never rest. */
  advance(budget: Budget): boolean {
    const { graph } = this;
    if (this.#start && graph.size > this.#prepared + NEW_GROUND) this.#round ??= flood(graph, this.#start);
    if (!this.#round) return false;
    while (!this.#round.next().done) if (!budget(1 + graph.takeWork())) return true;
    this.#round = undefined;
    this.#prepared = graph.size;
    return false;
  }
}

function* flood(graph: VisibilityGraph, start: Point): Generator<void> {
  const seen = new Set<Fan>();
  const reached: Tangent[] = graph.tangentsFrom(start).tangents.filter(({ x, y }) => graph.isClear(start, [x, y]));
  for (const { to: arc, side } of reached) {
    // The world may have been edited during any pause.
    if (!graph.holds(arc)) continue;
    const fan = graph.fanOf(arc, side);
    if (seen.has(fan)) continue;
    seen.add(fan);
    for (const tangent of fan.tangents) {
      tangent.clear ??= graph.isClear(pointOn(arc, tangent.leaves), [tangent.x, tangent.y]);
      if (tangent.clear) reached.push(tangent);
    }
    yield;
  }
}
