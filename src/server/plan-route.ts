// POST /plan: a scenario in, its plan out, and nothing kept.
import type { IncomingMessage } from "node:http";
import { invalidInput, limitExceeded } from "../model/limits.ts";
import { checkPlanOptions } from "../model/options.ts";
import { type ErrorCode, type Failure, failure, isFailure, type PlanOptions } from "../model/plan.ts";
import type { DocumentPlanner } from "../pool/document-planner.ts";
import { sharedBytes } from "../pool/plan-document.ts";
import { MOST_SAMPLES } from "../pool/tasks.ts";
import type { Limits } from "./limits.ts";
import type { Page } from "./pages.ts";

type PlanResponse = Page & { readonly status: number };

/** Any other failure is of a sound request that has no path. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  "invalid-input": 400,
  "limit-exceeded": 413,
  "internal-error": 500,
};
const NO_PATH = 422;

const JSON_TYPE = "application/json";

const refusal = (fault: Failure, status = STATUSES[fault.error.code] ?? NO_PATH): PlanResponse => ({
  status,
  type: JSON_TYPE,
  body: Buffer.from(`${JSON.stringify(fault)}\n`),
});

const BUSY = refusal(limitExceeded("The server has as many plan requests as it can hold. Try again shortly."), 503);

function optionsOf(query: URLSearchParams): PlanOptions | Failure {
  const entries = [...query].filter(([key]) => key !== "token");
  if (new Set(entries.map(([key]) => key)).size < entries.length) return invalidInput("An option is given twice.");
  const read = (text: string) => (text === "true" || text === "false" ? text === "true" : Number(text));
  const options = Object.fromEntries(entries.map(([key, text]) => [key, read(text)]));
  return checkPlanOptions(options) ?? options;
}

export class PlanRoute {
  readonly #planner: DocumentPlanner;
  readonly #limits: Limits;
  /** The requests under way, with the bytes that each holds. */
  readonly #held = new Map<IncomingMessage, number>();

  constructor(planner: DocumentPlanner, limits: Limits) {
    this.#planner = planner;
    this.#limits = limits;
  }

  /** Gives the function to call when the response has ended or its reader has gone. */
  take(request: IncomingMessage, query: URLSearchParams, respond: (response: PlanResponse) => void): () => void {
    const options = optionsOf(query);
    let cancel = () => {};
    if (isFailure(options)) respond(refusal(options));
    else if (this.#held.size >= this.#limits.planRequests) respond(BUSY);
    else {
      this.#read(request, respond, (scenario) => {
        const mostSeconds = this.#limits.planSeconds;
        cancel = this.#planner.plan(
          { scenario, options: { ...options, mostSamples: MOST_SAMPLES }, mostSeconds },
          (planned) => {
            if (planned instanceof Error) {
              const message = `The worker that was making this plan failed (${planned.message}).`;
              return respond(refusal(failure({ code: "internal-error", message })));
            }
            const { code, json } = planned;
            respond({
              status: code ? (STATUSES[code] ?? NO_PATH) : 200,
              type: JSON_TYPE,
              body: Buffer.from(json.buffer),
            });
          },
        );
      });
    }
    return () => {
      this.#held.delete(request);
      cancel();
    };
  }

  /** The body is copied as it comes, so that a large one never holds the main thread up. */
  #read(request: IncomingMessage, refuse: (response: PlanResponse) => void, done: (body: Buffer) => void): void {
    const { messageBytes, planRequestBytes } = this.#limits;
    let [body, size] = [sharedBytes(0), 0];
    const hasRoomFor = (needed: number): boolean => {
      if (needed <= body.length) return true;
      const length = Math.min(Math.max(needed, 2 * body.length), messageBytes);
      const held = [...this.#held.values()].reduce((sum, bytes) => sum + bytes, length - body.length);
      if (needed > messageBytes || held > planRequestBytes) {
        request.off("data", add).off("end", end);
        refuse(
          needed > messageBytes
            ? refusal(limitExceeded(`The scenario is over the limit of ${messageBytes / 2 ** 20} MB.`))
            : BUSY,
        );
        return false;
      }
      const larger = sharedBytes(length);
      body.copy(larger, 0, 0, size);
      body = larger;
      this.#held.set(request, length);
      return true;
    };
    const add = (chunk: Buffer) => {
      if (hasRoomFor(size + chunk.length)) size += chunk.copy(body, size);
    };
    const end = () => done(body.subarray(0, size));
    this.#held.set(request, 0);
    request.on("data", add).on("end", end);
    hasRoomFor(Number(request.headers["content-length"] ?? 0));
  }
}
