// From the cheapest way on the weighted graph to a route that smoothing can take up.

import { QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { memoized } from "../../geometry/memo.ts";
import { advance, bearing, direction, distance, dot, type Point } from "../../geometry/point.ts";
import { type Budget, unlimited, workBudget } from "../../model/budget.ts";
import type { Robot } from "../../model/robot.ts";
import { radiusForSpeed } from "../../timing/constraints.ts";
import type { OpenPose } from "../primitives.ts";
import { headingAt, type VisibilityGraph } from "../visibility-graph/graph.ts";
import type { FoundRoute, Route, Turn } from "../visibility-graph/router.ts";
import { type CostMap, WRONG_WAY } from "./cost-map.ts";
import { slide } from "./steiner-points.ts";
import { type WeightedArrival, WeightedAStar } from "./weighted-a-star.ts";
import { WeightedGraph } from "./weighted-graph.ts";

/** What makes one way quicker than another, besides its length. */
export interface Weighing {
  readonly costs: CostMap;
  /** The metres that a radian of turning loses. */
  readonly turnCost: number;
  /** The headings at the two ends, where they are given. */
  readonly leaving?: number;
  readonly arriving?: number;
}

/** In metres: a way must be better than the shortest by more than rounding and the arcs' chords explain. */
const LEAST_GAIN = 0.02;

/** In metres: a bend this near to a one-way zone could reach into it. */
const NEAR_ONE_WAY = 0.25;

/** The cosine with a one-way zone's direction that the middle of such a bend must have, to leave room for its arc. */
const SAFELY_ALONG = 0.35;

/** The share of the radius that full speed needs which a radian of turning is taken to lose. */
const LOSS_PER_RADIAN = 0.15;

export const turnCostOf = (robot: Robot): number =>
  LOSS_PER_RADIAN * Math.max(radiusForSpeed(robot, robot.maxSpeed), robot.minTurnRadius);

export const weighingOf = (costs: CostMap, robot: Robot): Weighing => ({ costs, turnCost: turnCostOf(robot) });

/** In seconds of work, where the shortest route is allowed and so can stand in. */
const MOST_WORK = 0.2;

const weightedGraphs = memoized((costs: CostMap) =>
  memoized((graph: VisibilityGraph) => new WeightedGraph(graph, costs)),
);

/** The quickest route, given the shortest. */
export function quickestRoute(
  graph: VisibilityGraph,
  [from, to]: readonly [OpenPose, OpenPose],
  shortest: FoundRoute,
  { costs, turnCost }: Weighing,
  budget: Budget,
): Route {
  const { surcharge, turning } = extrasOf(from, shortest.turns, to, graph.rest, costs);
  // No metre costs less than its length, so only turning can make another way quicker than one that no zone charges for.
  if (surcharge === 0 && costs.regions.length > 0) return shortest;
  const weighted = weightedGraphs(costs)(graph);
  const affordable = shortest.length + surcharge + turnCost * turning - LEAST_GAIN;
  const own = surcharge < WRONG_WAY ? workBudget(MOST_WORK) : unlimited;
  const last = new WeightedAStar(weighted, { from, to, turnCost, affordable }).run((work) => budget(work) && own(work));
  if (last) return routeAlong(last, weighted);
  return surcharge < WRONG_WAY ? shortest : { status: budget(0) ? "none" : "timeout" };
}

function extrasOf(from: OpenPose, turns: readonly Turn[], to: OpenPose, rest: number, costs: CostMap) {
  let [surcharge, turning, at] = [0, 0, from.at];
  for (const { corner, radius, side, heading, sweep } of turns) {
    const start = advance(corner, heading - side * QUARTER_TURN, radius + rest);
    const arc = { from: start, heading, length: (radius + rest) * sweep, turn: side * sweep };
    surcharge += costs.alongLine(at, start) + costs.alongPrimitive(arc);
    turning += sweep;
    at = advance(corner, heading + side * (sweep - QUARTER_TURN), radius + rest);
  }
  const [first, last] = [turns[0]?.heading ?? bearing(at, to.at), bearing(at, to.at)];
  turning += Math.abs(turnBetween(from.heading ?? first, first)) + Math.abs(turnBetween(last, to.heading ?? last));
  return { surcharge: surcharge + costs.alongLine(at, to.at), turning };
}

function routeAlong(last: WeightedArrival, weighted: WeightedGraph): FoundRoute {
  const { graph, costs } = weighted;
  const steps: WeightedArrival[] = [];
  for (let step: WeightedArrival | undefined = last; step; step = step.before) steps.unshift(step);
  // An arc has two points in the line, and a Steiner point one.
  const ends = steps.flatMap((step, i) => [
    ...(i === 0 || steps[i - 1].link.to.arc ? [{ at: step.link.from, step: undefined }] : []),
    { at: step.link.end, step },
  ]);
  const line = ends.map(({ at }) => at);
  const steiner = ends.map(({ step }) => step?.link.to.steiner);
  const fixed = new Set(line);
  slide(line, steiner, (a, b) =>
    graph.isClear(a, b) && (fixed.has(b) || weighted.hasRoom(b)) ? distance(a, b) + costs.alongLine(a, b) : Infinity,
  );
  const turns: Turn[] = [];
  let length = 0;
  for (const [i, { step }] of ends.entries()) {
    if (!step) continue;
    const { arc, side } = step.link.to;
    length += distance(line[i - 1], line[i]);
    if (arc) {
      const { sweep } = steps[steps.indexOf(step) + 1];
      const { a: corner, radius } = graph.world.capsule(arc.id);
      if (sweep > 1e-9) turns.push({ corner, radius, side, heading: headingAt(arc, side, step.link.arrives), sweep });
      length += arc.radius * sweep;
    } else if (step !== last) turns.push(...bendAt(line[i - 1], line[i], line[i + 1], weighted));
  }
  return { status: "found", turns, length, isLonger: true };
}

function bendAt(before: Point, at: Point, after: Point, { graph, costs }: WeightedGraph): Turn[] {
  const [heading, onward] = [bearing(before, at), bearing(at, after)];
  const turn = turnBetween(heading, onward);
  if (Math.abs(turn) < 1e-6) return [];
  const oneWays = costs
    .near([at[0] - NEAR_ONE_WAY, at[1] - NEAR_ONE_WAY, at[0] + NEAR_ONE_WAY, at[1] + NEAR_ONE_WAY])
    .flatMap(({ oneWay }) => (oneWay ? [oneWay] : []));
  const agreement = (along: number) => Math.min(1, ...oneWays.map((oneWay) => dot(direction(along), oneWay)));
  const allowed = agreement(heading) > agreement(onward) ? heading : onward;
  const isHeld = agreement(heading + turn / 2) < SAFELY_ALONG && agreement(allowed) > -1e-3;
  // Any arc would tilt a line that crosses a one-way zone squarely.
  const square = costs.isSquareCrossing(before, at) ? heading : costs.isSquareCrossing(at, after) ? onward : undefined;
  const side = turn > 0 ? 1 : -1;
  return [{ corner: at, radius: -graph.rest, side, heading, sweep: Math.abs(turn), held: isHeld ? allowed : square }];
}
