import { randomUUID } from "node:crypto";

/** The way out to the broker. Nothing is queued while it is down. */
export interface Link {
  readonly connected: boolean;
  publish(topic: string, payload: string): void;
}

export interface VehicleName {
  readonly manufacturer: string;
  readonly serialNumber: string;
}

/** Begins every id of ours, so that an order left by an earlier run can be told from another master's. */
export const ID_PREFIX = "fairway-";

export const newId = (): string => ID_PREFIX + randomUUID();

/** Sends one vehicle its messages, each with the header that the standard wants. */
export class Channel {
  /** The topics' common start, with its last slash. */
  readonly root: string;
  /** We speak the vehicle's own version once we have heard it. */
  version = "2.1.0";
  readonly #link: Link;
  readonly #name: VehicleName;
  readonly #headerIds = { order: 0, instantActions: 0 };

  constructor(link: Link, prefix: string, { manufacturer, serialNumber }: VehicleName) {
    this.root = `${prefix}/${manufacturer}/${serialNumber}/`;
    this.#link = link;
    this.#name = { manufacturer, serialNumber };
  }

  get label(): string {
    return `${this.#name.manufacturer}/${this.#name.serialNumber}`;
  }

  get connected(): boolean {
    return this.#link.connected;
  }

  order(body: object): void {
    this.#send("order", body);
  }

  action(actionType: "cancelOrder" | "stateRequest" | "factsheetRequest", actionId = newId()): void {
    const action = { actionType, actionId, blockingType: actionType === "cancelOrder" ? "HARD" : "NONE" };
    // Vehicles of 2.0 follow its text, its schema or version 1.1, and those name these keys differently.
    const actions = [this.version.startsWith("2.0") ? { ...action, actionName: actionType } : action];
    this.#send("instantActions", this.version.startsWith("2.0") ? { actions, instantActions: actions } : { actions });
  }

  #send(topic: "order" | "instantActions", body: object): void {
    if (!this.connected) return;
    const header = { headerId: this.#headerIds[topic]++, timestamp: new Date().toISOString(), version: this.version };
    this.#link.publish(this.root + topic, JSON.stringify({ ...header, ...this.#name, ...body }));
  }
}
