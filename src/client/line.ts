// One connection to a server, over whatever carries it.

export interface Transport {
  send(text: string): void;
  close(): void;
}

export interface LineListener {
  receive(text: string): void;
  closed(reason: string): void;
}

/** Opens a line. It calls the listener only after it has returned. */
export type Dial = (listener: LineListener) => Transport;

/** What the browser's WebSocket and that of `ws` have in common. */
interface Socket extends Transport {
  onmessage: ((event: { data: unknown }) => void) | null;
  onclose: ((event: { reason: string }) => void) | null;
  onerror: (() => void) | null;
  /** Only in `ws`: ends a dead connection without waiting for its other end. */
  terminate?(): void;
}

type SocketClass = new (url: string) => Socket;

const REFUSAL_WAIT_MS = 1000;

/** `address` is the server's printed URL, a page's own address, or the socket's. A `token` in its query is used. */
export function dialSocket(address: string, token?: string): Dial {
  const url = socketUrl(address, token);
  return (listener) => {
    const opening = socketClass().then((Socket) => listen(new Socket(url), url, listener));
    opening.catch(() => listener.closed("The socket cannot be opened."));
    const use = (action: (socket: Socket) => void) => void opening.then(action, () => {});
    return {
      send: (text) => use((socket) => socket.send(text)),
      close: () => use((socket) => (socket.terminate ? socket.terminate() : socket.close())),
    };
  };
}

function socketUrl(address: string, token?: string): string {
  const given = new URL(address);
  const url = new URL(given.pathname.endsWith("/ws") ? given.pathname : "ws", given);
  const secret = token ?? given.searchParams.get("token");
  if (secret) url.searchParams.set("token", secret);
  return url.href.replace(/^http/, "ws");
}

async function socketClass(): Promise<SocketClass> {
  // Node 20 has no WebSocket of its own.
  const found: unknown = "WebSocket" in globalThis ? globalThis.WebSocket : (await import("ws")).WebSocket;
  return found as SocketClass;
}

function listen(socket: Socket, url: string, listener: LineListener): Socket {
  let heard = false;
  socket.onmessage = ({ data }) => {
    heard = true;
    listener.receive(String(data));
  };
  // An error is always followed by a close.
  socket.onerror = () => {};
  socket.onclose = async ({ reason }) =>
    listener.closed(heard ? reason || "The connection was lost." : await refusal(url));
  return socket;
}

/** A browser hides why a socket was refused, but the server gives the same reason to a plain request. */
async function refusal(url: string): Promise<string> {
  try {
    const response = await fetch(url.replace(/^ws/, "http"), { signal: AbortSignal.timeout(REFUSAL_WAIT_MS) });
    if ([401, 403, 503].includes(response.status)) return (await response.text()).trim();
  } catch {
    // Nothing listens there, which is what the last line says.
  }
  return "The server does not answer.";
}
