import type { Glide } from "../../geometry/sweep.ts";
import type { Piece } from "./glide.ts";
import { type Handling, REVERSE_COST } from "./handling.ts";
import type { Room } from "./room.ts";
import { type End, glidesOf, type Shot, shotsBetween } from "./shots.ts";

/** A vehicle in its world. */
export interface Vehicle {
  readonly handling: Handling;
  readonly room: Room;
}

export interface Link {
  readonly glides: readonly Glide[];
  readonly cost: number;
}

export interface LinkRequest {
  readonly from: End;
  readonly to: End;
  readonly radii: readonly number[];
  /** What is driven just before and just after. */
  readonly before?: Piece;
  readonly after?: Piece;
  /** Only a link that costs less is of use. */
  readonly affordable: number;
  /** How many of the cheapest shots to try against the world. */
  readonly tries: number;
  /** Whether the vehicle's speed allows the glides. */
  readonly drivable: (glides: readonly Glide[]) => boolean;
}

/** A lower bound on a shot's cost. */
const leastCost = ({ pieces }: Shot): number =>
  pieces.reduce((sum, { length }) => sum + (length < 0 ? -REVERSE_COST * length : length), 0);

/** The cheapest clear shot between two stances. */
export function link({ handling, room }: Vehicle, request: LinkRequest): Link | undefined {
  const { from, to, before, after } = request;
  let { affordable, tries } = request;
  const shots: { shot: Shot; cost: number }[] = [];
  for (const radius of request.radii) {
    for (const shot of shotsBetween(from, to, radius, handling.robot.canReverse)) {
      if (leastCost(shot) >= affordable) continue;
      const cost = handling.costOf(shot.pieces, before, after);
      if (cost < affordable) shots.push({ shot, cost });
    }
  }
  let best: Link | undefined;
  let lastTried = -1;
  for (const { shot, cost } of shots.sort((a, b) => a.cost - b.cost)) {
    if (cost >= affordable || tries === 0) break;
    // A plain straight or arc comes out of several of the constructions.
    if (cost === lastTried && shot.pieces.length < 3) continue;
    const glides = glidesOf(shot, from.at);
    if (!glides.every((glide) => handling.survivesRounding(glide)) || !request.drivable(glides)) continue;
    tries--;
    lastTried = cost;
    const total = cost + room.crowding(glides, affordable - cost);
    if (total < affordable) [best, affordable] = [{ glides, cost: total }, total];
  }
  return best;
}
