// What a program does while no message waits, so that its first plans are as quick as its later ones.
import { memoized } from "../geometry/memo.ts";
import type { Ring } from "../geometry/ring.ts";
import { outerRadius } from "../model/robot.ts";
import type { Scenario } from "../model/scenario.ts";
import { innerInflation } from "../search/hybrid-a-star/heuristic.ts";
import { innerRadius, inscribedDisc } from "../search/inscribed-disc.ts";
import { SLACK } from "../world/slack.ts";
import { rehearsal } from "./rehearsal.ts";

/** The inflation radii for which routes will be sought. A robot of no size has most likely not been set up yet. */
export function inflationsOf(scenario: Scenario): number[] {
  const inflations = [scenario, ...scenario.robots].flatMap(({ robot: { radius = 0, footprint, margin = 0 } }) => {
    const within = footprint ? radiiWithin(footprint).map((inner) => innerInflation(inner, margin + SLACK.shape)) : [];
    return [...within, outerRadius({ radius, footprint }) + margin];
  });
  return scenario.route ? [...new Set(inflations)].filter((inflation) => inflation > 0) : [];
}

/** Of the discs within a footprint that guide hybrid A*. They are asked for after each edit, for every robot. */
const radiiWithin = memoized((footprint: Ring) => {
  const body = { radius: 0, footprint };
  return [innerRadius(body), inscribedDisc(body).radius];
});

/** A graph that is not scanned costs a plan more than cold code does, so it gets this many times the rehearsal's time. */
const PRECEDENCE = 4;

/**
 * Adds a rehearsal to some work that is done in slices. The two take turns, so that the compiler has the rehearsal's
 * code to work on, on another core, while this one prepares. Each slice returns whether more is left.
 */
export function withRehearsal(slice: () => boolean): () => boolean {
  const plans = rehearsal();
  let isRehearsed = false;
  /** Milliseconds that the slices have before the next plan. */
  let owed = 0;
  return () => {
    const began = performance.now();
    if (isRehearsed) return slice();
    if (owed >= 0 && slice()) owed -= performance.now() - began;
    else {
      isRehearsed = plans.next().done === true;
      owed = Math.min(owed, 0) + PRECEDENCE * (performance.now() - began);
    }
    return true;
  };
}
