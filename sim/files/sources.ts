// Files that were opened together, and what they brought, so that they can be read again or taken out.
import type { ChoiceKey, ReadOptions, Remarks } from "../../src/formats/content.ts";
import { withoutStations } from "../../src/formats/replace.ts";
import { isEqual } from "../../src/model/equal.ts";
import type { Scenario } from "../../src/model/scenario.ts";

export type Choices = Partial<Record<ChoiceKey, readonly string[]>>;

export interface Source extends Remarks {
  readonly files: readonly File[];
  /** Both by the file's name. */
  readonly options: ReadonlyMap<string, ReadOptions>;
  readonly choices: ReadonlyMap<string, Choices>;
  /** Whether they are added to the floor, or take its place. */
  readonly adds: boolean;
  readonly error?: string;
  /** Absent if they were refused. */
  readonly change?: Change;
}

export interface Change {
  readonly before: Scenario;
  readonly after: Scenario;
  /** The keys of `before` that gave way. Absent if a scenario among the files replaced it all. */
  readonly replaced?: readonly string[];
  /** The sources of `before`. */
  readonly earlier: readonly Source[];
}

export const OPTION_LABELS: Record<ChoiceKey, string> = {
  layers: "Layers",
  units: "Units",
  polygons: "Polygons",
  role: "Use as",
  level: "Level",
  fleet: "Fleet",
  base: "Base",
  multiplier: "Multiplier",
  speedUnit: "Speed unit",
};

export const broughtWaypoints = ({ before, after }: Change): boolean => {
  const places = ({ waypoints }: Scenario) => waypoints.map(({ id, x, y }) => [id, x, y]);
  return !isEqual(places(before), places(after));
};

/** The scenario less the floor and the rules that a change brought. What has been drawn or added since stays. */
export function withoutChange(current: Scenario, { before, after, replaced = [] }: Change): Scenario {
  const kept = <Key extends keyof Scenario>(key: Key) => (replaced.includes(key) ? undefined : before[key]);
  const list = <Key extends "obstacles" | "zones" | "lanes" | "stations">(key: Key) => {
    const brought = new Set(after[key]?.map(({ id }) => id));
    for (const { id } of kept(key) ?? []) brought.delete(id);
    return current[key]?.filter(({ id }) => !brought.has(id)) as Scenario[Key];
  };
  const whole = <Key extends "map" | "boundary">(key: Key) =>
    isEqual(current[key], after[key]) ? kept(key) : current[key];
  const stations = list("stations");
  return {
    ...(stations?.length === current.stations?.length ? current : withoutStations(current)),
    map: whole("map"),
    boundary: whole("boundary"),
    obstacles: list("obstacles"),
    zones: list("zones"),
    lanes: list("lanes"),
    stations,
  };
}
