// The order of the work: from where each headland or cell ends, on to the one that is cheapest to get to.

import { type Box, boxAround, distanceToBox } from "../geometry/box.ts";
import { distance, type Point, toward } from "../geometry/point.ts";
import { ringArea } from "../geometry/ring.ts";
import { distanceToSegment, nearestFraction } from "../geometry/segment.ts";
import { analyticPaths } from "../search/dubins-reeds-shepp.ts";
import type { Move, OpenPose, Pose2D } from "../search/primitives.ts";
import { Router } from "../search/visibility-graph/router.ts";
import type { Headland } from "./headland.ts";
import type { Machine } from "./machine.ts";
import { entryOf, exitOf, headingOf, lengthOf, type Pass, reversed } from "./pass.ts";
import { type RowCell, rowOrder } from "./rows.ts";

/** One way to do a task. Its passes are made only if it is chosen. */
interface Option {
  readonly entry: Pose2D;
  readonly exit: Point;
  readonly isLap?: boolean;
  passes(): readonly Pass[];
}

interface Task {
  readonly box: Box;
  /** In metres: how much nearer than another it must be to go first. */
  readonly handicap: number;
  options(from: Point): Option[];
  /** Roughly where it may begin, each with where it then ends. */
  readonly ends: readonly (readonly [entry: Point, exit: Point])[];
}

/** Of the nearest ways to go on, so many are held against the world. */
const MOST_TRIES = 32;

/** In the machine's sizes: what a way costs on top that must be searched for, and one that must shorten a pass. */
const PENALTY = { searched: 4, shortened: 12 };

/** The boundary's laps go first, from the outside in, unless that is so many sizes out of the way for each step. */
const PRECEDENCE = 4;

/** With no more tasks left than this, each choice is judged by all the driving between those after it too. */
const MOST_LOOKED_AHEAD = 40;

/** A lap is taken to begin at one of so many places, in looking ahead. */
const LAP_ENTRIES = 8;

/** `headlands` are by their distance from the edge. With no start, the work begins on the first. */
export function inOrder(
  headlands: readonly (readonly Headland[])[],
  cells: readonly RowCell[],
  start: OpenPose | undefined,
  machine: Machine,
): Pass[] {
  const step = PRECEDENCE * machine.size;
  const pointsOf = (pass: Pass) => pass.flatMap(({ from, to }) => [from, to]);
  const fixedTask = (pass: Pass, level: number, options: Option[]): Task => ({
    box: boxAround(pointsOf(pass)),
    handicap: level * step,
    options: () => options,
    ends: options.map(({ entry, exit }) => [entry.at, exit]),
  });
  const lapTask = (lap: Pass, level: number): Task => ({
    box: boxAround(pointsOf(lap)),
    // A lap round an obstacle is driven when the rows get there.
    handicap: (ringArea(pointsOf(lap)) > 0 ? level : headlands.length) * step,
    options: (from) => [lap, reversed(lap)].flatMap((each) => lapOptions(each, from, machine)),
    ends: lap.filter((_, i) => i % Math.ceil(lap.length / LAP_ENTRIES) === 0).map(({ from }) => [from, from]),
  });
  const tasks = new Set([
    ...headlands.flatMap((laps, level) =>
      laps.flatMap(({ passes, isLap }) =>
        passes.map((pass) =>
          isLap ? lapTask(pass, level) : fixedTask(pass, level, [optionOf([pass]), optionOf([reversed(pass)])]),
        ),
      ),
    ),
    ...cells.map((cell) => fixedTask(cell, headlands.length, cellOptions(cell, machine))),
  ]);
  const router = new Router(machine.checker.world);
  const passes: Pass[] = [];
  for (const first of tasks) start ??= { at: first.ends[0][0] };
  for (let from = start as OpenPose; tasks.size > 0 && machine.hasTime(); from = exitOf(passes[passes.length - 1])) {
    const { task, option } = cheapest(tasks, from, machine, router);
    tasks.delete(task);
    for (const pass of option.passes()) passes.push(pass);
  }
  return passes;
}

const optionOf = (passes: readonly Pass[]): Option => ({
  entry: entryOf(passes[0]),
  exit: exitOf(passes[passes.length - 1]).at,
  passes: () => passes,
});

/** From any of its four corners. */
function cellOptions(cell: RowCell, { radius, spacing }: Machine): Option[] {
  const order = rowOrder(cell.length, Math.ceil((2 * radius) / spacing));
  return [order, order.map((i) => cell.length - 1 - i)].flatMap((rows) =>
    [0, 1].map((parity) => optionOf(rows.map((row, i) => (i % 2 === parity ? [cell[row]] : reversed([cell[row]]))))),
  );
}

