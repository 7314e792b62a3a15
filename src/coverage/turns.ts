// Passes are shortened until there is room to turn from each to the next.
import { distance } from "../geometry/point.ts";
import type { Machine } from "./machine.ts";
import { endedSooner, entryOf, exitOf, type Pass, startedLater } from "./pass.ts";

/** A pass is shortened in steps of this share of the machine's size, and by so many for a turn that needs no search. */
const STEP = 0.25;
const MOST_STEPS = 10;

/** In sizes. Passes that are further apart are left to the planner's searches. */
const NEAR = 12;

export function withRoomToTurn(passes: readonly Pass[], machine: Machine): readonly Pass[] {
  if (machine.isNimble) return passes;
  const step = STEP * machine.size;
  const enterable = (pass: Pass): Pass => {
    while (pass.length > 0 && !machine.hasWayOut(entryOf(pass), -1)) pass = startedLater(pass, 2 * step);
    return pass;
  };
  const leavable = (pass: Pass): Pass => {
    while (pass.length > 0 && !machine.hasWayOut(exitOf(pass), 1)) pass = endedSooner(pass, 2 * step);
    return pass;
  };
  const kept: Pass[] = [];
  for (const next of passes) {
    for (let isPlaced = false; !isPlaced; ) {
      const last = kept.pop();
      const pair = last && shortenedToTurn(last, next, step, machine);
      const [before, after] = pair ?? [last && leavable(last), enterable(next)];
      isPlaced = before?.length !== 0;
      if (isPlaced && after.length === 0) kept.push(...(last ? [last] : []));
      else if (isPlaced) kept.push(...(before ? [before] : []), after);
    }
  }
  return kept;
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
