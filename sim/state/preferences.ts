import { type Signal, signal } from "@preact/signals";
import type { Theme } from "../draw/palette.ts";
import { LAYERS, type Layer } from "../model/layers.ts";
import type { Axis } from "../model/plan-samples.ts";

export interface Storage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

/** A choice that outlasts the page. Where the browser has no storage to offer, it lasts for the visit. */
function remembered<T>(storage: () => Storage, name: string, read: (stored: unknown) => T): Signal<T> {
  const key = `fairway.1.${name}`;
  const attempt = (use: () => unknown): unknown => {
    try {
      return use();
    } catch {
      return undefined;
    }
  };
  const choice = signal(read(attempt(() => JSON.parse(storage().getItem(key) ?? "null"))));
  choice.subscribe((value) => attempt(() => storage().setItem(key, JSON.stringify(value ?? null))));
  return choice;
}

export class Preferences {
  /** Undefined follows the system. */
  readonly theme: Signal<Theme | undefined>;
  readonly hidden: Signal<readonly Layer[]>;
  readonly axis: Signal<Axis>;

  constructor(storage: () => Storage) {
    this.theme = remembered(storage, "theme", (stored) =>
      stored === "light" || stored === "dark" ? stored : undefined,
    );
    this.axis = remembered(storage, "axis", (stored): Axis => (stored === "time" ? stored : "distance"));
    this.hidden = remembered<readonly Layer[]>(storage, "hidden", (stored) =>
      Array.isArray(stored) ? stored.filter((layer) => layer in LAYERS) : [],
    );
  }

  shows(layer: Layer): boolean {
    return !this.hidden.value.includes(layer);
  }

  show(layer: Layer, shown = !this.shows(layer)): void {
    const others = this.hidden.value.filter((other) => other !== layer);
    this.hidden.value = shown ? others : [...others, layer];
  }
}
