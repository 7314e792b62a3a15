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

/** The leg that could not be driven leads to `waypoints[index]`. */
export type Stranded = Impasse & { readonly index: number };

type Smoother = (context: SearchContext, leg: LegPath, rests: boolean) => LegPath;

/** How often one waypoint's pose may be chosen afresh. Each change costs two searches. */
const MOST_CHANGES = 4;

/** Each leg is smoothed before the next is searched, which starts with the steering and the speed that it leaves. */
export function driveTour(
  context: SearchContext,
  { waypoints, starts: firstStarts, closed }: Tour,
  smooth: Smoother = (_, leg) => leg,
): LegPath[] | Stranded {
  const { checker, model } = context;
  const legs: LegPath[] = [];
  // By waypoint: the pose that the next leg needs, those that have been tried, and how often it has changed.
  const pinned = new Map<number, Pose2D>();
  const spent = new Set<Pose2D>();
  const changes = new Map<number, number>();
  const end = waypoints.length - 1;
  const restsAt = (index: number) => waypoints[index].stop || (!closed && index === end);
  const isFree = (index: number, { lead }: EndState) =>
    !closed && waypoints[index].heading === undefined && lead.length === 0;

  while (legs.length < end) {
    const index = legs.length + 1;
    const found = search(startsFor(index), index);
    if (!isImpasse(found)) {
      const startHeading = index === 1 && isFree(0, found.start);
      const goalHeading = index === end && isFree(end, found.goal);
      const rests = restsAt(index);
      legs.push(smooth(context, shortcut(context, found, { startHeading, goalHeading, rests }), rests));
    } else if (found.timedOut || !backtrack(index)) return { ...found, index };
  }
  return legs;

  /** Changes something about the leg to a waypoint, which could not be driven. False if nothing is left to change. */
  function backtrack(index: number): boolean {
    const before = index - 1;
    if (before > 0 && waypoints[before].visits.length > 1 && mayChange(before)) {
      const starts = usable(before).map((visit) => stateAt(visit, deadEndCost(context, visit, -1)));
      const found = search(starts, index);
      if (!isImpasse(found)) {
        pinned.set(before, found.start.visit);
        legs.pop();
        return true;
      }
    }
    const seam = closed && index === end;
    const culprit = seam ? legs[0]?.start.visit : pinned.get(index);
    if (!culprit || waypoints[index].visits.length < 2 || !mayChange(index)) return false;
    spent.add(culprit);
    pinned.delete(index);
    if (seam) legs.length = 0;
    return true;
  }

  function mayChange(index: number): boolean {
    const count = changes.get(index) ?? 0;
    changes.set(index, count + 1);
    return count < MOST_CHANGES;
  }

  /** The waypoint's visits that have not failed, and that its approach allows. */
  function usable(index: number): Pose2D[] {
    const { visits, approach } = waypoints[index];
    return visits.filter((visit) => !spent.has(visit) && arrivalsAt(context, visit, approach, 0).length > 0);
  }

  function startsFor(index: number): readonly EndState[] {
    const last = legs.at(-1);
    if (!last) return firstStarts.filter(({ visit }) => !spent.has(visit));
    const driven = [...last.primitives, ...last.goal.lead];
    const rests = waypoints[index - 1].stop;
    const speed = rests ? 0 : model.speedLeft(last.start.speed, driven);
    return [{ ...stateAt(last.goal.visit), speed, beyond: rests ? undefined : (driven.at(-1) ?? last.start.beyond) }];
  }

  function search(starts: readonly EndState[], index: number): LegPath | Impasse {
    const leg: LegQuery = { starts, goals: goalsFor(index, starts), rests: restsAt(index) };
    const within = withinApproach(context, leg, waypoints[index]);
    if (within) return within;
    if (leg.starts.length === 0 || leg.goals.length === 0) return { at: waypoints[index].at, timedOut: false };
    return searchLeg(context, leg);
  }

  function visitsFor(index: number, starts: readonly EndState[]): readonly Pose2D[] {
    const fixed = closed && index === end ? legs[0]?.start.visit : pinned.get(index);
    if (fixed) return [fixed];
    const ahead = starts.length === 1 ? visitsAhead(checker, waypoints[index], starts[0]) : [];
    return [...waypoints[index].visits.filter((visit) => !spent.has(visit)), ...ahead];
  }

  function goalsFor(index: number, starts: readonly EndState[]): EndState[] {
    const seam = closed && index === end && !waypoints[index].stop ? legs[0]?.primitives[0] : undefined;
    return visitsFor(index, starts)
      .flatMap((visit) =>
        arrivalsAt(
          context,
          visit,
          waypoints[index].approach,
          onwardCost(context, visit, waypoints[index], waypoints[index + 1]),
        ),
      )
      .map((state) => (seam ? { ...state, beyond: seam } : state));
  }
}

/** What it will cost to go on from a visit, give or take what is the same for all of them. */
function onwardCost(
  context: SearchContext,
  visit: Pose2D,
  { onward, at, tolerance }: TourWaypoint,
  next?: TourWaypoint,
): number {
  const { model } = context;
  if (!onward) return 0;
  let aim = onward;
  while (aim.next && distance(at, aim.at) < 2 * model.usual) aim = aim.next;
  const target = { at: aim.at, heading: aim.next ? undefined : next?.heading };
  const paths = analyticPaths(visit, target, model.usual, model.robot.canReverse);
  const cost = paths.reduce((least, { moves }) => Math.min(least, model.costOf(moves)), Infinity);
  return cost - distance(at, aim.at) + tolerance + deadEndCost(context, visit, 1);
}

/** A leg that starts on its goal's approach, and in line with it, is the rest of that straight. */
function withinApproach(
  { checker, model }: SearchContext,
  { starts, rests }: LegQuery,
  goal: TourWaypoint,
): LegPath | undefined {
  const { at, approach, heading, tolerance } = goal;
  for (const start of starts) {
    const apart = distance(start.at, at);
    if (apart > approach || Math.abs(turnBetween(heading ?? start.heading, start.heading)) > 5e-6) continue;
    const off = turnBetween(start.heading, bearing(start.at, at));
    const primitive = primitiveFrom(start, apart * Math.cos(off), 0);
    const primitives = apart > 1e-6 ? [primitive] : [];
    const inLine = Math.abs(apart * Math.sin(off)) <= tolerance + 5e-7;
    if (!inLine || !model.canDrive(start.speed, primitives, rests) || !checker.isClear(primitives)) continue;
    return { start, goal: stateAt(poseAfter(primitive)), primitives, cost: 0 };
  }
  return undefined;
}
