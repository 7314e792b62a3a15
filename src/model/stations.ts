// A waypoint that names a station holds a copy of the station's keys, and lists them, so that it can follow a change.
import { memoized } from "../geometry/memo.ts";
import { isEqual } from "./equal.ts";
import { invalidInput } from "./limits.ts";
import { DEFAULT_ROBOT } from "./message.ts";
import type { Failure } from "./plan.ts";
import type { Mission, Scenario, Station, Waypoint } from "./scenario.ts";
import { nearestWord, quote } from "./suggest.ts";

export const NO_STATIONS: readonly Station[] = [];

/** A refusal lists no more names than this. */
const MOST_LISTED = 12;

const indexOf = memoized((stations: readonly Station[]) => new Map(stations.map((station) => [station.id, station])));

export const findStation = (stations: readonly Station[], id: string): Station | undefined => indexOf(stations).get(id);

export function unknownStation(stations: readonly Station[], id: string): string {
  const known = stations.map((station) => station.id);
  const nearest = nearestWord(id, known);
  const listed = `${known.slice(0, MOST_LISTED).map(quote).join(", ")}${known.length > MOST_LISTED ? ", …" : "."}`;
  const advice = known.length === 0 ? 'Add it to "stations", or send a station.set.' : `The stations are ${listed}`;
  return `There is no station ${quote(id)}. ${nearest ? `Did you mean ${quote(nearest)}?` : advice}`;
}

/** The waypoint with its own keys, and the station's for the rest. */
export function atStation(waypoint: Partial<Waypoint>, { id: _, ...shared }: Station): Waypoint {
  const { inherited: copied = [], ...given } = waypoint;
  const own = Object.fromEntries(
    Object.entries(given).filter(([key, value]) => value !== undefined && !copied.includes(key)),
  );
  const inherited = Object.keys(shared).filter((key) => !(key in own));
  return { id: waypoint.id as string, ...shared, ...own, inherited: inherited.sort() };
}

/** The waypoints by the stations as they are. What does not change keeps its identity. */
export function following(waypoints: readonly Waypoint[], stations: readonly Station[]): readonly Waypoint[] | Failure {
  let changed: Waypoint[] | undefined;
  for (const [i, waypoint] of waypoints.entries()) {
    if (waypoint.station === undefined) continue;
    const station = findStation(stations, waypoint.station);
    if (!station) return invalidInput(unknownStation(stations, waypoint.station));
    const placed = atStation(waypoint, station);
    if (isEqual(placed, waypoint)) continue;
    changed ??= [...waypoints];
    changed[i] = placed;
  }
  return changed ?? waypoints;
}

/** Why a station must keep its name: no message edits events, and a saved scenario whose events lack it would not open. */
export function neededByEvent({ events }: Scenario, id: string): string | undefined {
  const namer = events.find((event) => {
    if (event.type === "waypoints.set") return event.waypoints.some(({ station }) => station === id);
    return event.type === "waypoint.set" && event.waypoint.station === id;
  });
  return namer && `Station ${quote(id)} is in use by the event at ${namer.time} s. Change that in the file first.`;
}

/** The scenario with other stations, which every waypoint follows. One that a waypoint names cannot be left out. */
export function withStations(scenario: Scenario, stations: readonly Station[]): Scenario | Failure {
  for (const { id, waypoints } of [{ ...scenario, id: DEFAULT_ROBOT }, ...scenario.robots]) {
    const user = waypoints.find(({ station }) => station !== undefined && !findStation(stations, station));
    if (!user) continue;
    return invalidInput(
      `Station ${quote(user.station as string)} is in use by waypoint ${quote(user.id)} of robot ${quote(id)}. ` +
        "Remove or replace that waypoint first.",
    );
  }
  const moved = <T extends Mission>(mission: T): T => {
    const waypoints = following(mission.waypoints, stations);
    return waypoints === mission.waypoints ? mission : { ...mission, waypoints };
  };
  const { stations: _, ...rest } = moved(scenario);
  return { ...rest, robots: scenario.robots.map(moved), ...(stations.length > 0 && { stations }) };
}
