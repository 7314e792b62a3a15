import type { Dial } from "../client/line.ts";
import type { Hub } from "./hub.ts";

/** A line to a hub in this process. Each text crosses in a task of its own, so neither end is re-entered. */
export function dialHub(hub: Hub): Dial {
  return (listener) => {
    const peer = hub.join((json) => queueMicrotask(() => listener.receive(json)), true);
    return {
      send: (text) => void setImmediate(() => hub.receive(peer, text)),
      close: () => void setImmediate(() => hub.leave(peer)),
    };
  };
}
