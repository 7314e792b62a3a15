// A plan as the steps of an order, each proven in the form in which it is sent.

import { evenCuts, type ProofScene } from "../../formats/sample.ts";
import {
  graphOf,
  nodeAfter,
  type OrderEdge,
  type OrderNode,
  STRAIGHT_TOLERANCE,
} from "../../formats/writers/vda5050.ts";
import { EDGE_TURN, proveAnyTurning } from "../../formats/writers/vda5050-facing.ts";
import { type Dialect, nameIn, takes } from "../../formats/writers/vda5050-message.ts";
import { turnBetween } from "../../geometry/angle.ts";
import {
  endHeading,
  nearestParameter,
  parameterAtLength,
  partOf,
  spanLength,
  startHeading,
} from "../../geometry/bezier.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, isPivot, pivotSpan, type Span, startOf, straightSpan } from "../../geometry/span.ts";
import { type Failure, failure, type Plan } from "../../model/plan.ts";
import { outerRadius } from "../../model/robot.ts";
import type { Pose, Waypoint, Zone } from "../../model/scenario.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { proveClearance } from "../../verify/clearance.ts";
import { endsOrder, type Task } from "./actions.ts";

/** One edge, and the node that it leads to. */
export interface Step extends OrderEdge {
  readonly to: OrderNode;
  /** The waypoints met at that node. An edit makes new objects of them, so their identity tells if they still count. */
  readonly visits: readonly Waypoint[];
  /** Their actions, which are on the node. */
  readonly tasks?: readonly Task[];
  /** The way the vehicle faces before the edge, and at the node. */
  readonly facing: readonly [before: number, after: number];
  /** How far its plan must be released for the vehicle to drive it, with any turn on the spot at its node. */
  readonly needs: number;
  /** For a step that leaves a start within the margin: the gap that it had when it was planned. */
  readonly escapeGap?: number;
}

export interface StepOptions extends ProofScene {
  readonly zones: readonly Zone[];
  readonly waypoints: readonly Waypoint[];
  /** The longest edge in metres, since a base can end only at a node. */
  readonly longest: number;
  readonly controlPoints: number;
  readonly dialect: Dialect;
  readonly isOmnidirectional: boolean;
  readonly tasksAt: (waypoints: readonly Waypoint[]) => Task[];
  /** For the rest of a plan that has releases: how far along the whole it begins. */
  readonly from?: number;
}

/** The proof's bounds are this near to the true gap. */
const PROOF_ACCURACY = 1e-3;

/** In metres and radians. */
export const ROUNDING = 1e-6;

/** In metres. No shorter edge is made for a release's sake. */
export const SHORTEST_PART = 0.02;

/** The start of an edge may be moved by this share of its length, which turns it by as many radians. */
const MOST_SKEW = 0.2;

/** The plan up to its first waypoint that ends an order. The next order starts there, once the planner has seen the vehicle rest. */
export function stepsOf(plan: Plan, options: StepOptions): Step[] | Failure {
  const { robot, zones, controlPoints, from = 0 } = options;
  if (robot.footprint && plan.spans.some((span) => isPivot(span) && Math.abs(span.turn) > Math.PI + 1e-9)) {
    return failure({
      code: "too-tight",
      message: "The plan turns on the spot the long way round, which an order cannot say.",
    });
  }
  const mostPoints = takes(options.dialect, "trajectory") ? controlPoints : 2;
  const straight = plan.spans.some(({ points }) => points.length > mostPoints);
  if (straight && options.from !== undefined && (robot.footprint || robot.margin < 2 * STRAIGHT_TOLERANCE)) {
    const message = `Straight edges would leave the path that is released. Give the robot a radius, and a margin of ${2 * STRAIGHT_TOLERANCE} m or more.`;
    return failure({ code: "too-tight", message });
  }
  // A release is of the plan's own sweep, so the body may lead or lag that by half its margin at most.
  const mostTurn =
    options.from !== undefined && robot.footprint
      ? Math.min(EDGE_TURN.most, robot.margin / 2 / outerRadius(robot))
      : undefined;
  if (plan.spans.some(({ facing }) => facing) && (mostTurn ?? Infinity) < EDGE_TURN.least) {
    const message =
      "An order cannot say exactly when the body turns, so it could leave what is released. Give it more margin.";
    return failure({ code: "too-tight", message });
  }
  const parts = shortened(plan, options.longest);
  const path = new MeasuredPath(parts.spans);
  const graph = graphOf(parts, options, { zones, straight, mostTurn });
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
      needs: from + ROUNDING,
    });
  }
  for (const [index, edge] of graph.edges.entries()) {
    const to = graph.nodes[index + 1];
    const after = to.theta ?? endHeading(edge.span);
    const along = path.place(edge.spanIndex, nearestParameter(parts.spans[edge.spanIndex], to.at)).distance;
    const turns = Math.abs(turnBetween(endHeading(edge.span), after)) > ROUNDING;
    const needs = from + along + (turns ? ROUNDING : -ROUNDING);
    steps.push({ ...edge, to, visits: visitsAt(to), facing: [before, after], needs });
    before = after;
    if (visitsAt(to).some(endsOrder)) break;
  }
  const lacking = steps.map((step) => fieldLackedBy(step, options)).find(Boolean);
  if (!lacking)
    return proven(
      steps.map((step) => withTasks(step, options.tasksAt(step.visits))),
      plan,
      options,
    );
  const message = `The plan relies on the optional field ${nameIn(options.dialect, lacking)}, which the vehicle does not take.`;
  return failure({ code: "invalid-input", message });
}

