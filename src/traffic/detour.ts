// A way through the traffic, in place and time: safe-interval search on the lattice, pulled straight into a few points.

import FlatQueue from "flatqueue";
import { distance, dot, lerp, type Point, subtract } from "../geometry/point.ts";
import type { Budget } from "../model/budget.ts";
import type { DetourLattice, DetourNode } from "./lattice.ts";
import type { Occupancy } from "./occupancy.ts";
import { freeIntervals, type Interval } from "./timetable.ts";

export interface DetourRequest {
  readonly lattice: DetourLattice;
  readonly occupancy: Occupancy;
  readonly from: Point;
  /** The unit vector of travel there, and what it costs in seconds to set off the opposite way. */
  readonly course: Point;
  readonly turnabout: number;
  readonly to: Point;
  readonly stays: boolean;
  /** When the robot is at `from`, in seconds from now. */
  readonly time: number;
  /** A way that gets there later than this, with its bends counted in, is of no use. */
  readonly latest: number;
  readonly speed: number;
  /** What to keep from the others beyond the margins, in metres and in seconds. */
  readonly spare: number;
  readonly headway: number;
  /** In metres: by how much the way may be longer than the shortest. */
  readonly slack: number;
  /** The floor that is searched. */
  readonly isNear: (at: Point) => boolean;
  /** Whether the robot may drive straight from one point to another, as far as the site's rules go. */
  readonly allows?: (from: Point, to: Point) => boolean;
  readonly budget: Budget;
}

export interface Detour {
  /** The corners of the way, without its ends. */
  readonly points: readonly Point[];
  readonly arrival: number;
}

/** A node within the search's bounds. */
interface Place {
  readonly node: DetourNode;
  isSettled: boolean;
  free?: readonly Interval[];
  /** The cheapest arrival in each free period. */
  readonly costs: number[];
}

interface Step {
  readonly at: Point;
  readonly place?: Place;
  readonly period: number;
  /** When it arrives, and after how long a wait at the step before. */
  readonly time: number;
  readonly waited: number;
  readonly cost: number;
  readonly before?: Step;
}

/** Overstating what is left by this factor spares most of the search, and loses far less than the factor. */
const GREED = 1.25;

/** In seconds: what a right-angled bend costs. It makes for ways with few corners. */
const BEND_COST = 0.8;

/** In seconds. With less to gain before the goal is free, a robot may as well wait on the way that it has. */
const LEAST_GAIN = 1.5;

const MOST_PLACES = 60_000;
const MOST_STEPS = 2500;

/** Rough microseconds. */
const WORK_PER_NODE = 2;

/** In seconds. A wait this short is no reason for a corner. */
const SHORT_WAIT = 0.3;

export function findDetour(request: DetourRequest): Detour | undefined {
  // A robot that stays at its goal must get there after everyone who passes by.
  const atGoal = freePeriods(request.to, { ...request, spare: 0 }).slice(request.stays ? -1 : 0);
  const places = atGoal[0]?.opens < request.latest - LEAST_GAIN ? placesWithinReach(request) : undefined;
  const last = places && search(request, places, atGoal);
  if (!last) return undefined;
  const steps: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.before) steps.push(step);
  return { points: cornersOf(steps.reverse(), request), arrival: last.time };
}

/** A* from the goal, which runs on until it has every node that a way within the slack could use. */
function placesWithinReach(request: DetourRequest): Place[] | undefined {
  const { lattice, from, to, slack, allows, budget, latest, time, speed } = request;
  const number = ++lattice.searches;
  const places: Place[] = [];
  const queue = new FlatQueue<Place>();
  const reach = (node: DetourNode, toGo: number) => {
    if (node.search !== number) {
      if (!request.isNear(node.at)) return;
      node.search = number;
      node.note = places.push({ node, isSettled: false, free: undefined, costs: [] }) - 1;
    }
    const place = places[node.note];
    node.toGo = toGo;
    queue.push(place, toGo + distance(node.at, from));
  };
  for (const node of lattice.around(to)) reach(node, distance(node.at, to));
  const starts = new Set(lattice.around(from));
  let [bound, isFound] = [(latest - time) * speed, false];
  while (starts.size > 0 && queue.length > 0 && queue.values[0] <= bound && places.length < MOST_PLACES) {
    const place = queue.pop() as Place;
    if (place.isSettled) continue;
    if (!budget(WORK_PER_NODE)) return undefined;
    place.isSettled = true;
    const { node } = place;
    const { toGo } = node;
    if (!isFound && starts.has(node))
      [bound, isFound] = [Math.min(bound, toGo + distance(node.at, from) + slack), true];
    const neighbours = lattice.neighboursOf(node);
    for (let i = 0; i < neighbours.length; i++) {
      const next = neighbours[i];
      const length = toGo + node.lengths[i];
      const isNoShorter = next.search === number && length >= next.toGo;
      if (!isNoShorter && (!allows || allows(next.at, node.at))) reach(next, length);
    }
  }
  return isFound ? places : undefined;
}

