// Files in, a scenario out. The scenario is plain input: `parseScenario` has yet to check it.

import { boxAround } from "../geometry/box.ts";
import type { Geographic } from "../model/geo.ts";
import type { Failure, Warning } from "../model/plan.ts";
import {
  type Content,
  type FileRole,
  newReadState,
  note,
  type ReadContext,
  type ReadOptions,
  type ReadState,
  type SourceFile,
  warn,
} from "./content.ts";
import { looksLikeDegrees } from "./degrees.ts";
import { type Detected, detect } from "./detect.ts";
import { describeSize, outermostPoints } from "./extent.ts";
import { openLinked } from "./linked-file.ts";
import { merge, mergeAll } from "./merge.ts";
import { readContent } from "./read-content.ts";
import { linkedMaps, optionsFor, refuseUnused } from "./read-options.ts";
import { blaming, counted, orFailure, refuse } from "./refusal.ts";
import { expected, type Fields, isFields } from "./syntax/data.ts";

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

function maxSpeedOf({ robot }: Fields): number | undefined {
  return isFields(robot) && typeof robot.maxSpeed === "number" && robot.maxSpeed > 0 ? robot.maxSpeed : undefined;
}

const hasFloor = ({ map, boundary, obstacles }: Content): boolean => Boolean(map || boundary || obstacles?.length);

const RULES = ["zones", "lanes", "stations"] as const;

const hasRules = (content: Content): boolean => RULES.some((key) => content[key]?.length);

function describe(content: Content): string {
  const { format, map, boundary, obstacles, zones, lanes, stations, waypoints, closed } = content;
  const parts = [
    map && `${map.width} × ${map.height} cells of ${map.resolution} m`,
    boundary && "a boundary",
    obstacles?.length && counted(obstacles.length, "obstacle"),
    zones?.length && counted(zones.length, "zone"),
    lanes?.length && counted(lanes.length, "lane"),
    stations?.length && counted(stations.length, "station"),
    waypoints?.length && counted(waypoints.length, "waypoint") + (closed ? " in a lap" : ""),
  ];
  return `${format}, ${describeSize(boxAround(outermostPoints(content)))}: ${parts.filter(Boolean).join(", ")}.`;
}

/** The part of a file's content that it was asked for. Fences and track edges stay with their waypoints. */
function forRole(content: Content, context: ReadContext): Content {
  const count = content.waypoints?.length ?? 0;
  if (context.role === "waypoints" && count === 0) refuse(`This ${content.format} holds no waypoints.`);
  if (!hasFloor(content) && !hasRules(content) && (context.role === "map" || count === 0))
    refuse(`This ${content.format} holds no walls, obstacles or boundary${count ? ", only waypoints" : ""}.`);
  if (context.role !== "map" || count === 0) return content;
  note(context, `Left out ${counted(count, "waypoint")}, as the file was asked for as a map.`);
  return { ...content, waypoints: undefined, closed: undefined };
}

/** Replaces the names of a scenario's map files with what they hold. */
async function withMap(scenario: Fields, context: ReadContext): Promise<Fields> {
  const links = linkedMaps(scenario.map);
  if (links.length === 0) return scenario;
  const { map: _name, ...rest } = scenario;
  const { state } = context;
  const contents: Content[] = [];
  for (const link of links) {
    const file = await openLinked(context.file, "map", link.file);
    const options = optionsFor(link, context.options);
    contents.push(await readOver(rest, { file, options, role: "map", state }, false));
    refuseUnused(link, state, "map.");
  }
  return mergeAll(rest, contents);
}

/** A scenario that serves as another's map or waypoints. It may have an origin of its own. */
async function scenarioAsContent(fields: Fields, context: ReadContext, mayLink: boolean): Promise<Content> {
  if (!mayLink && linkedMaps(fields.map).length > 0)
    refuse("A map cannot name a further map. Name that file directly.");
  const state = { ...context.state, origin: originOf(fields) ?? context.state.origin };
  const whole = await withMap(fields, { ...context, state });
  return (await import("./readers/scenario.ts")).readScenarioPart({ origin: state.origin, ...whole }, context);
}

async function contentOf(found: Detected, context: ReadContext, mayLink: boolean): Promise<Content> {
  if (found.kind === "value" && !Array.isArray(found.value))
    expected("an object with keys such as waypoints", found.value, "A scenario");
  const content = await (found.kind === "scenario" || found.kind === "value"
    ? scenarioAsContent("fields" in found ? found.fields : { waypoints: found.value }, context, mayLink)
    : readContent(found, context));
  context.state.kinds.add(found.kind);
  const wanted = forRole(content, context);
  warnIfAllSolid(wanted.map, context);
  note(context, describe(wanted));
  return wanted;
}

/** What a file holds, to be laid over this floor. */
function readOver(floor: Fields, context: ReadContext, mayLink = true): Promise<Content> {
  return blaming(context.file.name, async () => {
    const { state } = context;
    const hadOrigin = state.origin !== undefined;
    const content = await contentOf(await detect(context.file), context, mayLink);
    if (!hadOrigin && state.origin && (floor.map || floor.boundary || floor.obstacles)) {
      const message =
        "The world has no origin, so this file's first place is taken as (0, 0). Set the scenario's origin.";
      warn(context, "origin-assumed", message);
    }
    return content;
  });
}

