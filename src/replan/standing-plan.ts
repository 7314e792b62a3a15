import { type Box, boxesMeet, distanceToBox } from "../geometry/box.ts";
import { memoized } from "../geometry/memo.ts";
import { distance, type Point } from "../geometry/point.ts";
import { endOf, isPivot, startOf } from "../geometry/span.ts";
import { outerRadius, type Robot } from "../model/robot.ts";
import { type Pose, positionOf } from "../model/scenario.ts";
import type { SpeedProfile } from "../timing/profile.ts";
import { MeasuredPath, type PlaceOnPath, START } from "../timing/progress.ts";
import type { SiteChange } from "./change.ts";
import { pathAfter, restOf } from "./repair/cut.ts";
import type { PathAhead } from "./repair/path-ahead.ts";
import { SHORTEST_SPAN } from "./repair/rejoin.ts";
import { isSamePose } from "./repair/stitch.ts";
import type { Site } from "./site.ts";
import type { PlanTerms, ProvenPath } from "./state.ts";
import { hasRoom, hasSameRules, isStillClear, losesRoom } from "./validity.ts";

/** How far along its plan a robot has come. */
export interface Tracking {
  /** Undefined while the robot is off the path. */
  readonly place: PlaceOnPath | undefined;
  /** How many of the plan's waypoints the robot has reached. */
  readonly passed: number;
  /** The path is known to hold from here on. What lies before has had a change near it since it was driven. */
  readonly validFrom: PlaceOnPath;
}

export const AT_START: Tracking = { place: START, passed: 0, validFrom: START };

/** In metres. A leg that is no longer than this over its chord cannot be straightened. */
const LEAST_DETOUR = 0.01;

/** The share of a turn on the spot that is left to a robot which has not been seen to finish it. */
const LAST_OF_PIVOT = 0.01;

const measuredOf = memoized(({ path }: ProvenPath) => new MeasuredPath(path.spans));

const isBefore = (a: PlaceOnPath, b: PlaceOnPath): boolean => a.span + a.t < b.span + b.t;

/** A plan that a robot was sent, opened at its `Tracking` for one decision. */
export class StandingPlan {
  readonly #proven: ProvenPath;
  readonly #terms: PlanTerms;
  readonly #robot: Robot;
  readonly #profile: () => SpeedProfile;
  #tracking: Tracking;

  constructor(proven: ProvenPath, terms: PlanTerms, robot: Robot, tracking: Tracking, profile: () => SpeedProfile) {
    this.#proven = proven;
    this.#terms = terms;
    this.#robot = robot;
    this.#tracking = tracking;
    this.#profile = profile;
  }

  /** For the state to keep, after `track` or `isSpoiltBy`. */
  get tracking(): Tracking {
    return this.#tracking;
  }

