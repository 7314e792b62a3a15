// Legs are searched one after another. Where a leg cannot be driven from the pose that the one before arrived in,
// it chooses its own start, and the one before is searched again to arrive so.
import { turnBetween } from "../../geometry/angle.ts";
import { bearing, distance } from "../../geometry/point.ts";
import { analyticPaths } from "../dubins-reeds-shepp.ts";
import { type Pose2D, poseAfter, primitiveFrom } from "../primitives.ts";
import type { ResolvedWaypoint } from "../waypoint.ts";
import { arrivalsAt, deadEndCost, stateAt, visitsAhead } from "./end-states.ts";
import type { Landmark } from "./heuristic.ts";
import type { EndState, LegPath, LegQuery } from "./leg.ts";
import { type Impasse, isImpasse, type SearchContext, searchLeg } from "./search.ts";
import { shortcut } from "./shortcut.ts";

/** A waypoint, with the poses in which it may be met, and the disc's way on from it. */
export interface TourWaypoint extends ResolvedWaypoint {
  readonly visits: readonly Pose2D[];
  readonly onward?: Landmark;
}

export interface Tour {
  /** A lap repeats its first waypoint at its end. */
  readonly waypoints: readonly TourWaypoint[];
  readonly starts: readonly EndState[];
  readonly closed: boolean;
}

/** The leg that could not be driven leads to `waypoints[waypoint]`. */
export type Stranded = Impasse & { readonly index: number };

/** How often one waypoint's pose may be chosen afresh. */
const MOST_CHANGES = 4;

export function driveTour(context: SearchContext, tour: Tour): LegPath[] | Stranded {
  return new Driver(context, tour).drive();
}

class Driver {
  private readonly passages: LegPath[] = [];
  /** By waypoint: the pose that the next leg needs, those that have been tried, and how often it has changed. */
  private readonly pinned = new Map<number, Pose2D>();
  private readonly spent = new Set<Pose2D>();
  private readonly changes = new Map<number, number>();
  private readonly context: SearchContext;
  private readonly tour: Tour;

  constructor(context: SearchContext, tour: Tour) {
    this.context = context;
    this.tour = tour;
  }

  drive(): LegPath[] | Stranded {
    const { passages, tour } = this;
    while (passages.length < tour.waypoints.length - 1) {
      const index = passages.length + 1;
      const found = this.search(this.startsFor(index), index);
      if (!isImpasse(found)) passages.push(this.shortened(found, index));
      else if (found.timedOut || !this.backtrack(index)) return { ...found, index };
    }
    return passages;
  }

  /** Changes something about the leg to `waypoint`, which could not be driven. False if nothing is left to change. */
  private backtrack(index: number): boolean {
    const { passages, pinned, spent, tour } = this;
    const before = index - 1;
    if (before > 0 && tour.waypoints[before].visits.length > 1 && this.mayChange(before)) {
      const starts = this.usable(before).map((visit) => stateAt(visit, deadEndCost(this.context, visit, -1)));
      const found = this.search(starts, index);
      if (!isImpasse(found)) {
        pinned.set(before, found.start.visit);
        passages.pop();
        return true;
      }
    }
    const seam = tour.closed && index === tour.waypoints.length - 1;
    const culprit = seam ? passages[0]?.start.visit : pinned.get(index);
    if (!culprit || tour.waypoints[index].visits.length < 2 || !this.mayChange(index)) return false;
    spent.add(culprit);
    pinned.delete(index);
    if (seam) passages.length = 0;
    return true;
  }

  private mayChange(index: number): boolean {
    const count = this.changes.get(index) ?? 0;
    this.changes.set(index, count + 1);
    return count < MOST_CHANGES;
  }

  /** The waypoint's visits that have not failed, and that its approach allows. */
  private usable(index: number): Pose2D[] {
    const { visits, approach } = this.tour.waypoints[index];
    return visits.filter((visit) => !this.spent.has(visit) && arrivalsAt(this.context, visit, approach, 0).length > 0);
  }

  private startsFor(index: number): readonly EndState[] {
    const { waypoints, starts } = this.tour;
    const last = this.passages.at(-1);
    if (!last) return starts.filter(({ visit }) => !this.spent.has(visit));
    const driven = [...last.primitives, ...last.goal.lead];
    const rests = waypoints[index - 1].stop;
    const speed = rests ? 0 : this.context.model.speedLeft(last.start.speed, driven);
    return [{ ...stateAt(last.goal.visit), speed, beyond: rests ? undefined : (driven.at(-1) ?? last.start.beyond) }];
  }

