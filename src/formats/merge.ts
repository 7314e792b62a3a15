// Lays what a map or waypoints file holds over a scenario that has not been parsed yet.
import { boxAround } from "../geometry/box.ts";
import type { Ring } from "../geometry/ring.ts";
import type { Obstacle } from "../model/scenario.ts";
import type { Content } from "./content.ts";
import { ringOfBox } from "./extent.ts";
import { asList, type Fields, isFields } from "./syntax/data.ts";

const BEYOND_ANY_SITE = 100_000;

/** A scenario has one boundary. A further one becomes an obstacle that is everything outside it. */
export const outsideOf = (ring: Ring, id: string): Obstacle => ({
  id,
  polygon: ringOfBox(boxAround(ring, BEYOND_ANY_SITE)),
  holes: [ring],
});

/** Gives each item an id that neither `taken` nor an earlier item has, by numbering the repeats. */
function withDistinctIds<T extends { readonly id?: string }>(items: readonly T[], taken: readonly unknown[] = []): T[] {
  const repeats = new Map(taken.filter(isFields).map(({ id }) => [id, 1]));
  return items.map((item) => {
    if (item.id === undefined) return item;
    let id = item.id;
    for (let count = repeats.get(id) ?? 0; repeats.has(id); id = `${item.id}-${count}`) repeats.set(item.id, ++count);
    repeats.set(id, 1);
    return { ...item, id };
  });
}

function extended(scenario: Fields, key: string, more: readonly { readonly id: string }[]): Fields {
  if (more.length === 0) return {};
  const own = asList(scenario[key] ?? [], key);
  return { [key]: [...own, ...withDistinctIds(more, own)] };
}

/** Solids are added, so that no wall is lost. Waypoints and a grid replace the scenario's own. */
export function merge(scenario: Fields, content: Content): Fields {
  const { boundary, map, obstacles = [], zones = [], waypoints, closed } = content;
  const fences = boundary && scenario.boundary ? [outsideOf(boundary, "outside")] : [];
  return {
    ...scenario,
    ...(boundary && !scenario.boundary && { boundary }),
    ...(map && { map }),
    ...extended(scenario, "obstacles", [...obstacles, ...fences]),
    ...extended(scenario, "zones", zones),
    ...(waypoints?.length && { waypoints: withDistinctIds(waypoints) }),
    ...(closed && { closed }),
  };
}