/** A lap may be joined on any straight that is near, far enough ahead to steer onto it. */
function lapOptions(lap: Pass, at: Point, { size }: Machine): Option[] {
  const gaps = lap.map(({ from, to }) => distanceToSegment(at, from, to));
  const furthest = gaps.reduce((a, b) => Math.min(a, b)) + 8 * size;
  return lap.flatMap((straight, i) => {
    if (gaps[i] > furthest) return [];
    const [{ from, to }, length] = [straight, lengthOf(straight)];
    const ahead = nearestFraction(at, from, to) * length + 2.2 * Math.sqrt(size * Math.min(gaps[i], size));
    const end = Math.min(length / 2, 4 * size);
    const joint = toward(from, to, Math.max(end, Math.min(length - end, ahead)));
    return {
      entry: { at: joint, heading: headingOf(straight) },
      exit: joint,
      isLap: true,
      passes: () => [[{ from: joint, to }, ...lap.slice(i + 1), ...lap.slice(0, i), { from, to: joint }]],
    };
  });
}

const lengthOfAll = (moves: readonly Move[]): number => moves.reduce((sum, { length }) => sum + Math.abs(length), 0);

/** Options are looked at by rising lower bounds, and ever more closely. */
function cheapest(tasks: ReadonlySet<Task>, from: OpenPose, machine: Machine, router: Router) {
  const { size, radius, width, checker } = machine;
  const inOpenSpace = (to: Pose2D) =>
    Math.min(...analyticPaths(from, to, Math.max(radius, width / 4), false).map(({ moves }) => lengthOfAll(moves)));
  const costOf = ({ entry, isLap }: Option, least: number): number => {
    const cramped = (way: 1 | -1) => (machine.wayOut(entry, way) ? 0 : PENALTY.shortened * size);
    const leaving = isLap ? cramped(1) : 0;
    const turn = machine.turn({ at: from.at, heading: from.heading ?? entry.heading }, entry);
    if (turn) return Math.max(least, lengthOfAll(turn)) + leaving;
    const route = router.route(from.at, entry.at, checker.inner + machine.robot.margin, checker.budget);
    const detour = route.status === "found" ? route.length - distance(from.at, entry.at) : least;
    return least + detour + PENALTY.searched * size + cramped(-1) + leaving;
  };
  const byBox = [...tasks].map((task) => ({ task, least: distanceToBox(from.at, task.box) + task.handicap }));
  let nearest: { task: Task; option: Option; least: number }[] = [];
  for (const { task, least } of byBox.sort((a, b) => a.least - b.least)) {
    if (least > nearest[MOST_TRIES - 1]?.least) break;
    const own = task
      .options(from.at)
      .map((option) => ({ task, option, least: inOpenSpace(option.entry) + task.handicap }));
    nearest.push(...own.sort((a, b) => a.least - b.least).slice(0, MOST_TRIES / 4));
    nearest = nearest.sort((a, b) => a.least - b.least).slice(0, MOST_TRIES);
  }
  // The boundary's laps keep their turn.
  const { handicap } = nearest[0].task;
  const looksAhead = tasks.size <= MOST_LOOKED_AHEAD && [...tasks].every((task) => task.handicap <= handicap);
  const judged = nearest.map((each) => ({
    ...each,
    later: looksAhead ? idleAfter(each.task, each.option.exit, tasks) : 0,
  }));
  let [best, lowest] = [nearest[0], Infinity];
  for (const each of judged.sort((a, b) => a.least + a.later - b.least - b.later)) {
    if (each.least + each.later >= lowest) break;
    const cost = costOf(each.option, each.least - each.task.handicap) + each.task.handicap + each.later;
    if (cost < lowest) [best, lowest] = [each, cost];
  }
  return best;
}

/** The way between all the other tasks, as the crow flies and always on to the nearest. */
function idleAfter(done: Task, exit: Point, tasks: ReadonlySet<Task>): number {
  const left = [...tasks].filter((task) => task !== done);
  let [at, total] = [exit, 0];
  while (left.length > 0) {
    let [next, least, end] = [0, Infinity, at];
    for (let i = 0; i < left.length; i++) {
      for (const pair of left[i].ends) {
        const gap = distance(at, pair[0]);
        if (gap < least) [next, least, end] = [i, gap, pair[1]];
      }
    }
    left.splice(next, 1);
    [at, total] = [end, total + least];
  }
  return total;
}
