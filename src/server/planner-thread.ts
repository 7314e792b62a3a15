import { Worker } from "node:worker_threads";
import type { Report, Round } from "./round.ts";

/** As much of a `Worker` as the server uses. */
export interface PlannerThread {
  postMessage(round: Round): void;
  on(event: "message", listener: (report: Report) => void): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "exit", listener: () => void): unknown;
  terminate(): Promise<unknown>;
}

const WORKER = new URL(import.meta.url.endsWith(".ts") ? "./worker.ts" : "./worker.js", import.meta.url);

export function spawnPlanner(entry = WORKER): PlannerThread {
  // The flags of the program that embeds us, such as --input-type, may not suit a worker.
  if (!entry.pathname.endsWith(".ts")) return new Worker(entry, { execArgv: [] });
  return new Worker(new URL("./worker-from-source.js", import.meta.url), { execArgv: [], workerData: entry.href });
}