  get measured(): MeasuredPath {
    return measuredOf(this.#proven);
  }

  get profile(): SpeedProfile {
    return this.#profile();
  }

  get place(): PlaceOnPath {
    return this.#tracking.place ?? START;
  }

  get distanceLeft(): number {
    return this.measured.length - this.place.distance;
  }

  /** Moves the robot to its new pose, and says whether the path still stands there. */
  track(pose: Pose, before: Pose, reached: number, site: Site): boolean {
    const passed = this.#tracking.passed + reached;
    const { waypoints, closed } = this.#terms;
    // A flying lap starts at speed and has no end, so it is never the plan of a real robot.
    const place = closed ? undefined : this.#locate(pose, passed, distance(positionOf(before), positionOf(pose)));
    const { validFrom } = this.#tracking;
    this.#tracking = { place, passed, validFrom };
    if (waypoints.length === 0 || (this.measured.spans.length === 0 && passed >= waypoints.length)) return true;
    if (!place || !hasRoom(site.world, this.#robot, pose)) return false;
    if (!isBefore(place, validFrom)) return true;
    const driven = Array.from({ length: validFrom.span - place.span + 1 }, (_, i) => place.span + i);
    if (!this.#isClear(driven, site) || !this.#isTimed(driven, site)) return false;
    this.#tracking = { place, passed, validFrom: place };
    return true;
  }

  #locate(pose: Pose, passed: number, travelled: number): PlaceOnPath | undefined {
    const [robot, { waypoints }] = [this.#robot, this.#terms];
    const marks = this.#proven.plan.waypoints;
    const last = this.place.distance;
    // A robot that is well past a waypoint without having reached it needs a path that leads back.
    const overrun = Math.max(robot.reachDistance, robot.replanDistance) + (waypoints[passed]?.tolerance ?? 0);
    return this.measured.locate(pose, {
      from: Math.min(last, marks[passed - 1]?.distance ?? 0) - robot.replanDistance,
      to: (marks[passed]?.distance ?? Infinity) + overrun,
      expected: last + travelled,
      within: robot.replanDistance,
    });
  }

  /** Takes note of a change. Says whether it blocks the robot or the path ahead, or changes a speed limit on that. */
  isSpoiltBy({ filled, zoned }: SiteChange, pose: Pose | undefined, site: Site): boolean {
    const [robot, { waypoints }] = [this.#robot, this.#terms];
    if (this.measured.spans.length === 0) return filled.length > 0 && waypoints.length > this.#tracking.passed;
    const place = this.place;
    const inflation = outerRadius(robot) + robot.margin;
    const [near, rezoned] = [this.#spansNear(filled, inflation), this.#spansNear(zoned, 0)];
    const isBehind = Math.min(near[0] ?? Infinity, rezoned[0] ?? Infinity) <= place.span;
    if (isBehind && isBefore(this.#tracking.validFrom, place)) this.#tracking = { ...this.#tracking, validFrom: place };
    const ahead = (indices: number[]) => indices.filter((index) => index >= place.span);
    if (!this.#isTimed(ahead(rezoned), site) || !this.#isClear(ahead(near), site)) return true;
    // The path's proof says nothing of a body that is beside it.
    return pose !== undefined && losesRoom(filled, pose, robot, site) && !isSamePose(pose, this.measured.poseAt(place));
  }

  #isClear(indices: readonly number[], site: Site): boolean {
    return indices.length === 0 || isStillClear(this.#proven, this.place, indices, this.#robot, site.world);
  }

  #isTimed(indices: readonly number[], { zones }: Site): boolean {
    const { span, t } = this.place;
    const { spans } = this.measured;
    return indices.every((index) =>
      hasSameRules(restOf(spans[index], index === span ? t : 0), this.#terms.zones, zones),
    );
  }

  /** The seconds that the rest of the path takes a robot that may be slower than the plan had it. */
  timeLeft(pose: Pose, place = this.place): number {
    if (this.measured.spans.length === 0) return 0;
    const { maxAcceleration, maxSpeed } = this.#robot;
    const [{ plan }, profile] = [this.#proven, this.profile];
    const { time, speed } = profile.atDistance(place.distance);
    const lag = Math.max(0, Math.abs(speed) - Math.abs(pose.speed)) ** 2 / (2 * maxAcceleration * maxSpeed);
    if (!isPivot(plan.spans[place.span])) return plan.duration - Math.max(time, profile.before(place.span).time) + lag;
    const [from, to] = [profile.before(place.span).time, profile.before(place.span + 1).time];
    return plan.duration - from - place.t * (to - from);
  }

  /** What a new plan may be made from. Undefined if the robot is off the path, or there is none. */
  ahead(pose: Pose): PathAhead | undefined {
    const { passed } = this.#tracking;
    if (!this.#tracking.place || this.measured.spans.length === 0) return undefined;
    const place = this.#cutPlace();
    const [{ path }, profile] = [this.#proven, this.profile];
    return {
      path: { ...pathAfter(path, place, passed), route: path.route },
      waypoints: this.#terms.waypoints.slice(passed),
      projection: this.measured.poseAt(place),
      timeLeft: this.timeLeft(pose, place),
      speedAt: (ahead) => Math.abs(profile.atDistance(place.distance + ahead).speed),
      acceleration: profile.atDistance(place.distance).acceleration,
    };
  }

  /** The robot's place, moved so that a cut there leaves no degenerate span, and leaves every waypoint yet to reach. */
  #cutPlace(): PlaceOnPath {
    const [measured, place] = [this.measured, this.place];
    const toJoin = measured.starts[place.span + 1] - place.distance;
    const atJoin = place.t === 1 || (!isPivot(measured.spans[place.span]) && toJoin <= SHORTEST_SPAN);
    const join = atJoin ? place.span + 1 : place.span;
    const mark = this.#proven.path.marks[this.#tracking.passed] ?? Infinity;
    if (mark > join || mark === 0) return atJoin ? measured.place(place.span, 1) : place;
    if (isPivot(measured.spans[mark - 1])) return measured.place(mark - 1, 1 - LAST_OF_PIVOT);
    return measured.placeAt(Math.max(0, measured.starts[mark] - 2 * SHORTEST_SPAN));
  }

  /** Whether a way through the box could straighten the path, or save this many metres of a leg still to drive. */
  couldGainBy(box: Box, saving: number): boolean {
    const [measured, place, robot] = [this.measured, this.place, this.#robot];
    if (measured.spans.length === 0) return false;
    const inflation = outerRadius(robot) + robot.preferredMargin;
    const near = this.#spansNear([box], 2 * inflation);
    const away = (p: Point) => Math.max(0, distanceToBox(p, box) - inflation);
    let [from, driven] = [positionOf(measured.poseAt(place)), place.distance];
    let isBent = false;
    for (const join of [...this.#proven.path.marks.slice(this.#tracking.passed), measured.spans.length]) {
      if (join <= place.span) continue;
      const to = join < measured.spans.length ? startOf(measured.spans[join]) : endOf(measured.spans[join - 1]);
      const [length, chord] = [measured.starts[join] - driven, distance(from, to)];
      if (Math.max(chord, away(from) + away(to)) + saving < length) return true;
      isBent ||= chord + LEAST_DETOUR < length;
      [from, driven] = [to, measured.starts[join]];
    }
    return isBent && near.some((index) => index >= place.span);
  }

  #spansNear(boxes: readonly Box[], reach: number): number[] {
    const grown = boxes.map((box): Box => [box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach]);
    const spanBoxes = this.measured.boxes;
    const near: number[] = [];
    for (let index = 0; index < spanBoxes.length; index++) {
      if (grown.some((box) => boxesMeet(box, spanBoxes[index]))) near.push(index);
    }
    return near;
  }
}
