// Files in, a scenario out. The scenario is plain input: `parseScenario` has yet to check it.
import { boxAround } from "../geometry/box.ts";
import type { Geographic } from "../model/geo.ts";
import type { Failure, Warning } from "../model/plan.ts";
import {
  type Content,
  type Context,
  newSession,
  note,
  type ReadOptions,
  type Role,
  type Session,
  type SourceFile,
  warn,
} from "./content.ts";
import { looksLikeDegrees } from "./degrees.ts";
import { type Detected, detect } from "./detect.ts";
import { describeSize, outermostPoints } from "./extent.ts";
import { openLinked } from "./linked-file.ts";
import { merge } from "./merge.ts";
import { readContent } from "./read-content.ts";
import { blaming, counted, orFailure, quote, refuse } from "./refusal.ts";
import { each, expected, type Fields, isFields } from "./syntax/data.ts";

export type { ReadOptions, SourceFile };

export interface Reading {
  readonly scenario: Fields;
  readonly warnings: readonly Warning[];
  /** For people: what each file held, and how large it is in metres. */
  readonly notes: readonly string[];
}

function originOf({ origin }: Fields): Geographic | undefined {
  if (!isFields(origin)) return undefined;
  const { lat, lon } = origin;
  return typeof lat === "number" && typeof lon === "number" ? { lat, lon } : undefined;
}

const hasFloor = ({ map, boundary, obstacles, zones }: Content): boolean =>
  Boolean(map || boundary || obstacles?.length || zones?.length);

function describe(content: Content): string {
  const { format, map, boundary, obstacles, zones, waypoints, closed } = content;
  const parts = [
    map && `${map.width} × ${map.height} cells of ${map.resolution} m`,
    boundary && "a boundary",
    obstacles?.length && counted(obstacles.length, "obstacle"),
    zones?.length && counted(zones.length, "zone"),
    waypoints?.length && counted(waypoints.length, "waypoint") + (closed ? " in a lap" : ""),
  ];
  return `${format}, ${describeSize(boxAround(outermostPoints(content)))}: ${parts.filter(Boolean).join(", ")}.`;
}

/** The part of a file's content that it was asked for. Fences and track edges stay with their waypoints. */
function forRole(content: Content, context: Context): Content {
  const count = content.waypoints?.length ?? 0;
  if (context.role === "waypoints" && count === 0) refuse(`This ${content.format} holds no waypoints.`);
  if (!hasFloor(content) && (context.role === "map" || count === 0))
    refuse(`This ${content.format} holds no walls, obstacles or boundary${count ? ", only waypoints" : ""}.`);
  if (context.role !== "map" || count === 0) return content;
  note(context, `Left out ${counted(count, "waypoint")}, as the file was asked for as a map.`);
  return { ...content, waypoints: undefined, closed: undefined };
}

/** The file that a scenario's `map` names, as "depot.yaml" or as `{file, layers, units, polygons}`. */
function linkedMap(map: unknown): (ReadOptions & { readonly file: string }) | undefined {
  if (typeof map === "string") return { file: map };
  if (!isFields(map) || !("file" in map)) return undefined;
  const { file, layers, units, polygons, ...others } = map;
  for (const key of Object.keys(others))
    refuse(`map has no key ${quote(key)}. Beside file it takes layers, units and polygons.`);
  const text = (value: unknown, path: string) => (typeof value === "string" ? value : expected("text", value, path));
  return {
    file: text(file, "map.file"),
    layers: layers === undefined ? undefined : each([layers].flat(), "map.layers", text),
    units: units === undefined ? undefined : text(units, "map.units"),
    polygons: polygons === undefined ? undefined : text(polygons, "map.polygons"),
  };
}

const OPTION_USES = [
  ["layers", "dxf", "a DXF drawing"],
  ["units", "dxf", "a DXF drawing"],
  ["polygons", "geojson", "a GeoJSON file"],
] as const;

/** Whoever gives `units` for a table would otherwise have its millimetres read as metres. */
function refuseUnused(options: ReadOptions, { kinds }: Session, prefix: string): void {
  for (const [key, kind, file] of OPTION_USES) {
    if (options[key] === undefined || kinds.has(kind)) continue;
    const advice = key === "units" && kinds.has("csv") ? ", and name a table's unit in its header, as in x_mm" : "";
    refuse(`${prefix}${key} is only for ${file}, and none was read. Leave it out${advice}.`);
  }
}

