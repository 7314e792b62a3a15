const NEWLINE = 10;

/** Cuts bytes into lines. A line over the limit is given as undefined, and is never held in memory. */
export class LineSplitter {
  readonly #limit: number;
  #parts: Buffer[] = [];
  #size = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The lines that this chunk completes. */
  *push(chunk: Buffer): Generator<string | undefined> {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      this.#hold(chunk.subarray(start, end));
      yield this.#take();
      start = end + 1;
    }
    if (start < chunk.length) this.#hold(chunk.subarray(start));
  }

  /** The last line, if the input ends without a line break. */
  *end(): Generator<string | undefined> {
    if (this.#size > 0) yield this.#take();
  }

  #hold(part: Buffer): void {
    this.#size += part.length;
    if (this.#size > this.#limit) this.#parts = [];
    else this.#parts.push(part);
  }

  #take(): string | undefined {
    const bytes = this.#parts.length === 1 ? this.#parts[0] : Buffer.concat(this.#parts);
    const line = this.#size > this.#limit ? undefined : bytes.toString();
    this.#parts = [];
    this.#size = 0;
    return line;
  }
}
