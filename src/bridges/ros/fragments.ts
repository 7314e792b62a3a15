import { LIMITS } from "../../model/limits.ts";

export interface Fragment {
  readonly id?: unknown;
  readonly data: string;
  readonly num: number;
  readonly total: number;
}

/** rosbridge sends one long message at a time, so more than a few unfinished ones have lost a fragment. */
const MOST_UNFINISHED = 16;

/** Joins the parts that rosbridge cuts a long message into. They may come in any order, and mixed with others. */
export class Fragments {
  readonly #unfinished = new Map<unknown, Map<number, string>>();
  #size = 0;

  /** Gives the whole text with its last part, and null if unfinished messages had to be given up. */
  add({ id, data, num, total }: Fragment): string | null | undefined {
    const known = this.#unfinished.get(id);
    // Every message may have the id 0, so a part that comes twice begins the next one.
    const isAbandoned = known?.has(num) === true;
    if (known && isAbandoned) for (const part of known.values()) this.#size -= part.length;
    const parts = known && !isAbandoned ? known : new Map<number, string>();
    this.#size += data.length;
    this.#unfinished.set(id, parts.set(num, data));
    if (this.#size > LIMITS.fileBytes || this.#unfinished.size > MOST_UNFINISHED) {
      this.#unfinished.clear();
      this.#size = 0;
      return null;
    }
    // rosbridge does not round its count down.
    if (parts.size < Math.floor(total)) return isAbandoned ? null : undefined;
    const text = [...parts]
      .sort(([a], [b]) => a - b)
      .map(([, part]) => part)
      .join("");
    this.#unfinished.delete(id);
    this.#size -= text.length;
    return text;
  }
}