  private search(starts: readonly EndState[], index: number): LegPath | Impasse {
    const { waypoints } = this.tour;
    const leg: LegQuery = { starts, goals: this.goalsFor(index, starts), rests: this.restsAt(index) };
    const within = this.withinApproach(leg, index);
    if (within) return within;
    if (leg.starts.length === 0 || leg.goals.length === 0) return { at: waypoints[index].at, timedOut: false };
    return searchLeg(this.context, leg);
  }

  private restsAt(index: number): boolean {
    const { waypoints, closed } = this.tour;
    return waypoints[index].stop || (!closed && index === waypoints.length - 1);
  }

  private visitsFor(index: number, starts: readonly EndState[]): readonly Pose2D[] {
    const { waypoints, closed } = this.tour;
    const fixed = closed && index === waypoints.length - 1 ? this.passages[0]?.start.visit : this.pinned.get(index);
    if (fixed) return [fixed];
    const ahead = starts.length === 1 ? visitsAhead(this.context.checker, waypoints[index], starts[0]) : [];
    return [...waypoints[index].visits.filter((visit) => !this.spent.has(visit)), ...ahead];
  }

  private goalsFor(index: number, starts: readonly EndState[]): EndState[] {
    const { waypoints, closed } = this.tour;
    const seam =
      closed && index === waypoints.length - 1 && !waypoints[index].stop ? this.passages[0]?.primitives[0] : undefined;
    return this.visitsFor(index, starts)
      .flatMap((visit) => arrivalsAt(this.context, visit, waypoints[index].approach, this.onwardCost(visit, index)))
      .map((state) => (seam ? { ...state, beyond: seam } : state));
  }

  /** What it will cost to go on from a visit, give or take what is the same for all of them. */
  private onwardCost(visit: Pose2D, index: number): number {
    const { model } = this.context;
    const { onward, at, tolerance } = this.tour.waypoints[index];
    if (!onward) return 0;
    let aim = onward;
    while (aim.next && distance(at, aim.at) < 2 * model.usual) aim = aim.next;
    const end = { at: aim.at, heading: aim.next ? undefined : this.tour.waypoints[index + 1].heading };
    const paths = analyticPaths(visit, end, model.usual, model.robot.canReverse);
    const cost = paths.reduce((least, { moves }) => Math.min(least, model.costOf(moves)), Infinity);
    return cost - distance(at, aim.at) + tolerance + deadEndCost(this.context, visit, 1);
  }

  /** A leg that starts on its goal's approach, and in line with it, is the rest of that straight. */
  private withinApproach({ starts, rests }: LegQuery, index: number): LegPath | undefined {
    const { checker, model } = this.context;
    const { at, approach, heading, tolerance } = this.tour.waypoints[index];
    for (const start of starts) {
      const apart = distance(start.at, at);
      if (apart > approach || Math.abs(turnBetween(heading ?? start.heading, start.heading)) > 5e-6) continue;
      const off = turnBetween(start.heading, bearing(start.at, at));
      const primitive = primitiveFrom(start, apart * Math.cos(off), 0);
      const primitives = apart > 1e-6 ? [primitive] : [];
      const left = model.speedLeft(start.speed, primitives);
      const inLine = Math.abs(apart * Math.sin(off)) <= tolerance + 5e-7;
      if (!inLine || Number.isNaN(left) || (rests && left !== 0) || checker.crowding(primitives) === Infinity) continue;
      return { start, goal: stateAt(poseAfter(primitive)), primitives, cost: 0 };
    }
    return undefined;
  }

  private shortened(passage: LegPath, index: number): LegPath {
    const { waypoints, closed } = this.tour;
    const isFree = ({ heading }: TourWaypoint, { lead }: EndState) =>
      !closed && heading === undefined && lead.length === 0;
    return shortcut(this.context, passage, {
      startHeading: index === 1 && isFree(waypoints[0], passage.start),
      goalHeading: index === waypoints.length - 1 && isFree(waypoints[index], passage.goal),
      rests: this.restsAt(index),
    });
  }
}
