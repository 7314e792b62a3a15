// A plan starts exactly at its pose and meets each waypoint exactly. From a centimetre beside an approach, a stop or an
// arc of the least radius, that takes a loop or cannot be done. A stitched plan starts on the old path instead, and
// leaves the centimetre to the robot's controller (trajectory stitching).
import { apart } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import { type Pose, positionOf } from "../../model/scenario.ts";
import { speedAfter } from "../../timing/kinematics.ts";
import { quickestProfile } from "../../timing/quickest.ts";
import { gapAt } from "../../verify/pose.ts";
import { hasRoom } from "../validity.ts";
import type { PathAhead, PosedRequest } from "./path-ahead.ts";
import type { Repaired } from "./path-repair.ts";

/** In metres and radians together. A pose this near the path is on it. */
const ROUNDING = 1e-6;

/** In radians. A robot that has used up half its margin and faces further off than this may be heading for contact. */
const MOST_TURNED_WITHOUT_ROOM = 0.2;

/** In radians. None of the speed of a holonomic robot that travels further off its path's course is along the path. */
const MOST_OFF_COURSE = Math.PI / 4;

/** In metres. */
const THINNEST_WALL = 1e-9;

export const offsetBetween = (a: Pose, b: Pose): { aside: number; turned: number } => ({
  aside: distance(positionOf(a), positionOf(b)),
  turned: apart(a.heading, b.heading),
});

export function isSamePose(a: Pose, b: Pose): boolean {
  const { aside, turned } = offsetBetween(a, b);
  return aside + turned <= ROUNDING;
}

/**
 * The request from the robot's projection onto its path. Undefined if that would hide a danger to the real body.
 * Speed that the path does not allow counts as tracking error too, if it is braked off within `overrun` metres.
 */
export function stitchedRequest(
  ahead: PathAhead,
  request: PosedRequest,
  overrun = request.robot.arriveDistance,
): PosedRequest | undefined {
  const { world, robot, pose } = request;
  const { projection } = ahead;
  const { aside, turned } = offsetBetween(pose, projection);
  const isSafe = hasRoom(world, robot, pose) || (turned <= MOST_TURNED_WITHOUT_ROOM && gapAt(world, robot, pose) > 0);
  const isWalledOff =
    aside > ROUNDING && world.blocker(positionOf(pose), positionOf(projection), THINNEST_WALL) !== undefined;
  return isSafe && !isWalledOff
    ? { ...request, pose: { ...pose, ...projection, ...motionOn(ahead, request, overrun) } }
    : undefined;
}

/** An acceleration that the path does not allow is tracking error as well, and gives way to the plan's own. */
function motionOn(ahead: PathAhead, request: PosedRequest, overrun: number): Pick<Pose, "speed" | "acceleration"> {
  const { robot, pose } = request;
  const speed = speedOn(ahead, request, overrun, pose.acceleration);
  if (speed === pose.speed || robot.maxJerk === undefined) return { speed };
  const planned = speedOn(ahead, request, overrun, ahead.acceleration);
  return Math.abs(planned) > Math.abs(speed) ? { speed: planned, acceleration: ahead.acceleration } : { speed };
}

function speedOn(
  { path: { spans }, projection }: PathAhead,
  request: PosedRequest,
  overrun: number,
  startAcceleration?: number,
) {
  const { robot, pose, zones } = request;
  const speed = Math.abs(pose.speed);
  const isInGear =
    spans.length > 0 &&
    !spans[0].reverse === pose.speed > 0 &&
    apart(pose.course, projection.course) <= MOST_OFF_COURSE;
  const allowed = isInGear
    ? quickestProfile(spans, robot, { zones, startSpeed: pose.speed, startAcceleration }).entrySpeed
    : 0;
  const excused = speedAfter(speed, -robot.maxDeceleration, overrun);
  return Math.sign(pose.speed) * Math.min(speed, Math.max(allowed, excused)) || 0;
}

export function markStitched({ outcome, remedy }: Repaired): Repaired {
  return { outcome: { ...outcome, plan: { ...outcome.plan, stitched: true } }, remedy };
}
