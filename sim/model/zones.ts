// A zone's rules: in words, and as a new zone gets them.
import { bearing, type Point } from "../../src/geometry/point.ts";
import type { Ring } from "../../src/geometry/ring.ts";
import { NO_SPEED_LIMIT, type Zone } from "../../src/model/scenario.ts";
import { boxOf } from "./shapes.ts";
import { trimmed } from "./words.ts";

export const ZONE_KINDS = { maxSpeed: "Slow", direction: "One way", cost: "Costly", keep: "Keep right" } as const;

export type ZoneKind = keyof typeof ZONE_KINDS;

export const limitOf = ({ maxSpeed }: Zone): number | undefined => (maxSpeed < NO_SPEED_LIMIT ? maxSpeed : undefined);

export const limitText = (maxSpeed: number): string => `≤ ${trimmed(maxSpeed, 2)} m/s`;

/** Empty for a zone with no rule. */
export const rulesText = (zone: Zone): string =>
  [
    limitOf(zone) !== undefined && limitText(zone.maxSpeed),
    zone.direction !== undefined && "one way",
    zone.cost !== undefined && `cost ×${trimmed(zone.cost, 2)}`,
    zone.keep && `keep ${zone.keep}`,
  ]
    .filter(Boolean)
    .join(", ");

/** In m/s: half a default robot's top speed, so that the zone shows in the plots. */
const NEW_SPEED = 0.5;
/** Enough to send a robot round a small zone. */
const NEW_COST = 3;

/** Along the longer side of the ring's box, away from the first corner: the way that it was drawn. */
function drawnDirection(polygon: Ring): number {
  const [minX, minY, maxX, maxY] = boxOf({ polygon });
  const [x, y] = polygon[0];
  const toward: Point = maxX - minX >= maxY - minY ? [(minX + maxX) / 2, y] : [x, (minY + maxY) / 2];
  return bearing(polygon[0], toward);
}

export function newZone(id: string, polygon: Ring, kind: ZoneKind): Zone {
  const rules = { maxSpeed: NEW_SPEED, direction: drawnDirection(polygon), cost: NEW_COST, keep: "right" };
  return { id, polygon, maxSpeed: NO_SPEED_LIMIT, [kind]: rules[kind] };
}