/** An order with no driving in it, for actions where the vehicle stands. */
export function stepInPlace(pose: Pose, tasks: readonly Task[], maxSpeed: number): Step {
  const [at, visits] = [[pose.x, pose.y] as const, tasks.map(({ waypoint }) => waypoint)];
  const to = { at, waypoints: visits.map(({ id }) => id), stop: true };
  const facing = [pose.heading, pose.heading] as const;
  return withTasks({ span: straightSpan(at, at), maxSpeed, to, visits, facing, needs: -Infinity }, tasks);
}

export const tasksOf = (steps: readonly Step[]): Task[] => steps.flatMap(({ tasks }) => tasks ?? []);

const withTasks = (step: Step, tasks: readonly Task[]): Step => ({
  ...step,
  tasks,
  to: { ...step.to, actions: tasks.flatMap(({ actions }) => actions) },
});

/** Any other optional field is only left out. A vehicle that cannot move sideways faces along its edges untold. */
function fieldLackedBy({ span, orientation, isLimited, visits }: Step, { dialect, isOmnidirectional }: StepOptions) {
  const mustBeTold = (isOmnidirectional || span.facing) && orientation?.isFixed;
  const needed = [
    isLimited && "maxSpeed",
    (span.facing || visits.some(({ heading }) => heading !== undefined)) && "theta",
    (span.facing || mustBeTold || orientation?.angle) && "orientation",
    span.facing && "orientationType",
    mustBeTold && "rotationAllowed",
  ];
  return needed.find((field) => field && !takes(dialect, field)) || undefined;
}

export const poseAtNode = ({ to: { at }, facing }: Step, speed = 0): Pose => ({
  x: at[0],
  y: at[1],
  heading: facing[1],
  speed,
});

/** The step as two, of which the first ends at or just before `released`. Undefined if that would be too short. */
export function splitStep(step: Step, released: number): [Step, Step] | undefined {
  const beyond = Math.max(SHORTEST_PART, step.needs - released + ROUNDING);
  const length = spanLength(step.span) - beyond;
  if (length < SHORTEST_PART) return undefined;
  const t = parameterAtLength(step.span, length);
  const span = partOf(step.span, 0, t);
  const [to, heading] = [nodeAfter(span), endHeading(span)];
  return [
    { ...step, span, to, visits: [], tasks: [], facing: [step.facing[0], heading], needs: step.needs - beyond },
    { ...step, span: partOf(step.span, t, 1), facing: [heading, step.facing[1]] },
  ];
}

/** The steps, with their start moved to the node that `last` leads to. Undefined if that is askew or not clear. */
export function leadingOn(last: Step, steps: Step[], setting: ProofScene): Step[] | undefined {
  const { span, facing } = steps[0];
  if (distance(last.to.at, startOf(span)) > MOST_SKEW * spanLength(span)) return undefined;
  const moved = { ...span, points: span.points.with(0, last.to.at) };
  const first: Step = { ...steps[0], span: moved, facing: [last.facing[1], facing[1]] };
  return isBlocked(first, setting) ? undefined : steps.with(0, first);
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
function proveStep({ span, facing: [before, after], orientation }: Step, setting: ProofScene, driven = 0) {
  const { world, robot } = setting;
  const turn = (at: Point, from: number, to: number) => pivotSpan(at, from, turnBetween(from, to));
  const [start, end] = [startOf(span), endOf(span)];
  const ahead = partOf(span, Math.min(driven, 0.999), 1);
  const turns = (spans: Span[]) =>
    spans.filter((part) => !isPivot(part) || (robot.footprint && Math.abs(part.turn) > 1e-9));
  const prove = (spans: Span[]) => proveClearance(world, robot, robot.margin, spans);
  if (start === end && span.points.length === 2) return prove([turn(start, before, after)]);
  const entered = span.facing ? endHeading(span) : startHeading(span);
  const [first, last] = [driven > 0.01 ? [] : [turn(start, before, entered)], turn(end, endHeading(span), after)];
  if (!span.facing) return prove(turns([...first, ahead, last]));
  // Unless it must turn on the node, it may still face as it did before the edge.
  const [from] = span.facing;
  const facing = orientation?.isFixed ? span.facing : [from + turnBetween(from, before), ...span.facing];
  const proofs = [
    proveAnyTurning({ ...ahead, facing }, setting),
    ...turns([...first, last]).map((pivot) => prove([pivot])),
  ];
  return { clear: proofs.every(({ clear }) => clear), bound: Math.min(...proofs.map(({ bound }) => bound)) };
}
