import FlatQueue from "flatqueue";
import type { Vehicle } from "../connect.ts";
import { type Pose2D, poseAfter, primitiveFrom } from "../primitives.ts";
import { stateAt } from "./end-states.ts";
import { Lattice } from "./lattice.ts";
import { type EndState, moveBefore } from "./leg.ts";

const MOST_TRIES = 400;
const ENOUGH_EXITS = 12;

/** A move along a wall keeps its gap only to rounding. */
const DRIFT = 1e-9;

/** For a start that is nearer than the margin: the quickest ways out to it, which come no nearer than the start. */
export function escapesFrom({ checker, model }: Vehicle, start: Pose2D, speed: number): EndState[] {
  const { needed } = checker;
  const floor = Math.max(checker.gapAt(start, needed) - DRIFT, model.robot.footprint ? DRIFT : -Infinity);
  const lattice = new Lattice(model, 1);
  const open = new FlatQueue<EndState>();
  const seen = new Set<string>();
  const exits: EndState[] = [];
  open.push({ ...stateAt(start), speed }, 0);
  for (let tries = 0; tries < MOST_TRIES && exits.length < ENOUGH_EXITS; tries++) {
    const state = open.pop();
    if (!state) break;
    for (const move of lattice.movesAt(state.speed)) {
      const primitive = primitiveFrom(state, move.length, move.turn);
      const end = poseAfter(primitive);
      const key = [...end.at.map((value) => value / lattice.cell), end.heading * lattice.headings]
        .map(Math.round)
        .join();
      const left = model.speedLeft(state.speed, [primitive]);
      if (seen.has(key) || Number.isNaN(left) || checker.gapOver(primitive, floor, needed) < floor) continue;
      seen.add(key);
      const cost = state.cost + model.costOf([primitive], moveBefore(state));
      const next = { ...end, visit: start, lead: [...state.lead, primitive], cost, speed: left };
      const gap = checker.gapAt(end, needed);
      if (gap >= needed) exits.push(next);
      else open.push(next, cost + 10 * (needed - gap));
    }
  }
  return exits;
}
