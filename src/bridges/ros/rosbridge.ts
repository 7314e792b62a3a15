// A connection to rosbridge that mends itself.
import { WebSocket } from "ws";
import * as z from "zod/mini";
import { decodeMessage, SHORT_TEXT } from "../../model/decode.ts";
import { LIMITS } from "../../model/limits.ts";
import { isFailure } from "../../model/plan.ts";
import { quote } from "../../model/suggest.ts";
import { Fragments } from "./fragments.ts";

/** `type` is spelt as in ROS 1, which both bridges take. */
export interface Topic {
  readonly topic: string;
  readonly type: string;
  readonly latch?: boolean;
  /** The least milliseconds between two messages of a subscription. */
  readonly throttle_rate?: number;
}

export interface RosbridgeListener {
  opened(): void;
  closed(reason: string): void;
  received?(topic: string, message: unknown): void;
  answered?(answer: ActionAnswer): void;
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

const anything = z.optional(z.unknown());
const actionAnswer = z.object({
  op: z.enum(["action_feedback", "action_result"]),
  values: anything,
  status: z.optional(z.number()),
  result: z.optional(z.boolean()),
});
const operation = z.discriminatedUnion("op", [
  z.object({ op: z.literal("publish"), topic: z.string(), msg: z.unknown() }),
  z.object({ op: z.literal("fragment"), id: anything, data: z.string(), num: z.int(), total: z.number() }),
  actionAnswer,
]);

export type ActionAnswer = z.infer<typeof actionAnswer>;

/** rosbridge writes null for a number that is not finite, except in an array of fixed length, such as a covariance. */
const withNulls = (text: string): string =>
  text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, (token) => (token.startsWith('"') ? token : "null"));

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
    // Without `latch` here too, rosbridge logs a warning for each message.
    const { latch } = this.#options.advertise.find((entry) => entry.topic === topic) ?? {};
    this.send({ op: "publish", topic, msg, latch });
  }

  /** Makes rosbridge choose the topic's quality of service anew, from the publishers that are alive now. */
  resubscribe(topic: Topic): void {
    this.send({ op: "unsubscribe", topic: topic.topic });
    this.send({ op: "subscribe", ...topic });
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
      for (const topic of this.#options.advertise) this.send({ op: "advertise", ...topic });
      for (const topic of this.#options.subscribe) this.send({ op: "subscribe", ...topic });
      this.#listener.opened();
    });
    socket.on("message", (data) => this.#receive(data.toString(), fragments));
    socket.on("error", (error: NodeJS.ErrnoException) => {
      reason = error.code ?? error.message;
    });
    socket.on("close", () => {
      clearInterval(watch);
      if (this.#closing) return;
      this.#retry = setTimeout(() => {
        this.#socket = this.#open();
      }, this.#options.retryMs ?? RETRY_MS);
      this.#listener.closed(reason);
    });
    return socket;
  }

  send(operation: object): void {
    if (this.connected) this.#socket.send(JSON.stringify(operation));
  }

  #receive(text: string, fragments?: Fragments): void {
    const listener = this.#listener;
    const strict = decodeMessage(text);
    const decoded = isFailure(strict) && text.length < SHORT_TEXT ? decodeMessage(withNulls(text)) : strict;
    const read = isFailure(decoded) ? undefined : z.safeParse(operation, decoded.value).data;
    if (!read || (read.op === "fragment" && !fragments)) {
      const isBulky = isFailure(decoded) && decoded.error.code === "limit-exceeded";
      listener.garbled(
        isBulky ? decoded.error.message.slice(0, -1) : `${quote(text.slice(0, 200))} is no known operation`,
      );
    } else if (read.op === "publish") listener.received?.(read.topic, read.msg);
    else if (read.op !== "fragment") listener.answered?.(read);
    else {
      const whole = fragments?.add(read);
      if (whole) this.#receive(whole);
      else if (whole === null) listener.garbled("some of its fragments are missing, or they are too long");
    }
  }
}
