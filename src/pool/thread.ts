import { EventEmitter } from "node:events";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { WorkerRequest, WorkerResponse } from "./tasks.ts";

/** As much of a `Worker` as the pool uses. */
export interface Thread {
  postMessage(request: WorkerRequest): void;
  on(event: "message", listener: (response: WorkerResponse) => void): unknown;
  on(event: "error", listener: (error: Error) => void): unknown;
  on(event: "exit", listener: () => void): unknown;
  /** Emits a message that has come, without waiting for the event loop. */
  poll?(): void;
  terminate(): Promise<unknown>;
}

const WORKER = new URL(import.meta.url.endsWith(".ts") ? "./worker.ts" : "./worker.js", import.meta.url);

/** A plan's garbage fits in this. By default each thread takes twice as much. */
const YOUNG_GENERATION_MB = 24;

/** A `background` thread gives way to the others when cores are short. */
export type Spawn = (role?: "background") => Thread;

/** The two talk over a channel of their own, since a `Worker`'s cannot be polled. */
export function spawnThread(role?: "background", entry = WORKER): Thread {
  const { port1: port, port2 } = new MessageChannel();
  // The flags of the program that embeds us, such as --input-type, may not suit a worker.
  const options = {
    workerData: { port: port2, entry: entry.href },
    transferList: [port2],
    argv: role ? [role] : [],
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  };
  const file = entry.pathname.endsWith(".ts") ? new URL("./worker-from-source.js", import.meta.url) : entry;
  const worker = new Worker(file, options);
  const events = new EventEmitter();
  port.on("message", (response) => events.emit("message", response));
  worker.on("error", (error) => events.emit("error", error)).on("exit", () => events.emit("exit"));
  return Object.assign(events, {
    postMessage: (request: WorkerRequest) => port.postMessage(request),
    poll() {
      const waiting = receiveMessageOnPort(port);
      if (waiting) events.emit("message", waiting.message);
    },
    terminate() {
      port.close();
      return worker.terminate();
    },
  });
}
