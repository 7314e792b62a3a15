// A job in traffic holds every robot's path. Each crosses to a worker only once, and is sliced there only once.
import type { PlanJob } from "../replan/job.ts";
import type { SweptPath } from "../traffic/slices.ts";
import { withPaths } from "../traffic/view.ts";

/** Stands for the path that the same plan had in the worker's last job. */
const AS_BEFORE: SweptPath = { spans: [], body: { radius: 0 }, cuts: [] };

/** The paths of the last job that crossed, by plan id. Each side keeps its own. */
export class KnownPaths {
  #paths = new Map<number, SweptPath>();

  pack(job: PlanJob): PlanJob {
    return this.#cross(job, (path, known) => [path, path === known ? AS_BEFORE : path]);
  }

  unpack(job: PlanJob): PlanJob {
    return this.#cross(job, (path, known) => (path.spans.length === 0 && known ? [known, known] : [path, path]));
  }

  #cross(job: PlanJob, swap: (path: SweptPath, known?: SweptPath) => [kept: SweptPath, given: SweptPath]): PlanJob {
    const before = this.#paths;
    this.#paths = new Map();
    if (!job.traffic) return job;
    const traffic = withPaths(job.traffic, ({ planId, path }) => {
      const [kept, given] = swap(path, before.get(planId));
      this.#paths.set(planId, kept);
      return given;
    });
    return { ...job, traffic };
  }
}
