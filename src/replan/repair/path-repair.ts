import type { Path } from "../../curves/path.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { limitsSteering, outerRadius } from "../../model/robot.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import { planPath } from "../../plan/pipeline.ts";
import { weighedDuration } from "../../plan/zone-rules.ts";
import { corneringRadius } from "../../timing/constraints.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import { MeasuredPath, type PlaceOnPath } from "../../timing/progress.ts";
import { blockedSpans, extentOf } from "./blockage.ts";
import { isClearGain, isSmallLoss } from "./hysteresis.ts";
import { type PathAhead, type PosedRequest, pathFor } from "./path-ahead.ts";
import { rejoinedPlans } from "./rejoin.ts";
import { reweigh } from "./reweigh.ts";
import { nearSide } from "./side.ts";
import { type Branch, type SpliceWindow, splice } from "./splice.ts";

/** How a plan came about. Each moves more of the path than the one before. */
export type Remedy = "kept" | "weight" | "repair" | "extension" | "route" | "shortcut" | "pass";

/** Braking is given this much more than the least distance, as the speed profile is not exact. */
const BRAKING_SLACK = 1.02;

export interface RepairOutcome {
  readonly outcome: Proven | Failure;
  readonly remedy: Remedy;
}

export interface Repaired extends RepairOutcome {
  readonly outcome: Proven;
}

export const isRepaired = (answer?: RepairOutcome): answer is Repaired =>
  answer !== undefined && !isFailure(answer.outcome);

/** A limit on steering leaves less braking in a bend, so these multiples of the distance on a straight are tried. */
const BRAKING_IN_BENDS = [1, 2, 4];

/** The share of its speed that such a robot brakes to. */
const CREEP = 0.25;

/** The ways to make a new plan out of what is left of an old one. None leaves it before `committed`. */
export class PathRepair {
  readonly #ahead: PathAhead;
  readonly #request: PosedRequest;
  readonly #committed?: Branch;
  /** The path ahead, with marks for the waypoints that it still serves. */
  readonly #path: Path;
  #measured?: MeasuredPath;

  constructor(ahead: PathAhead, request: PosedRequest, committed?: Branch) {
    this.#ahead = ahead;
    this.#request = request;
    this.#committed = committed;
    this.#path = pathFor(ahead, request.waypoints);
  }

  get measured(): MeasuredPath {
    this.#measured ??= new MeasuredPath(this.#path.spans);
    return this.#measured;
  }

