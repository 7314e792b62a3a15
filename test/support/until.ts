import { vi } from "vitest";

/** The first truthy value that `check` gives. It waits for the fact, however slow the machine is. */
export const until = <T>(check: () => T) => vi.waitUntil(check, { timeout: 40_000, interval: 5 });
