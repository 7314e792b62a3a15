// Smoothing by a local search for the chain that drives best. It counts sweeps, not time, so the same input gives the same path.
import type { Budget } from "../model/budget.ts";
import type { MotionModel } from "../search/motion-model.ts";
import { improveBiarc } from "./biarc-trials.ts";
import { improveCornerArc } from "./corner-trials.ts";
import { CostFunction, type Driving } from "./cost.ts";
import { withSpareArcs } from "./first-arcs.ts";
import { recut, sweep, type Visitor } from "./sweep.ts";
import { touchUp } from "./touch-up.ts";
import { type Chain, FIRST_STEP, isCornerArc, type TurningCircle } from "./turning-circles.ts";
import type { Window } from "./window.ts";

/** A turning limit couples each arc to its neighbours, so it takes longer to settle. */
const SWEEPS = { free: 12, turningLimit: 36 };

/** A turning circle whose step has fallen below this sleeps until a neighbour changes. The less it has to gain, the sooner. */
function leastStep(circle: TurningCircle, { fullRadius, leastRadius }: MotionModel): number {
  const radius = Math.min(Math.abs(circle.radiusIn), Math.abs(circle.radiusOut));
  if (isCornerArc(circle)) return radius >= fullRadius ? 0.2 : 0.05;
  if (circle.anchor.waypoint?.tolerance) return 0.1;
  if (radius >= fullRadius) return 0.4;
  return radius >= Math.max(leastRadius, fullRadius / 6) ? 0.2 : 0.1;
}

/** Rough microseconds. */
const WORK_PER_TRIAL = 3;

/** Undefined if the time is up before the first sweep has given each waypoint its arcs. */
export function fair(initial: Chain, driving: Driving, budget: Budget): Chain | undefined {
  const { closed, model } = driving;
  const costs = new CostFunction(driving);
  let hasTime = true;
  let visits = 0;
  const improver: Visitor = {
    wants: (circle) => hasTime && circle.anchor.step >= leastStep(circle, model),
    visit(window) {
      const loose = window.isLooseEnd(closed);
      if (isCornerArc(window.circle) ? improveCornerArc(window, model) : improveBiarc(window, driving, loose))
        wake(window);
      else window.circle.anchor.step /= 2;
      visits++;
      hasTime = budget(window.trials * WORK_PER_TRIAL);
    },
  };

  let chain = withSpareArcs(initial, closed, model);
  const sweeps = model.pivots ? SWEEPS.free : SWEEPS.turningLimit;
  for (let pass = 0; pass < sweeps && hasTime; pass++) {
    visits = 0;
    chain = sweep(chain, pass, closed, costs, improver);
    if (pass === 0 && !hasTime) return undefined;
    if (closed) chain = recut(chain, (biarcs) => biarcs[biarcs.length >> 1]);
    if (visits === 0 && !improver.wants(chain.circles[0])) break;
  }
  const finisher = touchUp(driving);
  chain = sweep(chain, sweeps, closed, costs, finisher);
  if (!closed) return chain;
  const turned = recut(chain, (biarcs) => biarcs[1]);
  const lap = sweep(turned, sweeps, closed, costs, finisher);
  return recut(lap, () => lap.circles.findIndex(({ anchor }) => anchor === initial.circles[0].anchor));
}

/** A change may have made room for the turning circles next to it. */
function wake(window: Window): void {
  for (const offset of [-1, 1]) {
    const anchor = window.neighbour(offset)?.anchor;
    if (anchor) anchor.step = Math.max(anchor.step, FIRST_STEP / 4);
  }
}
