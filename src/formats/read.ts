// Files in, a scenario out: the one way that the command line, the library and the dashboard open files.

import { boxAround } from "../geometry/box.ts";
import { distanceBetweenPlaces, type Geographic } from "../model/geo.ts";
import { parseScenario } from "../model/parse.ts";
import type { Failure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Content, FileRole, ReadContext, ReadOptions, ReadState, Remarks, SourceFile } from "./content.ts";
import { newReadState, note, warn } from "./content.ts";
import { warnOfDegrees } from "./degrees.ts";
import { type Detected, detect, readerOf } from "./detect.ts";
import { describeSize, outermostPoints } from "./extent.ts";
import { openLinked } from "./linked-file.ts";
import { mergeAll } from "./merge.ts";
import { FURTHEST_KM } from "./places.ts";
import { linkedMaps, optionsFor, refuseUnused } from "./read-options.ts";
import { accepted, blaming, counted, orFailure, refuse } from "./refusal.ts";
import { describeChange, hasFloor, hasRules, replacedKeys, replacesFloor, withoutKeys } from "./replace.ts";
import { defined, expected, type Fields, isFields } from "./syntax/data.ts";

export interface Loaded extends Remarks {
  readonly scenario: Scenario;
}

function originOf({ origin }: Fields): Geographic | undefined {
  const { lat, lon } = isFields(origin) ? origin : ({} as Fields);
  return typeof lat === "number" && typeof lon === "number" ? { lat, lon } : undefined;
}

/** Takes from a scenario what the files that are laid over it are measured by. */
function measureBy(scenario: Fields, state: ReadState): void {
  const maxSpeed = isFields(scenario.robot) && scenario.robot.maxSpeed;
  state.origin = originOf(scenario);
  state.isHolonomic = isFields(scenario.robot) && scenario.robot.drive === "holonomic";
  state.maxSpeed = typeof maxSpeed === "number" && maxSpeed > 0 ? maxSpeed : undefined;
}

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
  const { state } = context;
  const { origin } = state;
  const parts: Part[] = [];
  for (const link of links) {
    const file = await openLinked(context.file, "map", link.file);
    parts.push(await readPart({ file, options: optionsFor(link, context.options), role: "map", state }, false));
    refuseUnused(link, state, "map.");
  }
  return layOver({ ...scenario, map: undefined }, parts, origin);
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
  if (found.kind === "scenario") return scenarioAsContent(found.fields, context, mayLink);
  if (found.kind === "value") {
    if (!Array.isArray(found.value)) expected("an object with keys such as waypoints", found.value, "A scenario");
    return scenarioAsContent({ waypoints: found.value }, context, mayLink);
  }
  const finished = "This is a finished path, not a scenario, a map or waypoints.";
  const reader = await readerOf(found, context);
  return reader?.read() ?? refuse(`${finished} To prove it, use: fairway check SCENARIO PATH.`);
}

/** What a file holds. `isPlaced` is whether it is in latitude and longitude. */
type Part = Content & { readonly context: ReadContext; readonly isPlaced: boolean };

function readPart(context: ReadContext, mayLink: boolean, detected?: Detected): Promise<Part> {
  return blaming(context.file.name, async () => {
    const [found, { places }] = [detected ?? (await detect(context.file)), context.state];
    const content = forRole(await contentOf(found, context, mayLink), context);
    context.state.kinds.add(found.kind);
    warnIfAllSolid(content.map, context);
    note(context, describe(content));
    return { ...content, context, isPlaced: context.state.places > places };
  });
}

function layOver(scenario: Fields, parts: readonly Part[], origin: Geographic | undefined): Fields {
  const context = parts.find(({ isPlaced }) => isPlaced)?.context;
  if (context && !origin && (hasFloor(scenario) || parts.some((part) => hasFloor(part) && !part.isPlaced))) {
    const message = "The world has no origin, so this file's first place is taken as (0, 0).";
    warn(context, "origin-assumed", `${message} Set the scenario's origin.`);
  }
  return mergeAll(scenario, parts);
}

/** The file that the others are laid over. `keepMap` is false where another map takes the place of its own. */
async function readMain(found: Detected, context: ReadContext, keepMap: boolean): Promise<Fields> {
  if (found.kind !== "scenario") return mergeAll({}, [await readPart(context, true, found)]);
  measureBy(found.fields, context.state);
  const { map, ...rest } = found.fields;
  if (map && !keepMap) note(context, "Its own map is left out, as another is given. To keep it, give it as a map too.");
  if (keepMap) warnIfAllSolid(map, context);
  return keepMap ? blaming(context.file.name, () => withMap(found.fields, context)) : rest;
}

function warnIfAllSolid(map: unknown, context: ReadContext): void {
  if (isFields(map) && Array.isArray(map.runs) && map.runs.every((run, index) => index % 2 === 1 || run === 0))
    warn(context, "no-free-cell", "The map has no free cell, so no robot can stand on it.");
}

