import type { ErrorReply } from "../model/message.ts";
import { type Dial, dialSocket, type Transport } from "./line.ts";
import { type Mirror, mirrorOf, reflect } from "./mirror.ts";
import {
  type BridgeReport,
  type Change,
  type ClientMessage,
  HEARTBEAT_SECONDS,
  type ServerMessage,
  type Simulation,
  type Subscribed,
  type Subscription,
} from "./protocol.ts";

/** There is no connection. A message that was on its way may have been accepted: the next snapshot shows it. */
export interface Disconnected {
  readonly type: "disconnected";
  readonly reason: string;
}

export type ClientEvent = ServerMessage | Disconnected;

export type Answer = Change | Subscribed | Simulation | BridgeReport | ErrorReply | Disconnected;

export interface ClientOptions extends Subscription {
  readonly token?: string;
}

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;
/** Silence is counted in ticks and not read from a clock, so that a pause of our own is not blamed on the server. */
const TICK_MS = HEARTBEAT_SECONDS * 500;
const TICKS_FOR_HEARTBEAT = 5;
const TICKS_FOR_SNAPSHOT = 40;

/** Connects to the server at `url`, and again whenever the connection is lost, until `close`. */
export function connect(url: string, { token, ...subscription }: ClientOptions = {}): Client {
  return new Client(dialSocket(url, token), subscription);
}

export class Client {
  readonly #dial: Dial;
  readonly #listeners = new Set<(event: ClientEvent) => void>();
  /** The server answers in order, so the next answer is the first one's. */
  readonly #waiting: ((answer: Answer) => void)[] = [];
  #subscription: Subscription;
  #line?: Transport;
  #state?: Mirror;
  #outage?: Disconnected = { type: "disconnected", reason: "The connection is not open yet." };
  #closed = false;
  #sent = 0;
  #ticksLeft = 0;
  #retryMs = FIRST_RETRY_MS;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(dial: Dial, subscription: Subscription = {}) {
    this.#dial = dial;
    this.#subscription = subscription;
    this.#open();
  }

  /** True from a snapshot until the connection is lost. */
  get connected(): boolean {
    return !this.#outage;
  }

  /** The server's state as last heard. It is undefined before the first snapshot, and stays through an outage. */
  get state(): Mirror | undefined {
    return this.#state;
  }

  /** Calls `listener` with each event, once `state` reflects it. Returns the function that stops that. */
  listen(listener: (event: ClientEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** The state, once there is a connection. It rejects if the client is closed first. */
  ready(): Promise<Mirror> {
    return new Promise((resolve, reject) => {
      const check = () => {
        if (this.#closed) reject(new Error("The client is closed."));
        else if (this.connected && this.#state) resolve(this.#state);
        else return;
        stop();
      };
      const stop = this.listen(check);
      check();
    });
  }

  /** Never rejects, and never queues: an old pose or edit that arrived late could move a robot. */
  send(message: ClientMessage): Promise<Answer> {
    if (this.#outage) return Promise.resolve(this.#outage);
    this.#line?.send(JSON.stringify({ ...message, ref: message.ref ?? ++this.#sent }));
    return new Promise((resolve) => {
      this.#waiting.push((answer) => {
        if (message.type === "subscribe" && answer.type === "subscribed") this.#subscription = message;
        resolve(answer);
      });
    });
  }

  /** Replaces the subscription: now if there is a connection, and on each new one. */
  async subscribe(subscription: Subscription): Promise<Answer> {
    const answer = await this.send({ ...subscription, type: "subscribe" });
    if (answer.type === "disconnected") this.#subscription = subscription;
    return answer;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#drop("The client is closed.");
  }

  #open(): void {
    const line: Transport = this.#dial({
      receive: (text) => this.#line === line && this.#receive(text),
      closed: (reason) => this.#line === line && this.#drop(reason),
    });
    this.#line = line;
    this.#ticksLeft = TICKS_FOR_SNAPSHOT;
    this.#watch();
  }

  #watch(): void {
    if (this.#ticksLeft-- > 0) this.#timer = setTimeout(() => this.#watch(), TICK_MS);
    else this.#drop("The server has gone silent.");
  }

  #receive(text: string): void {
    const message = decode(text);
    const state =
      message?.type === "snapshot" ? mirrorOf(message) : message && this.#state && reflect(this.#state, message);
    if (!message || !state) {
      this.#drop("The server sent something that this client cannot follow.");
      return;
    }
    this.#state = state;
    this.#ticksLeft = TICKS_FOR_HEARTBEAT;
    if (message.type === "snapshot") this.#resume();
    if (isAnswer(message)) this.#waiting.shift()?.(message);
    this.#tell(message);
  }

  #resume(): void {
    this.#outage = undefined;
    this.#retryMs = FIRST_RETRY_MS;
    const wanted = Object.values(this.#subscription).some((value) => value !== undefined);
    if (wanted) void this.subscribe(this.#subscription);
  }

  #drop(reason: string): void {
    const outage: Disconnected = { type: "disconnected", reason };
    const line = this.#line;
    this.#line = undefined;
    this.#outage = outage;
    line?.close();
    clearTimeout(this.#timer);
    if (!this.#closed) {
      // The chance spreads out a fleet that lost its server at one moment.
      this.#timer = setTimeout(() => this.#open(), this.#retryMs * (0.5 + Math.random() / 2));
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    }
    for (const answer of this.#waiting.splice(0)) answer(outage);
    this.#tell(outage);
  }

  #tell(event: ClientEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}

function decode(text: string): ServerMessage | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Every message of ours has a `ref`, and only its sender is given that back. */
function isAnswer(message: ServerMessage): message is Exclude<Answer, Disconnected> {
  if (message.type === "error" || message.type === "subscribed") return true;
  return (message.type === "change" || message.type === "simulation" || message.type === "bridge") && "ref" in message;
}
