// Legs are searched one after another. Where a leg cannot be driven from the stance that the one before arrived in,
// it chooses its own start, and the one before is searched again to arrive so.
import { turnBetween } from "../../geometry/angle.ts";
import { bearing, distance } from "../../geometry/point.ts";
import { arrivalsAt, berthAt, deadEndCost, type Gate, visitsAhead } from "./berths.ts";
import { glideFrom, type Stance, stanceAfter } from "./glide.ts";
import type { Landmark } from "./guide.ts";
import type { Berth, Leg, Passage } from "./leg.ts";
import { polish } from "./polish.ts";
import { type Impasse, isImpasse, type Searcher, searchLeg } from "./search.ts";
import { shotsBetween } from "./shots.ts";

/** A gate, with the stances in which it may be met, and the disc's way on from it. */
export interface Call extends Gate {
  readonly visits: readonly Stance[];
  readonly onward?: Landmark;
}

export interface Tour {
  /** A lap repeats its first call at its end. */
  readonly calls: readonly Call[];
  readonly starts: readonly Berth[];
  readonly closed: boolean;
}

/** The leg that could not be driven leads to `calls[call]`. */
export type Stranded = Impasse & { readonly call: number };

/** How often one call's stance may be chosen afresh. */
const MOST_CHANGES = 4;

export function driveTour(searcher: Searcher, tour: Tour): Passage[] | Stranded {
  return new Driver(searcher, tour).drive();
}

class Driver {
  private readonly passages: Passage[] = [];
  /** By call: the stance that the next leg needs, those that have been tried, and how often it has changed. */
  private readonly pinned = new Map<number, Stance>();
  private readonly spent = new Set<Stance>();
  private readonly changes = new Map<number, number>();
  private readonly searcher: Searcher;
  private readonly tour: Tour;

  constructor(searcher: Searcher, tour: Tour) {
    this.searcher = searcher;
    this.tour = tour;
  }

  drive(): Passage[] | Stranded {
    const { passages, tour } = this;
    while (passages.length < tour.calls.length - 1) {
      const call = passages.length + 1;
      const found = this.search(this.startsFor(call), call);
      if (!isImpasse(found)) passages.push(this.polished(found, call));
      else if (found.timedOut || !this.thinkAgain(call)) return { ...found, call };
    }
    return passages;
  }

  /** Changes something about the leg to `call`, which could not be driven. False if nothing is left to change. */
  private thinkAgain(call: number): boolean {
    const { passages, pinned, spent, tour } = this;
    const before = call - 1;
    if (before > 0 && tour.calls[before].visits.length > 1 && this.mayChange(before)) {
      const starts = this.usable(before).map((visit) => berthAt(visit, deadEndCost(this.searcher, visit, -1)));
      const found = this.search(starts, call);
      if (!isImpasse(found)) {
        pinned.set(before, found.start.visit);
        passages.pop();
        return true;
      }
    }
    const seam = tour.closed && call === tour.calls.length - 1;
    const culprit = seam ? passages[0]?.start.visit : pinned.get(call);
    if (!culprit || tour.calls[call].visits.length < 2 || !this.mayChange(call)) return false;
    spent.add(culprit);
    pinned.delete(call);
    if (seam) passages.length = 0;
    return true;
  }

  private mayChange(call: number): boolean {
    const count = this.changes.get(call) ?? 0;
    this.changes.set(call, count + 1);
    return count < MOST_CHANGES;
  }

  /** The call's visits that have not failed, and that its approach allows. */
  private usable(call: number): Stance[] {
    const { visits, approach } = this.tour.calls[call];
    return visits.filter((visit) => !this.spent.has(visit) && arrivalsAt(this.searcher, visit, approach, 0).length > 0);
  }

  private startsFor(call: number): readonly Berth[] {
    const { calls, starts } = this.tour;
    const last = this.passages.at(-1);
    if (!last) return starts.filter(({ visit }) => !this.spent.has(visit));
    const driven = [...last.glides, ...last.goal.lead];
    const rests = calls[call - 1].stop;
    const speed = rests ? 0 : this.searcher.handling.speedLeft(last.start.speed, driven);
    return [{ ...berthAt(last.goal.visit), speed, beyond: rests ? undefined : (driven.at(-1) ?? last.start.beyond) }];
  }

