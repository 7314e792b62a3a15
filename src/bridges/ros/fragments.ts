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
    const parts = this.#unfinished.get(id) ?? new Map<number, string>();
    this.#size += data.length - (parts.get(num)?.length ?? 0);
    this.#unfinished.set(id, parts.set(num, data));
    if (this.#size > LIMITS.fileBytes || this.#unfinished.size > MOST_UNFINISHED) {
      this.#unfinished.clear();
      this.#size = 0;
      return null;
    }
    if (parts.size < total) return undefined;
    const text = [...parts]
      .sort(([a], [b]) => a - b)
      .map(([, part]) => part)
      .join("");
    this.#unfinished.delete(id);
    this.#size -= text.length;
    return text;
  }
}
