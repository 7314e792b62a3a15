// What the server answers over plain HTTP, and whom it lets open the socket.
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Access, type AccessDenial, parseUrl, type Role } from "./access.ts";
import type { Page } from "./pages.ts";

export interface RouteContext {
  readonly access: Access;
  readonly pages: ReadonlyMap<string, Page>;
  /** Why one more client cannot be taken, if so. */
  full(): string | undefined;
  /** What keeps the server from doing its job. */
  faults(): string[];
  metrics(): string;
}

const TEXT = "text/plain; charset=utf-8";

const HEADERS = {
  "cache-control": "no-cache",
  "x-content-type-options": "nosniff",
  // The page's address may hold a token, and a page in a hidden frame could be tricked into steering.
  "referrer-policy": "no-referrer",
  "content-security-policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; base-uri 'none'; frame-ancestors 'none'",
};

const NOT_FOUND: AccessDenial = { status: 404, message: "Not found. This server has /, /ws, /healthz and /metrics." };

const addressOf = (request: IncomingMessage): URL | undefined => parseUrl(`http://localhost${request.url}`);

export function admit(site: RouteContext, request: IncomingMessage): Role | AccessDenial {
  const url = addressOf(request);
  if (url?.pathname !== "/ws") return NOT_FOUND;
  const role = site.access.foreign(request.headers) ?? site.access.roleOf(request.headers, url.searchParams);
  const full = site.full();
  return typeof role === "string" && full ? { status: 503, message: full } : role;
}

export function respond(site: RouteContext, request: IncomingMessage, response: ServerResponse): void {
  const answer = site.access.foreign(request.headers) ?? route(site, request);
  const { type, body } = "body" in answer ? answer : { type: TEXT, body: Buffer.from(`${answer.message}\n`) };
  response.writeHead("status" in answer ? answer.status : 200, {
    ...HEADERS,
    "content-type": type,
    "content-length": body.length,
  });
  response.end(body);
}

function route(site: RouteContext, request: IncomingMessage): Page | AccessDenial {
  const url = addressOf(request);
  if (!url) return NOT_FOUND;
  if (request.method !== "GET" && request.method !== "HEAD") {
    return { status: 405, message: "Only GET and HEAD are served. Messages go over the WebSocket at /ws." };
  }
  switch (url.pathname) {
    case "/healthz": {
      const faults = site.faults();
      return { status: faults.length > 0 ? 503 : 200, message: faults.join("\n") || "ok" };
    }
    case "/metrics": {
      const role = site.access.roleOf(request.headers, url.searchParams);
      return typeof role === "string" ? { type: `${TEXT}; version=0.0.4`, body: Buffer.from(site.metrics()) } : role;
    }
    case "/ws": {
      const role = admit(site, request);
      return typeof role === "string" ? { status: 426, message: "Open this address as a WebSocket." } : role;
    }
    case "/":
      return site.pages.get("/") ?? { status: 404, message: "The dashboard has not been built. Run npm run build." };
    default:
      return site.pages.get(url.pathname) ?? NOT_FOUND;
  }
}
