// The heuristic of hybrid A*: a disc's shortest route among the obstacles, as landmarks to head for.

import { QUARTER_TURN } from "../../geometry/angle.ts";
import { advance, distance, type Point } from "../../geometry/point.ts";
import { placed } from "../../geometry/sweep.ts";
import { SLACK } from "../../world/slack.ts";
import type { CollisionChecker } from "../collision-checker.ts";
import type { InscribedDisc } from "../inscribed-disc.ts";
import type { Pose2D } from "../primitives.ts";
import { isFree } from "../space.ts";
import type { Route, Router } from "../visibility-graph/router.ts";
import { WRONG_WAY } from "../zones/cost-map.ts";
import type { Weighing } from "../zones/quickest-route.ts";

/** A point on a shortest way to the target. */
export interface Landmark {
  readonly at: Point;
  /** The cost of that way from here: its length, and what zones add. */
  readonly rest: number;
  readonly next?: Landmark;
}

export function pointsFrom(first?: Landmark): Point[] {
  const points: Point[] = [];
  for (let landmark = first; landmark; landmark = landmark.next) points.push(landmark.at);
  return points;
}

/** Landmarks lie this many radians apart round a corner, so that a line between two keeps nine tenths of the inflation radius. */
const LANDMARK_ANGLE = Math.PI / 4;
const SIGHT = 0.9;

/** A hair under the disc's own, so that it is free wherever the body keeps the gap that is `needed`. */
export const innerInflation = (radius: number, needed: number): number =>
  Math.max(0, radius + needed - 2 * SLACK.waypoint);

/** The shortest ways of a disc within the body. Where it has none, the body has none. */
export class DiscRoutes {
  readonly inflation: number;
  readonly #offset: Point;
  readonly #checker: CollisionChecker;
  readonly #router: Router;
  readonly #weighing?: Weighing;

  constructor(checker: CollisionChecker, disc: InscribedDisc, router: Router, weighing?: Weighing) {
    this.#weighing = weighing;
    this.#offset = disc.offset;
    this.#checker = checker;
    this.#router = router;
    this.inflation = innerInflation(disc.radius, checker.needed);
  }

  /** Where the disc is when the body has this pose. */
  centreAt({ at, heading }: Pose2D): Point {
    return this.#offset[0] === 0 && this.#offset[1] === 0 ? at : placed([this.#offset], at, heading)[0];
  }

  /** Undefined where an end is no place for the disc, as when the origin is outside the body. */
  between(from: Point, to: Point, inflation = this.inflation): Route | undefined {
    const { world, budget } = this.#checker;
    return isFree(world, from, inflation) && isFree(world, to, inflation)
      ? this.#router.route(from, to, inflation, budget, this.#weighing)
      : undefined;
  }

  /** The first landmark on the way. Where there is no way, it is the target itself. */
  landmarks(from: Point, to: Point): Landmark {
    const route = this.between(from, to);
    let next: Landmark = { at: to, rest: 0 };
    if (route?.status !== "found") return next;
    for (const { corner, radius, side, heading, sweep } of route.turns.toReversed()) {
      const count = Math.max(1, Math.ceil(sweep / LANDMARK_ANGLE));
      for (let i = count - 0.5; i > 0; i--) {
        const outwards = heading + side * ((sweep * i) / count - QUARTER_TURN);
        const apart = radius < 0 ? 0 : radius + this.inflation + this.#checker.outer / 100 + SLACK.waypoint;
        const at = advance(corner, outwards, apart);
        next = { at, rest: next.rest + this.costBetween(at, next.at), next };
      }
    }
    return next;
  }

  /** A straight's length and surcharge. One that runs the wrong way is only dear, since the body need not keep to it. */
  costBetween(from: Point, to: Point): number {
    const length = distance(from, to);
    const surcharge = this.#weighing?.costs.alongLine(from, to) ?? 0;
    return length + (surcharge < WRONG_WAY ? surcharge : length);
  }

  /** Whether the landmark after this one can be headed for at once, and no zone makes that dearer. */
  skips(from: Point, { at, rest, next }: Landmark): boolean {
    if (!next || !this.sees(from, next)) return false;
    const surcharge = this.#weighing?.costs.alongLine(from, next.at) ?? 0;
    return surcharge === 0 || distance(from, next.at) + surcharge + next.rest <= this.costBetween(from, at) + rest;
  }

  sees(from: Point, { at }: Landmark): boolean {
    return this.#checker.world.blocker(from, at, SIGHT * this.inflation + SLACK.weight) === undefined;
  }
}

/** Tells a search where to head for from any place, asking the router only where no known landmark is in sight. */
export class Heuristic {
  readonly #known = new Map<string, Landmark>();
  readonly routes: DiscRoutes;
  readonly #target: Point;
  readonly #spacing: number;

  /** Places within `spacing` of each other share an answer. */
  constructor(routes: DiscRoutes, target: Point, spacing: number) {
    this.routes = routes;
    this.#target = target;
    this.#spacing = spacing;
  }

  /** `last` is the landmark that was headed for on the way here. */
  landmarkFrom(pose: Pose2D, last?: Landmark): Landmark {
    const { routes } = this;
    const spacing = this.#spacing;
    const at = routes.centreAt(pose);
    let landmark = last;
    while (landmark?.next && routes.skips(at, landmark)) landmark = landmark.next;
    if (!landmark || (landmark === last && !routes.sees(at, landmark))) {
      const key = `${Math.floor(at[0] / spacing)} ${Math.floor(at[1] / spacing)}`;
      landmark = this.#known.get(key) ?? routes.landmarks(at, this.#target);
      this.#known.set(key, landmark);
    }
    while (landmark.next && distance(at, landmark.at) < spacing) landmark = landmark.next;
    return landmark;
  }
}