  private search(starts: readonly Berth[], call: number): Passage | Impasse {
    const { calls } = this.tour;
    const leg: Leg = { starts, goals: this.goalsFor(call, starts), rests: this.restsAt(call) };
    const within = this.withinApproach(leg, call);
    if (within) return within;
    if (leg.starts.length === 0 || leg.goals.length === 0) return { at: calls[call].at, timedOut: false };
    return searchLeg(this.searcher, leg);
  }

  private restsAt(call: number): boolean {
    const { calls, closed } = this.tour;
    return calls[call].stop || (!closed && call === calls.length - 1);
  }

  private visitsFor(call: number, starts: readonly Berth[]): readonly Stance[] {
    const { calls, closed } = this.tour;
    const fixed = closed && call === calls.length - 1 ? this.passages[0]?.start.visit : this.pinned.get(call);
    if (fixed) return [fixed];
    const ahead = starts.length === 1 ? visitsAhead(this.searcher.room, calls[call], starts[0]) : [];
    return [...calls[call].visits.filter((visit) => !this.spent.has(visit)), ...ahead];
  }

  private goalsFor(call: number, starts: readonly Berth[]): Berth[] {
    const { calls, closed } = this.tour;
    const seam = closed && call === calls.length - 1 && !calls[call].stop ? this.passages[0]?.glides[0] : undefined;
    return this.visitsFor(call, starts)
      .flatMap((visit) => arrivalsAt(this.searcher, visit, calls[call].approach, this.onwardCost(visit, call)))
      .map((berth) => (seam ? { ...berth, beyond: seam } : berth));
  }

  /** What it will cost to go on from a visit, give or take what is the same for all of them. */
  private onwardCost(visit: Stance, call: number): number {
    const { handling } = this.searcher;
    const { onward, at, tolerance } = this.tour.calls[call];
    if (!onward) return 0;
    let aim = onward;
    while (aim.next && distance(at, aim.at) < 2 * handling.usual) aim = aim.next;
    const end = { at: aim.at, heading: aim.next ? undefined : this.tour.calls[call + 1].heading };
    const shots = shotsBetween(visit, end, handling.usual, handling.robot.canReverse);
    const cost = shots.reduce((least, { pieces }) => Math.min(least, handling.costOf(pieces)), Infinity);
    return cost - distance(at, aim.at) + tolerance + deadEndCost(this.searcher, visit, 1);
  }

  /** A leg that starts on its goal's approach, and in line with it, is the rest of that straight. */
  private withinApproach({ starts, rests }: Leg, call: number): Passage | undefined {
    const { room, handling } = this.searcher;
    const { at, approach, heading, tolerance } = this.tour.calls[call];
    for (const start of starts) {
      const apart = distance(start.at, at);
      if (apart > approach || Math.abs(turnBetween(heading ?? start.heading, start.heading)) > 5e-6) continue;
      const off = turnBetween(start.heading, bearing(start.at, at));
      const glide = glideFrom(start, apart * Math.cos(off), 0);
      const glides = apart > 1e-6 ? [glide] : [];
      const left = handling.speedLeft(start.speed, glides);
      const inLine = Math.abs(apart * Math.sin(off)) <= tolerance + 5e-7;
      if (!inLine || Number.isNaN(left) || (rests && left !== 0) || room.crowding(glides) === Infinity) continue;
      return { start, goal: berthAt(stanceAfter(glide)), glides, cost: 0 };
    }
    return undefined;
  }

  private polished(passage: Passage, call: number): Passage {
    const { calls, closed } = this.tour;
    const isFree = ({ heading }: Call, { lead }: Berth) => !closed && heading === undefined && lead.length === 0;
    return polish(this.searcher, passage, {
      startHeading: call === 1 && isFree(calls[0], passage.start),
      goalHeading: call === calls.length - 1 && isFree(calls[call], passage.goal),
      rests: this.restsAt(call),
    });
  }
}
