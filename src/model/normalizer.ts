// Turns valid input into the one form that the planner knows.

import { FULL_TURN, wrapAngle } from "../geometry/angle.ts";
import { distance, type Point } from "../geometry/point.ts";
import type { Ring } from "../geometry/ring.ts";
import type { Cover } from "./cover.ts";
import { type Geographic, toLocal } from "./geo.ts";
import type {
  AimInput,
  AngleInput,
  CoverInput,
  GridInput,
  LaneInput,
  ObstacleInput,
  PointInput,
  StationReference,
  WaypointInput,
  ZoneInput,
} from "./input.ts";
import { checkCount, formatCount, invalidInput, LIMITS, limitExceeded, nestsTooDeep, tooDeep } from "./limits.ts";
import type { Failure } from "./plan.ts";
import type { Grid, Lane, Obstacle, Scenario, Shape, Waypoint, Zone } from "./scenario.ts";
import { NO_SPEED_LIMIT } from "./scenario.ts";
import { atStation, findStation, NO_STATIONS, unknownStation } from "./stations.ts";
import { quote } from "./suggest.ts";

type Identified = { readonly id?: string };

/** Further than this from the origin, a flat map is metres out. */
const GEOGRAPHIC_RANGE = 200_000;
const EARTH_RADIUS = 6_371_000;

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export function radians(angle: AngleInput): number {
  const value = typeof angle === "number" ? angle : (Number.parseFloat(angle) * Math.PI) / 180;
  return Math.abs(value) > FULL_TURN ? wrapAngle(value) : value;
}

/** Roughly how many metres apart two places on the Earth are. */
function greatCircle(a: Geographic, b: Geographic): number {
  const [latA, latB, apart] = [a.lat, b.lat, a.lon - b.lon].map((degrees) => (degrees * Math.PI) / 180);
  const cosine = Math.sin(latA) * Math.sin(latB) + Math.cos(latA) * Math.cos(latB) * Math.cos(apart);
  return EARTH_RADIUS * Math.acos(Math.max(-1, Math.min(1, cosine)));
}