/** A file that stands alone. `keepMap` is false where another map is about to take the place of its own. */
async function wholeScenario(found: Detected, context: ReadContext, keepMap: boolean): Promise<Fields> {
  if (found.kind !== "scenario") return merge({}, await contentOf(found, context, true));
  context.state.origin = originOf(found.fields);
  context.state.maxSpeed = maxSpeedOf(found.fields);
  const { map, ...rest } = found.fields;
  if (map && !keepMap) note(context, "Its own map is left out, as another is given. To keep it, give it as a map too.");
  if (keepMap) warnIfAllSolid(map, context);
  return keepMap ? withMap(found.fields, context) : rest;
}

function warnIfAllSolid(map: unknown, context: ReadContext): void {
  if (isFields(map) && Array.isArray(map.runs) && map.runs.every((run, index) => index % 2 === 1 || run === 0))
    warn(context, "no-free-cell", "The map has no free cell, so no robot can stand on it.");
}

function withReadState(
  origin: Geographic | undefined,
  read: (state: ReadState) => Promise<Fields>,
): Promise<Reading | Failure> {
  return orFailure(async () => {
    const state = newReadState(origin);
    const scenario = await read(state);
    const { warnings, notes } = state;
    if (looksLikeDegrees(scenario)) {
      const message =
        "x and y look like degrees, but are read as metres. Write such places as lat and lon, with an origin.";
      warnings.push({ code: "looks-like-degrees", message });
    }
    return { scenario: state.origin ? { origin: state.origin, ...scenario } : scenario, warnings, notes };
  });
}

export interface Files extends Partial<Record<FileRole, SourceFile | readonly SourceFile[]>> {
  readonly scenario?: SourceFile;
}

/** A scenario, with its map and its waypoints replaced by those of other files. Any of the three may be absent. */
export function readFiles(files: Files, options: ReadOptions = {}): Promise<Reading | Failure> {
  return withReadState(undefined, async (state) => {
    const main = files.scenario;
    const [maps, lists] = [[files.map ?? []].flat(), [files.waypoints ?? []].flat()];
    let scenario: Fields = {};
    if (main) {
      const context = {
        file: main,
        options: { ...options, floorOnly: options.floorOnly || lists.length > 0 },
        state,
      };
      scenario = await blaming(main.name, async () => wholeScenario(await detect(main), context, maps.length === 0));
      if (lists.length > 0 && Array.isArray(scenario.waypoints) && scenario.waypoints.length > 0)
        note(context, `Left out its ${counted(scenario.waypoints.length, "waypoint")}, as others are given.`);
    }
    const masks: Content[] = [];
    for (const file of maps) {
      const floor = await readOver(scenario, { file, options, role: "map", state });
      if (floor.isMask) masks.push(floor);
      else scenario = merge(scenario, floor);
    }
    scenario = mergeAll(scenario, masks);
    const contents: Content[] = [];
    for (const file of lists) contents.push(await readOver(scenario, { file, options, role: "waypoints", state }));
    refuseUnused(options, state, "The option ");
    return mergeAll(scenario, contents);
  });
}

/** What is left of a scenario in use. A new floor takes the site's rules with the old one, and new rules those of their kind. */
function replacedBy(contents: readonly Content[], scenario: Fields): Fields {
  const gone: string[] = contents.some((content) => hasFloor(content) && !(content.isMask && scenario.map))
    ? ["map", "boundary", "obstacles", "events", ...RULES]
    : RULES.filter((key) => contents.some((content) => content[key]?.length));
  const left = Object.fromEntries(Object.entries(scenario).filter(([key]) => !gone.includes(key)));
  if (!gone.includes("stations")) return left;
  const robots = Array.isArray(left.robots) && { robots: left.robots.map(withoutStations) };
  return { ...withoutStations(left), ...robots };
}

/** Waypoints stay where their stations were. */
function withoutStations(mission: Fields): Fields {
  if (!Array.isArray(mission.waypoints)) return mission;
  const unbound = ({ station: _station, inherited: _inherited, ...rest }: Fields) => rest;
  return { ...mission, waypoints: mission.waypoints.map((each) => (isFields(each) ? unbound(each) : each)) };
}

/**
 * Opens files over a scenario in use. Their floors together replace its floor, and their waypoints its waypoints. A
 * scenario among them replaces all of it, and the other files are then added to that.
 */
export function readInto(
  current: object,
  files: SourceFile | readonly SourceFile[],
  options: ReadOptions = {},
): Promise<Reading | Failure> {
  return withReadState(originOf({ ...current }), async (state) => {
    state.maxSpeed = maxSpeedOf({ ...current });
    const found = await Promise.all(
      [files].flat().map(async (file) => ({ file, detected: await blaming(file.name, () => detect(file)) })),
    );
    const main = found.find(({ detected }) => detected.kind === "scenario");
    const base: Fields = main
      ? await blaming(main.file.name, () => wholeScenario(main.detected, { file: main.file, options, state }, true))
      : { ...current };
    const contents: Content[] = [];
    for (const { file, detected } of found.filter((other) => other !== main))
      contents.push(await blaming(file.name, () => contentOf(detected, { file, options, state }, true)));
    const kept = main ? base : replacedBy(contents, base);
    return mergeAll(
      { ...kept, ...(contents.some(({ waypoints }) => waypoints?.length) && { closed: false }) },
      contents,
    );
  });
}
