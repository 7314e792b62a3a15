import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { connect } from "../../src/client/client.ts";
import { until } from "../support/until.ts";

/** Runs a program until the test ends. `printed` holds both of its outputs. */
export function launch(program, args, env = {}) {
  const child = spawn(program, args, { env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin`, ...env } });
  const run = {
    printed: "",
    exited: once(child, "close").then(([code]) => code),
    says: (words) => until(() => run.printed.includes(words)),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return run.exited;
    },
  };
  for (const output of [child.stdout, child.stderr])
    output.on("data", (data) => Object.assign(run, { printed: run.printed + data }));
  onTestFinished(async () => void (await run.stop("SIGKILL")));
  return run;
}

/** One of the built program's bridges, and a client of its server. */
export async function launchBridge(args, env = {}) {
  const run = launch(process.execPath, ["dist/bin/fairway.js", ...args, "--port", "0"], env);
  const [url] = await until(() => run.printed.match(/http:\S+/));
  const client = connect(url);
  onTestFinished(() => client.close());
  await client.ready();
  return Object.assign(run, { url, client, robot: () => client.state.robots.get("default") });
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