  /** The least change that gives a proven plan. */
  least(): Repaired | undefined {
    const { spans, marks } = this.#path;
    if (spans.length === 0) return undefined;
    if (marks.length < Math.max(this.#ahead.waypoints.length, this.#request.waypoints.length)) return this.#extend();
    const blocked = blockedSpans(this.#path, this.#request);
    if (blocked.length === 0) return this.#prove(this.#path, "kept") ?? this.#replanWindow(0, 0);
    const reweighed = this.#reweigh(blocked);
    if (reweighed && this.isCheap(reweighed)) return reweighed;
    const repaired = this.#replanWindow(...extentOf(blocked, this.measured, this.#request));
    if (!reweighed || !repaired) return repaired ?? reweighed;
    return this.costOf(repaired) < this.costOf(reweighed) ? repaired : reweighed;
  }

  costOf({ outcome }: Repaired): number {
    return weighedDuration(outcome, this.#request);
  }

  /** Whether a repair costs so little that no other way need be looked at. */
  isCheap({ outcome, remedy }: Repaired): boolean {
    return remedy === "kept" || (remedy !== "extension" && isSmallLoss(this.#ahead.timeLeft, outcome.plan.duration));
  }

  /** A plan that keeps only what is committed. A failure is told only of the robot's own pose. */
  route(): RepairOutcome | undefined {
    if (this.#committed) return this.#splice({ from: this.#committed }, "route");
    return { outcome: planPath(this.#request), remedy: "route" };
  }

  /** The old path is known to be drivable, so the robot can slow down on it and set off anew from there. */
  brakeFirst(): Repaired | undefined {
    const { pose, robot } = this.#request;
    const braking = brakingDistance(robot, this.#committed?.speed ?? pose.speed, pose.acceleration);
    const steers = limitsSteering(robot);
    // The path has no stop there, at which to steer freely, so a new one must take up the steering of a slow robot.
    const speed = steers ? CREEP * Math.abs(pose.speed) : 0;
    for (const factor of steers ? BRAKING_IN_BENDS : [1]) {
      const along = (this.#committed?.place.distance ?? 0) + factor * BRAKING_SLACK * braking;
      if (braking === 0 || along >= this.measured.length) break;
      const repaired = this.#splice({ from: { place: this.measured.placeAt(along), speed } }, "route");
      if (repaired) return repaired;
    }
    return undefined;
  }

  /**
   * The last waypoint that both lists share is now left another way. Unless it has a heading, it is best met another
   * way too, so the path stands up to the one before.
   */
  #extend(): Repaired | undefined {
    const { marks } = this.#path;
    const join = marks.at(this.#request.waypoints[marks.length - 1]?.heading === undefined ? -2 : -1);
    return join ? this.#splice({ from: this.#branchAt(this.measured.place(join - 1, 1)) }, "extension") : undefined;
  }

  #reweigh(blocked: readonly number[]): Repaired | undefined {
    const { world, robot, curve } = this.#request;
    if (curve !== "conic" || this.measured.starts[blocked[0]] < (this.#committed?.place.distance ?? 0))
      return undefined;
    const keeping = (gap: number) => reweigh(this.#path, blocked, world, outerRadius(robot) + gap);
    const path = keeping(this.#request.fairing ? robot.preferredMargin : robot.margin);
    return path && this.#prove(path, "weight");
  }

  /** Plans anew from far enough before a stretch to swerve round it at speed, to as far beyond it. */
  #replanWindow(start: number, end: number): Repaired | undefined {
    const { robot } = this.#request;
    const swerve = (end - start) / 2 + outerRadius(robot) + robot.preferredMargin;
    const radius = Math.max(corneringRadius(robot, robot.maxSpeed), robot.minTurnRadius);
    const lead = swerve + 2.5 * Math.sqrt(swerve * radius);
    const at = (along: number) => this.measured.placeAt(along, lead / 5);
    const from = start > 1.5 * lead ? this.#branchAt(at(start - lead)) : this.#committed;
    const to = end + 1.5 * lead < this.measured.length ? at(end + lead) : undefined;
    if (to && from && to.distance <= from.place.distance) return undefined;
    const repaired = lead > 0 ? this.#splice({ from, to }, from || to ? "repair" : "route") : undefined;
    if (!repaired || start === end) return repaired;

    const place = this.measured.placeAt((start + end) / 2);
    const waypoint = nearSide(this.measured.poseAt(place), repaired.outcome.plan.spans, 2 * swerve, this.#request);
    const sameSide = waypoint && this.#splice({ from, to, via: { place, waypoint } }, "repair");
    return sameSide && !isClearGain(this.costOf(sameSide), this.costOf(repaired)) ? sameSide : repaired;
  }

  /** Leaves the old path at a place, or as soon after it as the robot can. */
  #branchAt(place: PlaceOnPath): Branch {
    const committed = this.#committed;
    if (committed && place.distance <= committed.place.distance) return committed;
    return { place, speed: this.#ahead.speedAt(place.distance) };
  }

  #splice(window: SpliceWindow, remedy: Remedy): Repaired | undefined {
    const spliced = splice(this.#path, this.measured, window, this.#request);
    if (!spliced) return undefined;
    if (window.from) return this.#prove(spliced, remedy);
    const outcome = certify({ ...spliced, route: this.#path.route }, this.#request);
    return isFailure(outcome) ? undefined : { outcome, remedy };
  }

  #prove(path: Path, remedy: Remedy): Repaired | undefined {
    const [outcome] = rejoinedPlans({ ...path, route: this.#path.route }, this.#request);
    return outcome && { outcome, remedy };
  }
}
