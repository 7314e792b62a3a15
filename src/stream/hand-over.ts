import type { ErrorReply, OtherPlan } from "../model/message.ts";
import { refOf } from "../model/parse.ts";
import { type Failure, isFailure, type PlanOptions } from "../model/plan.ts";
import { presentPlan } from "../replan/plan-cache.ts";
import type { PlanNews } from "../replan/replies.ts";
import type { Store } from "./store.ts";

/** Puts a plan as its reader asked. If that cannot be done, the robot is sent a failure, which voids the plan. */
export function handOver(store: Store, news: PlanNews, options: PlanOptions): OtherPlan {
  const { adopted, type: _, revision: __, ...fields } = news;
  const plan = presentPlan(adopted, store.site, options);
  if (isFailure(plan) && plan !== adopted.outcome)
    store.dispatch({ type: "voided", robotId: news.robotId, failure: plan });
  return Object.assign(fields, { plan });
}

export function echo(input: unknown): { ref?: unknown } {
  const ref = refOf(input);
  return ref === undefined ? {} : { ref };
}

export const refusal = (input: unknown, { error }: Failure): ErrorReply => ({ type: "error", ...echo(input), error });
