// While there are releases, an order may only drive the planner's own plan. This finds where it can take that up.

import { evenCuts } from "../../formats/sample.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { courseAt, headingAt, nearestParameter, partOf, pointAt, spanLength } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import { isPivot } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import { outerRadius, type Robot } from "../../model/robot.ts";
import { type Pose, positionOf } from "../../model/scenario.ts";
import { pathAfter } from "../../replan/repair/cut.ts";
import { offsetBetween } from "../../replan/repair/stitch.ts";
import { MeasuredPath, type PlaceOnPath } from "../../timing/progress.ts";
import { endsOrder } from "./actions.ts";
import type { Order } from "./order.ts";
import type { RobotContext } from "./robot-context.ts";
import { poseAtNode, type Step } from "./steps.ts";

/** The rest of a plan, from some way along it. */
export interface Rest {
  readonly plan: Plan;
  /** How far the whole plan must be released for a vehicle to come to where the rest begins. */
  readonly from: number;
}

/** A path starts where the vehicle stands if it is this near, in metres and in radians. */
export const SAME_PLACE = 0.05;
export const SAME_HEADING = 0.1;

/** In metres. A place this near to the end of a span is taken to be there. */
const AT_JOIN = 1e-3;

/** In metres: the least between two places at which a base is held against a plan. */
const LEAST_SPACING = 0.02;

/** How far a base may lie from the plan that it is taken to be. The other half of the margin is the vehicle's own. */
const toleranceOf = ({ margin }: Robot): number => Math.max(AT_JOIN, Math.min(SAME_PLACE, margin / 2));

class Locator {
  readonly #plan: Plan;
  readonly #path: MeasuredPath;
  readonly #robot: Robot;
  /** The index of the first waypoint that the planner has not seen reached. */
  readonly #next: number;
  #along: number;

  constructor(plan: Plan, { robot, planned: { progress } }: RobotContext) {
    const next = plan.waypoints.findIndex(({ id }) => id === progress?.next);
    this.#plan = plan;
    this.#path = new MeasuredPath(plan.spans);
    this.#robot = robot;
    this.#next = progress?.arrived ? plan.waypoints.length : Math.max(0, next);
    this.#along = progress?.distance ?? 0;
  }

  /** The place of a pose that is about `step` metres on from the last, if no part of the body is further off than `within`. */
  find(pose: Pose, step: number, within = toleranceOf(this.#robot)): PlaceOnPath | undefined {
    const [robot, expected] = [this.#robot, this.#along + step];
    const window = { from: this.#along - within, to: Infinity, expected, within };
    const place = this.#path.locate(pose, window);
    if (!place) return undefined;
    const { aside, turned } = offsetBetween(pose, this.#path.poseAt(place));
    if (aside + (robot.footprint ? outerRadius(robot) * turned : 0) > within) return undefined;
    if (robot.minTurnRadius > 0 && turned > SAME_HEADING) return undefined;
    this.#along = place.distance;
    return place;
  }

  /** The rest from a place, and the waypoints up to there that the planner has not seen reached. */
  cutAt(found: PlaceOnPath): Rest & { readonly passed: string[] } {
    const { spans, waypoints } = this.#plan;
    const span = spans[found.span];
    const size = isPivot(span) ? Math.abs(span.turn) : spanLength(span);
    const place = (1 - found.t) * size < AT_JOIN ? { ...found, t: 1 } : found;
    const rest = pathAfter({ spans, marks: waypoints.map((mark) => mark.span) }, place, this.#next);
    const ahead = waypoints.slice(this.#next).map((mark, i) => ({ ...mark, span: rest.marks[i] }));
    const hasTurned = isPivot(span) && place.t * size > AT_JOIN;
    return {
      plan: { ...this.#plan, spans: [...rest.spans], waypoints: ahead.filter((mark) => mark.span > 0) },
      from: place.distance + (hasTurned ? AT_JOIN : 0),
      passed: ahead.filter((mark) => mark.span === 0).map(({ id }) => id),
    };
  }
}

/** The rest of the plan for a vehicle that stands on it. A stitched plan is the nearest that the planner can give. */
export function restFromPose(plan: Plan, pose: Pose, context: RobotContext) {
  const locator = new Locator(plan, context);
  const place = locator.find(pose, 0, plan.stitched ? Math.max(AT_JOIN, context.robot.margin) : undefined);
  return place && locator.cutAt(place);
}

/** The rest of the plan beyond an order's base, if all that the vehicle has left of that lies on the plan. */
export function restFromBase(plan: Plan, order: Order, pose: Pose, context: RobotContext): Rest | undefined {
  const locator = new Locator(plan, context);
  const last = order.lastReleased;
  if (!last) return undefined;
  let [place, before]: [PlaceOnPath | undefined, Pose | undefined] = [undefined, undefined];
  for (const each of [...posesAhead(order.base, pose, toleranceOf(context.robot)), poseAtNode(last)]) {
    place = locator.find(each, before ? distance(positionOf(before), positionOf(each)) : 0);
    if (!place) return undefined;
    before = each;
  }
  const rest = place && locator.cutAt(place);
  const committed = order.committed.map(({ id }) => id);
  if (!rest?.passed.every((id) => committed.includes(id))) return undefined;
  return last.visits.some(endsOrder) ? { ...rest, plan: { ...rest.plan, spans: [] } } : rest;
}

/** Poses along what is left of a base. The vehicle may be further on than the last node that it has reported. */
function* posesAhead(base: readonly Step[], pose: Pose, tolerance: number): Generator<Pose> {
  const at = positionOf(pose);
  const feet = base.map(({ span }) => nearestParameter(span, at));
  const current = base.findIndex(({ span }, i) => distance(at, pointAt(span, feet[i])) <= tolerance);
  for (let i = Math.max(0, current); i < base.length; i++) {
    const step = base[i];
    const span = partOf(step.span, i === current ? Math.min(feet[i], 0.999) : 0, 1);
    for (const t of spanLength(span) > AT_JOIN ? evenCuts(span, Math.max(LEAST_SPACING, tolerance)) : []) {
      const [x, y] = pointAt(span, t);
      yield {
        x,
        y,
        heading: headingAt(span, t),
        speed: span.reverse ? -1 : 1,
        course: span.facing && courseAt(span, t),
      };
    }
    if (turnBetween(headingAt(span, 1), step.facing[1]) !== 0) yield poseAtNode(step);
  }
}