/** Replaces the name of a scenario's map with what the file holds. */
async function withMap(scenario: Fields, context: Context): Promise<Fields> {
  const link = linkedMap(scenario.map);
  if (!link) return scenario;
  const { layers = link.layers, units = link.units, polygons = link.polygons } = context.options;
  const file = await openLinked(context.file, "map", link.file);
  const { map: _name, ...rest } = scenario;
  const { session } = context;
  const whole = await addFile(rest, { file, options: { layers, units, polygons }, role: "map", session }, false);
  refuseUnused(link, session, "map.");
  return whole;
}

/** A scenario that serves as another's map or waypoints. It may have an origin of its own. */
async function scenarioAsContent(fields: Fields, context: Context, mayLink: boolean): Promise<Content> {
  if (!mayLink && linkedMap(fields.map)) refuse("A map cannot name a further map. Name that file directly.");
  const session = { ...context.session, origin: originOf(fields) ?? context.session.origin };
  const whole = await withMap(fields, { ...context, session });
  return (await import("./readers/scenario.ts")).readScenarioPart({ origin: session.origin, ...whole }, context);
}

async function contentOf(found: Detected, context: Context, mayLink: boolean): Promise<Content> {
  if (found.kind === "value" && !Array.isArray(found.value))
    expected("an object with keys such as waypoints", found.value, "A scenario");
  const content = await (found.kind === "scenario" || found.kind === "value"
    ? scenarioAsContent("fields" in found ? found.fields : { waypoints: found.value }, context, mayLink)
    : readContent(found, context));
  context.session.kinds.add(found.kind);
  const wanted = forRole(content, context);
  note(context, describe(wanted));
  return wanted;
}

function addFile(scenario: Fields, context: Context, mayLink = true): Promise<Fields> {
  return blaming(context.file.name, async () => {
    const { session } = context;
    const hadOrigin = session.origin !== undefined;
    const content = await contentOf(await detect(context.file), context, mayLink);
    if (!hadOrigin && session.origin && (scenario.map || scenario.boundary || scenario.obstacles)) {
      const message =
        "The world has no origin, so this file's first place is taken as (0, 0). Set the scenario's origin.";
      warn(context, "origin-assumed", message);
    }
    return merge(scenario, content);
  });
}

/** A file that stands alone. `keepMap` is false where another map is about to take the place of its own. */
async function wholeScenario(found: Detected, context: Context, keepMap: boolean): Promise<Fields> {
  if (found.kind !== "scenario") return merge({}, await contentOf(found, context, true));
  context.session.origin = originOf(found.fields);
  const { map: _replaced, ...rest } = found.fields;
  return keepMap ? withMap(found.fields, context) : rest;
}

function inSession(
  origin: Geographic | undefined,
  read: (session: Session) => Promise<Fields>,
): Promise<Reading | Failure> {
  return orFailure(async () => {
    const session = newSession(origin);
    const scenario = await read(session);
    const { warnings, notes } = session;
    if (looksLikeDegrees(scenario)) {
      const message =
        "x and y look like degrees, but are read as metres. Write such places as lat and lon, with an origin.";
      warnings.push({ code: "looks-like-degrees", message });
    }
    return { scenario: session.origin ? { origin: session.origin, ...scenario } : scenario, warnings, notes };
  });
}

/** A scenario, with its map and its waypoints replaced by those of other files. Any of the three may be absent. */
export function readFiles(
  files: Partial<Record<"scenario" | Role, SourceFile>>,
  options: ReadOptions = {},
): Promise<Reading | Failure> {
  return inSession(undefined, async (session) => {
    const main = files.scenario;
    const floorOnly = options.floorOnly || files.waypoints !== undefined;
    let scenario = main
      ? await blaming(main.name, async () =>
          wholeScenario(await detect(main), { file: main, options: { ...options, floorOnly }, session }, !files.map),
        )
      : {};
    for (const role of ["map", "waypoints"] as const) {
      const file = files[role];
      if (file) scenario = await addFile(scenario, { file, options, role, session });
    }
    refuseUnused(options, session, "The option ");
    return scenario;
  });
}

/** Opens a file over a scenario in use: a floor replaces its floor, waypoints its waypoints, and a scenario all of it. */
export function readInto(current: object, file: SourceFile, options: ReadOptions = {}): Promise<Reading | Failure> {
  const scenario: Fields = { ...current };
  return inSession(originOf(scenario), (session) =>
    blaming(file.name, async () => {
      const found = await detect(file);
      const context = { file, options, session };
      if (found.kind === "scenario") return wholeScenario(found, context, true);
      const content = await contentOf(found, context, true);
      const {
        map: _map,
        boundary: _boundary,
        obstacles: _obstacles,
        zones: _zones,
        events: _events,
        ...bare
      } = scenario;
      return merge(
        { ...(hasFloor(content) ? bare : scenario), ...(content.waypoints?.length && { closed: false }) },
        content,
      );
    }),
  );
}
