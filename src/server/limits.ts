import { LIMITS as CONTRACT } from "../model/limits.ts";

const MEGABYTE = 2 ** 20;

/** Each is well above what the contract's 1,000 robots need at 20 poses a second. */
export const LIMITS = {
  clients: 2000,
  messageBytes: CONTRACT.messageBytes as number,
  messagesPerSecond: 50_000,
  /** A watcher has nothing to send but its subscription. */
  watcherMessageBytes: MEGABYTE / 4,
  watcherMessagesPerSecond: 50,
  /** Unsent to one client, besides the largest message among it. */
  unsentBytes: 16 * MEGABYTE,
  /** Heartbeats that a client may let pass without answering a ping. */
  missedPings: 30,
  /** Different pairs of `dt` and `explain` at one time: each costs a rendering of every plan. */
  views: 32,
  /** Names that bridges report under: one for each link, and one for each robot. */
  bridgeNames: 2000,
  /** Requests to `/plan` at one time, the bytes of their bodies together, and the `timeLimit` of one. */
  planRequests: 256,
  planRequestBytes: 256 * MEGABYTE,
  planSeconds: 60,
  /** A worker is replaced after twice the `timeLimit` and this much more without an answer. */
  graceSeconds: 10,
};

export type Limits = Readonly<typeof LIMITS>;
