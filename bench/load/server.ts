// The built server in a process of its own, which ends with the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import type { Scenario } from "../../src/model/scenario.ts";
import { PROGRAM, scenarioFile } from "../support/program.ts";

export type Metrics = Record<string, number>;

/** Gives its URL. */
export async function startServer(floor: Scenario, program = PROGRAM): Promise<string> {
  const file = scenarioFile({ ...floor, waypoints: [], robots: [] });
  const server = spawn(process.execPath, [program, "serve", file, "--port", "0"], {
    env: { ...process.env, FAIRWAY_TOKEN: "", FAIRWAY_WATCH_TOKEN: "" },
  });
  void text(server.stderr).then((log) => {
    throw new Error(`The server ended.\n${log}`);
  });
  process.on("exit", () => server.kill());
  return String((await once(server.stdout, "data"))[0]).replace(/^.*(http\S+)\s*$/s, "$1");
}

export async function readMetrics(url: string): Promise<Metrics> {
  const lines = (await (await fetch(`${url}metrics`)).text()).split("\n");
  return Object.fromEntries(lines.map((line) => line.split(" ")).map(([name, value]) => [name, Number(value)]));
}
