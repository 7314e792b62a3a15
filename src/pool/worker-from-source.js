// Starts a worker whose entry is TypeScript, since a worker inherits no loader. The build does not use it.
import { workerData } from "node:worker_threads";
import { register } from "tsx/esm/api";

register();
await import(workerData.entry);
