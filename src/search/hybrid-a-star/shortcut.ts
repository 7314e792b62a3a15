// A search leaves a path of many small, sharp moves. This replaces stretches of it with Dubins or Reeds-Shepp paths that cost less:
// shorter, wider, with fewer stops, or farther from the walls.
import type { Primitive } from "../../geometry/sweep.ts";
import { link } from "../connect.ts";
import { divided, merged, poseAfter, poseBefore } from "../primitives.ts";
import { type EndState, type LegPath, moveAfter, moveBefore } from "./leg.ts";
import type { SearchContext } from "./search.ts";

/** Which ends may take any heading, and whether the vehicle must be able to rest at the goal. */
export interface Freedom {
  readonly startHeading: boolean;
  readonly goalHeading: boolean;
  readonly rests: boolean;
}

/** A stretch is cut at about this many places in each sweep. Different counts bring different cuts. */
const CUTS = [12, 23, 31];

/** However long the leg, or cutting it would outlast the time limit. */
const MOST_PIECES = 500;

/** A Dubins or Reeds-Shepp path must save this much, in body sizes. */
const LEAST_GAIN = 0.003;

const WORK_PER_SHORTCUT = 10;

export function shortcut(context: SearchContext, passage: LegPath, freedom: Freedom): LegPath {
  let best = passage;
  for (const cuts of CUTS) {
    const primitives = merged(best.primitives);
    if (primitives.length < 2 && primitives.every(({ turn }) => turn === 0)) break;
    best = new Shortcutter(context, { ...best, primitives }, freedom, cuts).sweep();
  }
  return { ...best, primitives: merged(best.primitives) };
}

class Shortcutter {
  private readonly context: SearchContext;
  private readonly passage: LegPath;
  private readonly freedom: Freedom;
  private readonly spacing: number;
  private readonly primitives: Primitive[];
  private readonly crowding: number[];
  private saved = 0;

  constructor(context: SearchContext, passage: LegPath, freedom: Freedom, cuts: number) {
    const { size, usual } = context.model;
    const length = passage.primitives.reduce((sum, primitive) => sum + Math.abs(primitive.length), 0);
    this.context = context;
    this.passage = passage;
    this.freedom = freedom;
    const stretch = Math.max(Math.min(length, 15 * (size + usual)), size + usual);
    this.spacing = Math.max(stretch / cuts, length / MOST_PIECES);
    this.primitives = this.cut(passage.primitives);
    this.crowding = this.primitives.map((primitive) => context.checker.crowding([primitive]));
  }

  /** Tries stretches from the whole path down to two pieces. */
  sweep(): LegPath {
    const { primitives, passage, context } = this;
    for (let count = primitives.length; count >= 2; count = Math.floor(count / 1.7)) {
      const stride = Math.ceil(count / 3);
      for (let from = 0; from < primitives.length && context.budget(WORK_PER_SHORTCUT); from += stride) {
        const last = from + count >= primitives.length;
        this.improve(last ? Math.max(0, primitives.length - count) : from, Math.min(primitives.length, from + count));
        if (last) break;
      }
    }
    const start =
      this.freedom.startHeading && primitives.length > 0 ? turned(passage.start, primitives[0].heading) : passage.start;
    const arrival = this.freedom.goalHeading ? primitives.at(-1) : undefined;
    const goal = arrival ? turned(passage.goal, arrival.heading + arrival.turn) : passage.goal;
    return { start, goal, primitives, cost: passage.cost - this.saved };
  }

  private cut(primitives: readonly Primitive[]): Primitive[] {
    return primitives.flatMap((primitive) => divided(primitive, Math.round(Math.abs(primitive.length) / this.spacing)));
  }

  private improve(from: number, to: number): void {
    const { primitives, crowding, freedom, context } = this;
    const { model, checker } = context;
    const { start, goal } = this.passage;
    if (from >= to) return;
    const before = primitives[from - 1] ?? moveBefore(start);
    const after = primitives[to] ?? moveAfter(goal);
    const crowded = crowding.slice(from, to).reduce((sum, cost) => sum + cost, 0);
    const cost = model.costOf(primitives.slice(from, to), before, after) + crowded;
    const end =
      to < primitives.length
        ? poseBefore(primitives[to])
        : { at: goal.at, heading: poseAfter(primitives[to - 1]).heading };
    const drivable = (path: readonly Primitive[]) => {
      if (start.speed === 0) return true;
      const left = model.speedLeft(start.speed, [...primitives.toSpliced(from, to - from, ...path), ...goal.lead]);
      return freedom.rests ? left === 0 : !Number.isNaN(left);
    };
    const found = link(context, {
      from: from === 0 && freedom.startHeading ? { at: start.at } : poseBefore(primitives[from]),
      to: to === primitives.length && freedom.goalHeading ? { at: goal.at } : end,
      radii: model.radii,
      before,
      after,
      affordable: cost - LEAST_GAIN * model.size,
      tries: 3,
      drivable,
    });
    if (!found) return;
    const moves = this.cut(found.primitives);
    primitives.splice(from, to - from, ...moves);
    crowding.splice(from, to - from, ...moves.map((primitive) => checker.crowding([primitive])));
    this.saved += cost - found.cost;
  }
}

const turned = (state: EndState, heading: number): EndState => ({
  ...state,
  heading,
  visit: { at: state.at, heading },
});
