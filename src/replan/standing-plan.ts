import { type Box, boxesMeet, distanceToBox } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/point.ts";
import { endOf, startOf } from "../geometry/span.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import type { Proven } from "../plan/certify.ts";
import { MeasuredPath, type Place, START } from "../timing/progress.ts";
import { isClear } from "../verify/clearance.ts";
import { gapAt } from "../verify/pose.ts";
import type { World } from "../world/world.ts";
import type { Change } from "./change.ts";
import { restOf } from "./repair/cut.ts";
import type { Site } from "./site.ts";
import type { PlanTerms } from "./state.ts";

/** Paths graze their margin, so a gap is only short if it is so by more than rounding. */
const GAP_ROUNDING = 1e-6;

/** How far along its plan a robot has come. */
export interface Tracking {
  /** Undefined while the robot is off the path. */
  readonly place: Place | undefined;
  /** How many of the plan's waypoints the robot has reached. */
  readonly passed: number;
  /** The spans near which something appeared, or a limit changed, once the robot had driven them or was on them. */
  readonly behind: { readonly filled: readonly number[]; readonly zoned: readonly number[] };
}

export const AT_START: Tracking = { place: START, passed: 0, behind: { filled: [], zoned: [] } };

const courses = new WeakMap<Proven, MeasuredPath>();

/** The plan that a robot was last sent, opened at its `Tracking` for one decision. */
export class StandingPlan {
  readonly proven: Proven;
  readonly request: PlanTerms;
  place: Place | undefined;
  passed: number;
  #behind: Tracking["behind"];

  constructor(proven: Proven, request: PlanTerms, { place, passed, behind }: Tracking) {
    this.proven = proven;
    this.request = request;
    this.place = place;
    this.passed = passed;
    this.#behind = behind;
  }

