import type { PlanOptions } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import type { AdoptedPlan } from "../replan/state.ts";
import { Supervisor, type WorkerOptions } from "./supervisor.ts";

/** Takes the plan as JSON, or undefined if the worker died. */
type Reader = (json?: string) => void;

interface Order {
  readonly adopted: AdoptedPlan;
  readonly options: PlanOptions;
  readonly readers: Set<Reader>;
}

export const viewKey = ({ dt, explain }: PlanOptions): string => `${dt ?? ""}${explain ? " explained" : ""}`;

/** Adds trajectories and workings to plans, on a worker that does no planning. It starts on first use. */
export class Renderer {
  readonly #worker: Supervisor;
  readonly #scenario: () => Scenario;
  /** New plans, and then those that are sent again to a new subscriber. */
  readonly #queues = [new Map<string, Order>(), new Map<string, Order>()];

  constructor(options: WorkerOptions, scenario: () => Scenario) {
    this.#worker = new Supervisor(options);
    this.#scenario = scenario;
  }

  warm(): void {
    if (this.#worker.status === "unstarted") this.#worker.warm();
  }

  /** Readers who wait for the same form of one plan share the work. Gives the function that cancels. */
  render(adopted: AdoptedPlan, options: PlanOptions, isRepeat: boolean, reader: Reader): () => void {
    const [queue, key] = [this.#queues[Number(isRepeat)], `${adopted.planId} ${viewKey(options)}`];
    const order = queue.get(key) ?? { adopted, options, readers: new Set() };
    queue.set(key, order);
    order.readers.add(reader);
    this.#next();
    return () => void order.readers.delete(reader);
  }

  close(): Promise<void> {
    return this.#worker.close();
  }

  #next(): void {
    for (const queue of this.#queues) {
      for (const [key, { adopted, options, readers }] of queue) {
        if (!this.#worker.isFree) return;
        const finish = (json?: string) => {
          queue.delete(key);
          for (const reader of readers) reader(json);
          this.#next();
        };
        if (readers.size === 0) queue.delete(key);
        else {
          const scenario = this.#scenario();
          this.#worker
            .request<string>(
              { type: "render", adopted, options },
              options.explain ? scenario : undefined,
              scenario.timeLimit,
            )
            .subscribe({ next: finish, error: () => finish() });
        }
      }
    }
  }
}
