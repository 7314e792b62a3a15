import { turnBetween } from "../geometry/angle.ts";
import { distanceToBox } from "../geometry/box.ts";
import { distance } from "../geometry/point.ts";
import type { Budget } from "../model/budget.ts";
import type { ProgressReply } from "../model/message.ts";
import { type ErrorCode, type Failure, isFailure, type PlanOptions, type PlanResult } from "../model/plan.ts";
import { type Robot, resolveRobot } from "../model/robot.ts";
import { type Mission, type Pose, positionOf } from "../model/scenario.ts";
import type { Proven } from "../plan/certify.ts";
import { planPath } from "../plan/pipeline.ts";
import { present } from "../plan/present.ts";
import type { PlanRequest } from "../plan/request.ts";
import { REST_SPEED } from "../timing/limits.ts";
import { Itinerary } from "./itinerary.ts";
import { isBetterHeld } from "./repair/hold.ts";
import type { Remedy } from "./repair/keeper.ts";
import { type Answer, shortcut, steadyPlan } from "./repair/steady-path.ts";
import { leastSaving } from "./repair/worth.ts";
import type { Change, Site } from "./site.ts";
import { StandingPlan } from "./standing-plan.ts";

/** Each time that a shortcut closes again, the next must gain this many times more. A flickering gap is soon ignored. */
const WARINESS = 4;

/** A robot that has moved less than this, in metres and radians together, is where it was. */
const STILL = 1e-3;

/** Failures that come of the clock or of how a plan was asked for, so that another try may end otherwise. */
const PASSING_FAULTS: readonly ErrorCode[] = ["timeout", "limit-exceeded", "invalid-input"];

/** What a robot needs: nothing, a look at whether a better way has opened, or a new plan. */
export type Need = "nothing" | "review" | "plan";

export interface SavedRobot {
  readonly pose?: Pose;
  readonly reached: readonly string[];
}

type Progress = Pick<ProgressReply, "next" | "distance" | "arrived">;

/** One robot: its errand, its pose, its progress and the answer that it was last given. */
export class LiveRobot {
  need: Need;
  /** How far the robot is from what spoilt its path: 0 if it has left the path, and Infinity if nothing presses. */
  leeway = Infinity;
  readonly #site: Site;
  #mission: Mission;
  #robot: Robot;
  #itinerary: Itinerary;
  #pose?: Pose;
  #last?: Answer & { readonly request: PlanRequest };
  #standing?: StandingPlan;
  /** The revision at which a better way was last looked for. What came later cannot have shaped the path. */
  shapedAt = 0;
  #mayImprove = false;
  #onShortcut = false;
  #reluctance = 1;

  constructor(site: Site, mission: Mission, saved?: SavedRobot) {
    this.#site = site;
    this.#mission = mission;
    this.#robot = resolveRobot(mission.robot);
    this.#itinerary = new Itinerary(mission, saved?.reached);
    this.#pose = saved?.pose;
    this.need = mission.waypoints.length > 0 ? "plan" : "nothing";
  }

