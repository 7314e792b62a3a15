import type { Primitive } from "../../geometry/sweep.ts";
import type { Move, Pose2D } from "../primitives.ts";

/** One way for a leg to start or end. Its pose is where the search takes over or leaves off. */
export interface EndState extends Pose2D {
  /** How the waypoint itself is met. */
  readonly visit: Pose2D;
  /** What lies between the two: an escape after a start, or an approach before a goal. */
  readonly lead: readonly Primitive[];
  /** What choosing it costs, beyond the leg. */
  readonly cost: number;
  /** What is driven on the waypoint's other side, if the vehicle does not rest there. */
  readonly beyond?: Move;
  /** The signed speed that a start has still to brake from. */
  readonly speed: number;
}

export interface LegQuery {
  readonly starts: readonly EndState[];
  readonly goals: readonly EndState[];
  /** The vehicle must be able to rest at the goal. */
  readonly rests: boolean;
}

/** A way to drive a leg. The primitives run between the two end states, and leave out their leads. */
export interface LegPath {
  readonly start: EndState;
  readonly goal: EndState;
  readonly primitives: readonly Primitive[];
  readonly cost: number;
}

/** Which ends may take any heading, and whether the vehicle must be able to rest at the goal. */
export interface Freedom {
  readonly startHeading: boolean;
  readonly goalHeading: boolean;
  readonly rests: boolean;
}

export const moveBefore = (start: EndState): Move | undefined => start.lead.at(-1) ?? start.beyond;

export const moveAfter = (goal: EndState): Move | undefined => goal.lead[0] ?? goal.beyond;
