// The things that a user can select, and the messages that change them.
import { cornersOfGrid } from "../../src/formats/extent.ts";
import type { Point } from "../../src/geometry/point.ts";
import { missionOf } from "../../src/model/apply.ts";
import type { Message } from "../../src/model/message.ts";
import { positionOf, type Scenario, type Shape, type Station, type Waypoint } from "../../src/model/scenario.ts";
import { findStation, NO_STATIONS } from "../../src/model/stations.ts";
import { lineOf } from "./lanes.ts";
import { boxOf, centreOf } from "./shapes.ts";
import { newZone } from "./zones.ts";

export interface Item {
  readonly kind: "waypoint" | "obstacle" | "zone" | "boundary" | "station" | "lane" | "cover";
  readonly id: string;
  /** Whose waypoint or area to cover it is. */
  readonly robotId?: string;
}

export const BOUNDARY: Item = { kind: "boundary", id: "boundary" };

export const waypointItem = (id: string, robotId: string): Item => ({ kind: "waypoint", id, robotId });

export const coverItem = (robotId: string): Item => ({ kind: "cover", id: "area to cover", robotId });

export const stationItem = (id: string): Item => ({ kind: "station", id });

export const sameItem = (a: Item | undefined, b: Item | undefined): boolean =>
  a !== undefined && a.kind === b?.kind && a.id === b.id && a.robotId === b.robotId;

/** A station is edited as a waypoint is. */
export function waypointOf(scenario: Scenario, { kind, id, robotId }: Item): Waypoint | undefined {
  if (kind === "station") return findStation(scenario.stations ?? NO_STATIONS, id);
  return kind === "waypoint" ? missionOf(scenario, robotId)?.waypoints.find((one) => one.id === id) : undefined;
}

export const stationOf = (scenario: Scenario, { station }: Waypoint): Station | undefined =>
  station === undefined ? undefined : waypointOf(scenario, stationItem(station));

/** It names a station, but has a place of its own. */
export const isOffStation = ({ station, inherited = [] }: Waypoint): boolean =>
  station !== undefined && !(inherited.includes("x") && inherited.includes("y"));

/**
 * Changes keys of a waypoint or a station, and keeps the rest. For a waypoint that names a station,
 * a value overrides the station's, and undefined goes back to it.
 */
export function revise({ kind, robotId }: Item, old: Waypoint, changes: Partial<Waypoint>, index?: number): Message {
  if (kind === "station") return { type: "station.set", station: { ...old, ...changes } };
  const inherited = old.inherited?.filter((key) => !(key in changes));
  return { type: "waypoint.set", waypoint: { ...old, ...changes, ...(inherited && { inherited }) }, index, robotId };
}

export const laneOf = ({ lanes }: Scenario, { kind, id }: Item) =>
  kind === "lane" ? lanes?.find((one) => one.id === id) : undefined;

const coverOf = (scenario: Scenario, { kind, robotId }: Item) =>
  kind === "cover" ? missionOf(scenario, robotId)?.cover : undefined;

export function shapeOf(scenario: Scenario, item: Item): Shape | undefined {
  const [{ kind, id }, lane] = [item, laneOf(scenario, item)];
  if (lane) return lineOf(lane);
  if (kind === "obstacle") return scenario.obstacles.find((one) => one.id === id);
  if (kind === "zone") return scenario.zones.find((one) => one.id === id);
  const polygon = kind === "cover" ? coverOf(scenario, item)?.polygon : kind === "boundary" && scenario.boundary;
  return polygon ? { polygon } : undefined;
}

/** Where the item is, if it still exists. */
export function placeOf(scenario: Scenario, item: Item): Point | undefined {
  const waypoint = waypointOf(scenario, item);
  const floor = coverOf(scenario, item) && (scenario.boundary ?? (scenario.map && cornersOfGrid(scenario.map)));
  const shape = shapeOf(scenario, item) ?? (floor && { polygon: floor });
  return waypoint ? positionOf(waypoint) : shape && centreOf(boxOf(shape));
}

/** Gives an item a shape, and keeps all else that it has. A zone that is not there yet is a slow one. */
export function reshape(scenario: Scenario, item: Item, shape: Shape): Message {
  const { kind, id } = item;
  if (kind === "lane" && "polyline" in shape)
    return { type: "lane.set", lane: { ...laneOf(scenario, item), id, points: shape.polyline } };
  if (kind === "obstacle" || !("polygon" in shape)) return { type: "obstacle.set", obstacle: { id, ...shape } };
  const { polygon } = shape;
  if (kind === "boundary") return { type: "settings.set", settings: { boundary: polygon } };
  const cover = coverOf(scenario, item);
  if (cover) return { type: "settings.set", settings: { cover: { ...cover, polygon } }, robotId: item.robotId };
  const zone = scenario.zones.find((one) => one.id === id) ?? newZone(id, polygon, "maxSpeed");
  return { type: "zone.set", zone: { ...zone, polygon } };
}

export const removal = ({ kind, id, robotId }: Item): Message =>
  kind === "boundary" || kind === "cover"
    ? { type: "settings.set", settings: { [kind]: null }, robotId }
    : { type: `${kind}.remove`, id, robotId };

export function freshId(stem: string, taken: readonly { readonly id: string }[]): string {
  const ids = new Set(taken.map(({ id }) => id));
  let number = 1;
  while (ids.has(`${stem}-${number}`)) number++;
  return `${stem}-${number}`;
}

/** A, B, … Z, AA. A waypoint's number is its place in the tour, which changes, so its name holds none. */
export function freshLetters(taken: readonly { readonly id: string }[]): string {
  const ids = new Set(taken.map(({ id }) => id));
  const letters = (n: number): string =>
    n < 0 ? "" : letters(Math.floor(n / 26) - 1) + String.fromCharCode(65 + (n % 26));
  let number = 0;
  while (ids.has(letters(number))) number++;
  return letters(number);
}

/** The shape that a message gives to something, and the shape that this has so far. */
export function reshapedBy(scenario: Scenario, message: Message): [Shape | undefined, Shape | undefined] {
  const both = (kind: Item["kind"], id: string, shape: Shape): [Shape, Shape | undefined] => [
    shape,
    shapeOf(scenario, { kind, id }),
  ];
  if (message.type === "obstacle.set") return both("obstacle", message.obstacle.id, message.obstacle);
  if (message.type === "zone.set") return both("zone", message.zone.id, message.zone);
  if (message.type === "lane.set") return both("lane", message.lane.id, lineOf(message.lane));
  const polygon =
    message.type === "settings.set"
      ? (message.settings.boundary ?? message.settings.cover?.polygon)
      : message.type === "robot.set" && message.robot.footprint;
  return [polygon ? { polygon } : undefined, undefined];
}
