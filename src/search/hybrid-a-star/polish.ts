// A search leaves a path of many small, sharp moves. This replaces stretches of it with shots that cost less:
// shorter, wider, with fewer stops, or farther from the walls.
import type { Glide } from "../../geometry/sweep.ts";
import { divided, merged, stanceAfter, stanceBefore } from "./glide.ts";
import { type Berth, type Passage, pieceAfter, pieceBefore } from "./leg.ts";
import { link } from "./link.ts";
import type { Searcher } from "./search.ts";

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

/** A shot must save this much, in body sizes. */
const LEAST_GAIN = 0.003;

const WORK_PER_SHOT = 10;

export function polish(searcher: Searcher, passage: Passage, freedom: Freedom): Passage {
  let best = passage;
  for (const cuts of CUTS) {
    const glides = merged(best.glides);
    if (glides.length < 2 && glides.every(({ turn }) => turn === 0)) break;
    best = new Polisher(searcher, { ...best, glides }, freedom, cuts).sweep();
  }
  return { ...best, glides: merged(best.glides) };
}

class Polisher {
  private readonly searcher: Searcher;
  private readonly passage: Passage;
  private readonly freedom: Freedom;
  private readonly spacing: number;
  private readonly glides: Glide[];
  private readonly crowding: number[];
  private saved = 0;

  constructor(searcher: Searcher, passage: Passage, freedom: Freedom, cuts: number) {
    const { size, usual } = searcher.handling;
    const length = passage.glides.reduce((sum, glide) => sum + Math.abs(glide.length), 0);
    this.searcher = searcher;
    this.passage = passage;
    this.freedom = freedom;
    const stretch = Math.max(Math.min(length, 15 * (size + usual)), size + usual);
    this.spacing = Math.max(stretch / cuts, length / MOST_PIECES);
    this.glides = this.cut(passage.glides);
    this.crowding = this.glides.map((glide) => searcher.room.crowding([glide]));
  }

  /** Tries stretches from the whole path down to two pieces. */
  sweep(): Passage {
    const { glides, passage, searcher } = this;
    for (let count = glides.length; count >= 2; count = Math.floor(count / 1.7)) {
      const stride = Math.ceil(count / 3);
      for (let from = 0; from < glides.length && searcher.budget(WORK_PER_SHOT); from += stride) {
        const last = from + count >= glides.length;
        this.improve(last ? Math.max(0, glides.length - count) : from, Math.min(glides.length, from + count));
        if (last) break;
      }
    }
    const start =
      this.freedom.startHeading && glides.length > 0 ? turned(passage.start, glides[0].heading) : passage.start;
    const arrival = this.freedom.goalHeading ? glides.at(-1) : undefined;
    const goal = arrival ? turned(passage.goal, arrival.heading + arrival.turn) : passage.goal;
    return { start, goal, glides, cost: passage.cost - this.saved };
  }

  private cut(glides: readonly Glide[]): Glide[] {
    return glides.flatMap((glide) => divided(glide, Math.round(Math.abs(glide.length) / this.spacing)));
  }

  private improve(from: number, to: number): void {
    const { glides, crowding, freedom, searcher } = this;
    const { handling, room } = searcher;
    const { start, goal } = this.passage;
    if (from >= to) return;
    const before = glides[from - 1] ?? pieceBefore(start);
    const after = glides[to] ?? pieceAfter(goal);
    const crowded = crowding.slice(from, to).reduce((sum, cost) => sum + cost, 0);
    const cost = handling.costOf(glides.slice(from, to), before, after) + crowded;
    const end =
      to < glides.length ? stanceBefore(glides[to]) : { at: goal.at, heading: stanceAfter(glides[to - 1]).heading };
    const drivable = (shot: readonly Glide[]) => {
      if (start.speed === 0) return true;
      const left = handling.speedLeft(start.speed, [...glides.toSpliced(from, to - from, ...shot), ...goal.lead]);
      return freedom.rests ? left === 0 : !Number.isNaN(left);
    };
    const found = link(searcher, {
      from: from === 0 && freedom.startHeading ? { at: start.at } : stanceBefore(glides[from]),
      to: to === glides.length && freedom.goalHeading ? { at: goal.at } : end,
      radii: handling.radii,
      before,
      after,
      affordable: cost - LEAST_GAIN * handling.size,
      tries: 3,
      drivable,
    });
    if (!found) return;
    const pieces = this.cut(found.glides);
    glides.splice(from, to - from, ...pieces);
    crowding.splice(from, to - from, ...pieces.map((glide) => room.crowding([glide])));
    this.saved += cost - found.cost;
  }
}

const turned = (berth: Berth, heading: number): Berth => ({ ...berth, heading, visit: { at: berth.at, heading } });
