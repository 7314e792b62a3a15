// Carries a peer's messages over a WebSocket, and drops one that does not keep up.
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { AccessDenial, Role } from "./access.ts";
import type { Hub } from "./hub.ts";
import type { Limits } from "./limits.ts";

const GOING_AWAY = 1001;
const GOODBYE_MS = 1000;

interface Connection {
  missedPings: number;
  drop(why: string): void;
}

export class Sockets {
  readonly #hub: Hub;
  readonly #limits: Limits;
  readonly #log: (line: string) => void;
  readonly #servers: Record<Role, WebSocketServer>;
  readonly #open = new Map<WebSocket, Connection>();
  #count = 0;

  constructor(hub: Hub, limits: Limits, log: (line: string) => void) {
    const serverFor = (maxPayload: number) =>
      new WebSocketServer({ noServer: true, clientTracking: false, maxPayload });
    this.#hub = hub;
    this.#limits = limits;
    this.#log = log;
    this.#servers = { steer: serverFor(limits.messageBytes), watch: serverFor(limits.watcherMessageBytes) };
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer, role: Role | AccessDenial): void {
    const from = request.socket.remoteAddress;
    if (typeof role === "string") {
      this.#servers[role].handleUpgrade(request, stream, head, (socket) => this.#join(socket, stream, role, from));
      return;
    }
    // Nothing of the request is logged: its address or its headers may hold a token.
    this.#log(`Refused a client from ${from}. ${role.message}`);
    stream.on("error", () => stream.destroy());
    const status = `HTTP/1.1 ${role.status} ${STATUS_CODES[role.status]}\r\nConnection: close\r\n`;
    stream.end(`${status}Content-Type: text/plain; charset=utf-8\r\n\r\n${role.message}\n`, () => stream.destroy());
  }

  /** A machine that lost its power or its network closes nothing, so each client is asked for a sign of life. */
  ping(): void {
    for (const [socket, connection] of this.#open) {
      if (connection.missedPings++ < this.#limits.missedPings) socket.ping();
      else connection.drop("it does not answer pings");
    }
  }

  async close(): Promise<void> {
    const sockets = [...this.#open.keys()];
    const closed = sockets.map((socket) => new Promise((resolve) => socket.once("close", resolve)));
    for (const socket of sockets) socket.close(GOING_AWAY, "The server has shut down.");
    const impatience = setTimeout(() => {
      for (const socket of sockets) socket.terminate();
    }, GOODBYE_MS);
    await Promise.all(closed);
    clearTimeout(impatience);
  }

  #join(socket: WebSocket, stream: Duplex, role: Role, from?: string): void {
    const name = `Client ${++this.#count}`;
    const drop = (why: string) => {
      if (socket.readyState !== socket.OPEN) return;
      this.#log(`${name} is dropped: ${why}.`);
      this.#hub.metrics.clientsDropped++;
      socket.terminate();
    };
    const connection = { missedPings: 0, drop };
    const alive = () => {
      connection.missedPings = 0;
    };
    this.#log(`${name} joined from ${from}, to ${role}.`);
    this.#open.set(socket, connection);
    const peer = this.#hub.join(writer(socket, stream, this.#limits.unsentBytes, drop), role === "steer");
    stream.on("data", alive);
    const take = (text: string) => {
      alive();
      try {
        this.#hub.receive(peer, text);
      } catch (bug) {
        // The other robots keep their server.
        drop(`its message met a bug in Fairway. ${(bug as Error).stack}`);
      }
    };
    const source = { take, pause: () => socket.pause(), resume: () => socket.resume() };
    socket.on("message", (data) => this.#hub.inbox.receive(source, data.toString()));
    socket.on("error", (error) => this.#log(`${name} is closed: ${error.message}.`));
    socket.on("close", () => {
      this.#open.delete(socket);
      this.#hub.inbox.flush(source);
      this.#hub.leave(peer);
      this.#log(`${name} left.`);
    });
  }
}

function writer(socket: WebSocket, stream: Duplex, limit: number, drop: (why: string) => void): (json: string) => void {
  let largest = 0;
  let corked = false;
  const uncork = () => {
    corked = false;
    stream.uncork();
  };
  return (json) => {
    if (socket.readyState !== socket.OPEN) return;
    // One large map on its way does not make a client slow.
    const unsent = socket.bufferedAmount;
    if (unsent > limit + largest) return drop("it reads too slowly");
    largest = Math.max(unsent > 0 ? largest : 0, json.length);
    // All that one turn of the event loop sends goes out in one system call.
    if (!corked) {
      corked = true;
      stream.cork();
      setImmediate(uncork);
    }
    socket.send(json);
  };
}
