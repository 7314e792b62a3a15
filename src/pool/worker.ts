// The entry of a worker thread.
import { parentPort } from "node:worker_threads";
import { work } from "./work.ts";

if (parentPort) work(parentPort);