  /** For the state to keep, after `track` or `isSpoiltBy`. */
  get tracking(): Tracking {
    return { place: this.place, passed: this.passed, behind: this.#behind };
  }

  get course(): MeasuredPath {
    const course = courses.get(this.proven) ?? new MeasuredPath(this.proven.path.spans);
    courses.set(this.proven, course);
    return course;
  }

  /** Moves the robot to its new pose, and says whether the path still stands there. */
  track(pose: Pose, before: Pose, reached: number, world: World): boolean {
    this.passed += reached;
    const { robot, waypoints, closed } = this.request;
    // A flying lap starts at speed and has no end, so it is never the plan of a real robot.
    const found = closed ? undefined : this.#locate(pose, distance(positionOf(before), positionOf(pose)));
    if (waypoints.length === 0 || (this.course.spans.length === 0 && this.passed >= waypoints.length)) return true;
    const wentBack = found !== undefined && found.distance < (this.place?.distance ?? 0);
    this.place = found;
    return found !== undefined && hasRoom(world, robot, pose) && !(wentBack && this.#hasLapsed(found, world));
  }

  /** Whether a change that was behind the robot spoils the path, now that the robot is back at this place. */
  #hasLapsed({ span }: Place, world: World): boolean {
    const { filled, zoned } = this.#behind;
    return (
      zoned.some((index) => index >= span) || filled.some((index) => index >= span && this.#isBlocked(index, world))
    );
  }

  #locate(pose: Pose, travelled: number): Place | undefined {
    const { robot, waypoints } = this.request;
    const marks = this.proven.plan.waypoints;
    const last = this.place?.distance ?? 0;
    // A robot that is well past a waypoint without having reached it needs a path that leads back.
    const overrun = Math.max(robot.reachDistance, robot.replanDistance) + (waypoints[this.passed]?.tolerance ?? 0);
    return this.course.locate(pose, {
      from: Math.min(last, marks[this.passed - 1]?.distance ?? 0) - robot.replanDistance,
      to: (marks[this.passed]?.distance ?? Infinity) + overrun,
      expected: last + travelled,
      within: robot.replanDistance,
    });
  }

  /** Whether the robot has been counted as stopped at a waypoint that the path has yet to get to. */
  get stoppedShort(): boolean {
    const stop = this.request.waypoints[this.passed - 1]?.stop;
    return stop === true && (this.place?.span ?? 0) < this.proven.path.marks[this.passed - 1];
  }

  /** The seconds that the rest of the path takes a robot that may be slower than the plan had it. */
  timeLeft(pose: Pose): number {
    if (this.course.spans.length === 0) return 0;
    const { maxAcceleration, maxSpeed } = this.request.robot;
    const { time, speed } = this.proven.profile.atDistance(this.place?.distance ?? 0);
    const lag = Math.max(0, Math.abs(speed) - Math.abs(pose.speed)) ** 2 / (2 * maxAcceleration * maxSpeed);
    return this.proven.plan.duration - time + lag;
  }

  /** Takes note of a change. Says whether it blocks the path ahead, or may change a speed limit on it. */
  isSpoiltBy({ filled, zoned }: Change, site: Pick<Site, "world">): boolean {
    const { robot, waypoints } = this.request;
    if (this.course.spans.length === 0) return filled.length > 0 && waypoints.length > this.passed;
    const { span } = this.place ?? START;
    const near = this.#spansNear(filled, outerRadius(robot) + robot.margin, 0);
    const rezoned = this.#spansNear(zoned, 0, 0);
    this.#behind = {
      filled: [...new Set([...this.#behind.filled, ...near.filter((index) => index <= span)])],
      zoned: [...new Set([...this.#behind.zoned, ...rezoned.filter((index) => index < span)])],
    };
    return (
      rezoned.some((index) => index >= span) ||
      near.some((index) => index >= span && this.#isBlocked(index, site.world))
    );
  }

  /** Whether a way through the box could straighten the path, or save this many metres of a leg still to drive. */
  couldGainBy(box: Box, saving: number): boolean {
    const { course, place = START, request } = this;
    if (course.spans.length === 0) return false;
    const berth = outerRadius(request.robot) + request.robot.preferredMargin;
    if (this.#spansNear([box], 2 * berth).length > 0) return true;
    const away = (p: Point) => Math.max(0, distanceToBox(p, box) - berth);
    let [from, driven] = [away(positionOf(course.poseAt(place))), place.distance];
    for (const join of [...this.proven.path.marks.slice(this.passed), course.spans.length]) {
      const span = course.spans[join];
      const to = away(span ? startOf(span) : endOf(course.spans[join - 1]));
      if (from + to + saving < course.starts[join] - driven) return true;
      [from, driven] = [to, course.starts[join]];
    }
    return false;
  }

  /** Whether the body has too little room on what is left of a span. */
  #isBlocked(index: number, world: World): boolean {
    const { robot } = this.request;
    const { span, t } = this.place ?? START;
    const ahead = restOf(this.course.spans[index], index === span ? t : 0);
    // An obstacle that swallows the path whole comes near none of it.
    return !isClear(world, robot, robot.margin, ahead) || world.solidAt(endOf(ahead)) !== undefined;
  }

  #spansNear(boxes: readonly Box[], reach: number, first = this.place?.span ?? 0): number[] {
    const grown = boxes.map((box): Box => [box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach]);
    const spanBoxes = this.course.boxes;
    const near: number[] = [];
    for (let index = first; index < spanBoxes.length; index++) {
      if (grown.some((box) => boxesMeet(box, spanBoxes[index]))) near.push(index);
    }
    return near;
  }
}

/** Whether the body has half its margin. Most poses have room for its whole circle, which is quicker to see. */
function hasRoom(world: World, robot: Robot, pose: Pose): boolean {
  const [at, needed] = [positionOf(pose), robot.margin / 2];
  if (world.blocker(at, at, outerRadius(robot) + needed) === undefined) return world.solidAt(at) === undefined;
  const gap = gapAt(world, robot, pose);
  // A footprint that overlaps something has a gap of 0.
  return gap >= needed - GAP_ROUNDING && !(robot.footprint && gap <= 0);
}
