import type { Point } from "../geometry/point.ts";
import type { Budget } from "../scenario/budget.ts";
import { type Fan, type Graph, pointOn, type Tangent } from "./graph.ts";

/** Fills a graph in idle time, outwards from where the last route started. What cannot be reached is left alone. */
export class Preparation {
  readonly graph: Graph;
  private start: Point | undefined;
  /** The world's revision when the last round began. */
  private revision = -1;
  private round: Iterator<void> | undefined;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  startAt(start: Point): void {
    this.start = start;
  }

  /** Returns true while more is left. An edit calls for another round, which rescans only what the edit spoiled. */
  advance(budget: Budget): boolean {
    const { graph, start } = this;
    if (!this.round && start && this.revision !== graph.world.changes.revision) {
      this.revision = graph.world.changes.revision;
      this.round = flood(graph, start);
    }
    if (!this.round) return false;
    while (!this.round.next().done) if (!budget(1 + graph.takeWork())) return true;
    this.round = undefined;
    return this.revision !== graph.world.changes.revision;
  }
}

function* flood(graph: Graph, start: Point): Generator<void> {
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
