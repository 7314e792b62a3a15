import type { Subscription } from "../client/protocol.ts";
import { PLAIN, type View, viewKey } from "./round.ts";

/** A `ref` as JSON, or undefined for a message without one. */
export type Ref = string | undefined;

/** One client, as the server sees it. */
export class Peer {
  readonly maySteer: boolean;
  subscription: Subscription = {};
  view = PLAIN;
  /** It lacks the standing plans in the form that it asked for: until the next round, or until that round ends. */
  refresh?: "wanted" | "coming";
  /** The robot whose pose it sent last. */
  drives?: string;
  readonly #write: (json: string) => void;
  readonly #rate: number;
  /** By robot, in order: its messages that no plan or progress has answered yet. */
  readonly #owed = new Map<string, { revision: number; ref: Ref }[]>();
  #robots?: ReadonlySet<string>;
  #allowance: number;
  #allowedAt = performance.now();

  constructor(write: (json: string) => void, maySteer: boolean, rate: number) {
    this.#write = write;
    this.maySteer = maySteer;
    this.#rate = rate;
    this.#allowance = rate;
  }

  /** `json` is an object, made once for all the clients. */
  send(json: string, ref?: Ref): void {
    this.#write(ref === undefined ? json : `${json.slice(0, -1)},"ref":${ref}}`);
  }

  /** Counts one message against a bucket that holds a second's worth. Gives the rate if that is exceeded. */
  exceededRate(): number | undefined {
    const now = performance.now();
    this.#allowance = Math.min(this.#rate, this.#allowance + ((now - this.#allowedAt) / 1000) * this.#rate);
    this.#allowedAt = now;
    if (this.#allowance < 1) return this.#rate;
    this.#allowance--;
    return undefined;
  }

  subscribe(subscription: Subscription): void {
    this.subscription = subscription;
    this.view = viewKey(subscription);
    this.#robots = subscription.robots && new Set(subscription.robots);
    this.refresh = "wanted";
  }

  follows(robotId: string): boolean {
    return this.#robots?.has(robotId) ?? true;
  }

  /** The key of the form in which it takes this robot's plans. */
  viewOf(robotId: string): string {
    return (this.subscription.focus ?? robotId) === robotId ? this.view : PLAIN;
  }

  /** The forms of plan that it needs, beyond the new plain ones. */
  views(): View[] {
    const { dt, explain, focus } = this.subscription;
    const fresh = this.refresh !== undefined;
    if (this.view === PLAIN && !fresh) return [];
    const robots = this.#robots && new Set([...this.#robots, ...this.#owed.keys()]);
    const own = { key: this.view, options: { dt, explain }, robots, fresh };
    if (focus === undefined) return [own];
    const focused = { ...own, robots: new Set([focus]) };
    return fresh ? [focused, { key: PLAIN, options: {}, robots, fresh }] : [focused];
  }

  owe(robotId: string, revision: number, ref: Ref): void {
    const owed = this.#owed.get(robotId) ?? [];
    owed.push({ revision, ref });
    this.#owed.set(robotId, owed);
  }

  /** Sends a robot's plan or progress if it is wanted, with the `ref` of the last message that it answers. */
  reply(robotId: string, revision: number, json: string): void {
    const owed = this.#owed.get(robotId);
    const answered = owed?.splice(0, owed.findLastIndex((debt) => debt.revision <= revision) + 1).at(-1);
    if (owed?.length === 0) this.#owed.delete(robotId);
    if (answered || this.follows(robotId)) this.send(json, answered?.ref);
  }
}
