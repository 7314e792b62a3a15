// The entry of a worker thread.
import { constants, getPriority, setPriority } from "node:os";
import { workerData } from "node:worker_threads";
import { work } from "./work.ts";

const isBackground = process.argv.includes("background");

// Only Linux gives each thread a priority of its own. Elsewhere this would slow the whole server.
if (isBackground && process.platform === "linux") {
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it, and the work is the same without.
  }
}
work(workerData.port, !isBackground);
