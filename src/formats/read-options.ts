// The options that only some kinds of file take, whether they come as flags or beside a scenario's `map`.
import type { ReadOptions, ReadState } from "./content.ts";
import { quote, refuse } from "./refusal.ts";
import { asNumber, each, expected, isFields } from "./syntax/data.ts";

type Link = ReadOptions & { readonly file: string };

const text = (value: unknown, path: string) => (typeof value === "string" ? value : expected("text", value, path));

const texts = (value: unknown, path: string) => each([value].flat(), path, text);

const name = (value: unknown, path: string) => text(typeof value === "number" ? String(value) : value, path);

const DXF = { kinds: ["dxf"], file: "a DXF drawing" };
const SITE = { kinds: ["lif", "rmf"], file: "a LIF or Open-RMF file" };
const MASK = { kinds: ["speed-mask"], file: "a Nav2 speed mask" };

const OPTIONS = Object.entries({
  layers: { ...DXF, read: texts },
  units: { ...DXF, read: text },
  polygons: { kinds: ["geojson", "kml"], file: "a GeoJSON or KML file", read: text },
  level: { ...SITE, read: name },
  fleet: { ...SITE, read: name },
  base: { ...MASK, read: asNumber },
  multiplier: { ...MASK, read: asNumber },
  speedUnit: { ...MASK, read: text },
}).map(([key, option]) => ({ key: key as keyof ReadOptions, ...option }));

function linkOf(map: unknown, path: string): Link {
  if (typeof map === "string") return { file: map };
  if (!isFields(map)) expected("a file's name", map, path);
  const keys: string[] = OPTIONS.map(({ key }) => key);
  for (const key of Object.keys(map).filter((other) => other !== "file" && !keys.includes(other)))
    refuse(`${path} has no key ${quote(key)}. Beside file it takes ${keys.join(", ")}.`);
  const given = OPTIONS.filter(({ key }) => map[key] !== undefined);
  const options = Object.fromEntries(given.map(({ key, read }) => [key, read(map[key], `${path}.${key}`)]));
  return { file: text(map.file, `${path}.file`), ...options };
}

/** The files that a scenario's `map` names: "depot.yaml", `{file, …}` with options, or a list of those. */
export function linkedMaps(map: unknown): Link[] {
  if (Array.isArray(map)) return each(map, "map", linkOf);
  return typeof map === "string" || (isFields(map) && "file" in map) ? [linkOf(map, "map")] : [];
}

/** Flags override what the scenario says. */
export const optionsFor = (link: Link, flags: ReadOptions): ReadOptions => ({
  chooser: flags.chooser,
  ...Object.fromEntries(OPTIONS.map(({ key }) => [key, flags[key] ?? link[key]])),
});

/** Whoever gives `units` for a table would otherwise have its millimetres read as metres. */
export function refuseUnused(options: ReadOptions, state: ReadState, prefix: string): void {
  for (const { key, kinds, file } of OPTIONS) {
    if (options[key] === undefined || kinds.some((kind) => state.kinds.has(kind))) continue;
    const advice =
      key === "units" && state.kinds.has("csv") ? ", and name a table's unit in its header, as in x_mm" : "";
    refuse(`${prefix}${key} is only for ${file}, and none was read. Leave it out${advice}.`);
  }
}
