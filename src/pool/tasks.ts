// What passes between the main thread and a worker.
import type { PlanOptions } from "../model/plan.ts";
import type { Lane, Obstacle } from "../model/scenario.ts";
import { difference } from "../replan/change.ts";
import type { PlanJob } from "../replan/job.ts";
import type { SiteSource } from "../replan/site.ts";
import type { AdoptedPlan } from "../replan/state.ts";
import type { PlanDocument } from "./plan-document.ts";

/** More samples in one trajectory would fill a client's socket by themselves. */
export const MOST_SAMPLES = 200_000;

/** The places in the memory that a worker shares with the pool, since it cannot take a message in the middle of a job. */
export const SIGNAL = { interrupt: 0, microsecondsWorked: 1 };

export type Task =
  /** Answered by a `JobResult`, or by undefined if the job gave up because it was interrupted. */
  | { readonly type: "job"; readonly job: PlanJob; readonly signals: Int32Array }
  /** Answered by the plan as JSON, with the trajectory and the workings that the options ask for. */
  | { readonly type: "render"; readonly adopted: AdoptedPlan; readonly options: PlanOptions }
  /** Answered by a `PlannedDocument`. */
  | { readonly type: "document"; readonly document: PlanDocument };

/** The edits that bring a worker's copy of the solids up to date. */
export type Patch =
  | { readonly whole: SiteSource }
  | { readonly gone: readonly string[]; readonly come: readonly Obstacle[]; readonly lanes?: readonly Lane[] };

/** One without a task only has the worker build its world, and is not answered. */
export interface WorkerRequest {
  readonly patch?: Patch;
  /** The radii to prepare routes for between tasks, if they have changed. */
  readonly inflations?: readonly number[];
  readonly task?: Task;
}

export type WorkerResponse = { readonly type: "ready" } | { readonly type: "done"; readonly value: unknown };

export const hasSameFloor = (a: SiteSource | undefined, b: SiteSource): a is SiteSource =>
  a !== undefined && a.map === b.map && a.boundary === b.boundary;

export function patchBetween(before: SiteSource | undefined, after: SiteSource): Patch | undefined {
  const { map, boundary, obstacles, lanes } = after;
  if (!hasSameFloor(before, after)) return { whole: { map, boundary, obstacles, lanes } };
  if (before.obstacles === obstacles && before.lanes === lanes) return undefined;
  const { gone, come } = difference(before.obstacles, obstacles);
  return { gone: [...gone.keys()].map(({ id }) => id), come, ...(before.lanes !== lanes && { lanes: lanes ?? [] }) };
}

export function patched(solids: SiteSource, patch: Patch): SiteSource {
  if ("whole" in patch) return patch.whole;
  const gone = new Set(patch.gone);
  return {
    ...solids,
    lanes: patch.lanes ?? solids.lanes,
    obstacles: solids.obstacles.filter(({ id }) => !gone.has(id)).concat(patch.come),
  };
}
