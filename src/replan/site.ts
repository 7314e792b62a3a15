import { type Box, boxAround } from "../geometry/box.ts";
import type { Obstacle, Scenario, Zone } from "../model/scenario.ts";
import { Router } from "../search/visibility-graph/router.ts";
import { World } from "../world/world.ts";

/** Where an edit changed what the robots share. */
export interface Change {
  /** Where something solid may have appeared. */
  readonly filled: readonly Box[];
  /** Where something solid went away, and the revision that had put it there. */
  readonly freed: readonly { readonly box: Box; readonly since: number }[];
  /** Where a speed limit changed. */
  readonly zoned: readonly Box[];
}

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

/** The world and its router, kept in step with a scenario. Both are built on first use, so a burst builds them once. */
export class Site {
  #scenario: Scenario;
  #built?: { readonly world: World; readonly router: Router };
  readonly #setAt = new WeakMap<Obstacle, number>();

  constructor(scenario: Scenario) {
    this.#scenario = scenario;
  }

  get scenario(): Scenario {
    return this.#scenario;
  }

  get world(): World {
    return this.#build().world;
  }

  get router(): Router {
    return this.#build().router;
  }

  /** Moves on to the scenario after an edit. Returns what changed for the robots, if anything did. */
  update(after: Scenario, revision: number): Change | undefined {
    const before = this.#scenario;
    this.#scenario = after;
    if (before.map !== after.map || before.boundary !== after.boundary) {
      this.#built = undefined;
      return { filled: [EVERYWHERE], freed: [{ box: EVERYWHERE, since: 0 }], zoned: [] };
    }
    if (before.obstacles === after.obstacles && before.zones === after.zones) return undefined;
    const { gone, come } = difference(before.obstacles, after.obstacles);
    const zones = difference(before.zones, after.zones);
    const replaced = new Set(come.map(({ id }) => id));
    for (const { id } of gone) if (!replaced.has(id)) this.#built?.world.removeObstacle(id);
    for (const obstacle of come) {
      this.#built?.world.setObstacle(obstacle);
      this.#setAt.set(obstacle, revision);
    }
    return {
      filled: come.map(boxOf),
      freed: gone.map((obstacle) => ({ box: boxOf(obstacle), since: this.#setAt.get(obstacle) ?? 0 })),
      zoned: [...zones.gone, ...zones.come].map(boxOf),
    };
  }

  #build(): { readonly world: World; readonly router: Router } {
    if (!this.#built) {
      const world = new World(this.#scenario);
      this.#built = { world, router: new Router(world) };
    }
    return this.#built;
  }
}

/** What an edit took out of a list and put into it. It leaves most items in place, so both ends are skipped first. */
function difference<Item>(before: readonly Item[], after: readonly Item[]): { gone: Item[]; come: Item[] } {
  if (before === after) return { gone: [], come: [] };
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const gone = new Set(before.slice(head, before.length - tail));
  const come = after.slice(head, after.length - tail).filter((item) => !gone.delete(item));
  return { gone: [...gone], come };
}

function boxOf(shape: Obstacle | Zone): Box {
  if ("circle" in shape) return boxAround([shape.circle.center], shape.circle.radius);
  return boxAround("polygon" in shape ? shape.polygon : shape.polyline);
}
