// Lays what map and waypoints files hold over a scenario that has not been parsed yet.
import { boxAround } from "../geometry/box.ts";
import type { Ring } from "../geometry/ring.ts";
import { parseScenario } from "../model/parse.ts";
import type { Grid, Obstacle } from "../model/scenario.ts";
import type { Content } from "./content.ts";
import { cornersOfGrid, ringOfBox } from "./extent.ts";
import { KEEP_OUT, obstaclesOfGrid } from "./grid-obstacles.ts";
import { accepted } from "./refusal.ts";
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

/**
 * A scenario has one grid. Of two, the plainer becomes obstacles and a boundary, which is exact whatever their cells'
 * sizes and places.
 */
function withGrid(scenario: Fields, grid: Grid): Fields {
  if (!scenario.map) return { ...scenario, map: grid };
  const own = accepted(parseScenario({ map: scenario.map }));
  const [map, plainer] = [own.map ?? grid, grid].sort((a, b) => b.runs.length - a.runs.length);
  const edges = cornersOfGrid(plainer);
  const boundary = String(edges) === String(cornersOfGrid(map)) ? undefined : edges;
  return merge({ ...scenario, map }, { boundary, obstacles: obstaclesOfGrid(plainer) });
}

/** Solids are added, so that no wall is lost. Waypoints replace the scenario's own. */
function merge(scenario: Fields, content: Omit<Content, "format">): Fields {
  const { boundary, map, obstacles = [], zones = [], lanes = [], stations = [], waypoints, closed } = content;
  const fences = boundary && scenario.boundary ? [outsideOf(boundary, "outside")] : [];
  const merged = {
    ...scenario,
    ...(boundary && !scenario.boundary && { boundary }),
    ...extended(scenario, "obstacles", [...obstacles, ...fences]),
    ...extended(scenario, "zones", zones),
    ...extended(scenario, "lanes", lanes),
    ...extended(scenario, "stations", stations),
    ...(waypoints?.length && { waypoints: withDistinctIds(waypoints) }),
    ...(closed && { closed }),
  };
  if (map && content.isMask && (scenario.map || scenario.boundary))
    return merge(merged, { obstacles: obstaclesOfGrid(map).map((cells) => ({ ...cells, group: KEEP_OUT })) });
  return map ? withGrid(merged, map) : merged;
}

/** The waypoints of several files, one file after another. A lap among them is driven once round. */
function inSequence(contents: readonly Content[]): Pick<Content, "waypoints" | "closed"> {
  const lists = contents.filter(({ waypoints }) => waypoints?.length);
  if (lists.length === 1) return { waypoints: lists[0].waypoints, closed: lists[0].closed };
  return {
    waypoints: lists.flatMap(({ waypoints = [], closed }) => (closed ? [...waypoints, waypoints[0]] : waypoints)),
  };
}

/** Lays several files over a scenario. All their solids hold, and so do all their waypoints. */
export function mergeAll(scenario: Fields, contents: readonly Content[]): Fields {
  const masksLast = contents.toSorted((a, b) => Number(a.isMask ?? false) - Number(b.isMask ?? false));
  const floors = masksLast.map((content) => ({ ...content, waypoints: undefined, closed: undefined }));
  return [...floors, inSequence(contents)].reduce<Fields>(merge, scenario);
}
