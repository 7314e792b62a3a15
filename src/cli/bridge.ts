import type { Bridge, Log } from "../bridges/bridge.ts";
import type { Client } from "../client/client.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { EXIT, printable, reportFailure, type Terminal } from "./command.ts";
import { type ServerFlags, startServer } from "./serve.ts";

/** Runs a server with a bridge as one of its clients, until the program is interrupted. */
export async function runBridge(
  file: string | undefined,
  flags: ServerFlags,
  terminal: Terminal,
  start: (client: Client, log: Log) => Promise<Bridge | Failure>,
): Promise<number> {
  const started = await startServer(file, flags, terminal);
  if (isFailure(started)) return reportFailure(started, terminal);
  const { server, interrupted } = started;
  const client = server.connect();
  await client.ready();
  const bridge = await start(client, (line) =>
    terminal.stderr.write(printable(`${new Date().toISOString()} ${line}\n`)),
  );
  if (!isFailure(bridge)) {
    await interrupted;
    await bridge.close();
  }
  const unflushed = await server.close();
  const fault = isFailure(bridge) ? bridge : unflushed;
  return fault ? reportFailure(fault, terminal) : EXIT.ok;
}
