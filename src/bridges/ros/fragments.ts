import { LIMITS } from "../../model/limits.ts";

export interface Fragment {
  readonly id?: unknown;
  readonly data: string;
  readonly num: number;
  readonly total: number;
}

const MOST_UNFINISHED = 16;

/** Joins the pieces that rosbridge cuts a long message into. They may come in any order, and mixed with others. */
export class Fragments {
  readonly #unfinished = new Map<unknown, Map<number, string>>();
  #size = 0;

  /** Gives the whole text with its last piece, and null if unfinished messages had to be given up. */
  add({ id, data, num, total }: Fragment): string | null | undefined {
    const pieces = this.#unfinished.get(id) ?? new Map<number, string>();
    this.#size += data.length - (pieces.get(num)?.length ?? 0);
    this.#unfinished.set(id, pieces.set(num, data));
    if (this.#size > LIMITS.fileBytes || this.#unfinished.size > MOST_UNFINISHED) {
      this.#unfinished.clear();
      this.#size = 0;
      return null;
    }
    if (pieces.size < total) return undefined;
    const text = [...pieces]
      .sort(([a], [b]) => a - b)
      .map(([, piece]) => piece)
      .join("");
    this.#unfinished.delete(id);
    this.#size -= text.length;
    return text;
  }
}
