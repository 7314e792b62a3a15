import type { Client } from "../../client/client.ts";
import type { MessageInput } from "../../model/input.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import type { Problems } from "../bridge.ts";

/** Hands the planner what topics say, and keeps account of what was refused. */
export class TopicFeed {
  readonly #client: Client;
  readonly #problems: Problems;
  /** Topics whose last word was refused. Driving on without it would be driving blind. */
  readonly #refused = new Set<string>();

  constructor(client: Client, problems: Problems) {
    this.#client = client;
    this.#problems = problems;
  }

  /** Why no path may be driven now, if so. */
  get lacking(): string | undefined {
    const [topic] = this.#refused;
    return topic && `The last message on ${topic} was refused.`;
  }

  /** Gives the revision that the message made, if it made one. With no message, the topic is sound and has no news. */
  async forward(
    topic: string,
    message: MessageInput | Failure | undefined,
    isVital = true,
  ): Promise<number | undefined> {
    const answer = message && !isFailure(message) ? await this.#client.send(message) : message;
    const fault = answer && "error" in answer ? answer.error.message : undefined;
    this.#problems.set(topic, fault && `Refused a message on ${topic}: ${fault}`);
    if (fault && isVital) this.#refused.add(topic);
    else this.#refused.delete(topic);
    return answer && "revision" in answer ? answer.revision : undefined;
  }
}
