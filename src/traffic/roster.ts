// The robots on the floor. Every pose makes a new roster and asks who is near, so neither visits the members themselves.
import type { Box } from "../geometry/box.ts";
import { copyWith } from "../model/copy.ts";
import type { Member } from "./member.ts";

export interface Members {
  readonly all: readonly Member[];
  /** Where in `all` each is. */
  readonly indices: ReadonlyMap<string, number>;
  /** Four numbers for each: the box round its claim and its margin. */
  readonly bounds: readonly number[];
}

export const NO_MEMBERS: Members = { all: [], indices: new Map(), bounds: [] };

export function memberOf(members: Members | undefined, id: string): Member | undefined {
  const index = members?.indices.get(id);
  return index === undefined ? undefined : members?.all[index];
}

/** In metres, and more than any rounding of a coordinate. */
const PADDING = 1e-3;

/** The members, opened for one event. It notes who has changed. */
export class Roster {
  readonly changed = new Set<string>();
  readonly #all: Member[];
  readonly #bounds: number[];
  #indices: ReadonlyMap<string, number>;

  constructor({ all, indices, bounds }: Members) {
    this.#all = all.slice();
    this.#bounds = bounds.slice();
    this.#indices = indices;
  }

  get members(): Members {
    return { all: this.#all, indices: this.#indices, bounds: this.#bounds };
  }

  get all(): readonly Member[] {
    return this.#all;
  }

  find(id: string): Member | undefined {
    const index = this.#indices.get(id);
    return index === undefined ? undefined : this.#all[index];
  }

  /** For a robot that is known to be on the floor. */
  get(id: string): Member {
    return this.find(id) as Member;
  }

  put(member: Member): Member {
    const { id, claim, robot } = member;
    const index = this.#indices.get(id) ?? this.#all.length;
    if (index === this.#all.length) this.#indices = new Map(this.#indices).set(id, index);
    this.#all[index] = member;
    for (let side = 0; side < 4; side++) {
      this.#bounds[4 * index + side] = claim.box[side] + (side < 2 ? -1 : 1) * (robot.margin + PADDING);
    }
    this.changed.add(id);
    return member;
  }

  change(id: string, changes: Partial<Member>): Member {
    return this.put(copyWith(this.get(id), changes));
  }

  remove(id: string): void {
    const index = this.#indices.get(id);
    if (index === undefined) return;
    this.#all.splice(index, 1);
    this.#bounds.splice(4 * index, 4);
    this.#indices = new Map(this.#all.map((member, i) => [member.id, i]));
    this.changed.add(id);
  }

  /** Those of these robots that are on the floor. */
  among(ids: Iterable<string>): Member[] {
    const found: Member[] = [];
    for (const id of ids) if (this.#indices.has(id)) found.push(this.get(id));
    return found;
  }

  /** At least all whose claims come within their own margins, and `gap` more, of a box. */
  readonly near = (box: Box, gap: number): Member[] => {
    const bounds = this.#bounds;
    const [left, bottom, right, top] = [box[0] - gap, box[1] - gap, box[2] + gap, box[3] + gap];
    const found: Member[] = [];
    for (let i = 0; i < bounds.length; i += 4) {
      const isApart = bounds[i] > right || bounds[i + 1] > top || bounds[i + 2] < left || bounds[i + 3] < bottom;
      if (!isApart) found.push(this.#all[i / 4]);
    }
    return found;
  };
}
