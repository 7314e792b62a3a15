import { batch, type ReadonlySignal, signal } from "@preact/signals";
import type { Client, ClientEvent } from "../../src/client/client.ts";
import type { Mirror } from "../../src/client/mirror.ts";
import { DEFAULT_ROBOT } from "../../src/model/message.ts";
import { isSensorFrame } from "../model/describe.ts";
import { EMPTY_SCENE, isLive, longestDuration, type Scene } from "../model/scene.ts";
import { roundStep } from "../model/words.ts";
import { LagMeter } from "./lag.ts";
import { SceneKeeper } from "./scene-keeper.ts";

export interface Outage {
  readonly since: number;
  readonly reason: string;
}

/** A plan that takes longer than this makes the old one dim. */
const DIM_AFTER_MS = 150;
export const FRAME_MS = 16;
/** In seconds between samples of a trajectory. Finer would not show in a plot. */
const FINEST_STEP = 0.05;
/** About this many samples fill a plot. More would only slow each plan down. */
const SAMPLES = 1000;
/** In a live fleet larger than this, only the chosen robot's plans are asked for in detail. */
const SMALL_FLEET = 8;

/** The mirror says all that there is to say of it. */
const isMere = (event: ClientEvent): boolean =>
  event.type === "progress" || event.type === "kept" || (event.type === "change" && event.message.type === "pose");

/** The connection, and all that the server has sent over it. Times are in seconds. */
export class Session {
  readonly mirror = signal<Mirror | undefined>(undefined);
  readonly scene = signal<Scene>(EMPTY_SCENE);
  readonly outage = signal<Outage | undefined>(undefined);
  /** An edit has waited long enough for its plan that the path on show must not pass for current. */
  readonly planning = signal(false);
  /** How many whole seconds the page is behind the server. */
  readonly lag = signal(0);
  /** What keeps the server from doing its job. */
  readonly faults = signal("");
  readonly now = signal(Date.now() / 1000);
  readonly client: Client;
  /** The least time between two scenes. A machine that draws slowly shows fewer, so as not to fall behind. */
  frameMs = FRAME_MS;
  readonly #gathered: ClientEvent[] = [];
  #patience?: ReturnType<typeof setTimeout>;
  #gathering?: ReturnType<typeof setTimeout>;
  #published = 0;
  #asked?: { readonly dt: number; readonly focus?: string };
  readonly #chosen: ReadonlySignal<string>;

  readonly #listener: (event?: ClientEvent) => void;
  readonly #keeper = new SceneKeeper();
  #lagMeter = new LagMeter();

  /** `listener` hears of each new scene, with the event that brought it unless only time has passed. */
  constructor(client: Client, chosen: ReadonlySignal<string>, listener: (event?: ClientEvent) => void) {
    this.client = client;
    this.#chosen = chosen;
    this.#listener = listener;
    client.listen((event) => {
      if (client.state) this.#keeper.take(event, client.state, Date.now() / 1000);
      if (!isMere(event)) this.#gathered.push(event);
      if (this.#canWait(event)) this.#gathering ??= setTimeout(() => this.#publish(), this.frameMs);
      else this.#publish();
    });
  }

  /** Lets time pass, since silence is news too. */
  tick(): void {
    const wasBehind = this.lag.value > 0;
    this.#readClocks();
    if (isLive(this.scene.value) || wasBehind !== this.lag.value > 0) this.#publish();
  }

  #readClocks(): void {
    this.now.value = Date.now() / 1000;
    this.lag.value = this.client.connected ? Math.floor(this.#lagMeter.lagAt(performance.now() / 1000)) : 0;
  }

  #publish(): void {
    const events = this.#gathered.splice(0);
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    this.#published = Date.now();
    batch(() => {
      for (const event of events.length > 0 ? events : [undefined]) {
        this.#receive(event);
        this.#listener(event);
      }
    });
  }

  /** A fleet sends thousands of messages a second. Those that only move it on are shown a frame at a time. */
  #canWait(event: ClientEvent): boolean {
    if (Date.now() - this.#published >= this.frameMs) return false;
    if (event.type === "change" && event.message.type === "pose") {
      const known = this.mirror.value?.robots.get(event.message.robotId ?? DEFAULT_ROBOT);
      return known?.pose !== undefined && known.simulated === event.simulated;
    }
    const isSensed = event.type === "change" && (event.derived || isSensorFrame(event.message, event.simulated));
    const isRoutine = isSensed || event.type === "plan" || event.type === "planned";
    return isMere(event) || (isRoutine && this.#asked?.focus !== undefined);
  }

  #receive(event?: ClientEvent): void {
    if (event?.type === "snapshot") [this.outage.value, this.#lagMeter] = [undefined, new LagMeter()];
    if (event?.type === "snapshot" || event?.type === "heartbeat") this.faults.value = event.faults?.join(" ") ?? "";
    if (event?.type === "heartbeat" && event.sentAt) this.#lagMeter.beat(event.sentAt, performance.now() / 1000);
    this.#readClocks();
    const { state } = this.client;
    this.mirror.value = state;
    const outOfDate = !this.client.connected || this.lag.value > 0;
    if (state) this.scene.value = { ...this.#keeper.sceneOf(state, this.now.value), outOfDate };
    if (event?.type === "disconnected") {
      this.outage.value = { since: this.outage.value?.since ?? this.now.value, reason: event.reason };
    }
    if (event?.type === "snapshot" || event?.type === "planned" || this.#focus() !== this.#asked?.focus)
      this.#subscribe();
    this.#watchPlanner(event);
  }

  /** During a drag some edit is always waiting, so each plan that arrives starts the wait anew. */
  #watchPlanner(event?: ClientEvent): void {
    const waiting = this.client.connected && this.client.state?.awaited !== undefined;
    if (!waiting || event?.type === "planned") {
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
