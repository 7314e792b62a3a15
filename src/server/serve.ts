import { once } from "node:events";
import { createServer, type Server as HttpServer, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { fileURLToPath } from "node:url";
import { Client } from "../client/client.ts";
import { HEARTBEAT_SECONDS, type Subscription } from "../client/protocol.ts";
import type { ScenarioInput } from "../model/input.ts";
import { formatCount, invalidInput } from "../model/limits.ts";
import { parseScenario } from "../model/parse.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { DocumentPlanner } from "../pool/document-planner.ts";
import { defaultWorkers } from "../pool/pool.ts";
import { type Spawn, spawnThread } from "../pool/thread.ts";
import { checkImperfections, type Imperfections } from "../simulator/imperfections.ts";
import type { Ask } from "../stream/scheduler.ts";
import { Access, type AccessOptions, accessFault, DEFAULT_HOST } from "./access.ts";
import { Hub } from "./hub.ts";
import { Journal } from "./journal.ts";
import { LIMITS, type Limits } from "./limits.ts";
import { dialHub } from "./local-line.ts";
import { readPages } from "./pages.ts";
import { PlanRoute } from "./plan-route.ts";
import { recordingFailure } from "./recording.ts";
import { admit, type RouteContext, respond } from "./routes.ts";
import { Sockets } from "./sockets.ts";

export interface ServeOptions extends AccessOptions {
  /** 8080 by default; 0 takes any that is free. */
  readonly port?: number;
  /** A file to append each accepted message to. What it holds already replaces the scenario. */
  readonly record?: string;
  /** How many megabytes of the recording's earlier parts are kept: 1,024 by default. */
  readonly recordKeep?: number;
  /** Starts the simulated robots and the scenario's events. */
  readonly simulate?: boolean;
  /** Starts a simulation again when it has ended. */
  readonly loop?: boolean;
  /** The simulated robots' noise, lag and sensor frames. */
  readonly imperfections?: Imperfections;
  /** How many threads make plans. By default one for each spare core, and at least two. */
  readonly workers?: number;
  /** Takes each line of the log. By default they go to standard error, with the time. */
  readonly log?: (line: string) => void;
}

export interface Server {
  /** The dashboard's address. The socket is at `ws` below it. */
  readonly url: string;
  /** A client in this process, which may steer and needs no token. It closes with the server. */
  connect(subscription?: Subscription): Client;
  /** Tells the clients, flushes the recording and frees the port. It fails if the recording cannot be flushed. */
  close(): Promise<Failure | undefined>;
}

/** What the server is made of, which tests vary. */
export interface Parts {
  readonly limits: Limits;
  readonly spawn: Spawn;
  readonly heartbeatMs: number;
  /** The folder of the built dashboard. */
  readonly pages: string;
}

export const DEFAULT_PORT = 8080;
export const MOST_WORKERS = 256;

const PARTS: Parts = {
  limits: LIMITS,
  spawn: spawnThread,
  heartbeatMs: HEARTBEAT_SECONDS * 1000,
  pages: fileURLToPath(new URL("../../dist/sim", import.meta.url)),
};

const logToStandardError = (line: string) => void process.stderr.write(`${new Date().toISOString()} ${line}\n`);

/** Serves the dashboard and the socket. It resolves once the first plans are made. */
export const serve = (scenario: ScenarioInput = {}, options: ServeOptions = {}): Promise<Server | Failure> =>
  serveWith({}, scenario, options);

const keepFault = ({ recordKeep = 0 }: ServeOptions): string | undefined =>
  typeof recordKeep === "number" && recordKeep >= 0
    ? undefined
    : "recordKeep should be a number of megabytes, 0 or more.";

export async function serveWith(parts: Partial<Parts>, input: ScenarioInput, options: ServeOptions) {
  const { host = DEFAULT_HOST, port = DEFAULT_PORT, record, log = logToStandardError } = options;
  const fault = accessFault(options) ?? workersFault(options) ?? keepFault(options);
  const scenario = fault
    ? invalidInput(fault)
    : (checkImperfections(options.imperfections ?? {}) ?? parseScenario(input));
  if (isFailure(scenario)) return scenario;
  // The port comes first, so that a second start by mistake leaves the first one's recording alone.
  const http = createServer();
  const unbound = await listen(http, host, port);
  if (unbound) return unbound;
  const starting = (_: unknown, response: ServerResponse) =>
    response.writeHead(503, { "Retry-After": 1, Refresh: 1 }).end("The server is starting.\n");
  http.on("request", starting);
  const journal = new Journal(scenario);
  const unrecorded =
    record === undefined
      ? undefined
      : await journal.record(record, log, { keep: options.recordKeep }).catch(recordingFailure);
  if (unrecorded) {
    await Promise.all([journal.close(), stop(http)]);
    return unrecorded;
  }
  const { pages, ...rest } = { ...PARTS, ...parts };
  const files = await readPages(pages);
  http.off("request", starting);
  return run(http, journal, { ...rest, files }, { ...options, log });
}

function workersFault({ workers = 1 }: ServeOptions): string | undefined {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return undefined;
  return `workers is ${workers}; it should be a whole number from 1 to ${MOST_WORKERS}.`;
}

async function run(
  http: HttpServer,
  journal: Journal,
  { limits, spawn, heartbeatMs, files }: Omit<Parts, "pages"> & { files: RouteContext["pages"] },
  options: ServeOptions & Required<Pick<ServeOptions, "log">>,
): Promise<Server & { readonly ask: Ask }> {
  const { log, loop = false, imperfections, workers = defaultWorkers() } = options;
  const hub = new Hub(journal, { limits, spawn, log, loop, imperfections, workers });
  const sockets = new Sockets(hub, limits, log);
  const died = (error: Error) => log(`A worker for /plan failed. ${error.stack}`);
  const documents = new DocumentPlanner(workers, { spawn, graceSeconds: limits.graceSeconds, died });
  const full = `The server has ${formatCount(limits.clients)} clients, the limit.`;
  const site: RouteContext = {
    access: new Access(options),
    pages: files,
    plans: new PlanRoute(documents, limits),
    full: () => (hub.figures.clients >= limits.clients ? full : undefined),
    faults: () => hub.faults,
    metrics: () => hub.metrics.render(hub.figures),
  };
  http.on("request", (request, response) => respond(site, request, response));
  http.on("upgrade", (request, stream, head) => sockets.upgrade(request, stream, head, admit(site, request)));
  http.on("error", (error) => log(`A connection could not be taken: ${error.message}`));
  const heart = setInterval(() => {
    hub.heartbeat();
    sockets.ping();
  }, heartbeatMs);

  await hub.ready;
  const refusal = options.simulate && hub.simulate({ running: true });
  if (refusal) log(refusal.error.message);

  const locals: Client[] = [];
  let closing: Promise<Failure | undefined> | undefined;
  return {
    url: urlOf(http.address() as AddressInfo),
    ask: hub.ask,
    connect(subscription) {
      const client = new Client(dialHub(hub), subscription);
      if (closing) client.close();
      else locals.push(client);
      return client;
    },
    close() {
      clearInterval(heart);
      closing ??= Promise.all([hub.close(), stop(http), sockets.close(), documents.close()]).then(() =>
        journal.close(),
      );
      for (const client of locals.splice(0)) client.close();
      return closing;
    },
  };
}

async function listen(http: HttpServer, host: string, port: number): Promise<Failure | undefined> {
  try {
    await once(http.listen(port, host), "listening");
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const advice = "Choose another with --port, or any free one with --port 0.";
    if (code === "EADDRINUSE") return invalidInput(`Port ${port} is in use, perhaps by another Fairway. ${advice}`);
    if (code === "EACCES") return invalidInput(`This user may not listen on port ${port}. ${advice}`);
    return invalidInput(`Cannot listen on ${host}, port ${port}: ${message}`);
  }
}

function stop(http: HttpServer): Promise<unknown> {
  const stopped = new Promise((resolve) => http.close(resolve));
  http.closeAllConnections();
  return stopped;
}

function urlOf({ address, port }: AddressInfo): string {
  const reachable = address === "0.0.0.0" || address === "::" ? DEFAULT_HOST : address;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}/`;
}