function search(request: DetourRequest, places: readonly Place[], atGoal: readonly Interval[]): Step | undefined {
  const { lattice, from, to, speed, allows, budget } = request;
  const queue = new FlatQueue<Step>();
  const ends = new Set(lattice.around(to));
  const goal: Place = { node: { ...places[0].node, at: to, toGo: 0 }, isSettled: true, free: atGoal, costs: [] };
  const stepTo = (place: Place, before: Step) => {
    const { at, toGo } = place.node;
    const length = distance(before.at, at);
    const closes = before.place?.free?.[before.period].closes ?? Infinity;
    const allowance = request.latest - request.time - toGo / speed;
    if (before.cost + length / speed > allowance) return;
    place.free ??= freePeriods(at, request);
    for (let period = 0; period < place.free.length; period++) {
      const { opens } = place.free[period];
      const prompt = before.time + length / speed;
      const time = Math.max(prompt, opens);
      if (time - length / speed > closes) break;
      if (time > place.free[period].closes || before.cost + time - before.time >= place.costs[period]) continue;
      const bend = bendCost(before, at, length, request);
      const cost = before.cost + time - before.time + bend;
      if (cost >= place.costs[period] || cost > allowance) continue;
      place.costs[period] = cost;
      const step = { at, place, period, time: time + (before.before ? 0 : bend), waited: time - prompt, cost, before };
      // No way ends before the goal is free. Without that, the search would try every way of being early.
      queue.push(step, cost + Math.max(toGo / speed, atGoal[0].opens - time) + ((GREED - 1) * toGo) / speed);
    }
  };
  queue.push({ at: from, place: undefined, period: 0, time: request.time, waited: 0, cost: 0, before: undefined }, 0);
  for (let count = 0; queue.length > 0 && count < MOST_STEPS && budget(4 * WORK_PER_NODE); ) {
    const step = queue.pop() as Step;
    const { place } = step;
    if (place === goal) return step;
    if (place && step.cost > place.costs[step.period]) continue;
    count++;
    if (place && ends.has(place.node)) stepTo(goal, step);
    for (const node of place ? lattice.neighboursOf(place.node) : lattice.around(from)) {
      const next = node.search === lattice.searches ? places[node.note] : undefined;
      if (next?.isSettled && (!allows || allows(step.at, node.at))) stepTo(next, step);
    }
  }
  return undefined;
}

function bendCost({ at, before }: Step, to: Point, length: number, { course, turnabout }: DetourRequest): number {
  if (!before) return (turnabout * (1 - (dot(course, subtract(to, at)) / length || 0))) / 2;
  const along = (at[0] - before.at[0]) * (to[0] - at[0]) + (at[1] - before.at[1]) * (to[1] - at[1]);
  return BEND_COST * (1 - (along / (length * distance(before.at, at)) || 0));
}

const freePeriods = (at: Point, { occupancy, spare, headway }: DetourRequest) =>
  freeIntervals(occupancy.periodsAt(at, spare), headway);

/** Each straight runs on for as long as it is clear of the walls, and of the others at the times that the steps have. */
function cornersOf(steps: readonly Step[], request: DetourRequest): Point[] {
  const corners: Point[] = [];
  for (let first = 0; ; ) {
    let last = first + 1;
    for (let next = first + 2, misses = 0; next < steps.length && misses < 3; next++) {
      if (isStraight(steps, first, next, request)) [last, misses] = [next, 0];
      else misses++;
    }
    if (last === steps.length - 1) return corners;
    corners.push(steps[last].at);
    first = last;
  }
}

function isStraight(steps: readonly Step[], first: number, last: number, request: DetourRequest): boolean {
  const { lattice, occupancy, spare, headway, allows } = request;
  const [a, b] = [steps[first].at, steps[last].at];
  const run = steps.slice(first, last + 1);
  const room = run.reduce((least, { place }) => Math.min(least, place?.node.room ?? 0), lattice.preferred);
  if (lattice.world.blocker(a, b, Math.max(lattice.inflation, 0.9 * room)) !== undefined) return false;
  if (allows && !allows(a, b)) return false;
  const lengths = [0];
  for (let i = 1; i < run.length; i++) lengths.push(lengths[i - 1] + distance(run[i - 1].at, run[i].at));
  return run.every(({ time }, i) => {
    if (i === 0 || i === run.length - 1) return true;
    const until = time + (run[i + 1].waited > SHORT_WAIT ? run[i + 1].waited : 0);
    const at = lerp(a, b, lengths[i] / lengths[run.length - 1]);
    return !occupancy.isTaken(at, 0.7 * spare, time - 0.7 * headway, until + 0.7 * headway);
  });
}