/** The area that a file marks for work is the one to cover, unless the scenario has its own. */
function withCover(scenario: Fields, width: number | undefined, { areas }: ReadState): Fields {
  if (!isFields(scenario.cover) && width === undefined) return scenario;
  const own = isFields(scenario.cover) ? scenario.cover : {};
  const polygon = areas.at(-1);
  if (!own.polygon && polygon?.length === 0)
    refuse('There is nothing to cover: the map has no "mow" area that is active and mowable. Give "cover" a polygon.');
  return { ...scenario, cover: { ...defined({ polygon }), ...own, ...defined({ width }) } };
}

type Several = SourceFile | readonly SourceFile[];

export interface Files extends Partial<Record<FileRole, Several>> {
  /** The main file, in any format. `map` and `waypoints` replace those parts of it. */
  readonly scenario?: SourceFile;
  /** Files that are each taken for what they hold. The first scenario among them is the main file. */
  readonly opened?: Several;
  /** The scenario in use. Without a main file, the files' floors replace its floor, and their waypoints its own. */
  readonly over?: object;
  /** The files are added to `over`, and replace only its waypoints. */
  readonly adds?: boolean;
  /** Stations to visit, instead of the waypoints. */
  readonly visit?: readonly string[];
  /** The width of a tool with which to sweep the area. */
  readonly cover?: number;
}

export interface Combined extends Loaded {
  /** The keys of `over` that gave way. Absent if a main file replaced it all. */
  readonly replaced?: readonly string[];
}

type Input = Omit<ReadContext, "state"> & { readonly found: Detected };

async function inputsOf(files: Files, shared: ReadOptions): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const key of ["scenario", "opened", "map", "waypoints"] as const) {
    for (const file of [files[key] ?? []].flat()) {
      const options = { ...shared, ...file.options };
      const role = key === "map" || key === "waypoints" ? key : options.role;
      inputs.push({ file, options, role, found: await blaming(file.name, () => detect(file)) });
    }
  }
  return inputs;
}

async function readParts(inputs: readonly Input[], state: ReadState): Promise<Part[]> {
  const parts: Part[] = [];
  for (const input of inputs) parts.push(await readPart({ ...input, state }, true, input.found));
  return parts;
}

interface Laid {
  readonly scenario: Fields;
  readonly state: ReadState;
  readonly replaced?: readonly string[];
}

async function overMain(main: Input, others: readonly Input[]): Promise<Laid> {
  const state = newReadState();
  const has = (role: FileRole) => others.some((input) => input.role === role);
  const context = {
    ...main,
    state,
    options: { ...main.options, floorOnly: main.options.floorOnly || has("waypoints") },
  };
  const scenario = await readMain(main.found, context, !has("map"));
  const { origin } = state;
  const parts = await readParts(others, state);
  if (parts.some(({ waypoints }) => waypoints?.length) && Array.isArray(scenario.waypoints) && scenario.waypoints[0])
    note(context, `Left out its ${counted(scenario.waypoints.length, "waypoint")}, as others are given.`);
  return { scenario: layOver(scenario, parts, origin), state };
}

async function overCurrent(current: Fields, inputs: readonly Input[], adds = false): Promise<Laid> {
  const readAbout = async (origin?: Geographic) => {
    const state = newReadState();
    measureBy({ ...current, origin }, state);
    return { state, parts: await readParts(inputs, state) };
  };
  // Whether the old origin stays depends on what the files hold, so they are first read without it.
  const old = originOf(current);
  const alone = await readAbout().catch((error) => (old ? readAbout(old) : Promise.reject(error)));
  const own = alone.state.origin;
  const floors = adds ? [] : alone.parts.filter((part) => replacesFloor(part, current));
  const isNear = old && own && distanceBetweenPlaces(old, own) <= FURTHEST_KM * 1000;
  const origin = floors.every(({ isPlaced }) => isPlaced && isNear) ? old : undefined;
  const { state, parts } = origin ? await readAbout(origin) : alone;
  const replaced = adds ? [] : replacedKeys(parts, current).filter((key) => key !== "origin" || !origin);
  state.notes.push(...describeChange(current, replaced, parts));
  const kept = withoutKeys(
    current,
    parts.some(({ waypoints }) => waypoints?.length) ? [...replaced, "closed"] : replaced,
  );
  return { scenario: layOver(kept, parts, origin), state, replaced };
}

/** Combines files into one scenario that needs no other file. Every floor holds, and waypoints follow one another. */
export function readFiles(files: Files, options: ReadOptions = {}): Promise<Combined | Failure> {
  return orFailure(async () => {
    const inputs = await inputsOf(files, options);
    const main = files.scenario ? inputs[0] : inputs.find(({ role, found }) => !role && found.kind === "scenario");
    const others = inputs.filter((input) => input !== main);
    const { scenario, state, replaced } = await (main && !files.adds
      ? overMain(main, others)
      : overCurrent({ ...files.over }, inputs, files.adds));
    refuseUnused(options, state, "The option ");
    warnOfDegrees(scenario, state);
    const whole = {
      origin: state.origin,
      ...withCover(scenario, files.cover, state),
      ...(files.visit && { waypoints: files.visit }),
    };
    const names = inputs.map(({ file }) => file.name).join(" with ");
    const parsed = await blaming(names, async () => accepted(parseScenario(defined(whole))));
    return { scenario: parsed, warnings: state.warnings, notes: state.notes, replaced };
  });
}
