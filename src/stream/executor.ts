import { type Observable, of } from "rxjs";
import { type Budget, clockBudget } from "../model/budget.ts";
import type { Scenario } from "../model/scenario.ts";
import { type JobResult, type PlanJob, runJob } from "../replan/job.ts";
import type { Site } from "../replan/site.ts";

/** Where the scheduler's jobs run. */
export interface Executor {
  /** How many it can run at once. */
  readonly size: number;
  /** Gives the job's result in this scenario. Once `interrupt` has emitted, it may end without one. */
  run(job: PlanJob, scenario: Scenario, interrupt: Observable<void>): Observable<JobResult>;
  /** The seconds of work that a robot's job has done in the `elapsed` since it began. By default, all of them. */
  effortOf?(robotId: string, elapsed: number): number;
}

/** Runs each job at once and to its end, on this thread. */
export const inProcess = (site: Site, budget: (seconds: number) => Budget = clockBudget): Executor => ({
  size: 1,
  run: (job, scenario) => of(runJob(job, site.update(scenario), budget(job.timeLimit))),
});
