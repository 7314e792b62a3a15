// Plans for a robot in traffic that are made by way of other waypoints, or in an overlaid world.
import type { Path } from "../../curves/path.ts";
import { workBudget } from "../../model/budget.ts";
import { isFailure } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import { certify, type Proven } from "../../plan/certify.ts";
import { planPath } from "../../plan/pipeline.ts";
import type { PlanRequest } from "../../plan/request.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import { MeasuredPath } from "../../timing/progress.ts";
import { type BlockingRegions, withObstructions } from "../../traffic/overlay.ts";
import type { PlanJob } from "../job.ts";
import { standingOf } from "../plan-cache.ts";
import { leastOfNew } from "../release/extend.ts";
import { type PathAhead, posedRequest } from "../repair/path-ahead.ts";
import { PathRepair } from "../repair/path-repair.ts";
import { type Outlook, revisePath } from "../repair/revise.ts";
import { markStitched, stitchedRequest } from "../repair/stitch.ts";
import { latencyOf } from "../solve.ts";

export interface Way {
  /** The request's own, unless given. */
  readonly waypoints?: readonly Waypoint[];
  readonly obstructions?: readonly BlockingRegions[];
  /** It keeps to the old path for as long as the robot needs to stop, so it can be released whoever is near. */
  readonly brakesFirst?: boolean;
}

/** In seconds: the most work for one of the ways that are tried. */
const MOST_WORK = 0.15;

export class Steering {
  readonly request: PlanRequest;
  /** How far a new plan must be released at once. */
  readonly least: number;
  readonly #ahead?: PathAhead;
  readonly #outlook: Outlook;

  constructor(job: PlanJob, request: PlanRequest) {
    const { robot } = job;
    const { pose } = request;
    const driven = robot.tracking?.place ? robot : robot.earlier.find(({ tracking }) => tracking.place);
    const isMoving = pose !== undefined && Math.abs(pose.speed) >= REST_SPEED;
    this.least = leastOfNew(robot, robot, 0);
    this.#ahead = isMoving && driven ? standingOf(robot, driven)?.ahead(pose) : undefined;
    this.request = pose ? posedRequest(request, pose, this.#ahead) : request;
    this.#outlook = { latency: latencyOf(job, request), mayImprove: true, hysteresis: 1 };
  }

  /** Whether `brakesFirst` makes a difference. */
  get isUnderWay(): boolean {
    return this.#ahead !== undefined;
  }

  /** A plan through the way's waypoints, which is not yet one for the request. */
  draft({ waypoints = this.request.waypoints, obstructions = [], brakesFirst }: Way, from = this.request.pose) {
    const own = workBudget(MOST_WORK);
    const budget = (work: number) => this.request.budget(work) && own(work);
    const request = { ...this.request, pose: from, waypoints, budget };
    const plan = (each: PlanRequest) =>
      from === this.request.pose ? this.#leave(each, brakesFirst) : planPath({ ...each, behind: undefined });
    return obstructions.length > 0 ? withObstructions(obstructions, request, plan) : plan(request);
  }

  /** A proven plan for the request, which goes this way. */
  plan(way: Way): Proven | undefined {
    const draft = this.draft(way);
    if (!draft || isFailure(draft)) return undefined;
    const own = new Set(this.request.waypoints);
    const marks = draft.path.marks.filter((_, i) => !way.waypoints || own.has(way.waypoints[i]));
    return this.prove({ ...draft.path, marks }, draft.plan.stitched);
  }

  prove(path: Path, isStitched = false): Proven | undefined {
    const { pose } = this.request;
    const onPath = isStitched && pose && this.#ahead && stitchedRequest(this.#ahead, { ...this.request, pose });
    const outcome = certify(path, onPath || this.request);
    if (isFailure(outcome)) return undefined;
    return onPath ? markStitched({ outcome, remedy: "route" }).outcome : outcome;
  }

  #leave(request: PlanRequest, brakesFirst = false) {
    const [ahead, { pose }] = [this.#ahead, request];
    if (!ahead || !pose) return planPath(request);
    if (!brakesFirst) return revisePath(ahead, { ...request, pose }, this.#outlook).outcome;
    const measured = new MeasuredPath(ahead.path.spans);
    const place = measured.placeAt(Math.min(this.least + 2e-3, measured.length), 1e-3);
    return new PathRepair(ahead, { ...request, pose }, { place, speed: 0 }).route()?.outcome;
  }
}
