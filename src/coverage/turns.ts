// Passes are shortened until there is room to turn from each to the next.

import { advance, distance } from "../geometry/point.ts";
import type { Machine } from "./machine.ts";
import { endedSooner, entryOf, exitOf, type Pass, SHORTEST_STRAIGHT, startedLater } from "./pass.ts";

/** A pass is shortened in steps of this share of the machine's size, and by so many for a turn that needs no search. */
const STEP = 0.25;
const MOST_STEPS = 10;

/** In sizes. Passes that are further apart are left to the planner's searches. */
const NEAR = 12;

export function withRoomToTurn(passes: readonly Pass[], machine: Machine): readonly Pass[] {
  if (machine.isNimble) return passes;
  const step = STEP * machine.size;
  const enterable = (pass: Pass): Pass => {
    while (pass.length > 0 && !machine.wayOut(entryOf(pass), -1)) pass = startedLater(pass, 2 * step);
    return pass;
  };
  const leavable = (pass: Pass): Pass => {
    while (pass.length > 0 && !machine.wayOut(exitOf(pass), 1)) pass = endedSooner(pass, 2 * step);
    return pass;
  };
  const kept: Pass[] = [];
  const fitting = (pass: Pass): Pass => {
    while (pass.length > 0 && !machine.checker.fits(entryOf(pass))) pass = startedLater(pass, step);
    while (pass.length > 0 && !machine.checker.fits(exitOf(pass))) pass = endedSooner(pass, step);
    return pass;
  };
  for (const next of passes.map(fitting).filter(({ length }) => length > 0)) {
    for (let isPlaced = false; !isPlaced; ) {
      const last = kept.pop();
      const pair = last && shortenedToTurn(last, next, step, machine);
      const [before, after] = pair ?? [last && leavable(last), enterable(next)];
      isPlaced = before?.length !== 0;
      if (isPlaced && after.length === 0) kept.push(...(last ? [last] : []));
      else if (isPlaced) kept.push(...(before ? [before] : []), after);
    }
  }
  return kept.flatMap((pass, i) => (i > 0 ? [...waysOut(kept[i - 1], pass, machine), pass] : [pass]));
}

/** A search is slow to get away from a wall, so it is begun and ended where there is room, on straights of their own. */
function waysOut(last: Pass, next: Pass, machine: Machine): Pass[] {
  const ends = [exitOf(last), entryOf(next)];
  if (machine.turn(ends[0], ends[1])) return [];
  return ([1, -1] as const).flatMap((way, i) => {
    const pose = machine.wayOut(ends[i], way);
    if (!pose || pose === ends[i]) return [];
    const beyond = advance(pose.at, pose.heading, 2 * way * SHORTEST_STRAIGHT);
    if (!machine.checker.fits({ ...pose, at: beyond })) return [];
    return [[{ from: way > 0 ? pose.at : beyond, to: way > 0 ? beyond : pose.at, isIdle: true }]];
  });
}

/** The two passes, with the least cut off that lets one turn join them. */
function shortenedToTurn(last: Pass, next: Pass, step: number, machine: Machine): [Pass, Pass] | undefined {
  const [from, to] = [exitOf(last), entryOf(next)];
  if (machine.turn(from, to)) return [last, next];
  const isBlocked = machine.checker.world.blocker(from.at, to.at, machine.checker.inner) !== undefined;
  if (isBlocked || distance(from.at, to.at) > NEAR * machine.size) return undefined;
  for (let steps = 1; steps <= MOST_STEPS; steps++) {
    for (const [sooner, later] of [
      [steps, 0],
      [0, steps],
      [steps, steps],
    ]) {
      const [before, after] = [endedSooner(last, sooner * step), startedLater(next, later * step)];
      if (before.length > 0 && after.length > 0 && machine.turn(exitOf(before), entryOf(after))) return [before, after];
    }
  }
  return undefined;
}
