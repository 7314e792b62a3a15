import type { Path } from "../../curves/path.ts";
import { isFailure } from "../../model/plan.ts";
import { outerRadius } from "../../model/robot.ts";
import type { Pose, Waypoint } from "../../model/scenario.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { radiusForSpeed } from "../../timing/constraints.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { MeasuredPath, type Place } from "../../timing/progress.ts";
import { gapAt } from "../../verify/pose.ts";
import type { StandingPlan } from "../standing-plan.ts";
import { blockedSpans, extentOf } from "./blockage.ts";
import { MOST_BRIDGE_SPANS } from "./bridge.ts";
import { pathAfter } from "./cut.ts";
import { rejoin } from "./rejoin.ts";
import { reweigh } from "./reweigh.ts";
import { nearSide } from "./side.ts";
import { splice, type Window } from "./splice.ts";
import { isClearGain, isSmallLoss } from "./worth.ts";

/** How a plan came about. Each moves more of the path than the one before. */
export type Remedy = "kept" | "weight" | "repair" | "extension" | "route" | "shortcut";

export interface Found {
  readonly outcome: Proven;
  readonly remedy: Remedy;
}

export function isCheap({ outcome, remedy }: Found, standing: StandingPlan, pose: Pose): boolean {
  if (remedy === "extension") return false;
  return remedy === "kept" || isSmallLoss(standing.timeLeft(pose), outcome.plan.duration);
}

export type Driving = PlanRequest & { readonly pose: Pose };

/** The ways to make a new plan out of what is left of an old one. */
export class Keeper {
  readonly #standing: StandingPlan;
  readonly #place: Place;
  readonly #request: Driving;
  /** The path ahead, with marks for the waypoints that it still serves. */
  readonly #path: Path;
  readonly #sameErrand: boolean;
  #course?: MeasuredPath;

  constructor(standing: StandingPlan, place: Place, request: Driving) {
    const ahead = pathAfter(standing.proven.path, place, standing.passed);
    const shared = sharedCount(standing.request.waypoints.slice(standing.passed), request.waypoints);
    this.#standing = standing;
    this.#place = place;
    this.#request = request;
    this.#path = { ...ahead, marks: ahead.marks.slice(0, shared) };
    this.#sameErrand = shared === ahead.marks.length && shared === request.waypoints.length;
  }

  get course(): MeasuredPath {
    this.#course ??= new MeasuredPath(this.#path.spans);
    return this.#course;
  }

  /** The least change that gives a proven plan. */
  mend(): Found | undefined {
    if (this.#path.spans.length === 0) return undefined;
    if (!this.#sameErrand) return this.#extend();
    const blocked = blockedSpans(this.#path, this.#request);
    const kept = blocked.length === 0 ? this.#prove(this.#path, "kept") : undefined;
    if (kept) return kept;
    if (blocked.length === 0) return this.#repair(0, 0);
    const reweighed = this.#reweigh(blocked);
    if (reweighed && isCheap(reweighed, this.#standing, this.#request.pose)) return reweighed;
    const repaired = this.#repair(...extentOf(blocked, this.course, this.#request));
    if (!reweighed || !repaired) return repaired ?? reweighed;
    return repaired.outcome.plan.duration < reweighed.outcome.plan.duration ? repaired : reweighed;
  }

  /** The old path is known to be drivable, so the robot can slow down on it and set off anew from there. */
  brakeFirst(): Found | undefined {
    const { pose, robot } = this.#request;
    const braking = brakingDistance(robot, pose.speed);
    if (braking === 0 || braking >= this.course.length) return undefined;
    return this.#splice({ from: { place: this.course.placeAt(1.02 * braking), speed: 0 } }, "route");
  }

  /** The last waypoint that both errands share is now left another way, so the path stands up to the one before. */
  #extend(): Found | undefined {
    const join = this.#path.marks.at(-2);
    if (!join) return undefined;
    const place = this.course.place(join - 1, 1);
    return this.#splice({ from: { place, speed: this.#speedAt(place.distance) } }, "extension");
  }

  #reweigh(blocked: readonly number[]): Found | undefined {
    const { world, robot, curve } = this.#request;
    if (curve !== "conic") return undefined;
    const keeping = (gap: number) => reweigh(this.#path, blocked, world, outerRadius(robot) + gap);
    const path = keeping(this.#request.fairing ? robot.preferredMargin : robot.margin);
    return path && this.#prove(path, "weight");
  }

  /** Plans anew from far enough before a stretch to swerve round it at speed, to as far beyond it. */
  #repair(start: number, end: number): Found | undefined {
    const { robot } = this.#request;
    const swerve = (end - start) / 2 + outerRadius(robot) + robot.preferredMargin;
    const radius = Math.max(radiusForSpeed(robot, robot.maxSpeed), robot.minTurnRadius);
    const lead = swerve + 2.5 * Math.sqrt(swerve * radius);
    const at = (along: number) => this.course.placeAt(along, lead / 5);
    const from = start > 1.5 * lead ? { place: at(start - lead), speed: this.#speedAt(start - lead) } : undefined;
    const to = end + 1.5 * lead < this.course.length ? at(end + lead) : undefined;
    const repaired = lead > 0 ? this.#splice({ from, to }, from || to ? "repair" : "route") : undefined;
    if (!repaired || start === end) return repaired;

    const place = this.course.placeAt((start + end) / 2);
    const waypoint = nearSide(this.course.poseAt(place), repaired.outcome.plan.spans, 2 * swerve, this.#request);
    const loyal = waypoint && this.#splice({ from, to, via: { place, waypoint } }, "repair");
    return loyal && !isClearGain(loyal.outcome.plan.duration, repaired.outcome.plan.duration) ? loyal : repaired;
  }

  #splice(window: Window, remedy: Remedy): Found | undefined {
    const path = splice(this.#path, this.course, window, this.#request);
    if (!path) return undefined;
    return window.from ? this.#prove(path, remedy) : this.#firstProven([path], remedy);
  }

  #prove(path: Path, remedy: Remedy): Found | undefined {
    return this.#firstProven(this.#fromPose(path), remedy);
  }

  /** A robot that has strayed inside its margin must be out of it by the time that it is back on the path. */
  *#fromPose(path: Path): Generator<Path> {
    const { world, robot, pose } = this.#request;
    const tooClose = gapAt(world, robot, pose) < robot.margin;
    for (const joined of rejoin(path, pose, this.#request)) {
      yield { ...joined, escape: tooClose ? Math.max(joined.escape ?? 0, MOST_BRIDGE_SPANS) : 0 };
    }
  }

  #firstProven(paths: Iterable<Path>, remedy: Remedy): Found | undefined {
    for (const path of paths) {
      const outcome = certify({ ...path, route: this.#standing.proven.path.route }, this.#request);
      if (!isFailure(outcome)) return { outcome, remedy };
    }
    return undefined;
  }

  /** The speed that the old plan has this far ahead of the robot. */
  #speedAt(ahead: number): number {
    return Math.abs(this.#standing.proven.profile.atDistance(this.#place.distance + ahead).speed);
  }
}

const SHAPING_KEYS = ["x", "y", "tolerance", "heading", "approach", "stop", "tension", "legTension"] as const;

/** How many waypoints at the start of two lists ask the same of a path. */
function sharedCount(old: readonly Waypoint[], now: readonly Waypoint[]): number {
  const same = (a: Waypoint, b?: Waypoint) => a === b || SHAPING_KEYS.every((key) => a[key] === b?.[key]);
  const differs = old.findIndex((waypoint, index) => !same(waypoint, now[index]));
  return differs < 0 ? old.length : differs;
}
