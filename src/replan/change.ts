// Where two scenarios differ. An edit keeps the identity of all that it does not touch.

import type { Box } from "../geometry/box.ts";
import { stays } from "../model/moving.ts";
import { isSensed, type Lane, type Scenario } from "../model/scenario.ts";
import { boxOf } from "../world/world.ts";

/** Where edits changed what the robots share. */
export interface SiteChange {
  /** Where something solid may have appeared. */
  readonly filled: readonly Box[];
  /** Where something solid went away, the revision that had put it there, and whether a sensor may only have reshaped it. */
  readonly freed: readonly { readonly box: Box; readonly since: number; readonly mayBeNoise?: boolean }[];
  /** Where a zone changed. */
  readonly zoned: readonly Box[];
  /** The lanes that went or came, and whether they are the site's first. */
  readonly relaid?: { readonly lanes: readonly Lane[]; readonly areFirst: boolean };
}

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

/** `placedAt` has the revision of each obstacle in `before`. Without it, all count as there from the start. */
export function changeBetween(
  before: Scenario,
  after: Scenario,
  placedAt: readonly number[] = [],
): SiteChange | undefined {
  const change = floorChange(before, after, placedAt);
  if (before.lanes === after.lanes) return change;
  const { gone, come } = difference(before.lanes ?? [], after.lanes ?? []);
  const relaid = { lanes: [...gone.keys(), ...come], areFirst: !before.lanes?.length };
  return { filled: [], freed: [], zoned: [], ...change, relaid };
}

function floorChange(before: Scenario, after: Scenario, placedAt: readonly number[]): SiteChange | undefined {
  const hasSameFloor = before.map === after.map && before.boundary === after.boundary;
  if (hasSameFloor && before.obstacles === after.obstacles && before.zones === after.zones) return undefined;
  const zones = difference(before.zones, after.zones);
  const zoned = [...zones.gone.keys(), ...zones.come].map((zone) => boxOf(zone));
  if (!hasSameFloor) {
    return { filled: [EVERYWHERE], freed: [{ box: EVERYWHERE, since: 0 }], zoned };
  }
  const { gone, come } = difference(before.obstacles, after.obstacles);
  const refilled = new Set(come.map(({ group }) => group));
  const freed = [...gone]
    .filter(([obstacle]) => stays(obstacle))
    .map(([obstacle, index]) => ({
      box: boxOf(obstacle, obstacle.margin),
      since: placedAt[index] ?? 0,
      mayBeNoise: isSensed(obstacle) || (obstacle.group !== undefined && refilled.has(obstacle.group)),
    }));
  const filled = come.filter(stays).map((obstacle) => boxOf(obstacle, obstacle.margin));
  // Only what is under way has changed, and that spoils no path.
  if (gone.size + come.length > 0 && filled.length + freed.length + zoned.length === 0) return undefined;
  // A way may open where a zone's rules are lifted.
  const lifted = [...zones.gone.keys()].map((zone) => ({ box: boxOf(zone), since: 0 }));
  return { filled, freed: [...freed, ...lifted], zoned };
}

/** What edits took out of a list, with where each item was, and what they put into it. */
export function difference<Item>(before: readonly Item[], after: readonly Item[]) {
  const { head, tail, indices } = align(before, after);
  const come = after.slice(head, after.length - tail).filter((item) => !indices.delete(item));
  return { gone: indices, come };
}

/** Carries a list of one value for each item over an edit. New items get `fresh`. */
export function carryOver<Item>(
  values: readonly number[],
  before: readonly Item[],
  after: readonly Item[],
  fresh: number,
) {
  if (before === after) return values;
  const { head, tail, indices } = align(before, after);
  const middle = after.slice(head, after.length - tail).map((item) => values[indices.get(item) ?? Infinity] ?? fresh);
  return values.slice(0, head).concat(middle, values.slice(before.length - tail));
}

/** An edit leaves most items in place, so both ends are skipped, and only the rest of `before` is indexed. */
function align<Item>(before: readonly Item[], after: readonly Item[]) {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [before === after ? shorter : 0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const indices = new Map<Item, number>();
  for (let index = head; index < before.length - tail; index++) indices.set(before[index], index);
  return { head, tail, indices };
}
