// The real planner, in a thread that an obstacle's id can make spin for ever or crash.
import { parentPort } from "node:worker_threads";
import { work } from "../../src/server/work.ts";

parentPort.on("message", ({ messages }) => {
  const ids = messages.map(({ obstacle }) => obstacle?.id);
  if (ids.includes("crash")) throw new Error("made to crash");
  while (ids.includes("spin"));
});
work(parentPort);
