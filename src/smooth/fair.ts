// The search for the belt that drives best. It counts sweeps, not time, so the same input gives the same path.
import type { Budget } from "../model/budget.ts";
import { improveGate } from "./gate-trials.ts";
import { withSpareArcs } from "./open-up.ts";
import { type Driving, Pricer } from "./price.ts";
import { improvePulley } from "./pulley-trials.ts";
import { recut, sweep, type Visitor } from "./sweep.ts";
import { touchUp } from "./touch-up.ts";
import { FIRST_STEP, isPulley, type Stretch, type Wheel } from "./wheel.ts";
import type { Window } from "./window.ts";

const SWEEPS = { free: 12, turningLimit: 36 };

/** A wheel whose step has fallen below this sleeps until a neighbour changes. The less it has to gain, the sooner. */
function leastStep(wheel: Wheel, { fullRadius, leastRadius }: Pricer): number {
  const radius = Math.min(Math.abs(wheel.radiusIn), Math.abs(wheel.radiusOut));
  if (isPulley(wheel)) return radius >= fullRadius ? 0.2 : 0.05;
  if (wheel.post.station?.tolerance) return 0.1;
  if (radius >= fullRadius) return 0.4;
  return radius >= Math.max(leastRadius, fullRadius / 6) ? 0.2 : 0.1;
}

const MICROSECONDS_A_TRIAL = 3;

/** Undefined if the time is up before the first sweep has given each waypoint its arcs. */
export function fair(laid: Stretch, driving: Driving, budget: Budget): Stretch | undefined {
  const { closed, robot } = driving;
  const pricer = new Pricer(driving);
  let hasTime = true;
  let visits = 0;
  const searcher: Visitor = {
    wants: (wheel) => hasTime && wheel.post.step >= leastStep(wheel, pricer),
    visit(window) {
      const loose = window.isLooseEnd(closed);
      if (isPulley(window.wheel) ? improvePulley(window, pricer) : improveGate(window, pricer, loose)) wake(window);
      else window.wheel.post.step /= 2;
      visits++;
      hasTime = budget(window.trials * MICROSECONDS_A_TRIAL);
    },
  };

  let belt = withSpareArcs(laid, closed, pricer);
  const sweeps = robot.minTurnRadius > 0 ? SWEEPS.turningLimit : SWEEPS.free;
  for (let pass = 0; pass < sweeps && hasTime; pass++) {
    visits = 0;
    belt = sweep(belt, pass, closed, pricer, searcher);
    if (pass === 0 && !hasTime) return undefined;
    if (closed) belt = recut(belt, (gates) => gates[gates.length >> 1]);
    if (visits === 0 && !searcher.wants(belt.wheels[0])) break;
  }
  const finisher = touchUp(driving);
  belt = sweep(belt, sweeps, closed, pricer, finisher);
  if (!closed) return belt;
  const lap = sweep(
    recut(belt, (gates) => gates[1]),
    sweeps,
    closed,
    pricer,
    finisher,
  );
  return recut(lap, () => lap.wheels.findIndex(({ post }) => post === laid.wheels[0].post));
}

/** A change may have made room for the wheels next to it. */
function wake(window: Window): void {
  for (const offset of [-1, 1]) {
    const post = window.neighbour(offset)?.post;
    if (post) post.step = Math.max(post.step, FIRST_STEP / 4);
  }
}
