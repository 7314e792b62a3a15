import type { Writable } from "node:stream";

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line that is redrawn in place. Anything but a terminal gets none of it. */
export class ProgressLine {
  readonly #terminal?: Writable;
  #drawnAt = -Infinity;
  #visible = false;

  constructor(output: Writable & { readonly isTTY?: boolean }) {
    this.#terminal = output.isTTY ? output : undefined;
  }

  show(text: () => string): void {
    if (!this.#terminal || performance.now() - this.#drawnAt < REDRAW_MILLISECONDS) return;
    this.#terminal.write(ERASE_LINE + text());
    this.#drawnAt = performance.now();
    this.#visible = true;
  }

  clear(): void {
    if (this.#visible) this.#terminal?.write(ERASE_LINE);
    this.#visible = false;
  }
}
