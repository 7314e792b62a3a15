// What the bridges say of themselves. It is no part of the planner's state, and is not recorded.
import type { BridgeReport, BridgeStatus, Snapshot } from "../client/protocol.ts";
import { formatCount, limitExceeded } from "../model/limits.ts";
import type { Failure } from "../model/plan.ts";
import type { Peer } from "./peer.ts";
import type { Sender } from "./subscribers.ts";

type Tell = (report: BridgeReport, sender?: Sender) => void;

export class BridgeStatuses {
  readonly #byName = new Map<string, { readonly status: BridgeStatus; readonly peer?: Peer }>();
  readonly #most: number;
  readonly #tell: Tell;

  constructor(most: number, tell: Tell) {
    this.#most = most;
    this.#tell = tell;
  }

  get all(): Snapshot["bridges"] {
    return this.#byName.size > 0 ? [...this.#byName].map(([name, { status }]) => ({ name, ...status })) : undefined;
  }

  take({ name, status }: BridgeReport, sender: Sender): Failure | undefined {
    if (status && !this.#byName.has(name) && this.#byName.size >= this.#most) {
      const [gone] = [...this.#byName].find(([, { peer }]) => !peer) ?? [];
      if (gone === undefined)
        return limitExceeded(`Bridges already report under ${formatCount(this.#most)} names, the limit.`);
      this.#set(gone, null);
    }
    this.#set(name, status, sender);
    return undefined;
  }

  /** A bridge that has crashed must not go on looking well. */
  leave(leaver: Peer): void {
    for (const [name, { status, peer }] of this.#byName)
      if (peer === leaver) this.#set(name, { ...status, gone: true });
  }

  #set(name: string, status: BridgeStatus | null, sender?: Sender): void {
    if (status) this.#byName.set(name, { status, peer: sender?.peer });
    else this.#byName.delete(name);
    this.#tell({ type: "bridge", name, status }, sender);
  }
}
