import type { Subscription } from "../client/protocol.ts";
import type { PlanOptions } from "../model/plan.ts";
import { Refs } from "../stream/refs.ts";

/** A `ref` as JSON, or undefined for a message without one. */
export type Ref = string | undefined;

/** One client, as the server sees it. */
export class Peer {
  readonly maySteer: boolean;
  readonly refs = new Refs<Ref>();
  subscription: Subscription = {};
  /** The robot whose pose it sent last. */
  drives?: string;
  readonly #write: (json: string) => void;
  readonly #rate: number;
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
    this.#robots = subscription.robots && new Set(subscription.robots);
  }

  follows(robotId: string): boolean {
    return this.#robots?.has(robotId) ?? true;
  }

  /** What it wants added to this robot's plans, if anything. */
  optionsFor(robotId: string): PlanOptions | undefined {
    const { dt, explain, focus = robotId } = this.subscription;
    return focus === robotId && (dt !== undefined || explain) ? { dt, explain } : undefined;
  }
}
