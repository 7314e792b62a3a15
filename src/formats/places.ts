import { norm, type Point } from "../geometry/point.ts";
import { distanceBetweenPlaces, type Geographic, toGeographic, toLocal } from "../model/geo.ts";
import { note, type ReadContext } from "./content.ts";
import { refuse } from "./refusal.ts";

/** Beyond this the plane is metres from the truth, and a swap of latitude and longitude is the likelier story. */
export const FURTHEST_KM = 100;

/** A place in metres from the origin. If there is no origin yet, this place becomes it. */
export function project(context: ReadContext, place: Geographic, what: string, line?: number): Point {
  const { lat, lon } = place;
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180))
    refuse(
      `${what} has latitude ${lat} and longitude ${lon}, which is not on Earth. Are they swapped, or in metres?`,
      line,
    );
  if (!context.state.origin) note(context, `The point (0, 0) is at latitude ${lat}, longitude ${lon}.`);
  context.state.origin ??= { lat, lon };
  context.state.places++;
  const { origin } = context.state;
  const km = distanceBetweenPlaces(origin, place) / 1000;
  if (km > FURTHEST_KM) {
    const where = `${what} (latitude ${lat}, longitude ${lon}) is ${Math.round(km)} km from the origin (${origin.lat}, ${origin.lon})`;
    refuse(`${where}, and the most is ${FURTHEST_KM} km. Are the two swapped, or in metres?`, line);
  }
  return toLocal(origin, place);
}

/** The latitude and longitude of a point that is to be written. */
export function unproject(origin: Geographic, point: Point): Geographic {
  const km = norm(point) / 1000;
  if (km > FURTHEST_KM)
    refuse(
      `The path is ${Math.round(km)} km from the origin, and the most is ${FURTHEST_KM} km. Is the origin that of (0, 0)?`,
    );
  return toGeographic(origin, point);
}
