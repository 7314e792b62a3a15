// A connection to rosbridge that mends itself.
import { WebSocket } from "ws";
import * as z from "zod/mini";
import { decodeMessage } from "../../model/decode.ts";
import { LIMITS } from "../../model/limits.ts";
import { isFailure } from "../../model/plan.ts";
import { Fragments } from "./fragments.ts";

/** `type` is spelt as in ROS 1, which both bridges take. */
export interface Topic {
  readonly topic: string;
  readonly type: string;
}

export interface RosbridgeListener {
  opened(): void;
  closed(reason: string): void;
  received(topic: string, message: unknown): void;
  /** Something came that could not be read. */
  garbled(reason: string): void;
}

export interface RosbridgeOptions {
  readonly subscribe: readonly Topic[];
  readonly advertise: readonly Topic[];
  readonly retryMs?: number;
}

const RETRY_MS = 1000;
/** A connection on which nothing arrives for between one and two of these is dead. */
const PING_MS = 5000;
const CLOSE_WAIT_MS = 1000;

const publication = z.object({ op: z.literal("publish"), topic: z.string(), msg: z.unknown() });
const fragment = z.object({
  op: z.literal("fragment"),
  id: z.optional(z.unknown()),
  data: z.string(),
  num: z.int(),
  total: z.int(),
});

export class Rosbridge {
  readonly #url: URL;
  readonly #options: RosbridgeOptions;
  readonly #listener: RosbridgeListener;
  #socket: WebSocket;
  #retry?: NodeJS.Timeout;
  #closing = false;

  constructor(url: URL, options: RosbridgeOptions, listener: RosbridgeListener) {
    this.#url = url;
    this.#options = options;
    this.#listener = listener;
    this.#socket = this.#open();
  }

  get connected(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  /** Nothing is queued through an outage: a path that came late could be wrong. */
  publish(topic: string, msg: object): void {
    this.#send({ op: "publish", topic, msg });
  }

  /** Makes rosbridge choose the topic's quality of service anew, from the publishers that are alive now. */
  resubscribe(topic: Topic): void {
    this.#send({ op: "unsubscribe", topic: topic.topic });
    this.#send({ op: "subscribe", ...topic });
  }

  async close(): Promise<void> {
    this.#closing = true;
    clearTimeout(this.#retry);
    if (this.#socket.readyState === WebSocket.CLOSED) return;
    const deadline = setTimeout(() => this.#socket.terminate(), CLOSE_WAIT_MS);
    await new Promise((resolve) => this.#socket.once("close", resolve).close());
    clearTimeout(deadline);
  }

  #open(): WebSocket {
    const socket = new WebSocket(this.#url, { maxPayload: LIMITS.fileBytes, handshakeTimeout: 2 * PING_MS });
    const fragments = new Fragments();
    let reason = "the connection was closed";
    let watch: NodeJS.Timeout | undefined;
    socket.once("upgrade", ({ socket: wire }) => {
      // Bytes count, and not messages, since one large map may take longer than a ping is waited for.
      let heard = -1;
      watch = setInterval(() => {
        if (wire.bytesRead > heard) socket.ping();
        else {
          reason = "it has gone silent";
          socket.terminate();
        }
        heard = wire.bytesRead;
      }, PING_MS);
    });
    socket.on("open", () => {
      for (const { topic, type } of this.#options.advertise) this.#send({ op: "advertise", topic, type, latch: true });
      for (const topic of this.#options.subscribe) this.#send({ op: "subscribe", ...topic });
      this.#listener.opened();
    });
    socket.on("message", (data) => this.#receive(data.toString(), fragments));
    socket.on("error", (error: NodeJS.ErrnoException) => {
      reason = error.code ?? error.message;
    });
    socket.on("close", () => {
      clearInterval(watch);
      if (this.#closing) return;
      this.#listener.closed(reason);
      this.#retry = setTimeout(() => {
        this.#socket = this.#open();
      }, this.#options.retryMs ?? RETRY_MS);
    });
    return socket;
  }

  #send(operation: object): void {
    if (this.connected) this.#socket.send(JSON.stringify(operation));
  }

  #receive(text: string, fragments?: Fragments): void {
    const decoded = decodeMessage(text);
    if (isFailure(decoded)) {
      this.#listener.garbled("it is not JSON");
      return;
    }
    const published = z.safeParse(publication, decoded.value).data;
    if (published) this.#listener.received(published.topic, published.msg);
    const part = published ? undefined : z.safeParse(fragment, decoded.value).data;
    const whole = part && fragments?.add(part);
    if (whole) this.#receive(whole);
    else if (whole === null) this.#listener.garbled("its fragments are too many or too long");
  }
}
