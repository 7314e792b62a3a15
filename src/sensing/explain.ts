// Which returns are of something that is known already: a solid of the scenario, or a robot.
import { distance, type Point } from "../geometry/point.ts";
import { encloses } from "../geometry/ring.ts";
import { type Capsule, distanceToSegment } from "../geometry/segment.ts";
import { placed } from "../geometry/sweep.ts";
import type { Forecast } from "../model/moving.ts";
import { type Body, outerRadius } from "../model/robot.ts";
import { SENSED_PREFIX } from "../model/scenario.ts";
import { gapDuring } from "../verify/moving-gap.ts";
import type { World } from "../world/world.ts";

/** In radians: the error of a heading that is allowed for. It moves a return by so many metres for each of range. */
const HEADING_ERROR = 0.015;

/** In metres. A robot knows well where its own body is, and must see what stands just in front of it. */
const OWN_TOLERANCE = 0.05;

/** In metres. A sensor this near a robot's body rides on it. */
const MOUNTING = 0.2;

/** In metres: how far from a return that nothing is near the next ones are looked at with it. */
const CLEARING = 0.15;

/** A robot on the floor at the time of a scan. */
export interface Presence {
  readonly body: Body;
  readonly at: Point;
  readonly heading: number;
  /** How many metres it may be from there, by the age of its pose. */
  readonly doubt: number;
}

export interface Known {
  readonly world: World;
  readonly robots: readonly Presence[];
  /** What is under way, and so not in the world, as of the scan. */
  readonly forecasts?: readonly Forecast[];
  readonly mapTolerance: number;
}

export class Explainer {
  readonly #known: Known;
  readonly #from: Point;
  readonly #bodies;
  /** Neighbouring beams mostly meet the same edge, which spares a query. */
  #last?: Capsule;
  /** Or they end in a disc that no known outline crosses. */
  #clearing?: { readonly at: Point; readonly radius: number; readonly isSolid: boolean };

  /** No return is further than `longest` from the sensor. */
  constructor(known: Known, from: Point, longest: number) {
    this.#known = known;
    this.#from = from;
    this.#bodies = known.robots.flatMap(({ body, at, heading, doubt }) => {
      const [apart, outer] = [distance(from, at), outerRadius(body)];
      const tolerance = apart <= outer + MOUNTING ? OWN_TOLERANCE : this.#toleranceAt(apart) + doubt;
      if (apart - outer - tolerance > longest) return [];
      return [{ at, outer, tolerance, doubt, ring: body.footprint && placed(body.footprint, at, heading) }];
    });
  }

  explains(point: Point, range = distance(this.#from, point)): boolean {
    const tolerance = this.#toleranceAt(range);
    const last = this.#last;
    if (last && distanceToSegment(point, last.a, last.b) < last.radius + tolerance) return true;
    const { world } = this.#known;
    const clearing = this.#clearing;
    if (clearing && distance(point, clearing.at) + tolerance < clearing.radius) {
      return clearing.isSolid || this.#isOnMover(point, tolerance);
    }
    const near = this.#knownWithin(point, tolerance);
    if (near === undefined) {
      const isSolid = world.solidAt(point) !== undefined;
      const radius = tolerance + CLEARING;
      if (this.#knownWithin(point, radius) === undefined) this.#clearing = { at: point, radius, isSolid };
      return isSolid || this.#isOnMover(point, tolerance);
    }
    this.#last = world.capsule(near);
    return true;
  }

  /** Nothing else can be where a robot is, if that is well known. */
  isUnderRobot(point: Point): boolean {
    return this.#isOnRobot(point, false);
  }

  #knownWithin(point: Point, reach: number): number | undefined {
    const { world } = this.#known;
    const isKnown = (id: number) => !world.ownerOf(id).startsWith(SENSED_PREFIX);
    const any = world.blocker(point, point, reach);
    return any === undefined || isKnown(any) ? any : world.within(point, point, reach).find(isKnown);
  }

  #isOnMover(point: Point, tolerance: number): boolean {
    const meets = (forecast: Forecast) => gapDuring([point], forecast, [0, 0], tolerance) < tolerance;
    return this.#isOnRobot(point, true) || this.#known.forecasts?.some(meets) === true;
  }

  #isOnRobot(point: Point, tolerant: boolean): boolean {
    return this.#bodies.some(({ at, outer, tolerance, doubt, ring }) => {
      if (!tolerant && doubt > OWN_TOLERANCE) return false;
      const slack = tolerant ? tolerance : 0;
      if ((point[0] - at[0]) ** 2 + (point[1] - at[1]) ** 2 > (outer + slack) ** 2) return false;
      if (!ring || encloses(ring, point)) return true;
      return ring.some((corner, i) => distanceToSegment(point, corner, ring[(i + 1) % ring.length]) <= slack);
    });
  }

  #toleranceAt(range: number): number {
    return this.#known.mapTolerance + HEADING_ERROR * range;
  }
}
