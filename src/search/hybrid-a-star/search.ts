import type { Point } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import { doorwaysAlong } from "./doorways.ts";
import { type DiscRoutes, Guide } from "./guide.ts";
import type { Leg, Passage } from "./leg.ts";
import type { Vehicle } from "./link.ts";
import { Pincer, type Terrain } from "./pincer.ts";

export interface Searcher extends Vehicle {
  /** For the largest disc in the body, and for the largest about its origin. */
  readonly routes: DiscRoutes;
  readonly originRoutes: DiscRoutes;
  readonly budget: Budget;
  /** The most rounds that one leg may take. */
  readonly effort: number;
}

/** No passage was found. */
export interface Impasse {
  /** Where the way is too tight. */
  readonly at: Point;
  readonly timedOut: boolean;
}

/** The round in which each level joins in, if no coarser one has stopped growing before. */
const LEVEL_STARTS = [0, 300, 1200, 4000];

/** While the coarsest level shows an end to be boxed in, the finer ones get this many rounds to show otherwise. */
const SECOND_THOUGHTS = 4000;

/** Rounds spent looking for a better passage after the first. */
const PATIENCE = 30;

const WORK_PER_ROUND = 30;

export const isImpasse = (outcome: object): outcome is Impasse => "timedOut" in outcome;

/** Searches at several resolutions side by side: a coarse one crosses open floor, and a fine one gets through a tight spot. */
export function searchLeg(searcher: Searcher, leg: Leg): Passage | Impasse {
  const terrain = terrainOf(searcher, leg);
  const pincers: Pincer[] = [];
  let best: Passage | undefined;
  let lastRound = searcher.effort;
  let doubts = SECOND_THOUGHTS;
  for (let round = 0; round < lastRound && doubts > 0 && searcher.budget(WORK_PER_ROUND); ) {
    const stuck = pincers.every((pincer) => pincer.stuck);
    if (pincers.length < LEVEL_STARTS.length && (stuck || round >= LEVEL_STARTS[pincers.length])) {
      pincers.push(new Pincer(searcher, leg, terrain, pincers.length, pincers[0]));
    } else if (stuck) break;
    for (const pincer of pincers) {
      if (pincer.stuck) continue;
      round++;
      const found = pincer.advance(best?.cost ?? Infinity);
      if (found && !best) lastRound = Math.min(lastRound, round + patienceFor(found, round));
      if (pincers[0].stuck) doubts--;
      best = found ?? best;
    }
  }
  if (best) return best;
  const telling = pincers.findLast((pincer) => pincer.stuck) ?? pincers[0];
  const at = telling?.stuck === "goal" ? leg.goals[0].visit.at : (telling?.farthest ?? leg.starts[0]).at;
  return { at, timedOut: !telling?.stuck && !searcher.budget(0) };
}

/** A plain straight cannot be bettered. Each stop on the way is worth a longer look. */
function patienceFor({ glides }: Passage, round: number): number {
  if (glides.every(({ length, turn }) => turn === 0 && length > 0)) return 0;
  const stops = glides.filter(({ length }, i) => length === 0 || (i > 0 && length * glides[i - 1].length < 0)).length;
  return PATIENCE * (1 + 2 * Math.min(stops, 3)) + round / 4;
}

function terrainOf({ routes, room, handling }: Searcher, { starts, goals }: Leg): Terrain {
  const [start, goal] = [routes.centreAt(starts[0]), routes.centreAt(goals[0])];
  const spacing = handling.size / 2;
  const toGoal = new Guide(routes, goal, spacing);
  const doorways = room.outer > room.inner ? doorwaysAlong(room, start, toGoal.landmarkFrom(starts[0])) : [];
  return { toGoal, toStart: new Guide(routes, start, spacing), doorways };
}
