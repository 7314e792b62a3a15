import type { Point } from "../geometry/point.ts";
import type { Span } from "../geometry/span.ts";
import type { Budget } from "../model/budget.ts";
import type { Blend, Waypoint } from "../model/scenario.ts";
import type { World } from "../world/world.ts";
import type { Knot } from "./knot.ts";
import type { Path } from "./path.ts";

/** A point of a polyline whose legs are free: a waypoint, a pose, or a corner of the route between two. */
export interface GuidePoint {
  readonly at: Point;
  /** How near the path must pass. Infinity for a corner of the route, which it need not visit. */
  readonly tolerance: number;
  readonly heading?: number;
  readonly stop: boolean;
  /** The leg that ends here must stay straight: it is an approach. */
  readonly straight: boolean;
  /** The waypoints that are met here, in order. Each gets a mark. Repeated waypoints share a guide point. */
  readonly waypoints: readonly Waypoint[];
}

/** What a curve family knows of the robot and its surroundings. */
export interface Surroundings {
  readonly world: World;
  /** How far the path must stay from everything solid, where the body is taken as a disc. */
  readonly inflationRadius: number;
  /** Whether the true body keeps its margin along the whole span. */
  readonly isClear: (span: Span) => boolean;
  /** Infinity for a robot that can turn on the spot. */
  readonly maxCurvature: number;
  /** The path is a lap: its end joins its start. */
  readonly closed: boolean;
  /** The longest approach to any waypoint: a straight that ends at a mark may have to stay as it is for this far. */
  readonly approach?: number;
  readonly blend?: Blend;
  readonly budget: Budget;
}

/** A way to draw a smooth path. What it returns still goes through the proof. */
export interface CurveFamily {
  readonly continuity: "G1" | "G2";
  /** How much sharper than a conic path its own may bend. Fairing leaves this much in hand under a turning limit. */
  readonly sharpening: number;
  /** The method's own curve along a guide, tightened only as far as safety needs; undefined if it finds none. */
  through(guide: readonly GuidePoint[], surroundings: Surroundings): Path | undefined;
  /** Its own spans along a clear path of straights and conics, with the same marks, stops, gears and turns on the spot. */
  follow(path: Path, surroundings: Surroundings): Path | undefined;
  /** Its own spans from one state to another nearby, with their curvatures if it is G2. None if they face apart. */
  connect(from: Knot, to: Knot, surroundings: Surroundings): Span[];
}
