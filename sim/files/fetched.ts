import type { Session } from "../state/session.ts";

const UNREACHABLE = "This needs a part of the page that is not loaded yet, and the server cannot be reached.";

/**
 * Loads something from the server, and fails in plain words. A browser remembers a script that it could not load, so
 * none is asked for during an outage.
 */
export async function fetched<T>({ outage }: Session, load: () => Promise<T>): Promise<T> {
  if (outage.peek()) throw new Error(`${UNREACHABLE} Try again once it is back. Save still works.`);
  return load().catch((error: unknown) => {
    throw error instanceof TypeError ? new Error(`${UNREACHABLE} Save your work, and reload the page.`) : error;
  });
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
