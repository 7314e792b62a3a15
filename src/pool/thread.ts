import { Worker } from "node:worker_threads";
import type { WorkerRequest, WorkerResponse } from "./tasks.ts";

/** As much of a `Worker` as the pool uses. */
export interface Thread {
  postMessage(request: WorkerRequest): void;
  on(event: "message", listener: (response: WorkerResponse) => void): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "exit", listener: () => void): unknown;
  terminate(): Promise<unknown>;
}

const WORKER = new URL(import.meta.url.endsWith(".ts") ? "./worker.ts" : "./worker.js", import.meta.url);

/** A `background` thread gives way to the others when cores are short. */
export type Spawn = (role?: "background") => Thread;

export function spawnThread(role?: "background", entry = WORKER): Thread {
  // The flags of the program that embeds us, such as --input-type, may not suit a worker.
  const options = { execArgv: [], argv: role ? [role] : [] };
  if (!entry.pathname.endsWith(".ts")) return new Worker(entry, options);
  return new Worker(new URL("./worker-from-source.js", import.meta.url), { ...options, workerData: entry.href });
}
