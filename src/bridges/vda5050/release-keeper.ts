import type { Plan } from "../../model/plan.ts";
import type { Pose } from "../../model/scenario.ts";
import { drivablePlan, restFromBase } from "./join.ts";
import type { Order } from "./order.ts";
import type { RobotContext } from "./robot-context.ts";
import { leadingOn, ROUNDING, type Step } from "./steps.ts";

type StepMaker = (plan: Plan, context: RobotContext, from: number) => Step[] | undefined;

/** Keeps one vehicle's order on the planner's latest plan, and within what is released of that. */
export class ReleaseKeeper {
  /** The oldest plan that the vehicle may still drive. */
  following?: number;
  readonly #stepsOf: StepMaker;

  constructor(stepsOf: StepMaker) {
    this.#stepsOf = stepsOf;
  }

  /** Makes the horizon anew if the plan is another, or if asked to `renew`. Says why the base must be cancelled, if so. */
  keep(order: Order, pose: Pose | undefined, context: RobotContext, renew: boolean): string | undefined {
    const { released = 0, planned, site, robot } = context;
    if (order.planId !== planned.planId || renew) {
      const [plan, last] = [drivablePlan(context), order.lastReleased];
      if (!plan && order.base.length === 0 && order.horizon.length === 0) return undefined;
      const rest = plan && pose && restFromBase(plan, order, pose, context);
      if (!rest || !last) return "its new plan leaves the base";
      const steps = rest.plan.spans.length > 0 ? this.#stepsOf(rest.plan, context, rest.from) : undefined;
      order.replaceHorizon((steps && leadingOn(last, steps, { world: site.world, robot })) ?? []);
      order.needs = rest.from - ROUNDING;
    }
    // A new plan's release may end a little sooner with nothing in its way. The old one's holds until it has caught up.
    const mayCatchUp = order.planId !== undefined && planned.waitingFor?.length === 0;
    if (order.needs <= released) this.following = planned.planId;
    else if (!mayCatchUp) return "its release ends before its base does";
    order.planId = planned.planId;
    return undefined;
  }
}
