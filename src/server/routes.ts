// What the server answers over plain HTTP, and whom it lets open the socket.
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Access, type AccessDenial, parseUrl, type Role } from "./access.ts";
import type { Page } from "./pages.ts";
import type { PlanRoute } from "./plan-route.ts";

export interface RouteContext {
  readonly access: Access;
  readonly pages: ReadonlyMap<string, Page>;
  readonly plans: PlanRoute;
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

const NOT_FOUND: AccessDenial = {
  status: 404,
  message: "Not found. This server has /, /ws, /plan, /healthz and /metrics.",
};

const addressOf = (request: IncomingMessage): URL | undefined => parseUrl(`http://localhost${request.url}`);

export function admit(site: RouteContext, request: IncomingMessage): Role | AccessDenial {
  const url = addressOf(request);
  if (url?.pathname !== "/ws") return NOT_FOUND;
  const role = site.access.foreign(request.headers) ?? site.access.roleOf(request.headers, url.searchParams);
  const full = site.full();
  return typeof role === "string" && full ? { status: 503, message: full } : role;
}

export function respond(site: RouteContext, request: IncomingMessage, response: ServerResponse): void {
  const send = (answer: Page | AccessDenial) => {
    const { type, body } = "body" in answer ? answer : { type: TEXT, body: Buffer.from(`${answer.message}\n`) };
    response.writeHead("status" in answer ? answer.status : 200, {
      ...HEADERS,
      "content-type": type,
      "content-length": body.length,
    });
    response.end(body);
  };
  const [foreign, url] = [site.access.foreign(request.headers), addressOf(request)];
  if (foreign || url?.pathname !== "/plan") {
    send(foreign ?? route(site, request));
    return;
  }
  // Any origin that has come this far is allowed, and its browser must be told so.
  const { origin } = request.headers;
  if (origin) response.setHeader("access-control-allow-origin", origin).setHeader("vary", "origin");
  response.setHeader("access-control-allow-headers", "authorization, content-type").setHeader("allow", "POST, OPTIONS");
  const role = site.access.roleOf(request.headers, url.searchParams);
  if (request.method !== "POST")
    send({ status: request.method === "OPTIONS" ? 200 : 405, message: "POST a scenario here, as JSON." });
  else if (role === "steer") response.on("close", site.plans.take(request, url.searchParams, send));
  else send(role === "watch" ? { status: 403, message: "That token is for watching only." } : role);
}

function route(site: RouteContext, request: IncomingMessage): Page | AccessDenial {
  const url = addressOf(request);
  if (!url) return NOT_FOUND;
  if (request.method !== "GET" && request.method !== "HEAD") {
    return { status: 405, message: "Only GET and HEAD are served here. Messages go over the WebSocket at /ws." };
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
