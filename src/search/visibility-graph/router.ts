import { wrapAngle } from "../../geometry/angle.ts";
import { distance, type Point } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import type { World } from "../../world/world.ts";
import { quickestRoute, type Weighing } from "../zones/quickest-route.ts";
import { type Arrival, AStar, type Finish, sweepBetween } from "./a-star.ts";
import { headingAt, VisibilityGraph } from "./graph.ts";
import { Preparation } from "./preparation.ts";

/** Where a route goes round a corner, `inflation + SLACK.rest` from its surface. */
export interface Turn {
  readonly corner: Point;
  /** The corner's own: 0, or a circle's. It is negative for a bend on a zone's border, which the route touches. */
  readonly radius: number;
  /** +1 with the corner on the left. */
  readonly side: 1 | -1;
  /** On arriving. */
  readonly heading: number;
  /** Never negative. */
  readonly sweep: number;
  /** The heading at such a bend, where a one-way zone leaves room to turn on one side of it only. */
  readonly held?: number;
}

export interface FoundRoute {
  readonly status: "found";
  readonly turns: readonly Turn[];
  readonly length: number;
  /** It is not the shortest, but quicker. */
  readonly isLonger?: boolean;
}

export type Route = FoundRoute | { readonly status: "none" } | { readonly status: "timeout" };

/** What is kept between routes. The graphs that were used longest ago go first. */
const MOST_GRAPHS = 16;
const MOST_FANS = 200_000;

/** After this many new fans, a search first makes sure that the goal is not shut in a small pocket. */
const FIRST_PATIENCE = 256;

/** Rough microseconds. */
const WORK_PER_STEP = 0.5;

/** A corner that moves the route by less than this many metres is passed, and no turn. */
const NO_DEFLECTION = 1e-9;

/** Finds a disc's shortest way on the visibility graph, exactly: straight lines, and arcs round corners. It follows edits of its world by itself. */
export class Router {
  readonly #world: World;
  /** By inflation radius, the most recently used last. */
  readonly #graphs = new Map<number, Preparation>();

  constructor(world: World) {
    this.#world = world;
  }

  /**
   * The shortest route, or with a `weighing` the quickest.
   * Both ends must be outside every solid, and `inflation + SLACK.waypoint` from it.
   */
  route(from: Point, to: Point, inflation: number, budget: Budget, weighing?: Weighing): Route {
    const preparation = this.#preparationFor(inflation);
    const shortest = this.#shortest(preparation, from, to, budget);
    if (!weighing || shortest.status !== "found") return shortest;
    const ends = [
      { at: from, heading: weighing.leaving },
      { at: to, heading: weighing.arriving },
    ] as const;
    return quickestRoute(preparation.graph, ends, shortest, weighing, budget);
  }

  #shortest(preparation: Preparation, from: Point, to: Point, budget: Budget): Route {
    const { graph } = preparation;
    preparation.startAt(from);
    if (graph.isClear(from, to)) return { status: "found", turns: [], length: distance(from, to) };
    let thorough = false;
    for (let patience = FIRST_PATIENCE; ; ) {
      const search = new AStar(graph, from, to, thorough);
      const lastScan = graph.scans + patience;
      const outcome = run(search, graph, budget, () => graph.scans < lastScan);
      if (outcome === "timeout") return { status: "timeout" };
      if (outcome === "paused") {
        if (isShutIn(graph, to, from, 8 * Math.sqrt(patience), budget)) return { status: "none" };
        patience *= 16;
      } else if (search.finish) return this.#routeAlong(search.finish, to);
      else if (thorough) return { status: "none" };
      // That there is no way should not hang on a comparison of rounded lengths.
      else thorough = true;
    }
  }

  /** Works out ahead of time what later routes may need, for these radii too. Returns true while more is left to do. */
  prepare(budget: Budget, inflations: readonly number[] = []): boolean {
    for (const inflation of inflations) {
      if (this.#graphs.size < MOST_GRAPHS && !this.#graphs.has(inflation))
        this.#graphs.set(inflation, new Preparation(new VisibilityGraph(this.#world, inflation)));
    }
    const newestFirst = [...this.#graphs.values()].reverse();
    return newestFirst.some((preparation) => this.#fanCount() < MOST_FANS / 2 && preparation.advance(budget));
  }

  #preparationFor(inflation: number): Preparation {
    const known = this.#graphs.get(inflation);
    const preparation =
      known && known.graph.size < 2 * MOST_FANS ? known : new Preparation(new VisibilityGraph(this.#world, inflation));
    this.#graphs.delete(inflation);
    for (const oldest of this.#graphs.keys()) {
      if (this.#graphs.size < MOST_GRAPHS && this.#fanCount() + preparation.graph.size < MOST_FANS) break;
      this.#graphs.delete(oldest);
    }
    this.#graphs.set(inflation, preparation);
    return preparation;
  }

  #fanCount(): number {
    let count = 0;
    for (const { graph } of this.#graphs.values()) count += graph.size;
    return count;
  }

  #routeAlong(finish: Finish, goal: Point): Route {
    const turns: Turn[] = [];
    let { leaves } = finish;
    const end = finish.last.tangent.to;
    let onward = Math.sqrt(Math.max(0, (goal[0] - end.x) ** 2 + (goal[1] - end.y) ** 2 - end.radius ** 2));
    let length = onward;
    for (let arrival: Arrival | undefined = finish.last; arrival; arrival = arrival.before) {
      const { tangent } = arrival;
      const { to: arc, side, arrives } = tangent;
      const sweep = sweepBetween(arc, side, arrives, leaves);
      const bend = Math.max(sweep, Math.abs(wrapAngle(leaves - arrives)));
      if (bend * Math.max(tangent.length, onward, arc.radius) > NO_DEFLECTION) {
        const { a: corner, radius } = this.#world.capsule(arc.id);
        turns.push({ corner, radius, side, heading: headingAt(arc, side, arrives), sweep });
      }
      length += tangent.length + arc.radius * sweep;
      onward = tangent.length;
      leaves = tangent.leaves;
    }
    return { status: "found", turns: turns.reverse(), length };
  }
}

function run(
  search: AStar,
  graph: VisibilityGraph,
  budget: Budget,
  goOn: () => boolean,
): "over" | "paused" | "timeout" {
  while (search.step()) {
    if (!budget(WORK_PER_STEP + graph.takeWork())) return "timeout";
    if (!goOn()) return "paused";
  }
  return "over";
}

/** Whether so many steps are enough to show that no way leads out from `inside`. */
function isShutIn(graph: VisibilityGraph, inside: Point, outside: Point, steps: number, budget: Budget): boolean {
  const search = new AStar(graph, inside, outside, true);
  let left = steps;
  return run(search, graph, budget, () => left-- > 0) === "over" && !search.finish;
}
