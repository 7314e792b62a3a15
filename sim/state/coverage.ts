// What the tool of the robot on show sweeps and misses.
import { computed, effect } from "@preact/signals";
import { parameterAtLength, partOf, spanLength } from "../../src/geometry/bezier.ts";
import type { Ring } from "../../src/geometry/ring.ts";
import type { Span } from "../../src/geometry/span.ts";
import type { Cover } from "../../src/model/cover.ts";
import type { Plan } from "../../src/model/plan.ts";
import { fetched, reasonOf } from "../files/fetched.ts";
import { missionsOf, type Scene } from "../model/scene.ts";
import type { Dashboard } from "./dashboard.ts";

/** Each is rings, filled by the even-odd rule. */
export interface SweptAreas {
  readonly plan: Plan;
  readonly swept: readonly Ring[];
  /** Absent if the page has not seen all that was driven before this plan. */
  readonly missed?: readonly Ring[];
}

interface Seen {
  readonly plan: Plan;
  readonly planId?: number;
  readonly cover: Cover;
  readonly distance: number;
}

/** Clipping takes up to 100 ms, so it waits until the plans of a drag have stopped coming. */
const SETTLING_MS = 120;

function workedUpTo(spans: readonly Span[], distance: number): Span[] {
  let left = distance;
  return spans.flatMap((span) => {
    const [length, reach] = [spanLength(span), left];
    left -= length;
    if (!span.working || reach <= 0) return [];
    return reach >= length ? span : { ...partOf(span, 0, parameterAtLength(span, reach)), working: true };
  });
}

/** A new plan holds only what is left to do, so what was worked under the plans before it is kept here. */
export class WorkDone {
  readonly #before = new WeakMap<Plan, readonly Span[] | undefined>();
  readonly #last = new Map<string, Seen>();

  before(plan: Plan): readonly Span[] | undefined {
    return this.#before.get(plan);
  }

  see({ scenario, robots }: Scene): void {
    for (const [robotId, { cover }] of missionsOf(scenario)) {
      const { plan, planId, pose, progress } = (cover && robots.get(robotId)) || {};
      if (!cover || plan?.status !== "ok") continue;
      const last = this.#last.get(robotId);
      const isNew = plan !== last?.plan;
      if (isNew) this.#before.set(plan, pose ? last && this.#after(last, cover, planId) : []);
      const distance = progress?.distance ?? (last && planId === last.planId ? last.distance : 0);
      this.#last.set(robotId, { plan, planId, distance, cover: isNew ? cover : last.cover });
    }
  }

  #after(last: Seen, cover: Cover, planId?: number): readonly Span[] | undefined {
    const earlier = this.#before.get(last.plan);
    if (planId === last.planId) return earlier;
    return cover === last.cover ? earlier && [...earlier, ...workedUpTo(last.plan.spans, last.distance)] : [];
  }
}

export function watchCoverage({ session, viewModel, view, journal }: Dashboard): void {
  const done = new WorkDone();
  effect(() => done.see(session.scene.value));
  const isOnline = computed(() => !session.outage.value);
  effect(() => {
    const plan = viewModel.plan.value;
    if (!plan || plan.covered === undefined || !isOnline.value) return;
    const [scenario, mission] = [viewModel.scenario.peek(), viewModel.mission.peek()];
    const timer = setTimeout(async () => {
      try {
        const { sweptAndMissed } = await fetched(session, () => import("../../src/coverage/swept.ts"));
        const before = done.before(plan);
        const { swept, missed } = sweptAndMissed(scenario, mission, [...(before ?? []), ...plan.spans]);
        view.sweptAreas.value = { plan, swept, missed: before && missed };
      } catch (error) {
        journal.tell("error", `What is swept cannot be drawn. ${reasonOf(error)}`);
      }
    }, SETTLING_MS);
    return () => clearTimeout(timer);
  });
}
