import { stays } from "../model/moving.ts";
import type { Scenario, Zone } from "../model/scenario.ts";
import type { ObstacleFilter } from "../plan/closure.ts";
import { Router } from "../search/visibility-graph/router.ts";
import { World } from "../world/world.ts";
import { difference } from "./change.ts";

/** What a site is built from. Lanes are among it because they are too many to send with each job. */
export type SiteSource = Pick<Scenario, "boundary" | "map" | "obstacles" | "lanes"> & Partial<Pick<Scenario, "zones">>;

/** A cache of the world and its router. They catch up with the scenario when they are used, so once for a burst. */
export class Site<Source extends SiteSource = SiteSource> {
  #scenario: Source;
  readonly #filtered = new Map<ObstacleFilter, Site<Source>>();
  #built?: { readonly world: World; readonly router: Router; solids: SiteSource };

  constructor(scenario: Source) {
    this.#scenario = scenario;
  }

  get scenario(): Source {
    return this.#scenario;
  }

  get world(): World {
    return this.#catchUp().world;
  }

  get router(): Router {
    return this.#catchUp().router;
  }

  /** A worker's site has none: its jobs bring their own. */
  get zones(): readonly Zone[] {
    return this.#scenario.zones ?? [];
  }

  update(scenario: Source): this {
    this.#scenario = scenario;
    return this;
  }

  /** Drops the caches, which may have been left half made. */
  clear(): void {
    this.#built = undefined;
    this.#filtered.clear();
  }

  /** The site with only some of its obstacles. It is kept for each filter, with its route graph. */
  keeping(filter: ObstacleFilter): Site<Source> {
    const scenario = { ...this.#scenario, obstacles: this.#scenario.obstacles.filter(filter) };
    const site = this.#filtered.get(filter) ?? new Site(scenario);
    this.#filtered.set(filter, site);
    return site.update(scenario);
  }

  #catchUp(): { readonly world: World; readonly router: Router } {
    const [built, solids] = [this.#built, this.#scenario];
    if (!built || built.solids.map !== solids.map || built.solids.boundary !== solids.boundary) return this.#build();
    if (built.solids.obstacles === solids.obstacles) return built;
    const { gone, come } = difference(built.solids.obstacles, solids.obstacles);
    if (!solids.map && !solids.boundary && come.length === solids.obstacles.length && come.some(stays))
      return this.#build();
    built.world.edit(
      [...gone.keys()].map(({ id }) => id),
      come.filter(stays),
    );
    built.solids = solids;
    return built;
  }

  #build(): { readonly world: World; readonly router: Router } {
    const world = new World({ ...this.#scenario, obstacles: this.#scenario.obstacles.filter(stays) });
    this.#built = { world, router: new Router(world), solids: this.#scenario };
    return this.#built;
  }
}
