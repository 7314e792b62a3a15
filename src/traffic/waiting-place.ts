// Where a robot waits that cannot get to the end of its path.

import { QUARTER_TURN } from "../geometry/angle.ts";
import { advance } from "../geometry/point.ts";
import { bodyWidth, outerRadius } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import type { Occupant } from "./forecast.ts";
import { shortOfJunction } from "./junction.ts";
import { isWithin, type Region } from "./region.ts";
import { courseOf, type Slice, slicesOf } from "./slices.ts";
import type { TimedArrival, Timing, Traveller } from "./timetable.ts";

/** In metres: what a way past a waiting robot has to spare. */
const SPARE = 0.15;

/**
 * As far on as it can get while it leaves the blocker room to come out, stands outside junctions where others can pass, and is off the
 * paths that others wait to drive. Undefined if there is nowhere that it could stay.
 */
export function waitingPlace(traveller: Traveller, timing: Timing, others: readonly Occupant[], world: World) {
  const { robot, path, to } = traveller;
  const slices = slicesOf(path);
  const stays = timing.stays.filter((stay): stay is TimedArrival => stay !== undefined && stay.slice >= to);
  const blocker = timing.blockers[0]?.robot ?? robot;
  const length = 2 * (outerRadius(blocker) + blocker.margin);
  const furthest = slices[timing.blockedAt].distance - 2 * (length + blocker.minTurnRadius);
  const half = bodyWidth(blocker) / 2 + blocker.margin + SPARE;
  const hasPassingRoom = (slice: Slice) =>
    [QUARTER_TURN, -QUARTER_TURN].some((side) => {
      const [{ end }, course] = [slice, courseOf(slice)];
      const beside = advance(end, course + side, bodyWidth(robot) / 2 + robot.margin + half);
      const [back, front] = [-1, 1].map((way) => advance(beside, course, way * (outerRadius(robot) + length)));
      return world.blocker(end, beside, SPARE) === undefined && world.blocker(back, front, half) === undefined;
    });
  // Those in the same queue will want the path only after this robot.
  const wanted = others
    .filter(({ blockers }) => !timing.blockers.some(({ id }) => blockers.includes(id)))
    .map((other) => ({ regions: unbookedFloorOf(other), gap: robot.margin + other.robot.margin }));
  const isAside = ({ slice }: TimedArrival) =>
    !wanted.some(({ regions, gap }) => regions.some((region) => isWithin(slices[slice], region, gap)));
  const isOpen = ({ slice }: TimedArrival) => slices[slice].distance <= furthest && hasPassingRoom(slices[slice]);
  const isOutside = ({ slice }: TimedArrival) => shortOfJunction(path, slice, world) === slice;
  return (
    stays.findLast((stay) => isOpen(stay) && isOutside(stay) && isAside(stay)) ??
    stays.find((stay) => isAside(stay) && isOutside(stay)) ??
    stays.find(isAside) ??
    stays.findLast(isOpen) ??
    stays[0]
  );
}

const unbookedFloorOf = ({ trip }: Occupant): readonly Region[] =>
  trip ? slicesOf(trip.path).slice(trip.hold + 1, trip.target + 1) : [];
