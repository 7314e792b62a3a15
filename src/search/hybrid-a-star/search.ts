import type { Point } from "../../geometry/point.ts";
import type { Budget } from "../../model/budget.ts";
import type { Vehicle } from "../connect.ts";
import { BidirectionalSearch, type LegHints } from "./bidirectional.ts";
import { doorwaysAlong } from "./doorways.ts";
import { type DiscRoutes, Heuristic } from "./heuristic.ts";
import type { LegPath, LegQuery } from "./leg.ts";

export interface SearchContext extends Vehicle {
  /** For the largest disc in the body, and for the largest about its origin. */
  readonly routes: DiscRoutes;
  readonly originRoutes: DiscRoutes;
  readonly budget: Budget;
  /** The most rounds that one leg may take. */
  readonly effort: number;
}

/** No path was found. */
export interface Impasse {
  /** Where the way is too tight. */
  readonly at: Point;
  readonly timedOut: boolean;
}

/** The round in which each resolution joins in, if no coarser one has stopped growing before. */
const LEVEL_STARTS = [0, 800, 1600, 4000];

/** While the coarsest level shows an end to be boxed in, the finer ones get this many rounds to show otherwise. */
const SECOND_THOUGHTS = 4000;

/** Rounds spent looking for a better path after the first. */
const PATIENCE = 30;

/** The same, where that path pays so many times what a disc's quickest route does for the zones that it crosses. */
const PATIENCE_AMONG_ZONES = 600;
const DEAR = 1.1;

/** Rough microseconds. */
const WORK_PER_ROUND = 30;

export const isImpasse = (outcome: object): outcome is Impasse => "timedOut" in outcome;

/** Searches at several resolutions side by side: a coarse one crosses open floor, and a fine one gets through a tight spot. */
export function searchLeg(context: SearchContext, leg: LegQuery): LegPath | Impasse {
  const hints = hintsFor(context, leg);
  const levels: BidirectionalSearch[] = [];
  let best: LegPath | undefined;
  let isContent = false;
  let lastRound = context.effort;
  let doubts = SECOND_THOUGHTS;
  for (let round = 0; round < lastRound && doubts > 0 && context.budget(WORK_PER_ROUND); ) {
    const stuck = levels.every((level) => level.stuck);
    if (levels.length < LEVEL_STARTS.length && (stuck || round >= LEVEL_STARTS[levels.length])) {
      levels.push(new BidirectionalSearch(context, leg, hints, levels.length, levels[0]));
    } else if (stuck) break;
    for (const level of levels) {
      if (level.stuck) continue;
      round++;
      const found = level.advance(best?.cost ?? Infinity);
      if (found && !isContent) {
        isContent = !isDear(found, hints, context);
        const patience = isContent ? patienceFor(found, round) : PATIENCE_AMONG_ZONES;
        lastRound = Math.min(lastRound, round + patience);
      }
      if (levels[0].stuck) doubts--;
      best = found ?? best;
    }
  }
  if (best) return best;
  const telling = levels.findLast((level) => level.stuck) ?? levels[0];
  const at = telling?.stuck === "goal" ? leg.goals[0].visit.at : (telling?.farthest ?? leg.starts[0]).at;
  return { at, timedOut: !telling?.stuck && !context.budget(0) };
}

function isDear({ primitives, start }: LegPath, { toGoal }: LegHints, { checker, routes }: SearchContext): boolean {
  const { costs } = checker;
  const surcharge = costs ? primitives.reduce((sum, each) => sum + costs.alongPrimitive(each), 0) : 0;
  if (surcharge === 0) return false;
  const length = primitives.reduce((sum, each) => sum + Math.abs(each.length), 0);
  const { at, rest } = toGoal.landmarkFrom(start);
  return length + surcharge > DEAR * (routes.costBetween(routes.centreAt(start), at) + rest);
}

/** A plain straight cannot be bettered. Each stop on the way is worth a longer look. */
function patienceFor({ primitives }: LegPath, round: number): number {
  if (primitives.every(({ length, turn }) => turn === 0 && length > 0)) return 0;
  const stops = primitives.filter(
    ({ length }, i) => length === 0 || (i > 0 && length * primitives[i - 1].length < 0),
  ).length;
  return PATIENCE * (1 + 2 * Math.min(stops, 3)) + round / 4;
}

function hintsFor({ routes, checker, model }: SearchContext, { starts, goals }: LegQuery): LegHints {
  const [start, goal] = [routes.centreAt(starts[0]), routes.centreAt(goals[0])];
  const spacing = model.size / 2;
  const toGoal = new Heuristic(routes, goal, spacing);
  const doorways = checker.outer > checker.inner ? doorwaysAlong(checker, start, toGoal.landmarkFrom(starts[0])) : [];
  return { toGoal, toStart: new Heuristic(routes, start, spacing), doorways };
}
