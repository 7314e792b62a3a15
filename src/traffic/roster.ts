import { copyWith } from "../model/copy.ts";
import type { Member } from "./member.ts";

/** The members, opened for one event. It notes who has changed, so that a pose need not visit the whole fleet. */
export class Roster {
  readonly members: Map<string, Member>;
  readonly changed = new Set<string>();

  constructor(members: ReadonlyMap<string, Member>) {
    this.members = new Map(members);
  }

  /** For a robot that is known to be on the floor. */
  get(id: string): Member {
    return this.members.get(id) as Member;
  }

  put(member: Member): Member {
    this.members.set(member.id, member);
    this.changed.add(member.id);
    return member;
  }

  change(id: string, changes: Partial<Member>): Member {
    return this.put(copyWith(this.get(id), changes));
  }

  remove(id: string): void {
    this.members.delete(id);
    this.changed.add(id);
  }

  /** Those of these robots that are on the floor. */
  among(ids: Iterable<string>): Member[] {
    const found: Member[] = [];
    for (const id of ids) if (this.members.has(id)) found.push(this.get(id));
    return found;
  }
}
