import { signal } from "@preact/signals";

export type Tone = "info" | "warning" | "error";

export interface Action {
  readonly label: string;
  run(): void;
}

export interface Entry {
  readonly tone: Tone;
  readonly text: string;
  readonly time: number;
  readonly action?: Action;
}

const MOST_ENTRIES = 200;

/** What has happened, in words: the list of messages, and the one that is shown over the map. */
export class Journal {
  /** The newest first. */
  readonly entries = signal<readonly Entry[]>([]);
  readonly toast = signal<Entry | undefined>(undefined);

  /** A line that repeats the last one, as those of a drag do, replaces it. */
  note(tone: Tone, text: string): Entry {
    const entry = { tone, text, time: Date.now() };
    const earlier = this.entries.value;
    const from = earlier[0]?.text === text ? 1 : 0;
    this.entries.value = [entry, ...earlier.slice(from, MOST_ENTRIES - 1 + from)];
    return entry;
  }

  tell(tone: Tone, text: string, action?: Action): void {
    this.toast.value = { ...this.note(tone, text), action };
  }
}
