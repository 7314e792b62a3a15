import type { Point } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import { ERASED } from "../../world/box-tree.ts";
import { hasCorner } from "../../world/cone.ts";
import { type Fan, type FreeArc, pointOn, type Tangent, type VisibilityGraph } from "./graph.ts";

/** Routes that add this many fans have come to a part of the world that was not prepared. */
const NEW_GROUND = 256;

/** Fills a graph in idle time, outwards from where the last route started. Before any route, it takes every corner. */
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
    if (graph.size > this.#prepared + NEW_GROUND)
      this.#round ??= this.#start ? flood(graph, this.#start) : everyCorner(graph);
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
    for (const tangent of fan.tangents) if (isClear(graph, arc, tangent)) reached.push(tangent);
    yield;
  }
}

/** Every fan is scanned before any tangent is tested, since a route loses far more by a fan that is not. */
function* everyCorner(graph: VisibilityGraph): Generator<void> {
  yield* visitFans(graph, false);
  yield* visitFans(graph, true);
}

function* visitFans(graph: VisibilityGraph, testsTangents: boolean): Generator<void> {
  const { world } = graph;
  for (const tree of world.trees) {
    // An edit during a pause may have replaced the tree, whose ids then mean nothing.
    for (let leaf = 0; leaf < tree.leafCount && world.trees.includes(tree); leaf++) {
      const id = tree.links[leaf];
      if (id === ERASED || !hasCorner(world.capsules.data, id)) continue;
      for (const arc of graph.arcsOf(id)) {
        for (const side of SIDES) {
          const { tangents } = graph.fanOf(arc, side);
          if (testsTangents) for (const tangent of tangents) isClear(graph, arc, tangent);
        }
      }
      yield;
    }
  }
}

const SIDES = [1, -1] as const;

function isClear(graph: VisibilityGraph, from: FreeArc, tangent: Tangent): boolean {
  tangent.clear ??= graph.isClear(pointOn(from, tangent.leaves), [tangent.x, tangent.y]);
  return tangent.clear;
}
