// The keys of waypoints, stations and zones, as the properties of a feature. A GIS may write any of them as text.

import { distance } from "../../geometry/point.ts";
import { isEqual } from "../../model/equal.ts";
import { DEGREE } from "../../model/geo.ts";
import { LEGS, NO_SPEED_LIMIT, positionOf, type Station, type Zone } from "../../model/scenario.ts";
import { findStation } from "../../model/stations.ts";
import { type FileWaypoint, type ReadContext, warn } from "../content.ts";
import { FormatError, refuse } from "../refusal.ts";
import { asName, asNumber, asPositive, defined, expected, isName, optional, wordOf } from "../syntax/data.ts";
import type { Feature } from "./geojson-features.ts";

type Readers = Readonly<Record<string, (value: unknown, path: string) => unknown>>;

type Read<T extends Readers> = { [Key in keyof T]?: ReturnType<T[Key]> };

/** In metres: what writing a place in degrees may move it by. */
const ROUNDING = 1e-3;

export function nameOf({ properties: { name, id } }: Feature): string | undefined {
  return [name, id].find(isName)?.toString();
}

function asAngle(value: unknown, path: string): number {
  const degrees = /^(.*)(deg|°)$/.exec(wordOf(value))?.[1];
  return asNumber(degrees ?? value, path) * (degrees ? DEGREE : 1);
}

const oneOf =
  <Word extends string>(words: readonly Word[]) =>
  (value: unknown, path: string): Word =>
    words.find((word) => word === wordOf(value)) ?? expected(`one of ${words.join(", ")}`, value, path);

const isYes = (value: unknown): boolean => /^(true|yes|1)$/.test(wordOf(value));

/** For a rule that must not be lost to a spelling, such as OpenStreetMap's -1 for one way backwards. */
export const asYesOrNo = (value: unknown, path: string): boolean =>
  isYes(value) || (/^(false|no|0)$/.test(wordOf(value)) ? false : expected("true or false", value, path));

/**
 * Other programs use some of these names for other things, such as a maxspeed of "30 mph". Given a `context` to warn
 * in, that is no fault in a feature without a `role`.
 */
export function keysOf<T extends Readers>({ properties, path }: Feature, readers: T, context?: ReadContext): Read<T> {
  const keys: Record<string, unknown> = {};
  for (const [key, read] of Object.entries(readers)) {
    try {
      keys[key] = optional(properties[key.toLowerCase()], `The ${key} of ${path}`, read);
    } catch (error) {
      if (!context || !(error instanceof FormatError) || properties.role) throw error;
      warn(context, "skipped", `${error.message} It is left out.`);
    }
  }
  return defined(keys) as Read<T>;
}

function asSize(value: unknown, path: string): number {
  const size = asNumber(value, path);
  return size >= 0 ? size : expected("0 or more", value, path);
}

export const marginOf = (feature: Feature, context: ReadContext) => keysOf(feature, { margin: asSize }, context);

/** A zone has no holes, so its rules hold in them too. */
export function zoneOf(feature: Feature, index: number): Zone {
  const rules = keysOf(feature, {
    maxSpeed: asPositive,
    direction: asAngle,
    cost: asPositive,
    keep: oneOf(["right", "left"] as const),
  });
  if (Object.keys(rules).length === 0)
    refuse(`${feature.path} is a zone, so it needs a maxSpeed, a direction, a cost or a keep.`);
  return { id: nameOf(feature) ?? `zone-${index + 1}`, polygon: feature.parts[0], maxSpeed: NO_SPEED_LIMIT, ...rules };
}

const LEG_KEYS = {
  leg: oneOf(LEGS),
  maxSpeed: asPositive,
  depart: asSize,
  wait: asSize,
  actions: (value: unknown) => value,
};

function visitOf(feature: Feature, context: ReadContext) {
  if (feature.properties.face)
    warn(context, "skipped", `The face of ${feature.path} is left out. Give it in a scenario.`);
  return {
    ...keysOf(feature, { tolerance: asNumber, heading: asAngle, approach: asNumber }),
    ...(isYes(feature.properties.stop) && { stop: true }),
    ...keysOf(feature, LEG_KEYS, context),
  };
}

export function stationOf(feature: Feature, index: number, context: ReadContext): Station {
  const [[[x, y]]] = feature.parts;
  return { id: nameOf(feature) ?? `station-${index + 1}`, x, y, ...visitOf(feature, context) };
}

export function waypointsOf(feature: Feature, stations: readonly Station[], context: ReadContext): FileWaypoint[] {
  const keys = visitOf(feature, context);
  if (feature.kind !== "point") return feature.parts[0].map(([x, y]) => ({ x, y, ...keys }));
  const [id, at] = [nameOf(feature), feature.parts[0][0]];
  const named = stations.length > 0 ? keysOf(feature, { station: asName }).station : undefined;
  const station = named === undefined ? undefined : findStation(stations, named);
  const [x, y] = station && distance(positionOf(station), at) < ROUNDING ? positionOf(station) : at;
  if (!station) return [defined({ id, x, y, ...keys })];
  const own = Object.entries(keys).filter(([key, value]) => !isEqual(value, station[key as keyof Station]));
  return [defined({ id, x, y, station: station.id, ...Object.fromEntries(own) })];
}
