// MQTT may lose a message, and the only acknowledgement is the vehicle's state. So a request is repeated until that shows it.
import { type Channel, ID_PREFIX, newId } from "./channel.ts";
import { describeError, isIdle, referenceOf, type State, type VehicleError } from "./reports.ts";

/** An order that this many states have passed over in silence counts as refused. */
const MOST_REPEATS = 5;

export class Cancellation {
  readonly startedAt = performance.now();
  readonly #channel: Channel;
  #actionId = newId();
  #sentAt = -Infinity;
  #answered = false;

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Whether the vehicle has answered and stands still. Until then it asks again. "No order to cancel" is an answer. */
  isDone(state: State | undefined, now: number, retryMs: number): boolean {
    const status = state?.actionStates.find(({ actionId }) => actionId === this.#actionId)?.actionStatus;
    const isAnswer = (error: VehicleError) => (referenceOf(error, "actionId") ?? "") === this.#actionId;
    this.#answered ||= status === "FINISHED" || status === "FAILED" || state?.errors.some(isAnswer) === true;
    if (state && this.#answered && isIdle(state)) return true;
    const hasOrder = state !== undefined && state.nodeStates.length > 0;
    // Ours is gone then, and another master's is not for us to cancel.
    if (hasOrder && !state.orderId.startsWith(ID_PREFIX)) return true;
    const mustAsk = this.#answered ? hasOrder : status === undefined;
    if (mustAsk && this.#channel.connected && now - this.#sentAt >= retryMs) {
      // A vehicle may ignore an id that it has already answered.
      if (this.#answered) [this.#actionId, this.#answered] = [newId(), false];
      this.#sentAt = now;
      this.#channel.action("cancelOrder", this.#actionId);
    }
    return false;
  }
}

export type Outcome = "waiting" | "accepted" | { readonly refusal: string; readonly blamesCurves: boolean };

const refusedFor = (errors: readonly VehicleError[]): Outcome => ({
  refusal: errors.map(describeError).join(", ") || "it gave no reason",
  blamesCurves: /trajector|nurbs/i.test(JSON.stringify(errors)),
});

/** One order or update, on its way. */
export class Delivery {
  readonly #channel: Channel;
  readonly #message: { orderId: string; orderUpdateId: number };
  readonly #oldErrors: Set<string>;
  #sentAt: number;
  #stateWhenSent: State;
  #repeats = 0;

  constructor(channel: Channel, message: { orderId: string; orderUpdateId: number }, state: State, now: number) {
    this.#channel = channel;
    this.#message = message;
    this.#oldErrors = new Set(state.errors.map((error) => JSON.stringify(error)));
    this.#sentAt = now;
    this.#stateWhenSent = state;
    channel.order(message);
  }

  outcome(state: State, now: number, retryMs: number): Outcome {
    const { orderId, orderUpdateId } = this.#message;
    if (state.orderId === orderId && state.orderUpdateId >= orderUpdateId) return "accepted";
    const errors = state.errors.filter((error) => !this.#oldErrors.has(JSON.stringify(error)));
    const refusals = errors.filter((error) => this.#isRefusal(error));
    if (refusals.length > 0) return refusedFor(refusals);
    if (now - this.#sentAt < retryMs || state === this.#stateWhenSent) return "waiting";
    // Makers name errors as they like, so any that has come since is the likely reason.
    if (this.#repeats++ >= MOST_REPEATS) return refusedFor(errors);
    this.#sentAt = now;
    this.#stateWhenSent = state;
    this.#channel.order(this.#message);
    return "waiting";
  }

  #isRefusal(error: VehicleError): boolean {
    if (referenceOf(error, "actionId") !== undefined) return false;
    const { orderId } = this.#message;
    return (
      /^(order|orderUpdate|noRoute|validation)Error$/i.test(error.errorType) &&
      (referenceOf(error, "orderId") ?? orderId) === orderId
    );
  }
}
