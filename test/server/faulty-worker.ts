// A real worker, which a robot's id can make spin for ever or crash once it has a goal.
import { workerData } from "node:worker_threads";
import { work } from "../../src/pool/work.ts";

work({
  postMessage: (response) => workerData.port.postMessage(response),
  on: (event, listener) =>
    workerData.port.on(event, (request) => {
      const { id, mission } = request?.task?.job?.robot ?? {};
      if (id === "crash" && mission.waypoints.length > 0) throw new Error("made to crash");
      while (id === "spin" && mission.waypoints.length > 0);
      listener(request);
    }),
});
