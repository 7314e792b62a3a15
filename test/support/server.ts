// Real servers and real sockets on loopback, closed when the test ends.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { MessageChannel } from "node:worker_threads";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { work } from "../../src/pool/work.ts";
import { LIMITS } from "../../src/server/limits.ts";
import { serveWith } from "../../src/server/serve.ts";
import { bundledProgram } from "./program.ts";

export const CORRIDOR = {
  robot: { radius: 0.2, margin: 0.1 },
  waypoints: [
    { id: "start", x: 0, y: 0 },
    { id: "goal", x: 10, y: 0 },
  ],
};

export const post = (id, x = 5, y = 0, ref = undefined) => ({
  type: "obstacle.set",
  ref,
  obstacle: { id, circle: { center: [x, y], radius: 0.3 } },
});

export const poseAt = (x, more = {}) => ({ type: "pose", x, y: 0, heading: 0, speed: 0, ...more });

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "fairway-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Real workers on the test's own thread, which start far sooner than threads do. Their tasks can be held back. */
function nearWorkers() {
  let held: (() => void)[] | undefined;
  const workers = Object.assign(new EventEmitter(), {
    threads: [],
    spawn() {
      const { port1, port2 } = new MessageChannel();
      const thread = Object.assign(new EventEmitter(), {
        postMessage(request) {
          if (held) held.push(() => port1.postMessage(request));
          else port1.postMessage(request);
          if (request.task) workers.emit("task", thread, request.task);
        },
        terminate: async () => port1.close(),
      });
      port1.on("message", (response) => thread.emit("message", response));
      work(port2);
      workers.threads.push(thread);
      return thread;
    },
    hold() {
      held = [];
    },
    release() {
      for (const post of held) post();
      held = undefined;
    },
  });
  return workers;
}

export async function tryServer(scenario = CORRIDOR, { limits = {}, parts = {}, ...options } = {}) {
  const log = [];
  const workers = nearWorkers();
  const { spawn } = workers;
  const server = await serveWith({ spawn, limits: { ...LIMITS, ...limits }, ...parts }, scenario, {
    port: 0,
    workers: 2,
    log: (line) => log.push(line),
    ...options,
  });
  onTestFinished(async () => void (await server.close?.()));
  return { ...server, log, workers };
}

export async function startServer(scenario = CORRIDOR, options = {}) {
  const server = await tryServer(scenario, options);
  if (server.error) throw new Error(server.error.message);
  return server;
}

/** Keeps what arrives, so that a test can wait for things in the order it likes. */
export class Inbox {
  readonly all = [];
  readonly #unread = [];
  readonly #arrivals = new EventEmitter();

  readonly add = (item) => {
    this.all.push(item);
    this.#unread.push(item);
    this.#arrivals.emit("item");
  };

  /** The first of this type, not taken before, that passes the check. */
  async next(type, check = (_item) => true) {
    for (;;) {
      const index = this.#unread.findIndex((item) => item.type === type && check(item));
      if (index >= 0) return this.#unread.splice(index, 1)[0];
      await once(this.#arrivals, "item");
    }
  }

  of(type) {
    return this.all.filter((item) => item.type === type);
  }
}

/** A bare WebSocket, which shares no code with the package's client. It rejects if the server refuses it. */
export async function openSocket({ url }, { query = "", ...options } = {}) {
  const socket = new WebSocket(`${url}ws${query}`, options);
  const inbox = new Inbox();
  const closed = new Promise((resolve) => socket.on("close", resolve));
  socket.on("message", (data) => inbox.add(JSON.parse(String(data))));
  socket.on("error", () => {});
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const send = (message) => socket.send(JSON.stringify(message));
  return Object.assign(inbox, { socket, closed, send, snapshot: await inbox.next("snapshot") });
}

/** Unlike `fetch`, it sends the path and the headers as they are given. */
export async function get({ url }, path, options = {}) {
  const [response] = (await once(request(url, { path, agent: false, ...options }).end(), "response")) as [
    IncomingMessage,
  ];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** `fairway serve` as a process of its own. `fileBlocks` caps the files it writes, in the shell's blocks. */
export async function spawnServe(flags, { env = {}, fileBlocks = "unlimited" } = {}) {
  const command = [process.execPath, bundledProgram(), "serve", "--port", "0", ...flags];
  const child = spawn("sh", ["-c", `ulimit -f ${fileBlocks} && exec "$@"`, "sh", ...command], {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const stderr = text(child.stderr);
  const exited = once(child, "exit");
  const [stdout] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\S+/.exec(String(stdout))?.[0];
  if (!url) throw new Error(await stderr);
  return { url, child, exited, stderr };
}
