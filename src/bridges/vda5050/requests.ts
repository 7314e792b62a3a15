// MQTT may lose a message, and the only acknowledgement is the vehicle's state. So a request is repeated until that shows it.
import type { Channel } from "./channel.ts";
import { describeError, isIdle, isSettled, referenceOf, type State, type VehicleError } from "./reports.ts";

/** An order that this many states have passed over in silence counts as refused. */
const MOST_REPEATS = 5;

export class Cancellation {
  readonly startedAt = performance.now();
  readonly #channel: Channel;
  #actionId: string;
  #sentAt = -Infinity;
  #answered = false;

  constructor(channel: Channel) {
    this.#channel = channel;
    this.#actionId = channel.ids.action();
  }

  /** Whether the vehicle has answered and stands still. Until then it asks again. "No order to cancel" is an answer. */
  isDone(state: State | undefined, now: number, retryMs: number): boolean {
    const status = (state?.instantActionStates ?? state?.actionStates)?.find(
      ({ actionId }) => actionId === this.#actionId,
    )?.actionStatus;
    const isAnswer = (error: VehicleError) => (referenceOf(error, "actionId") ?? "") === this.#actionId;
    this.#answered ||= isSettled(status) || state?.errors.some(isAnswer) === true;
    if (state && this.#answered && isIdle(state)) return true;
    const hasOrder = state !== undefined && state.nodeStates.length > 0;
    // Ours is gone then, and another master's is not for us to cancel.
    if (hasOrder && !this.#channel.ids.isOwnOrder(state.orderId)) return true;
    const mustAsk = this.#answered ? hasOrder : status === undefined;
    if (mustAsk && this.#channel.connected && now - this.#sentAt >= retryMs) {
      // A vehicle may ignore an id that it has already answered.
      if (this.#answered) [this.#actionId, this.#answered] = [this.#channel.ids.action(), false];
      this.#sentAt = now;
      this.#channel.action("cancelOrder", this.#actionId);
    }
    return false;
  }
}

/** A refusal `blames` the optional fields that it names, of those that a simpler order may do without. */
export type Outcome = "waiting" | "accepted" | { readonly refusal: string; readonly blames: readonly string[] };

const DISPENSABLE = Object.entries({
  trajectory: /trajector|nurbs/i,
  orientation: /[."]orientation"/,
  length: /[."]length"/,
  nodeDescription: /nodeDescription/,
  nodeDescriptor: /nodeDescriptor/,
  rotationAllowed: /rotationAllowed/,
  reachOrientationBeforeEntering: /reachOrientationBeforeEntering/,
});

const REFUSALS_IN_3 = [
  "VALIDATION_FAILURE",
  "UNSUPPORTED_PARAMETER",
  "INVALID_ORDER",
  "INVALID_ORDER_ACTION",
  "INSUFFICIENT_MEMORY",
  "OUTDATED_ORDER_UPDATE",
  "ORDER_UPDATE_FOLLOWING_CANCEL",
  "OTHER_ORDER_ACTIVE",
  "START_NODE_OUT_OF_RANGE",
  "NO_ROUTE_TO_TARGET",
  "MOBILE_ROBOT_NOT_AVAILABLE",
  "UNKNOWN_MAP_ID",
];

const refusedFor = (errors: readonly VehicleError[]): Outcome => ({
  refusal: errors.map(describeError).join(", ") || "it gave no reason",
  blames: DISPENSABLE.filter(([, words]) => words.test(JSON.stringify(errors))).map(([field]) => field),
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
    // An error about an action alone answers an instant one.
    if (referenceOf(error, "actionId") !== undefined && referenceOf(error, "orderId") === undefined) return false;
    const { orderId } = this.#message;
    return (
      (/^(order|orderUpdate|noRoute|validation)Error$/i.test(error.errorType) ||
        REFUSALS_IN_3.includes(error.errorType)) &&
      (referenceOf(error, "orderId") ?? orderId) === orderId
    );
  }
}
