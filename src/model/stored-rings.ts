// Fairway 1.0 stored the ring [a, b, a, a] as [a, b, a], which input may not be. Its recordings must still open.

const isSamePoint = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b) && a[0] === b[0] && a[1] === b[1];

const RING_KEYS = ["polygon", "boundary", "footprint"];
const HOLDER_KEYS = ["scenario", "settings", "robot", "robots", "obstacle", "obstacles", "zone", "zones", "events"];
/** The deepest ring is a hole of an obstacle in a scenario that is an event of another. */
const DEEPEST = 6;

/** Closes such rings again, in place, in a message that was read from a recording. */
export function restoreRings(message: unknown, depth = 0): void {
  if (typeof message !== "object" || message === null || depth > DEEPEST) return;
  const fields = message as Record<string, unknown>;
  const holes: unknown[] = Array.isArray(fields.holes) ? fields.holes : [];
  for (const ring of [...RING_KEYS.map((key) => fields[key]), ...holes])
    if (Array.isArray(ring) && ring.length === 3 && isSamePoint(ring[0], ring[2])) ring.push(ring[0]);
  for (const holder of HOLDER_KEYS.flatMap((key) => fields[key] ?? [])) restoreRings(holder, depth + 1);
}
