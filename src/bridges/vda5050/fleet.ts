import type { Client } from "../../client/client.ts";
import { decodeMessage } from "../../model/decode.ts";
import { LIMITS } from "../../model/limits.ts";
import { isFailure } from "../../model/plan.ts";
import { EMPTY_SCENARIO } from "../../model/scenario.ts";
import { Site } from "../../replan/site.ts";
import { Channel, type Link, type VehicleName } from "./channel.ts";
import { Vehicle, type VehicleOptions } from "./vehicle.ts";

export interface FleetOptions extends Pick<VehicleOptions, "ask" | "base" | "straight" | "log"> {
  readonly vehicles: readonly (VehicleName & { readonly robotId: string })[];
  /** What every topic begins with, such as `uagv/v2`. */
  readonly prefix: string;
  readonly mapId?: string;
  readonly retryMs?: number;
}

const RETRY_MS = 2000;

const REPORTS = ["connection", "factsheet", "state", "visualization"];

/** The vehicles of one broker, each driving one robot's plans. */
export class Fleet {
  readonly #vehicles = new Map<string, Vehicle>();
  readonly #timer: NodeJS.Timeout;
  readonly #unlisten: () => void;

  constructor(client: Client, link: Link, options: FleetOptions) {
    const { prefix, retryMs = RETRY_MS } = options;
    const shared = { ...options, client, site: new Site(EMPTY_SCENARIO), map: { id: options.mapId }, retryMs };
    for (const { robotId, ...name } of options.vehicles) {
      const channel = new Channel(link, prefix, name);
      const log = (line: string) => options.log(`${channel.label}: ${line}`);
      this.#vehicles.set(channel.root, new Vehicle(channel, { ...shared, robotId, log }));
    }
    this.#unlisten = client.listen((event) => this.#vehicles.forEach((vehicle) => void vehicle.hear(event)));
    this.#timer = setInterval(() => this.#vehicles.forEach((vehicle) => void vehicle.act()), retryMs / 8);
  }

  get topics(): string[] {
    return [...this.#vehicles.keys()].flatMap((root) => REPORTS.map((name) => root + name));
  }

  receive(topic: string, payload: Buffer, retained: boolean): void {
    const cut = topic.lastIndexOf("/") + 1;
    const name = topic.slice(cut);
    // A position that the broker has kept may be of any age. An empty message only clears what it keeps.
    if (payload.length === 0 || (retained && (name === "state" || name === "visualization"))) return;
    const decoded = payload.length <= LIMITS.messageBytes ? decodeMessage(payload.toString()) : undefined;
    this.#vehicles.get(topic.slice(0, cut))?.receive(name, decoded && !isFailure(decoded) ? decoded.value : "not JSON");
  }

  disconnect(): void {
    this.#vehicles.forEach((vehicle) => void vehicle.disconnect());
  }

  close(): void {
    clearInterval(this.#timer);
    this.#unlisten();
    this.#vehicles.forEach((vehicle) => void vehicle.close());
  }
}
