import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import type { Bridge, Log } from "../bridges/bridge.ts";
import type { Client } from "../client/client.ts";
import { DEFAULT_HOST } from "../server/access.ts";
import { DEFAULT_PORT, MOST_WORKERS, type ServeOptions, serveWith } from "../server/serve.ts";
import type { Imperfections } from "../simulator/imperfections.ts";
import type { Ask } from "../stream/scheduler.ts";
import { addExample, listFlag, numberFlag, orExit, printable, type Terminal } from "./command.ts";
import { addImperfectionFlags } from "./imperfections.ts";
import { addScenarioFlags, openScenario, type ScenarioFlags } from "./input.ts";

export interface ServerFlags
  extends ScenarioFlags,
    Imperfections,
    Pick<ServeOptions, "port" | "host" | "record" | "recordKeep" | "simulate" | "loop" | "workers"> {
  readonly allowOrigin?: string[];
}

const TOKENS = `
Environment:
  FAIRWAY_TOKEN        the secret that clients need in order to steer
  FAIRWAY_WATCH_TOKEN  a second secret, for watching only`;

/** The flags of every command that runs a server. */
export function addServerFlags(command: Command): Command {
  const port = numberFlag("a whole number from 0 to 65535", (n) => Number.isInteger(n) && n >= 0 && n <= 65535);
  const workers = numberFlag(
    `a whole number from 1 to ${MOST_WORKERS}`,
    (n) => Number.isInteger(n) && n >= 1 && n <= MOST_WORKERS,
  );
  command
    .option("--port <number>", "the port to listen on; 0 takes any that is free", port, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on; any but loopback needs FAIRWAY_TOKEN", DEFAULT_HOST)
    .option(
      "--allow-origin <url>",
      "another page that may connect, or another name of this server (repeatable)",
      listFlag,
    )
    .option(
      "--workers <count>",
      "the threads that make plans; by default one for each spare core, and at least two",
      workers,
    )
    .option("--record <file>", "append each accepted message to this file, and resume from what it holds")
    .option(
      "--record-keep <MB>",
      "how much of the recording's earlier parts to keep; 1024 by default",
      numberFlag("a number of megabytes, 0 or more", (n) => n >= 0),
    );
  return addScenarioFlags(command).addHelpText("after", TOKENS);
}

/** By default each thread's heap grows to four times what it holds before it is collected, and a server runs for long enough. */
const HEAP_GROWTH = "--heap-growing-percent=100";

/** Runs a server as the flags say, with any bridge as one of its clients, until the program is interrupted. */
export async function runServer(
  file: string | undefined,
  flags: ServerFlags,
  terminal: Terminal,
  startBridge?: (client: Client, log: Log, ask: Ask) => Promise<Bridge>,
): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const log: Log = (line) => terminal.stderr.write(printable(`${new Date().toISOString()} ${line}\n`));
  const { noise, jitter, lag, frames, seed } = flags;
  const options: ServeOptions = {
    ...flags,
    imperfections: { noise, jitter, lag, frames, seed },
    allowOrigins: flags.allowOrigin,
    // Not flags, which every user of the machine can read in its list of processes.
    token: process.env.FAIRWAY_TOKEN || undefined,
    watchToken: process.env.FAIRWAY_WATCH_TOKEN || undefined,
    log,
  };
  const server = orExit(await serveWith({}, await openScenario(file, flags, terminal), options));
  // Whoever reads the URL may send a signal at once, so the handlers come first.
  const interrupted = interruption();
  terminal.stdout.write(`Fairway is serving at ${server.url}\n`);
  try {
    const client = startBridge && server.connect();
    await client?.ready();
    const bridge = client && (await startBridge(client, log, server.ask));
    await interrupted;
    await bridge?.close();
  } finally {
    orExit(await server.close());
  }
}

/** Resolves at the first Ctrl+C or SIGTERM. A later one ends the process at once. */
function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      // Under npm one Ctrl+C arrives twice: from the terminal, and passed on.
      setTimeout(() => process.off("SIGINT", stop).off("SIGTERM", stop), 1000).unref();
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

export function describe(command: Command): void {
  command
    .argument("[file]", "the scenario to start with")
    .option("--simulate", "drive simulated robots, and play the scenario's events")
    .option("--loop", "start a simulation again when it has ended");
  addImperfectionFlags(command);
  addExample(addServerFlags(command), "fairway serve scenario.json --simulate", "fairway serve --record site.jsonl");
}

export const run = ([file]: string[], flags: ServerFlags, terminal: Terminal) => runServer(file, flags, terminal);
