/** One sender's messages that no reply has answered yet. A reply answers all that it reflects. */
export class Refs<Ref> {
  readonly #byRobot = new Map<string, { revision: number; ref: Ref }[]>();

  add(robotId: string, revision: number, ref: Ref): void {
    const owed = this.#byRobot.get(robotId) ?? [];
    owed.push({ revision, ref });
    this.#byRobot.set(robotId, owed);
  }

  has(robotId: string): boolean {
    return this.#byRobot.has(robotId);
  }

  /** Strikes off the messages that a reply answers, and gives the last of them. */
  settle({ robotId, revision }: { robotId: string; revision: number }): { ref: Ref } | undefined {
    const owed = this.#byRobot.get(robotId);
    const last = owed?.splice(0, owed.findLastIndex((debt) => debt.revision <= revision) + 1).at(-1);
    if (owed?.length === 0) this.#byRobot.delete(robotId);
    return last;
  }
}
