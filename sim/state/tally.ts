import { distance, type Point } from "../../src/geometry/point.ts";
import { isStop, type Mission, positionOf, type Scenario } from "../../src/model/scenario.ts";
import { hasRealRobot, missionsOf, type Scene, silenceOf } from "../model/scene.ts";
import { minBy } from "../model/search.ts";
import { errandOf } from "../model/verdict.ts";
import { trimmed } from "../model/words.ts";

export interface Period {
  /** Seconds, summed over the robots. */
  waited: number;
  errands: number;
}

export interface SlowPlace {
  /** Where the first robot stood. */
  readonly at: Point;
  waited: number;
}

/** In seconds. Periods are joined in pairs as a run grows, so that the chart holds all of it. */
const FIRST_PERIOD = 5;
const MOST_PERIODS = 48;
/** In seconds. Nobody knows what happened in a longer gap between two scenes. */
const LONGEST_GAP = 2;
/** In metres. Waits in one square of this size are at one place. */
const PLACE = 3;
/** In metres. A place is named after a station this near. */
export const NEAR = 5;

/** The slowest first, each once: squares that touch or have one name are added up, under the slowest of them. */
export function namedPlaces(
  places: readonly SlowPlace[],
  { stations = [] }: Scenario,
): (SlowPlace & { name: string })[] {
  const named: (SlowPlace & { name: string })[] = [];
  for (const { at, waited } of places) {
    const station = minBy(stations, (one) => distance(at, positionOf(one)), NEAR);
    const name = station ? `near ${station.id}` : `x ${trimmed(at[0], 0)}, y ${trimmed(at[1], 0)}`;
    const same = named.find((other) => other.name === name || (!station && distance(at, other.at) < PLACE));
    if (same) same.waited += waited;
    else named.push({ at, name, waited });
  }
  return named.sort((a, b) => b.waited - a.waited);
}

/** An errand ends at a station, a stop or the last waypoint. Others only shape the way. */
function isErrand({ waypoints }: Mission, id?: string): boolean {
  const waypoint = waypoints.find((one) => one.id === id);
  return (
    waypoint !== undefined && (waypoint.station !== undefined || isStop(waypoint) || waypoint === waypoints.at(-1))
  );
}

/** When and where robots have waited, and the errands that they have done, over a whole run. */
export class Tally {
  /** In seconds: it passes over scenes that come sooner than this, unless one is the `last`. */
  static readonly LOOK = 0.2;
  period = FIRST_PERIOD;
  periods: Period[] = [];
  readonly #places = new Map<string, SlowPlace>();
  readonly #errands = new Map<string, { readonly id?: string; readonly waypoints: Mission["waypoints"] }>();
  #began?: number;
  #looked = -Infinity;

  /** The slowest first. */
  get places(): SlowPlace[] {
    return [...this.#places.values()].sort((a, b) => b.waited - a.waited);
  }

  take(scene: Scene, last = false): void {
    const elapsed = scene.time - this.#looked;
    if (elapsed < Tally.LOOK && !last) return;
    this.#looked = scene.time;
    const period = this.#periodAt(scene.time);
    const seconds = elapsed <= LONGEST_GAP && (scene.simulation.running || hasRealRobot(scene)) ? elapsed : 0;
    for (const [robotId, mission] of missionsOf(scene.scenario)) {
      const robot = scene.robots.get(robotId);
      if (!robot?.pose) this.#errands.delete(robotId);
      if (!robot?.pose || !robot.progress) continue;
      const [id, before] = [errandOf(robot), this.#errands.get(robotId)];
      if (before?.waypoints === mission.waypoints && before.id !== id && isErrand(mission, before.id)) period.errands++;
      this.#errands.set(robotId, { id, waypoints: mission.waypoints });
      if (!scene.waitingSince.has(robotId) || silenceOf(scene, robot)) continue;
      const at = positionOf(robot.pose);
      const square = String(at.map((value) => Math.round(value / PLACE)));
      const place = this.#places.get(square) ?? { at, waited: 0 };
      this.#places.set(square, place);
      for (const sum of [place, period]) sum.waited += seconds;
    }
  }

  #periodAt(time: number): Period {
    this.#began ??= time;
    while (time - this.#began >= this.period * MOST_PERIODS) {
      const { periods } = this;
      this.period *= 2;
      this.periods = periods.flatMap((first, i) => {
        const { waited, errands } = periods[i + 1] ?? { waited: 0, errands: 0 };
        return i % 2 === 0 ? { waited: first.waited + waited, errands: first.errands + errands } : [];
      });
    }
    const index = Math.floor((time - this.#began) / this.period);
    while (this.periods.length <= index) this.periods.push({ waited: 0, errands: 0 });
    return this.periods[index];
  }
}
