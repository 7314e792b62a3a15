// The way to face along a given path so that the body fits: dynamic programming over headings at stations along it.
import { FULL_TURN, turnBetween } from "../../geometry/angle.ts";
import { courseAt, pointAt } from "../../geometry/bezier.ts";
import { CollisionChecker } from "../../search/collision-checker.ts";
import type { MeasuredPath } from "../../timing/progress.ts";
import type { PlanRequest } from "../request.ts";
import { FacingSpline, type Keyframe } from "./keyframes.ts";

/** Stations lie this share of the body's reach apart, unless that makes more than so many. */
const SPACING = { share: 1 / 5, most: 20_000 };

/** Headings are tried at so many even angles from the course, so that end on and broadside are among them. */
const HEADINGS = 24;

/** In radians, from one station to the next. */
const MOST_TURN = 0.55;

/** What a station at the bare margin costs, against a turn of one radian between two stations. */
const CROWDING_COST = 0.2;

/** The smooth heading must keep this share of the gap beyond the margin that the search found. */
const KEPT_SHARE = 0.7;

const MOST_REFINEMENTS = 12;

interface Station {
  readonly along: number;
  readonly course: number;
  /** What is left beyond the margin at a heading, as a share of what is preferred: from 1 down to under 0. */
  readonly roomAt: (heading: number) => number;
}

interface Choice {
  readonly station: Station;
  readonly heading: number;
  readonly room: number;
  readonly cost: number;
  readonly before?: Choice;
}

/** The keyframes, with as few more as it takes to fit. Where nothing fits, how far along the path that is. */
export function withClearFacing(
  given: readonly Keyframe[],
  way: MeasuredPath,
  request: PlanRequest,
): readonly Keyframe[] | number {
  if (way.spans.length === 0) return given;
  const stations = stationsAlong(way, request);
  const plain = given.length > 0 ? new FacingSpline(given, way.length) : undefined;
  let keyframes: Keyframe[] = [];
  const choices: Choice[] = [];
  for (let i = 0, next = 0; i <= given.length; i++) {
    const [from, to] = [keyframes.at(-1), given[i]];
    const first = next;
    while (next < stations.length && stations[next].along < (to?.along ?? Infinity)) next++;
    const between = stations.slice(first, next).filter(({ along }) => !from || along > from.along);
    const fits = plain && (to?.isHeld || between.every(({ along, roomAt }) => roomAt(plain.at(along).heading) >= 1));
    // A start may be too near a wall. The proof says whether the way out is lawful.
    const least = from?.along === 0 ? Math.min(0, stations[0].roomAt(from.heading)) : 0;
    const found = fits ? [] : cheapest(between, least, from?.heading, to?.heading);
    // The search turns only so fast, so the plain heading may fit where it finds none.
    const blocked =
      fits || found.length > 0
        ? undefined
        : between.find(({ along, roomAt }) => !plain || roomAt(plain.at(along).heading) < least);
    if (blocked) return blocked.along;
    const last = found.at(-1);
    for (const choice of found) choices.push(choice);
    if (!to) break;
    const even = from ? from.heading + to.heading - given[i - 1].heading : to.heading;
    keyframes.push({ ...to, heading: last ? last.heading + turnBetween(last.heading, to.heading) : even });
  }
  if (keyframes.length === 0 && choices.length > 0) keyframes = [{ along: 0, heading: choices[0].heading }];
  for (let round = 0; round < MOST_REFINEMENTS && choices.length > 0; round++) {
    const added = worstMisfits(keyframes, choices, way.length);
    if (added.length === 0) break;
    keyframes = [...keyframes, ...added].sort((a, b) => a.along - b.along);
  }
  return keyframes;
}

function stationsAlong(way: MeasuredPath, { world, robot, budget }: PlanRequest): Station[] {
  const checker = new CollisionChecker(world, robot, budget);
  const { outer, needed } = checker;
  const spare = Math.max(robot.preferredMargin - needed, outer / 50);
  const count = Math.min(SPACING.most, Math.ceil(way.length / (SPACING.share * outer)));
  return Array.from({ length: count + 1 }, (_, i) => {
    const along = i === count ? way.length : (way.length * i) / count;
    const { span, t } = way.placeAt(along);
    const gapAt = checker.gapsAt(pointAt(way.spans[span], t), needed + spare);
    return {
      along,
      course: courseAt(way.spans[span], t),
      roomAt: (heading) => (gapAt(heading) - needed) / spare + 1e-9,
    };
  });
}

/** A heading for each station that turns least and keeps most room, between two that may be given. None if nothing fits. */
function cheapest(stations: readonly Station[], least: number, from?: number, to?: number): Choice[] {
  if (stations.length === 0) return [];
  const ends = [from ?? [], to ?? []].flat();
  let reached: readonly Choice[] | undefined =
    from === undefined ? undefined : [{ station: stations[0], heading: from, room: 1, cost: 0 }];
  const arrive = (station: Station, heading: number): Choice | undefined => {
    if (!reached) return { station, heading, room: 1, cost: 1e-6 * Math.abs(turnBetween(heading, station.course)) };
    let [before, cost]: [Choice | undefined, number] = [undefined, Infinity];
    for (const each of reached) {
      const turn = Math.abs(turnBetween(each.heading, heading));
      const total = each.cost + turn * (turn + 0.1);
      if (turn <= MOST_TURN && total < cost) [before, cost] = [each, total];
    }
    return before && { station, heading: before.heading + turnBetween(before.heading, heading), room: 1, cost, before };
  };
  for (const station of stations) {
    const next: Choice[] = [];
    for (let k = -ends.length; k < HEADINGS; k++) {
      const choice = arrive(station, k < 0 ? ends[-1 - k] : station.course + (k * FULL_TURN) / HEADINGS);
      const room = choice ? station.roomAt(choice.heading) : -Infinity;
      if (choice && room >= least && room > -Infinity)
        next.push({ ...choice, room, cost: choice.cost + CROWDING_COST * (1 - room) ** 2 });
    }
    if (next.length === 0) return [];
    reached = next;
  }
  const last =
    to === undefined ? reached?.reduce((a, b) => (b.cost < a.cost ? b : a)) : arrive(stations[0], to)?.before;
  const choices: Choice[] = [];
  for (let choice = last; choice && choices.length < stations.length; choice = choice.before) choices.push(choice);
  return choices.reverse();
}

/** Between each two keyframes, the choice that the spline falls furthest short of, if it falls short of any. */
function worstMisfits(keyframes: readonly Keyframe[], choices: readonly Choice[], length: number): Keyframe[] {
  const spline = new FacingSpline(keyframes, length);
  const worst = new Map<number, Keyframe & { shortfall: number }>();
  let next = 0;
  for (const { station, heading, room } of choices) {
    const { along } = station;
    while (keyframes[next]?.along < along) next++;
    const smooth = spline.at(along).heading;
    const isShort = keyframes[next]?.along !== along && station.roomAt(smooth) < Math.min(room, KEPT_SHARE * room);
    const shortfall = isShort ? Math.abs(smooth - heading) : 0;
    if (shortfall > (worst.get(next)?.shortfall ?? 0)) worst.set(next, { along, heading, shortfall });
  }
  return [...worst.values()];
}
