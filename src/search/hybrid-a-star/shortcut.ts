// Hybrid A* leaves many small, sharp moves. This replaces runs of them with Dubins or Reeds-Shepp paths that cost less:
// shorter, wider, with fewer stops, or farther from the walls.
import type { Primitive } from "../../geometry/sweep.ts";
import { connect, type Vehicle } from "../connect.ts";
import { divided, merged, poseAfter, poseBefore } from "../primitives.ts";
import { type EndState, type Freedom, type LegPath, moveAfter, moveBefore } from "./leg.ts";

/** One manoeuvre's length is cut at about this many places in each sweep. Different counts bring different cuts. */
const CUTS = [12, 23, 31];

/** However long the leg, or cutting it would outlast the time limit. */
const MOST_PARTS = 500;

/** In body sizes. A smaller saving is not worth another change of steering. */
const LEAST_GAIN = 0.003;

/** Rough microseconds. */
const WORK_PER_SHORTCUT = 10;

export function shortcut(vehicle: Vehicle, leg: LegPath, freedom: Freedom): LegPath {
  let primitives = merged(leg.primitives);
  for (const cuts of CUTS) {
    if (primitives.length < 2 && primitives.every(({ turn }) => turn === 0)) break;
    primitives = merged(sweep(vehicle, { ...leg, primitives }, freedom, cuts));
  }
  const [first, last] = [primitives.at(0), primitives.at(-1)];
  const start = freedom.startHeading && first ? facing(leg.start, first.heading) : leg.start;
  const goal = freedom.goalHeading && last ? facing(leg.goal, last.heading + last.turn) : leg.goal;
  return { ...leg, start, goal, primitives };
}

const facing = (state: EndState, heading: number): EndState => ({
  ...state,
  heading,
  visit: { at: state.at, heading },
});

/** Tries runs from the whole leg down to two parts. */
function sweep(vehicle: Vehicle, { start, goal, primitives }: LegPath, freedom: Freedom, cuts: number): Primitive[] {
  const { model, checker } = vehicle;
  const length = primitives.reduce((sum, primitive) => sum + Math.abs(primitive.length), 0);
  const scale = model.size + model.usual;
  const spacing = Math.max(Math.max(Math.min(length, 15 * scale), scale) / cuts, length / MOST_PARTS);
  const cut = (whole: readonly Primitive[]) =>
    whole.flatMap((primitive) => divided(primitive, Math.round(Math.abs(primitive.length) / spacing)));
  const parts = cut(primitives);
  const crowding = parts.map((part) => checker.crowding([part]));

  function improve(from: number, to: number): void {
    const [before, after] = [parts[from - 1] ?? moveBefore(start), parts[to] ?? moveAfter(goal)];
    const crowded = crowding.slice(from, to).reduce((sum, cost) => sum + cost, 0);
    const heading = freedom.goalHeading ? undefined : poseAfter(parts[to - 1]).heading;
    const found = connect(vehicle, {
      from: from === 0 && freedom.startHeading ? { at: start.at } : poseBefore(parts[from]),
      to: to < parts.length ? poseBefore(parts[to]) : { at: goal.at, heading },
      radii: model.radii,
      before,
      after,
      affordable: model.costOf(parts.slice(from, to), before, after) + crowded - LEAST_GAIN * model.size,
      tries: 3,
      drivable: (path) =>
        start.speed === 0 ||
        model.canDrive(start.speed, [...parts.toSpliced(from, to - from, ...path), ...goal.lead], freedom.rests),
    });
    if (!found) return;
    const better = cut(found.primitives);
    parts.splice(from, to - from, ...better);
    crowding.splice(from, to - from, ...better.map((part) => checker.crowding([part])));
  }

  for (let count = parts.length; count >= 2; count = Math.floor(count / 1.7)) {
    for (let from = 0; from < parts.length && checker.budget(WORK_PER_SHORTCUT); from += Math.ceil(count / 3)) {
      const isLast = from + count >= parts.length;
      improve(isLast ? Math.max(0, parts.length - count) : from, Math.min(parts.length, from + count));
      if (isLast) break;
    }
  }
  return parts;
}
