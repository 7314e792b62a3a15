// The real planner, in a thread that an obstacle's id can make spin for ever or crash.
import { parentPort } from "node:worker_threads";
import { work } from "../../src/server/work.ts";

work({
  postMessage: (report) => parentPort.postMessage(report),
  on: (event, listener) =>
    parentPort.on(event, (round) => {
      const ids = round.edits?.map(({ message }) => message.obstacle?.id) ?? [];
      if (ids.includes("crash")) throw new Error("made to crash");
      while (ids.includes("spin"));
      listener(round);
    }),
});
