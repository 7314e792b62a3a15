// A plan as the steps of an order, each proven in the form in which it is sent.
import { partOf } from "../../formats/flatten.ts";
import { evenCuts, type ProofScene } from "../../formats/sample.ts";
import { graphOf, type OrderEdge, type OrderNode } from "../../formats/writers/vda5050.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { endHeading, nearestParameter, startHeading } from "../../geometry/bezier.ts";
import type { Point } from "../../geometry/point.ts";
import { endOf, isPivot, pivotSpan, type Span, startOf, straightSpan } from "../../geometry/span.ts";
import { type Failure, failure, type Plan } from "../../model/plan.ts";
import { isStop, type Waypoint, type Zone } from "../../model/scenario.ts";
import { proveClearance } from "../../verify/clearance.ts";

/** One edge, and the node that it leads to. */
export interface Step extends OrderEdge {
  readonly to: OrderNode;
  /** The waypoints met at that node. An edit makes new objects of them, so their identity tells if they still count. */
  readonly visits: readonly Waypoint[];
  /** The way the vehicle faces before the edge, and at the node. */
  readonly facing: readonly [before: number, after: number];
  /** For a step that leaves a start within the margin: the gap that it had when it was planned. */
  readonly escapeGap?: number;
}

export interface StepOptions extends ProofScene {
  readonly zones: readonly Zone[];
  readonly waypoints: readonly Waypoint[];
  /** The longest edge in metres, since a base can end only at a node. */
  readonly longest: number;
  readonly controlPoints: number;
}

/** The proof's bounds are this near to the true gap. */
const PROOF_ACCURACY = 1e-3;

/** The plan up to its first stop at a waypoint. The next order starts there, once the planner has seen the vehicle rest. */
export function stepsOf(plan: Plan, options: StepOptions): Step[] | Failure {
  const { robot, zones, controlPoints } = options;
  if (robot.footprint && plan.spans.some((span) => isPivot(span) && Math.abs(span.turn) > Math.PI + 1e-9)) {
    return failure({
      code: "too-tight",
      message: "The plan turns on the spot the long way round, which an order cannot say.",
    });
  }
  const straight = plan.spans.some(({ points }) => points.length > controlPoints);
  const graph = graphOf(shortened(plan, options.longest), options, { zones, straight });
  const byId = new Map(options.waypoints.map((waypoint) => [waypoint.id, waypoint]));
  const visitsAt = (node: OrderNode) => node.waypoints.flatMap((id) => byId.get(id) ?? []);
  const [start] = graph.nodes;
  const steps: Step[] = [];
  let before = startHeading(plan.spans[0]);
  if (graph.edges.length === 0) {
    // An order can ask for a turn on the spot only at the end of an edge.
    const facing = [before, endHeading(plan.spans[plan.spans.length - 1])] as const;
    steps.push({
      span: straightSpan(start.at, start.at),
      maxSpeed: robot.maxSpeed,
      to: start,
      visits: visitsAt(start),
      facing,
    });
  }
  for (const [index, edge] of graph.edges.entries()) {
    const to = graph.nodes[index + 1];
    const after = to.theta ?? endHeading(edge.span);
    steps.push({ ...edge, to, visits: visitsAt(to), facing: [before, after] });
    before = after;
    if (visitsAt(to).some(isStop)) break;
  }
  return proven(steps, plan, options);
}

function shortened({ spans, waypoints }: Plan, longest: number): Pick<Plan, "spans" | "waypoints"> {
  const parts: Span[] = [];
  const joins = [0];
  for (const span of spans) {
    const cuts = isPivot(span) ? [1] : evenCuts(span, longest);
    for (const [i, to] of cuts.entries()) parts.push(partOf(span, cuts[i - 1] ?? 0, to));
    joins.push(parts.length);
  }
  return { spans: parts, waypoints: waypoints.map((mark) => ({ ...mark, span: joins[mark.span] })) };
}

function proven(steps: Step[], plan: Plan, setting: ProofScene): Step[] | Failure {
  const escapes = (plan.clearance ?? Infinity) < setting.robot.margin;
  for (const [index, step] of steps.entries()) {
    const { clear, bound } = proveStep(step, setting);
    if (clear) continue;
    if (!escapes || bound < (plan.clearance ?? 0) - PROOF_ACCURACY) {
      const message = "The plan's edges could not be proven clear. A larger preferredMargin gives them room.";
      return failure({ code: "leg-blocked", message, at: startOf(step.span) });
    }
    steps[index] = { ...step, escapeGap: bound };
  }
  return steps;
}

/** Whether the step is no longer safe. What lies behind `position` does not count. */
export function isBlocked(step: Step, setting: ProofScene, position?: Point): boolean {
  const { clear, bound } = proveStep(step, setting, position && nearestParameter(step.span, position));
  return !clear && bound < (step.escapeGap ?? Infinity) - PROOF_ACCURACY;
}

/** A body that is not round also sweeps the floor as it turns onto the edge, and at its node. */
function proveStep({ span, facing: [before, after] }: Step, { world, robot }: ProofScene, driven = 0) {
  const turn = (at: Point, from: number, to: number) => pivotSpan(at, from, turnBetween(from, to));
  const [start, end] = [startOf(span), endOf(span)];
  const ahead = partOf(span, Math.min(driven, 0.999), 1);
  const turns = (spans: Span[]) =>
    spans.filter((part) => !isPivot(part) || (robot.footprint && Math.abs(part.turn) > 1e-9));
  const spans =
    start === end && span.points.length === 2
      ? [turn(start, before, after)]
      : turns([
          ...(driven > 0.01 ? [] : [turn(start, before, startHeading(span))]),
          ahead,
          turn(end, endHeading(span), after),
        ]);
  return proveClearance(world, robot, robot.margin, spans);
}
