// A simulated laser at the robot's origin. It sees all round, and does not see robots.
import { FULL_TURN, turnBetween } from "../geometry/angle.ts";
import { bearing, cross, direction, dot, norm, type Point, subtract } from "../geometry/point.ts";
import type { Capsule } from "../geometry/segment.ts";
import type { Scan } from "../model/message.ts";
import type { MovingObstacle } from "../model/moving.ts";
import { type Pose, positionOf, type Scenario } from "../model/scenario.ts";
import type { Laser } from "../model/simulation.ts";
import { outlineOf } from "../verify/moving-gap.ts";
import type { World } from "../world/world.ts";
import { normal } from "./noise.ts";

const DEFAULT_LASER: Laser = { beams: 360, range: 6, noise: 0.01 };

/** The robots carry one if the scenario asks for it, or has things that only a laser could find. */
export const laserOf = ({ simulation }: Scenario): Laser | undefined =>
  simulation?.laser || simulation?.unmapped?.length ? { ...DEFAULT_LASER, ...simulation.laser } : undefined;

export interface LaserScene {
  readonly world: World;
  readonly walkers: readonly MovingObstacle[];
}

/** What a robot at `truth` measures, sent from where it believes that it is. */
export function scanOf(
  laser: Laser,
  { world, walkers }: LaserScene,
  truth: Pose,
  sensed: Pose,
  random: () => number,
): Scan {
  const at = positionOf(truth);
  const angleIncrement = FULL_TURN / laser.beams;
  const ranges = new Array<number>(laser.beams).fill(Infinity);
  const standing = world.within(at, at, laser.range).map((id) => world.capsule(id));
  for (const { a, b, radius } of [...standing, ...walkers.flatMap((walker) => outlineOf(walker).capsules)]) {
    const solid = { a: subtract(a, at), b: subtract(b, at), radius };
    const [first, last] = anglesOf(solid).map((angle) => (angle - truth.heading) / angleIncrement);
    for (let beam = Math.ceil(first); beam <= last; beam++) {
      const index = ((beam % laser.beams) + laser.beams) % laser.beams;
      ranges[index] = Math.min(ranges[index], rangeTo(solid, direction(truth.heading + beam * angleIncrement)));
    }
  }
  const measure = (range: number) => Math.round(1000 * (range + laser.noise * normal(random))) / 1000;
  return {
    from: { x: sensed.x, y: sensed.y, heading: sensed.heading },
    angleMin: 0,
    angleIncrement,
    rangeMax: laser.range,
    ranges: ranges.map((range) => (range <= laser.range ? Math.max(0, measure(range)) : null)),
  };
}

const ORIGIN: Point = [0, 0];

/** The directions between which a circle or a segment lies. A circle round the laser is not seen. */
function anglesOf({ a, b, radius }: Capsule): [number, number] {
  const towards = bearing(ORIGIN, a);
  if (radius > 0) {
    const half = radius < norm(a) ? Math.asin(radius / norm(a)) : -1;
    return [towards - half, towards + half];
  }
  const turn = turnBetween(towards, bearing(ORIGIN, b));
  return [towards + Math.min(0, turn), towards + Math.max(0, turn)];
}

/** For a beam that lies between the solid's angles. */
function rangeTo({ a, b, radius }: Capsule, beam: Point): number {
  if (radius > 0) return dot(a, beam) - Math.sqrt(Math.max(0, radius ** 2 - cross(a, beam) ** 2));
  const slant = cross(beam, subtract(b, a));
  return Math.abs(slant) > 1e-12 ? cross(a, b) / slant : Math.min(norm(a), norm(b));
}