  save(): SavedRobot {
    return { ...(this.#pose && { pose: this.#pose }), reached: this.#itinerary.reached };
  }

  /** Takes the mission after an edit. With `afresh`, none of its waypoints is reached yet. */
  assign(mission: Mission, afresh: boolean): void {
    const before = this.#mission;
    const sameErrand = mission.waypoints === before.waypoints && mission.closed === before.closed;
    this.#mission = mission;
    if (mission.robot !== before.robot) {
      this.#robot = resolveRobot(mission.robot);
      this.#mayImprove = true;
    } else if (sameErrand && !afresh) return;
    if (!sameErrand) this.#reluctance = 1;
    this.#itinerary = afresh ? new Itinerary(mission) : this.#itinerary.revised(mission);
    this.need = "plan";
  }

  /** Gives the path up, because paths are now to be drawn another way. */
  restyle(): void {
    this.#standing = undefined;
    if (this.#itinerary.next) this.need = "plan";
  }

  /** Takes a new pose. Returns the robot's progress if its path stands, and otherwise needs a plan. */
  move(pose: Pose): Progress | undefined {
    const [before, standing] = [this.#pose ?? pose, this.#standing];
    this.#pose = pose;
    const reached = this.#itinerary.travel(before, pose, this.#robot);
    if (reached > 0) this.#reluctance = 1;
    if (reached === 0 && this.#isStuck()) return undefined;
    const stands = standing?.track(pose, before, reached, this.#site.world);
    if (standing && !stands) this.leeway = 0;
    if (!stands || (reached > 0 && this.#mission.closed)) this.need = "plan";
    return this.need === "plan" ? undefined : this.#progress();
  }

  /** Works out what a change to the world means for this robot. */
  notice(change: Change): void {
    const { freed } = change;
    const standing = this.#standing;
    if (!this.#itinerary.next) return;
    const saving =
      this.#pose && standing && freed.length > 0 ? leastSaving(standing.timeLeft(this.#pose), this.#robot) : 0;
    this.#mayImprove ||= freed.some(({ box, since }) => since <= this.shapedAt && standing?.couldGainBy(box, saving));
    if (this.need === "plan" || standing?.isSpoiltBy(change, this.#site)) {
      this.need = "plan";
      const at = standing && this.#pose && positionOf(this.#pose);
      if (at) for (const box of change.filled) this.leeway = Math.min(this.leeway, distanceToBox(at, box));
    } else if (!standing || this.#mayImprove) this.need = "review";
  }

  /** Plans from where the robot is. With `mayHold`, it may let the path stand instead, and says whether it did. */
  plan(budget: Budget, revision: number, mayHold = false): boolean {
    if (mayHold && this.#isStuck()) return false;
    const request = this.#request(budget);
    const [pose, standing] = [this.#pose, this.#standing];
    if (!pose || !standing?.place || standing.stoppedShort || !this.#itinerary.next) {
      this.#adopt({ outcome: planPath(request), remedy: "route" }, request, revision);
      return false;
    }
    const driving = { ...request, pose };
    const outlook = { mayImprove: this.#mayImprove, reluctance: this.#reluctance };
    const answer = steadyPlan(standing, standing.place, driving, outlook);
    if (mayHold && this.need !== "plan" && isBetterHeld(standing, standing.place, driving, answer)) return true;
    this.#adopt(answer, request, revision);
    return false;
  }

  /** Looks for a better answer than the last, and says whether it found one. */
  review(budget: Budget, revision: number): boolean {
    const [pose, standing, before] = [this.#pose, this.#standing, this.#last?.outcome];
    if (!pose || !standing) {
      this.plan(budget, revision);
      return gist(before) !== gist(this.#last?.outcome);
    }
    const request = this.#request(budget);
    const better = shortcut(planPath(request), standing.timeLeft(pose), this.#reluctance);
    if (better) this.#adopt(better, request, revision);
    this.shapedAt = revision;
    this.#settle();
    return better !== undefined;
  }

  get isDone(): boolean {
    return this.#itinerary.isDone;
  }

  /** How the last plan came about. */
  get remedy(): Remedy | undefined {
    return this.#last?.remedy;
  }

  lastPlan(options: PlanOptions): PlanResult | undefined {
    return this.#last && present(this.#last.outcome, this.#last.request, options);
  }

  /** The last plan, to send to the robot. If it cannot be put as asked, the robot is sent a failure, which voids it. */
  handOver(options: PlanOptions): PlanResult | undefined {
    const plan = this.lastPlan(options);
    if (this.#last && plan && isFailure(plan)) {
      this.#last = { ...this.#last, outcome: plan };
      this.#standing = undefined;
    }
    return plan;
  }

  /** Whether the robot still stands where its plan failed, with nothing changed, so that the failure stands too. */
  #isStuck(): boolean {
    const [pose, last] = [this.#pose, this.#last];
    if (this.need !== "nothing" || !pose || !last?.request.pose || !isFailure(last.outcome)) return false;
    return !PASSING_FAULTS.includes(last.outcome.error.code) && hasStoodStill(last.request.pose, pose);
  }

  #progress(): Progress {
    const { next } = this.#itinerary;
    return { next: next?.id ?? null, distance: this.#standing?.place?.distance ?? 0, arrived: !next };
  }

  #adopt({ outcome, remedy }: Answer, request: PlanRequest, revision: number): void {
    if (this.#mayImprove || remedy !== "kept") this.shapedAt = revision;
    if (this.#onShortcut && remedy === "route") this.#reluctance *= WARINESS;
    if (remedy === "route" || remedy === "shortcut") this.#onShortcut = remedy === "shortcut";
    this.#last = { outcome, remedy, request };
    this.#standing = isFailure(outcome) ? undefined : new StandingPlan(outcome, request);
    this.#settle();
  }

  #settle(): void {
    this.#mayImprove = false;
    this.need = "nothing";
    this.leeway = Infinity;
  }

  #request(budget: Budget): PlanRequest {
    const { world, router, scenario } = this.#site;
    const { zones, curve, blend, route, fairing } = scenario;
    const { waypoints, closed } = this.#mission;
    return {
      world,
      router,
      zones,
      robot: this.#robot,
      pose: this.#pose,
      waypoints: this.#itinerary.ahead,
      numberOf: (waypoint) => waypoints.indexOf(waypoint),
      closed: closed && !this.#pose,
      curve,
      blend,
      route,
      fairing,
      budget,
    };
  }
}

const hasStoodStill = (then: Pose, now: Pose): boolean =>
  Math.max(Math.abs(then.speed), Math.abs(now.speed)) < REST_SPEED &&
  distance(positionOf(then), positionOf(now)) + Math.abs(turnBetween(then.heading, now.heading)) < STILL;

/** What of an answer tells whether the path has changed. */
const gist = (outcome?: Proven | Failure): string | undefined =>
  outcome && JSON.stringify(isFailure(outcome) ? outcome.error : outcome.plan.spans);
