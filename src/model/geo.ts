// Latitude and longitude, on the plane that touches the WGS 84 ellipsoid at the origin.
import type { Point } from "../geometry/point.ts";

/** WGS 84 degrees. */
export interface Geographic {
  readonly lat: number;
  readonly lon: number;
}

type Vector = readonly [number, number, number];

export const DEGREE = Math.PI / 180;

const EQUATORIAL_RADIUS = 6378137;
const FLATTENING = 1 / 298.257223563;
/** The square of the polar radius over the equatorial one. */
const SQUASH = (1 - FLATTENING) ** 2;

const dot3 = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const step = (from: Vector, along: Vector, length: number): Vector => [
  from[0] + along[0] * length,
  from[1] + along[1] * length,
  from[2] + along[2] * length,
];

/** A place on the ellipsoid and its three directions, in axes fixed to the Earth's centre. */
function frameAt({ lat, lon }: Geographic): Record<"place" | "east" | "north" | "up", Vector> {
  const [sinLat, cosLat] = [Math.sin(lat * DEGREE), Math.cos(lat * DEGREE)];
  const [sinLon, cosLon] = [Math.sin(lon * DEGREE), Math.cos(lon * DEGREE)];
  const normal = EQUATORIAL_RADIUS / Math.sqrt(1 - (1 - SQUASH) * sinLat * sinLat);
  return {
    place: [normal * cosLat * cosLon, normal * cosLat * sinLon, normal * SQUASH * sinLat],
    east: [-sinLon, cosLon, 0],
    north: [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    up: [cosLat * cosLon, cosLat * sinLon, sinLat],
  };
}

/** Metres east and north of the origin. Lengths are true to 4 mm at 10 km, and to 0.5 m at 50 km. */
export function toLocal(origin: Geographic, place: Geographic): Point {
  const frame = frameAt(origin);
  const offset = step(frameAt(place).place, frame.place, -1);
  // Adding 0 turns −0 into 0.
  return [dot3(offset, frame.east) + 0, dot3(offset, frame.north) + 0];
}

/** The straight distance through the Earth. Unlike the plane, it tells the far side of the globe from the near one. */
export function distanceBetweenPlaces(a: Geographic, b: Geographic): number {
  const offset = step(frameAt(a).place, frameAt(b).place, -1);
  return Math.sqrt(dot3(offset, offset));
}

/** The inverse of `toLocal`. */
export function toGeographic(origin: Geographic, [x, y]: Point): Geographic {
  const { place, east, north, up } = frameAt(origin);
  const onPlane = step(step(place, east, x), north, y);
  // Drop along the origin's vertical to the ellipsoid: the nearer root of a quadratic in the depth.
  const form = (u: Vector, v: Vector) => u[0] * v[0] + u[1] * v[1] + (u[2] * v[2]) / SQUASH;
  const [a, b, c] = [form(up, up), form(onPlane, up), form(onPlane, onPlane) - EQUATORIAL_RADIUS ** 2];
  const [X, Y, Z] = step(onPlane, up, -c / (b + Math.sqrt(Math.max(0, b * b - a * c))));
  return { lat: Math.atan2(Z, SQUASH * Math.hypot(X, Y)) / DEGREE, lon: Math.atan2(Y, X) / DEGREE };
}
