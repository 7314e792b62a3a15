// What becomes of a scenario in use when files are opened over it.
import type { Content } from "./content.ts";
import { counted } from "./refusal.ts";
import { type Fields, isFields } from "./syntax/data.ts";

const RULES = ["zones", "lanes", "stations"] as const;

/** A floor's name, place on the Earth and events say nothing of another floor. */
const OF_THE_FLOOR = [
  "map",
  "boundary",
  "obstacles",
  ...RULES,
  "events",
  "simulation",
  "origin",
  "name",
  "description",
];

const countOf = (list: unknown): number => (Array.isArray(list) ? list.length : 0);

export const hasFloor = ({ map, boundary, obstacles }: Content | Fields): boolean =>
  Boolean(map || boundary || countOf(obstacles));

export const hasRules = (content: Content): boolean => RULES.some((key) => content[key]?.length);

/** A keep-out mask or a mission's fence is added to a floor that is there. */
export const replacesFloor = (content: Content, scenario: Fields): boolean =>
  hasFloor(content) && !(content.isMask ? scenario.map || scenario.boundary : content.isFence && hasFloor(scenario));

/** The keys that give way: all of a floor's to a new floor, and otherwise the kinds of rule that the files hold. */
export function replacedKeys(contents: readonly Content[], scenario: Fields): string[] {
  if (contents.some((content) => replacesFloor(content, scenario))) return OF_THE_FLOOR;
  return RULES.filter((key) => contents.some((content) => content[key]?.length));
}

/** Waypoints stay where their stations were. */
export function withoutStations<T extends Fields | object>(mission: T): T {
  const { waypoints, robots } = mission as Fields;
  const unbound = ({ station: _station, inherited: _inherited, ...rest }: Fields) => rest;
  return {
    ...mission,
    ...(Array.isArray(waypoints) && { waypoints: waypoints.map((each) => (isFields(each) ? unbound(each) : each)) }),
    ...(Array.isArray(robots) && { robots: robots.map(withoutStations) }),
  };
}

export function withoutKeys(scenario: Fields, keys: readonly string[]): Fields {
  const left = Object.fromEntries(Object.entries(scenario).filter(([key]) => !keys.includes(key)));
  return keys.includes("stations") ? withoutStations(left) : left;
}

function inventory(scenario: Fields, keys: readonly string[]): string {
  const named = (key: string) => {
    if (key === "boundary" || !Array.isArray(scenario[key])) return scenario[key] ? `the ${key}` : [];
    return countOf(scenario[key]) > 0 ? counted(countOf(scenario[key]), key.slice(0, -1)) : [];
  };
  return keys.flatMap(named).join(", ");
}

/** Says what has gone from the scenario, and what of it stays although it may not suit the new files. */
export function describeChange(scenario: Fields, gone: readonly string[], contents: readonly Content[]): string[] {
  const newTour = contents.some(({ waypoints }) => waypoints?.length);
  const worthSaying = gone.filter((key) => key !== "name" && key !== "description");
  const removed = inventory(scenario, newTour ? [...worthSaying, "waypoints"] : worthSaying);
  const stays = gone.includes("map")
    ? [...(gone.includes("origin") ? [] : ["origin"]), ...(newTour ? [] : ["waypoints"]), "cover", "robots"]
    : ["map", "boundary", "obstacles"];
  const kept = contents.some(hasFloor) && inventory(scenario, stays);
  return [...(removed ? [`Removed from before: ${removed}.`] : []), ...(kept ? [`Kept from before: ${kept}.`] : [])];
}
