// A robot that is driving keeps as much of its path as it can, and takes a new route only for a clear gain.

import { type Failure, isFailure } from "../../model/plan.ts";
import type { Proven } from "../../plan/certify.ts";
import { planPath } from "../../plan/pipeline.ts";
import type { Place } from "../../timing/progress.ts";
import type { StandingPlan } from "../standing-plan.ts";
import { type Driving, isCheap, Keeper, type Remedy } from "./keeper.ts";
import { isClearGain } from "./worth.ts";

export interface Answer {
  readonly outcome: Proven | Failure;
  readonly remedy: Remedy;
}

export interface Outlook {
  /** Whether a better way may have opened since the path was made. */
  readonly mayImprove: boolean;
  /** How many times the usual gain such a way must offer. */
  readonly reluctance: number;
}

/** A plan from the request's pose, which is at `place` on the standing plan. */
export function steadyPlan(standing: StandingPlan, place: Place, request: Driving, outlook: Outlook): Answer {
  const keeper = new Keeper(standing, place, request);
  const found = keeper.mend();
  if (found && !outlook.mayImprove && isCheap(found, standing, request.pose)) return found;
  if (found?.remedy === "route") return found;
  const outcome = planPath(request);
  if (found?.remedy === "kept") return shortcut(outcome, found.outcome.plan.duration, outlook.reluctance) ?? found;
  if (found && !shortcut(outcome, found.outcome.plan.duration, 1)) return found;
  const needsRoom = isFailure(outcome) && ["cannot-stop", "too-tight"].includes(outcome.error.code);
  return (needsRoom ? keeper.brakeFirst() : undefined) ?? { outcome, remedy: "route" };
}

/** A fresh plan, if it is clearly quicker than the time left on the path in hand. */
export function shortcut(fresh: Proven | Failure, timeLeft: number, reluctance: number): Answer | undefined {
  if (isFailure(fresh) || !isClearGain(timeLeft, fresh.plan.duration, reluctance)) return undefined;
  return { outcome: fresh, remedy: "shortcut" };
}
