// The floor as ROS tells of it: the map and the obstacles, which all robots share.
import type { Client } from "../../client/client.ts";
import { isEqual } from "../../model/equal.ts";
import type { MessageInput } from "../../model/input.ts";
import { isFailure } from "../../model/plan.ts";
import type { Problems } from "../bridge.ts";
import { TopicFeed } from "./feed.ts";
import type { TopicNames } from "./topics.ts";
import type { FrameTree } from "./transforms.ts";
import { readMap, readObstacle } from "./translate.ts";

export class RosWorld {
  readonly #client: Client;
  readonly #maps: TopicNames["map"];
  readonly #frame: string;
  readonly #problems: Problems;
  readonly #feed: TopicFeed;
  /** What each topic last said, that was accepted. */
  readonly #said = new Map<string, MessageInput>();

  constructor(client: Client, { map }: TopicNames, frame: string, problems: Problems) {
    this.#client = client;
    this.#maps = map;
    this.#frame = frame;
    this.#problems = problems;
    this.#feed = new TopicFeed(client, problems);
  }

  get hasMap(): boolean {
    return this.#maps.every((topic) => this.#said.has(topic));
  }

  /** Why no path may be driven now, if so. */
  get lacking(): string | undefined {
    return this.#feed.lacking ?? (this.hasMap ? undefined : `Waiting for the map on ${this.#maps.join(", ")}.`);
  }

  /** A new scenario, as from the dashboard, wipes out what ROS said once and will not say again. */
  restore(): void {
    for (const message of this.#said.values()) void this.#client.send(message);
  }

  /** An obstacle is always sent on, since someone may have moved it on the dashboard. A latched map that comes again is not. */
  async receive(role: "map" | "obstacle", topic: string, input: unknown, tree?: FrameTree): Promise<void> {
    const message = role === "map" ? readMap(input, this.#frame) : readObstacle(topic)(input, this.#frame, tree);
    const isRepeat = role === "map" && this.#client.state?.scenario.map && isEqual(message, this.#said.get(topic));
    const revision = await this.#feed.forward(topic, isRepeat ? undefined : message);
    if (isFailure(message) || revision === undefined) return;
    this.#said.set(topic, message);
    const yaw = message.type === "map.set" ? message.map?.origin?.[2] : 0;
    const warning = `The map on ${topic} is turned by its yaw of ${yaw} rad, which Nav2 and AMCL ignore.`;
    this.#problems.set(`yaw ${topic}`, yaw ? warning : undefined);
  }
}
