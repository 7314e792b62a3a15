import { HEARTBEAT_SECONDS } from "../../src/client/protocol.ts";

/** Two machines' clocks drift apart by far less than this many seconds a second. */
const DRIFT = 1e-3;

/** How far the page is behind the server. Their clocks differ, so it is measured from the quickest heartbeat. */
export class LagMeter {
  #quickest = Infinity;
  #last?: { readonly sentAt: number; readonly lag: number };

  beat(sentAt: number, now: number): void {
    this.#quickest = Math.min(this.#quickest + DRIFT * HEARTBEAT_SECONDS, now - sentAt);
    this.#last = { sentAt, lag: now - sentAt - this.#quickest };
  }

  /** In seconds: how late the last heartbeat was, or the next one is. */
  lagAt(now: number): number {
    if (!this.#last) return 0;
    return Math.max(this.#last.lag, now - this.#quickest - this.#last.sentAt - HEARTBEAT_SECONDS);
  }
}
