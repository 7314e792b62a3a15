// What is on a simulated floor that the planner is not told of. Only the simulator reads it.
import type { Point } from "../geometry/point.ts";
import type { PointInput, ShapeInput } from "./input.ts";
import type { Normalizer } from "./normalizer.ts";
import type { Obstacle, Shape } from "./scenario.ts";

export interface Laser {
  /** Spread evenly all round. */
  readonly beams: number;
  /** In metres, as is `noise`: the standard deviation of a range. */
  readonly range: number;
  readonly noise: number;
}

/** In seconds from the start of the simulation. */
interface Lifetime {
  readonly from?: number;
  readonly until?: number;
}

export type Unmapped = Shape & Lifetime & { readonly id: string };

/** Someone who appears at the first point, walks through the rest without giving way, and is then gone. */
export interface Walker extends Pick<Lifetime, "from"> {
  readonly id: string;
  readonly points: readonly Point[];
  /** From the last point it walks back to the first, and round again for ever. */
  readonly closed?: boolean;
  readonly speed?: number;
  readonly radius?: number;
}

export interface SimulationSettings {
  readonly laser?: Partial<Laser>;
  readonly unmapped?: readonly Unmapped[];
  readonly walkers?: readonly Walker[];
}

export interface SimulationInput extends Pick<SimulationSettings, "laser"> {
  readonly unmapped?: readonly (ShapeInput & Lifetime & { readonly id?: string })[];
  readonly walkers?: readonly (Omit<Walker, "id" | "points"> & {
    readonly id?: string;
    readonly points: readonly PointInput[];
  })[];
}

export const isThere = ({ from = 0, until = Infinity }: Lifetime, time: number): boolean =>
  from <= time && time < until;

/** All that is on the floor is told apart by its id, so none may be one of the `obstacles`'. */
export function normalizeSimulation(
  normalizer: Normalizer,
  { laser, unmapped, walkers }: SimulationInput,
  obstacles: readonly Obstacle[],
  at: string,
): SimulationSettings {
  const taken = new Set(obstacles.map(({ id }) => id));
  const claim = (id: string, path: string) => {
    if (taken.has(id)) normalizer.refuse(`${path} has the id of something else on the floor. Give it its own.`);
    taken.add(id);
  };
  const naming = (key: string, stem: string) => ({ path: `${at}.${key}`, stem, reserved: [...taken] });
  return {
    ...(laser && { laser: { ...laser } }),
    ...(unmapped && {
      unmapped: normalizer.list(unmapped, naming("unmapped", "unmapped-"), (item, id, path) => {
        const { from, until } = item;
        claim(id, path);
        if ((until ?? Infinity) <= (from ?? 0)) normalizer.refuse(`${path}.until should be later than its from.`);
        const lifetime = { ...(from !== undefined && { from }), ...(until !== undefined && { until }) };
        return { ...normalizer.obstacle(item, id, path), ...lifetime };
      }),
    }),
    ...(walkers && {
      walkers: normalizer.list(walkers, naming("walkers", "walker-"), (item, id, path) => {
        claim(id, path);
        return { ...item, id, points: item.points.map((point) => normalizer.point(point, `${path}.points`)) };
      }),
    }),
  };
}
