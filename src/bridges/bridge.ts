// What the bridges share.
import * as z from "zod/mini";
import type { Client } from "../client/client.ts";
import { STATUS_LIMITS } from "../client/protocol.ts";
import { invalidInput } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import { explain } from "../model/schema/explain.ts";
import type { Schema } from "../model/schema/values.ts";

export type Log = (line: string) => void;

export interface Bridge {
  /** Tells the robots to stop, and disconnects. */
  close(): Promise<void>;
}

const clipped = (text: string): string =>
  text.length > STATUS_LIMITS.characters ? `${text.slice(0, STATUS_LIMITS.characters - 1)}…` : text;

/**
 * What is wrong now, by subject. A fault is logged when it begins or changes, and not with every message.
 * With a client, the problems and the `state` are reported to the server under `name`, for the dashboard.
 */
export class Problems {
  readonly #current = new Map<string, string>();
  readonly #log: Log;
  readonly #send: () => void;
  #state = "starting";
  #isDue = false;

  constructor(log: Log, client?: Client, name = "bridge", robotId?: string) {
    this.#log = log;
    this.#send = () => {
      const problems = this.all.slice(0, STATUS_LIMITS.problems).map(clipped);
      void client?.send({
        type: "bridge",
        name: clipped(name),
        status: { state: clipped(this.#state), problems, robotId },
      });
    };
    client?.listen(({ type }) => type === "snapshot" && this.#report());
    this.#report();
  }

  get state(): string {
    return this.#state;
  }

  set state(state: string) {
    if (state !== this.#state) this.#report();
    this.#state = state;
  }

  get all(): string[] {
    return [...this.#current.values()];
  }

  has(subject: string): boolean {
    return this.#current.has(subject);
  }

  /** Undefined clears the subject's problem. */
  set(subject: string, problem: string | undefined): void {
    if (this.#current.get(subject) === problem) return;
    this.#report();
    if (problem === undefined) this.#current.delete(subject);
    else {
      this.#current.set(subject, problem);
      this.#log(problem);
    }
  }

  /** Once for all that changes together. */
  #report(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      this.#isDue = false;
      this.#send();
    });
  }
}

/** Another system's message as the schema's type, or what is wrong with it. Keys that we do not read are let be. */
export function readForeign<T extends Schema>(schema: T, input: unknown): { value: z.input<T> } | Failure {
  return z.validate(schema, input) ? { value: input as z.input<T> } : explain(schema, input, "The message", true);
}

/** The address, if it has one of the schemes. It is never repeated in a message, as it may hold a password. */
export function parseAddress(
  address: string,
  flag: string,
  schemes: readonly string[],
  example: string,
): URL | Failure {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.host && schemes.includes(url.protocol.slice(0, -1))) return url;
  return invalidInput(`${flag} should be an address such as ${example}, with one of ${schemes.join(", ")}.`);
}

/** An address that is fit for a log: without user, password or query. */
export const publicAddress = ({ protocol, host }: URL): string => `${protocol}//${host}`;
