import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Client, ClientEvent } from "../../src/client/client.ts";
import type { Mirror } from "../../src/client/mirror.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { EMPTY_SCENE, isLive, longestDuration, type Scene } from "../model/scene.ts";
import { roundStep } from "../model/words.ts";

export interface Outage {
  readonly since: number;
  readonly reason: string;
}

/** A plan that takes longer than this makes the old one dim. */
const DIM_AFTER_MS = 150;
const FRAME_MS = 16;
/** In seconds between samples of a trajectory. Finer would not show in a plot. */
const FINEST_STEP = 0.05;
/** About this many samples fill a plot. More would only slow each plan down. */
const SAMPLES = 1000;
/** In a live fleet larger than this, only the chosen robot's plans are asked for in detail. */
const SMALL_FLEET = 8;

/** The connection, and all that the server has sent over it. Times are in seconds. */
export class Session {
  readonly mirror = signal<Mirror | undefined>(undefined);
  readonly scene = computed((): Scene => this.mirror.value ?? EMPTY_SCENE);
  readonly outage = signal<Outage | undefined>(undefined);
  /** An edit has waited long enough for its plan that the path on show must not pass for current. */
  readonly planning = signal(false);
  readonly now = signal(Date.now() / 1000);
  readonly client: Client;
  #patience?: ReturnType<typeof setTimeout>;
  #gathering?: ReturnType<typeof setTimeout>;
  #published = 0;
  #asked?: { readonly dt: number; readonly focus?: string };
  readonly #chosen: ReadonlySignal<string>;

  constructor(client: Client, chosen: ReadonlySignal<string>, listener: (event: ClientEvent) => void) {
    this.client = client;
    this.#chosen = chosen;
    const publish = (event: ClientEvent) =>
      batch(() => {
        clearTimeout(this.#gathering);
        this.#gathering = undefined;
        this.#receive(event);
        listener(event);
      });
    client.listen((event) => {
      if (this.#canWait(event)) this.#gathering ??= setTimeout(() => publish(event), FRAME_MS);
      else publish(event);
    });
  }

  tick(): void {
    this.now.value = Date.now() / 1000;
  }

  /** A fleet sends thousands of poses a second. Those that only move a known robot on are shown a frame at a time. */
  #canWait(event: ClientEvent): boolean {
    if (Date.now() - this.#published >= FRAME_MS) return false;
    if (event.type !== "change" || event.message.type !== "pose") return event.type === "progress";
    const known = this.mirror.value?.robots.get(event.message.robotId ?? DEFAULT_ROBOT);
    return known?.pose !== undefined && known.simulated === event.simulated;
  }

  #receive(event: ClientEvent): void {
    this.#published = Date.now();
    this.tick();
    this.mirror.value = this.client.state;
    if (event.type === "snapshot") this.outage.value = undefined;
    if (event.type === "disconnected") {
      this.outage.value = { since: this.outage.value?.since ?? this.now.value, reason: event.reason };
    }
    if (event.type === "snapshot" || event.type === "planned" || this.#focus() !== this.#asked?.focus)
      this.#subscribe();
    this.#watchPlanner(event);
  }

  /** During a drag some edit is always waiting, so each plan that arrives starts the wait anew. */
  #watchPlanner({ type }: ClientEvent): void {
    const waiting = this.client.connected && this.client.state?.awaited !== undefined;
    if (!waiting || type === "planned") {
      clearTimeout(this.#patience);
      this.#patience = undefined;
    }
    if (waiting) this.#patience ??= setTimeout(() => (this.planning.value = true), DIM_AFTER_MS);
    else this.planning.value = false;
  }

  #focus(): string | undefined {
    const [scene, chosen] = [this.scene.value, this.#chosen.peek()];
    if (scene.robots.size <= SMALL_FLEET || !isLive(scene)) return undefined;
    return scene.robots.has(chosen) ? chosen : DEFAULT_ROBOT;
  }

  /** Asks anew if the focus has moved, or the time step no longer suits the plans. */
  #subscribe(): void {
    const [asked, focus, longest] = [this.#asked, this.#focus(), longestDuration(this.scene.value)];
    const dt = roundStep(Math.max(FINEST_STEP, longest / SAMPLES));
    const suits = asked && (longest === 0 || (dt < 3 * asked.dt && asked.dt < 3 * dt));
    if (suits && focus === asked.focus) return;
    this.#asked = { dt, focus };
    void this.client.subscribe({ dt, explain: true, focus });
  }
}
