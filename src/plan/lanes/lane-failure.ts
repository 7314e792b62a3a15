// Why a robot that must keep to the lanes has no way. The route that breaks the fewest rules shows which they are.
import { lerp, type Point } from "../../geometry/point.ts";
import { distanceToSegment, nearestPair } from "../../geometry/segment.ts";
import { straightSpan } from "../../geometry/span.ts";
import { type Failure, failure } from "../../model/plan.ts";
import { type LaneQuery, searchLanes } from "../../search/lanes/lane-search.ts";
import { wrongWays } from "../../verify/one-way.ts";
import { formatPoint, formatSolid, keysOf, nameOf, type Place } from "../failures.ts";
import type { PlanRequest } from "../request.ts";
import type { LaneContext } from "./lane-route.ts";

interface Reason {
  readonly what: string;
  readonly at?: Point;
  readonly obstacle?: string;
}

const MOST_REASONS = 3;

export function noLaneRoute(from: Place, to: Place, query: LaneQuery, context: LaneContext): Failure {
  const { request } = context;
  const reasons = [...new Map([...reasonsOf(query, context)].map((reason) => [reason.what, reason])).values()];
  const { at, obstacle } = reasons.find((reason) => reason.obstacle) ?? reasons[0] ?? {};
  const why = reasons.slice(0, MOST_REASONS).map((each) => each.what + (each.at ? ` at ${formatPoint(each.at)}` : ""));
  const message =
    `There is no way along the lanes from ${nameOf(from, request)} to ${nameOf(to, request)}: ` +
    `${why.join(", and ") || "the lanes are blocked"}. Clear or add a lane, or set "useLanes" to "prefer".`;
  return failure({
    code: "no-route",
    message,
    ...keysOf(to, request),
    ...(at && { at }),
    ...(obstacle && { obstacle }),
  });
}

export function noLanesToKeepTo({ route }: PlanRequest): Failure {
  const [clash, remedy] = route ? ["there are no lanes", "Add a lane"] : ['"route" is false', 'Set "route" to true'];
  const message = `"useLanes" is "only", but ${clash}. ${remedy}, or set "useLanes" to "prefer".`;
  return failure({ code: "no-route", message });
}

function* reasonsOf(query: LaneQuery, { costs, checker, request }: LaneContext): Generator<Reason> {
  const { graph } = costs;
  const { world } = checker;
  const [[entry], [exit]] = [query.entries, query.exits];
  if (!entry || !exit) return yield { what: "no lane can be reached", at: (entry ? query.to : query.from).at };
  const route = searchLanes(costs, { ...query, affordable: Infinity }, request.budget);
  if (!route)
    return yield { what: `lane ${graph.laneOf(entry.edge).id} is not joined to lane ${graph.laneOf(exit.edge).id}` };
  for (const [i, edge] of route.edges.entries()) {
    const [tail, head] = graph.endsOf(edge);
    const [a, b] = [i === 0 ? route.entry.at : tail, i === route.edges.length - 1 ? route.exit.at : head];
    const lane = `lane ${graph.laneOf(edge).id}`;
    if (graph.isWrongWay(edge)) yield { what: `${lane} runs the other way`, at: lerp(a, b, 0.5) };
    for (const { zone, at } of wrongWays([straightSpan(a, b)], request.zones))
      yield { what: `${lane} leads against one-way zone ${zone.id}`, at };
    const closure = query.closures.find((at) => distanceToSegment(at, a, b) < 0.1);
    const blocker = closure
      ? world.nearest(closure, closure)?.id
      : costs.part(edge, a, b) < 0
        ? world.nearest(a, b)?.id
        : undefined;
    if (blocker === undefined) continue;
    const [solid, obstacle] = [world.capsule(blocker), world.ownerOf(blocker)];
    yield {
      what: `${lane} is blocked by ${formatSolid(obstacle)}`,
      at: nearestPair(a, b, solid.a, solid.b)[0],
      obstacle,
    };
  }
}
