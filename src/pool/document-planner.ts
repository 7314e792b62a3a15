import type { PlanDocument, PlannedDocument } from "./plan-document.ts";
import { Supervisor, type WorkerOptions } from "./supervisor.ts";

interface Order {
  readonly document: PlanDocument;
  readonly answer: (planned: PlannedDocument | Error) => void;
  worker?: Supervisor;
}

/**
 * Plans whole scenarios, in the order in which they come. Parsing one and indexing its map cannot be interrupted, so
 * they have background workers of their own, which no robot ever waits for. Those start as they are needed.
 */
export class DocumentPlanner {
  readonly #workers: Supervisor[];
  readonly #queue = new Set<Order>();

  constructor(size: number, options: WorkerOptions) {
    const background = { ...options, spawn: () => options.spawn("background") };
    this.#workers = Array.from({ length: size }, () => new Supervisor(background));
  }

  /** The answer is an error if the worker died. Gives the function that cancels, which ends a worker in mid-plan. */
  plan(document: PlanDocument, answer: Order["answer"]): () => void {
    const order: Order = { document, answer };
    this.#queue.add(order);
    this.#next();
    return () => {
      this.#queue.delete(order);
      void order.worker?.close();
      this.#next();
    };
  }

  async close(): Promise<void> {
    this.#queue.clear();
    await Promise.all(this.#workers.map((worker) => worker.close()));
  }

  #next(): void {
    for (const order of this.#queue) {
      order.worker = this.#workers.find(({ isFree }) => isFree);
      if (!order.worker) return;
      this.#queue.delete(order);
      const finish = (planned: PlannedDocument | Error) => {
        order.worker = undefined;
        order.answer(planned);
        this.#next();
      };
      const { document } = order;
      order.worker
        .request<PlannedDocument>({ type: "document", document }, undefined, document.mostSeconds)
        .subscribe({ next: finish, error: finish });
    }
  }
}
