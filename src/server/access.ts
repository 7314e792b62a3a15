// Who may steer, who may watch, and who is turned away.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

export interface AccessOptions {
  /** The address to listen on: 127.0.0.1 by default. Any but a loopback address needs a `token`. */
  readonly host?: string;
  /** Once there is one, only its holders may steer. */
  readonly token?: string;
  /** Its holders may watch, and change nothing. */
  readonly watchToken?: string;
  /** Other pages that may connect, and other addresses that the server is reached at: "https://fleet.example". */
  readonly allowOrigins?: readonly string[];
}

export type Role = "steer" | "watch";

export interface AccessDenial {
  readonly status: number;
  readonly message: string;
}

export const DEFAULT_HOST = "127.0.0.1";

const TOKEN_PATTERN = /^[\x21-\x7e]{16,}$/;

/** What is wrong with the options, if anything. */
export function accessFault({
  host = DEFAULT_HOST,
  token,
  watchToken,
  allowOrigins = [],
}: AccessOptions): string | undefined {
  if (token === undefined && !isLoopback(host)) {
    return `Other machines could steer the robots through the host "${host}". Set FAIRWAY_TOKEN to a secret, or leave out the host.`;
  }
  if ([token, watchToken].some((secret) => secret !== undefined && !TOKEN_PATTERN.test(secret))) {
    return "A token needs at least 16 ASCII characters and no space. `openssl rand -hex 16` makes one.";
  }
  if (watchToken !== undefined && (token === undefined || token === watchToken)) {
    return "A token for watching needs a different one for steering beside it. Set FAIRWAY_TOKEN.";
  }
  const odd = allowOrigins.find((origin) => !/^https?:\/\//.test(origin) || !URL.canParse(origin));
  return odd === undefined ? undefined : `"${odd}" is not an origin. Write one like https://fleet.example:8443.`;
}

export class Access {
  readonly #options: AccessOptions;
  readonly #local: boolean;
  readonly #origins: ReadonlySet<string>;
  readonly #names: ReadonlySet<string>;

  constructor(options: AccessOptions) {
    const { host = DEFAULT_HOST, allowOrigins = [] } = options;
    const allowed = allowOrigins.map((origin) => new URL(origin));
    this.#options = options;
    this.#local = isLoopback(host);
    this.#origins = new Set(allowed.map((url) => url.origin));
    const own = this.#local ? [] : [host, hostname(), `${hostname()}.local`];
    this.#names = new Set([...own, ...allowed.map((url) => url.hostname)].map((name) => name.toLowerCase()));
  }

  /** Any page may open a socket to this machine, or point a name of its own at it. Its headers give it away. */
  foreign({ host = "", origin }: IncomingHttpHeaders): AccessDenial | undefined {
    if (!this.#isOwn(host)) {
      return { status: 403, message: "This server does not go by that Host. Name its address with --allow-origin." };
    }
    if (origin !== undefined && parseUrl(origin)?.host !== host.toLowerCase() && !this.#origins.has(origin)) {
      return { status: 403, message: "Pages of that Origin may not use this server. Name it with --allow-origin." };
    }
    return undefined;
  }

  /** A browser cannot give a socket headers, so the token may be in the query instead. */
  roleOf({ authorization }: IncomingHttpHeaders, query: URLSearchParams): Role | AccessDenial {
    const { token, watchToken } = this.#options;
    const given = /^Bearer +(\S+)$/i.exec(authorization ?? "")?.[1] ?? query.get("token") ?? "";
    if (token === undefined || matches(given, token)) return "steer";
    if (watchToken !== undefined && matches(given, watchToken)) return "watch";
    const fault = given ? "That token is wrong." : "This server needs a token.";
    return { status: 401, message: `${fault} Add ?token=… to the address, or send Authorization: Bearer ….` };
  }

  #isOwn(host: string): boolean {
    const name = /[@/\\?#]/.test(host) ? undefined : parseUrl(`http://${host}`)?.hostname;
    if (name === undefined) return false;
    const bare = name.replace(/^\[(.*)\]$/, "$1");
    // A number cannot be pointed elsewhere as a name can, and behind a router we do not know our own.
    return isLoopback(bare) || this.#names.has(name) || (!this.#local && isIP(bare) !== 0);
  }
}

export const parseUrl = (text: string, base?: string): URL | undefined =>
  URL.canParse(text, base) ? new URL(text, base) : undefined;

const isLoopback = (host: string): boolean =>
  host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Digests are of one length, so the time taken tells nothing of the secret. */
const matches = (given: string, secret: string): boolean => timingSafeEqual(digest(given), digest(secret));
