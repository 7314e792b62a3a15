// The things that a user can select, and the messages that change them.
import type { Point } from "../../src/geometry/point.ts";
import { missionOf } from "../../src/model/apply.ts";
import type { Message } from "../../src/model/message.ts";
import { positionOf, type Scenario, type Shape, type Waypoint } from "../../src/model/scenario.ts";
import { boxOf, centreOf } from "./shapes.ts";

export interface Item {
  readonly kind: "waypoint" | "obstacle" | "zone" | "boundary";
  readonly id: string;
  /** Whose waypoint it is. */
  readonly robotId?: string;
}

export const BOUNDARY: Item = { kind: "boundary", id: "boundary" };

export const waypointItem = (id: string, robotId: string): Item => ({ kind: "waypoint", id, robotId });

export const sameItem = (a: Item | undefined, b: Item | undefined): boolean =>
  a !== undefined && a.kind === b?.kind && a.id === b.id && a.robotId === b.robotId;

export const waypointOf = (scenario: Scenario, { kind, id, robotId }: Item): Waypoint | undefined =>
  kind === "waypoint" ? missionOf(scenario, robotId)?.waypoints.find((one) => one.id === id) : undefined;

export function shapeOf(scenario: Scenario, { kind, id }: Item): Shape | undefined {
  if (kind === "obstacle") return scenario.obstacles.find((one) => one.id === id);
  if (kind === "zone") return scenario.zones.find((one) => one.id === id);
  return kind === "boundary" && scenario.boundary ? { polygon: scenario.boundary } : undefined;
}

/** Where the item is, if it still exists. */
export function placeOf(scenario: Scenario, item: Item): Point | undefined {
  const waypoint = waypointOf(scenario, item);
  const shape = shapeOf(scenario, item);
  return waypoint ? positionOf(waypoint) : shape && centreOf(boxOf(shape));
}

/** In m/s: half a default robot's top speed, so that the zone shows in the plots. */
const NEW_ZONE_SPEED = 0.5;

/** Gives an obstacle, a zone or the boundary a shape, and keeps all else that it has. */
export function reshape(scenario: Scenario, { kind, id }: Item, shape: Shape): Message {
  if (kind === "obstacle" || !("polygon" in shape)) return { type: "obstacle.set", obstacle: { id, ...shape } };
  if (kind === "boundary") return { type: "settings.set", settings: { boundary: shape.polygon } };
  const maxSpeed = scenario.zones.find((zone) => zone.id === id)?.maxSpeed ?? NEW_ZONE_SPEED;
  return { type: "zone.set", zone: { id, polygon: shape.polygon, maxSpeed } };
}

export const removal = ({ kind, id, robotId }: Item): Message =>
  kind === "boundary"
    ? { type: "settings.set", settings: { boundary: null } }
    : { type: `${kind}.remove`, id, robotId };

export function freshId(stem: string, taken: readonly { readonly id: string }[]): string {
  const ids = new Set(taken.map(({ id }) => id));
  let number = 1;
  while (ids.has(`${stem}-${number}`)) number++;
  return `${stem}-${number}`;
}