/** The first id of the form `stem` + number, counting on from `first`, that is not taken. */
export function freeId(stem: string, first: number, taken: ReadonlySet<string>): string {
  let number = first;
  while (taken.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** Notes the first fault that a schema cannot see and carries on, so that its callers need check only once. */
export class Normalizer {
  fault: Failure | undefined;
  origin: Scenario["origin"];
  /** Those that a waypoint may name. */
  stations = NO_STATIONS;

  constructor(origin: Scenario["origin"]) {
    this.origin = origin;
  }

  refuse(message: string): void {
    this.fault ??= invalidInput(message);
  }

  point(input: PointInput, path: string): Point {
    if (isList(input)) return [input[0], input[1]];
    if ("x" in input) return [input.x, input.y];
    if (!this.origin) {
      this.refuse(`${path} has lat and lon, so the scenario needs an "origin": the {lat, lon} of the point (0, 0).`);
      return [0, 0];
    }
    if (greatCircle(this.origin, input) > GEOGRAPHIC_RANGE) {
      this.refuse(`${path} is over ${GEOGRAPHIC_RANGE / 1000} km from the origin. Are lat and lon swapped?`);
    }
    return toLocal(this.origin, input);
  }

  ring(input: readonly PointInput[], path: string): Ring {
    const ring = input.map((point) => this.point(point, path));
    // Every repeat goes, and never one of the last three points, so that a second parse finds nothing to take.
    while (ring.length > 3 && distance(ring[0], ring[ring.length - 1]) === 0) ring.pop();
    if (distance(ring[0], ring[ring.length - 1]) === 0 && distance(ring[0], ring[1]) > 0) {
      if (input.length === 3) this.refuse(`${path} has only 2 points besides the repeat of its first; it needs 3.`);
      ring[2] = ring[1];
    }
    return ring;
  }

  /** Normalizes each item with its own id, or with a new one that is neither in the list nor `reserved`. */
  list<Input extends object, Item>(
    items: readonly Input[],
    { path, stem, reserved }: { path: string; stem: string; reserved?: Iterable<string> },
    normalize: (this: Normalizer, item: Input, id: string, path: string) => Item,
  ): Item[] {
    const given = new Set<string>();
    items.forEach(({ id }: Identified, i) => {
      if (id === undefined) return;
      if (given.has(id))
        this.refuse(`${path}[${i}] has the id ${quote(id)}, as an earlier one does. Give each its own.`);
      given.add(id);
    });
    for (const id of reserved ?? []) given.add(id);
    let next = 0;
    return items.map((item, i) => {
      let { id }: Identified = item;
      if (id === undefined) {
        id = freeId(stem, Math.max(i, next), given);
        next = Number(id.slice(stem.length)) + 1;
      }
      return normalize.call(this, item, id, `${path}[${i}]`);
    });
  }

  waypoint(input: WaypointInput | Exclude<StationReference, string>, id: string, path: string): Waypoint {
    if ("actions" in input && nestsTooDeep(input.actions)) this.fault ??= tooDeep(`${path}.actions`);
    if (!("station" in input) || input.station === undefined) return this.#placed(input as WaypointInput, id, path);
    const station = findStation(this.stations, input.station);
    if (!station) {
      this.refuse(`${path}: ${unknownStation(this.stations, input.station)}`);
      return { id, x: 0, y: 0 };
    }
    const { x, y, heading, face, ...rest } = input as Exclude<StationReference, string>;
    // A waypoint that only repeats its station's place still moves with it.
    const place = x === station.x && y === station.y && !rest.inherited ? {} : { x, y };
    return atStation({ ...rest, ...place, id, ...this.#aim({ heading, face }, path) }, station);
  }

  #placed(input: WaypointInput, id: string, path: string): Waypoint {
    const [x, y] = this.point(input, path);
    if (isList(input)) return { id, x, y };
    const { lat: _lat, lon: _lon, id: _id, heading, face, ...rest } = { lat: 0, lon: 0, ...input };
    return { id, x, y, ...rest, ...this.#aim({ heading, face }, path) };
  }

  #aim({ heading, face }: AimInput, path: string): Pick<Waypoint, "heading" | "face"> {
    return {
      ...(heading !== undefined && { heading: radians(heading) }),
      ...(face && { face: this.point(face, `${path}.face`) }),
    };
  }

  obstacle(input: ObstacleInput, id: string, path: string, group = input.group): Obstacle {
    const { temporary, ttl, margin, velocity } = input;
    if (temporary === false && velocity) this.refuse(`${path} has a velocity, so it is temporary. Leave one out.`);
    if (temporary === false && ttl !== undefined) this.refuse(`${path} has a ttl, so it is temporary. Leave one out.`);
    const shape = this.#shape(input, path);
    const plain = group === undefined ? { id, ...shape } : { id, group, ...shape };
    // Frames have thousands of these, and adding keys is slow.
    if ((temporary ?? ttl ?? margin ?? velocity) === undefined) return plain;
    return Object.assign(
      plain,
      temporary !== undefined && { temporary },
      ttl !== undefined && { ttl },
      margin !== undefined && { margin },
      velocity && { velocity: [velocity[0], velocity[1]] as const },
    );
  }

  #shape(input: ObstacleInput, path: string): Shape {
    if ("polyline" in input) return { polyline: input.polyline.map((point) => this.point(point, `${path}.polyline`)) };
    if ("circle" in input) {
      return { circle: { center: this.point(input.circle.center, `${path}.circle`), radius: input.circle.radius } };
    }
    const holes = input.holes?.map((hole, i) => this.ring(hole, `${path}.holes[${i}]`));
    return { polygon: this.ring(input.polygon, `${path}.polygon`), ...(holes && { holes }) };
  }

  zone({ polygon, maxSpeed, direction, cost, keep }: ZoneInput, id: string, path: string): Zone {
    if ((maxSpeed ?? direction ?? cost ?? keep) === undefined)
      this.refuse(`${path} has no rule. Give it a maxSpeed, a direction, a cost or a keep.`);
    return {
      id,
      polygon: this.ring(polygon, `${path}.polygon`),
      maxSpeed: maxSpeed ?? NO_SPEED_LIMIT,
      ...(direction !== undefined && { direction: radians(direction) }),
      ...(cost !== undefined && { cost }),
      ...(keep && { keep }),
    };
  }

  cover({ polygon, angle, ...rest }: CoverInput, path: string): Cover {
    return {
      ...rest,
      ...(polygon && { polygon: this.ring(polygon, `${path}.polygon`) }),
      ...(angle !== undefined && { angle: radians(angle) }),
    };
  }

  lane({ points: given, oneWay, maxSpeed }: LaneInput, id: string, path: string): Lane {
    const points = given.map((point) => this.point(point, `${path}.points`));
    if (points.every((point) => distance(point, points[0]) === 0))
      this.refuse(`${path} has no length. Give it two different points.`);
    return { id, points, ...(oneWay !== undefined && { oneWay }), ...(maxSpeed !== undefined && { maxSpeed }) };
  }

  grid(input: GridInput | string | { readonly file: string }, path: string): Grid | undefined {
    if (isList(input)) return this.grid(input[0] as string, path);
    if (typeof input === "string" || "file" in input) {
      const file = typeof input === "string" ? input : input.file;
      const cure = "Give the grid in place, as `fairway convert` prints it.";
      this.refuse(`${path} names the file ${quote(file)}, which only a scenario file may do. ${cure}`);
      return undefined;
    }
    const { resolution, width, height, runs } = input;
    const origin = [Number(input.origin[0]), Number(input.origin[1]), radians(input.origin[2])] as const;
    const grid = { resolution, origin, width, height, runs: [...runs] };
    this.fault ??= checkGrid(grid, path);
    return grid;
  }
}

function checkGrid({ resolution, origin: [x, y, yaw], width, height, runs }: Grid, path: string): Failure | undefined {
  const tooMany = checkCount(width * height, LIMITS.cells, `cells in ${path}`);
  if (tooMany) return tooMany;
  const cells = runs.reduce((sum, run) => sum + run, 0);
  if (cells !== width * height) {
    const wanted = `width × height, ${formatCount(width * height)}`;
    return invalidInput(`${path}.runs add up to ${formatCount(cells)} cells; they should add up to ${wanted}.`);
  }
  const [cos, sin] = [resolution * Math.cos(yaw), resolution * Math.sin(yaw)];
  const corners = [
    [width, 0],
    [0, height],
    [width, height],
  ];
  const furthest = Math.max(
    ...corners.flatMap(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos].map(Math.abs)),
  );
  if (furthest <= LIMITS.coordinate) return undefined;
  return limitExceeded(`${path} reaches the coordinate ${furthest}; the limit is ±${formatCount(LIMITS.coordinate)}.`);
}
