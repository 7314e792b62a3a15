import FlatQueue from "flatqueue";
import { berthAt } from "./berths.ts";
import { glideFrom, type Stance, stanceAfter } from "./glide.ts";
import { Lattice } from "./lattice.ts";
import { type Berth, pieceBefore } from "./leg.ts";
import type { Vehicle } from "./link.ts";

const MOST_TRIES = 400;
const ENOUGH_EXITS = 12;

/** A move along a wall keeps its gap only to rounding. */
const DRIFT = 1e-9;

/** For a start that is nearer than the margin: the quickest ways out to it, which come no nearer than the start. */
export function escapesFrom({ room, handling }: Vehicle, start: Stance, speed: number): Berth[] {
  const { needed } = room;
  const floor = Math.max(room.gapAt(start, needed) - DRIFT, handling.robot.footprint ? DRIFT : -Infinity);
  const lattice = new Lattice(handling, 1);
  const open = new FlatQueue<Berth>();
  const seen = new Set<string>();
  const exits: Berth[] = [];
  open.push({ ...berthAt(start), speed }, 0);
  for (let tries = 0; tries < MOST_TRIES && exits.length < ENOUGH_EXITS; tries++) {
    const berth = open.pop();
    if (!berth) break;
    for (const move of lattice.movesAt(berth.speed)) {
      const glide = glideFrom(berth, move.length, move.turn);
      const end = stanceAfter(glide);
      const key = [...end.at.map((value) => value / lattice.cell), end.heading * lattice.headings]
        .map(Math.round)
        .join();
      const left = handling.speedLeft(berth.speed, [glide]);
      if (seen.has(key) || Number.isNaN(left) || room.gapOver(glide, floor, needed) < floor) continue;
      seen.add(key);
      const cost = berth.cost + handling.costOf([glide], pieceBefore(berth));
      const next = { ...end, visit: start, lead: [...berth.lead, glide], cost, speed: left };
      const gap = room.gapAt(end, needed);
      if (gap >= needed) exits.push(next);
      else open.push(next, cost + 10 * (needed - gap));
    }
  }
  return exits;
}
