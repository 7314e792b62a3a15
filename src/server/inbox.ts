// Shares the main thread among clients. Left to itself, the event loop reads each socket dry, so a server that has fallen
// behind would hear no timer and no worker for ever longer, and would see one robot drive far while the others stand.

/** In milliseconds: for how long messages are taken before the event loop gets a turn. */
const TIME_SLICE = 20;

/** In milliseconds. Messages wait for less than this behind any one slow event. */
const BEHIND = 100;

/** One client's side. While it is paused, what it sends waits in its socket. */
export interface Source {
  take(text: string): void;
  pause(): void;
  resume(): void;
}

/** Takes each message as it comes, or once the time slice is used up, one from each client in turn. */
export class Inbox {
  /** In the order of their turns. */
  readonly #waiting = new Map<Source, string[]>();
  readonly #now: () => number;
  #sliceEndsAt?: number;
  #waitingSince = 0;

  constructor(now = () => performance.now()) {
    this.#now = now;
  }

  /** Whether there have been messages waiting for some time. */
  get isBehind(): boolean {
    return this.#waiting.size > 0 && this.#now() - this.#waitingSince > BEHIND;
  }

  receive(source: Source, text: string): void {
    const queue = this.#waiting.get(source);
    if (queue) queue.push(text);
    else if (this.#hasTime()) source.take(text);
    else {
      if (this.#waiting.size === 0) this.#waitingSince = this.#now();
      this.#waiting.set(source, [text]);
      source.pause();
    }
  }

  /** Takes all that a client has left waiting. */
  flush(source: Source): void {
    const queue = this.#waiting.get(source) ?? [];
    this.#waiting.delete(source);
    for (const text of queue) source.take(text);
  }

  #hasTime(): boolean {
    if (this.#sliceEndsAt !== undefined) return this.#now() < this.#sliceEndsAt;
    this.#sliceEndsAt = this.#now() + TIME_SLICE;
    setImmediate(() => this.#nextSlice());
    return true;
  }

  #nextSlice(): void {
    this.#sliceEndsAt = undefined;
    for (const [source, queue] of this.#waiting) {
      if (!this.#hasTime()) return;
      const text = queue.shift() as string;
      this.#waiting.delete(source);
      if (queue.length > 0) this.#waiting.set(source, queue);
      else source.resume();
      source.take(text);
    }
  }
}
