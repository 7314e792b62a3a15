import type { Glide } from "../../geometry/sweep.ts";
import type { Piece, Stance } from "./glide.ts";

/** One way for a leg to start or end. Its stance is where the search takes over or leaves off. */
export interface Berth extends Stance {
  /** How the waypoint itself is met. */
  readonly visit: Stance;
  /** What lies between the two: an escape after a start, or an approach before a goal. */
  readonly lead: readonly Glide[];
  /** What choosing it costs, beyond the leg. */
  readonly cost: number;
  /** What is driven on the waypoint's other side, if the vehicle does not rest there. */
  readonly beyond?: Piece;
  /** The signed speed that a start has still to brake from. */
  readonly speed: number;
}

export interface Leg {
  readonly starts: readonly Berth[];
  readonly goals: readonly Berth[];
  /** The vehicle must be able to rest at the goal. */
  readonly rests: boolean;
}

/** A way to drive a leg. The glides run between the two berths, and leave out their leads. */
export interface Passage {
  readonly start: Berth;
  readonly goal: Berth;
  readonly glides: readonly Glide[];
  readonly cost: number;
}

export const pieceBefore = (start: Berth): Piece | undefined => start.lead.at(-1) ?? start.beyond;

export const pieceAfter = (goal: Berth): Piece | undefined => goal.lead[0] ?? goal.beyond;
