import { isVersion3 } from "../../formats/writers/vda5050-message.ts";
import { Ids } from "./ids.ts";

/** The way out to the broker. Nothing is queued while it is down. */
export interface Link {
  readonly connected: boolean;
  publish(topic: string, payload: string): void;
}

export interface VehicleName {
  readonly manufacturer: string;
  readonly serialNumber: string;
}

type InstantAction = "cancelOrder" | "stateRequest" | "factsheetRequest" | "clearInstantActions";

/** Sends one vehicle its messages, each with the header that the standard wants. */
export class Channel {
  /** The topics' common start, with its last slash. */
  readonly root: string;
  /** We speak the vehicle's own version once we have heard it. */
  version: string;
  readonly ids = new Ids();
  readonly #link: Link;
  readonly #name: VehicleName;
  readonly #headerIds = { order: 0, instantActions: 0 };

  constructor(link: Link, prefix: string, { manufacturer, serialNumber }: VehicleName) {
    this.root = `${prefix}/${manufacturer}/${serialNumber}/`;
    this.version = prefix.endsWith("v3") ? "3.0.0" : "2.1.0";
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

  /** How many bytes that order's message would have. */
  sizeOf(body: object): number {
    return Buffer.byteLength(this.#textOf(body, this.#headerIds.order));
  }

  action(actionType: InstantAction, actionId = this.ids.action()): void {
    // In version 3 no instant action blocks.
    const blocks = actionType === "cancelOrder" && !isVersion3(this.version);
    const action = { actionType, actionId, blockingType: blocks ? "HARD" : "NONE" };
    // Vehicles of 2.0 follow its text, its schema or version 1.1, and those name these keys differently.
    const actions = [this.version.startsWith("2.0") ? { ...action, actionName: actionType } : action];
    this.#send("instantActions", this.version.startsWith("2.0") ? { actions, instantActions: actions } : { actions });
  }

  #send(topic: "order" | "instantActions", body: object): void {
    if (this.connected) this.#link.publish(this.root + topic, this.#textOf(body, this.#headerIds[topic]++));
  }

  #textOf(body: object, headerId: number): string {
    return JSON.stringify({
      headerId,
      timestamp: new Date().toISOString(),
      version: this.version,
      ...this.#name,
      ...body,
    });
  }
}
