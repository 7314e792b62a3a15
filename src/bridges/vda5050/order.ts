import type { OrderNode } from "../../formats/writers/vda5050.ts";
import { type Dialect, nodesAndEdges } from "../../formats/writers/vda5050-message.ts";
import { nearestParameter, pointAt, spanLength } from "../../geometry/bezier.ts";
import { distance, type Point } from "../../geometry/point.ts";
import { startOf } from "../../geometry/span.ts";
import type { Waypoint } from "../../model/scenario.ts";
import type { State } from "./reports.ts";
import { type Step, splitStep } from "./steps.ts";

/** The planner hears of a node a moment after we do, so the last steps driven are remembered. */
const STEPS_KEPT_BEHIND = 2;
/** A position may be older than the news of a node, and straight edges may be short. */
const TRAIL_STEPS = 32;

/** What one message may hold. */
export interface Envelope {
  readonly dialect: Dialect;
  readonly edges: number;
  readonly fits: (message: object) => boolean;
}

/** One order: the steps driven, the base that is released and can never change, and the horizon that can. */
export class Order {
  readonly id: string;
  /** That of the last message; -1 before the first. */
  updateId = -1;
  /** The plan whose releases the order keeps to, while there are any. */
  planId?: number;
  /** How far that plan must be released for the base. */
  needs = 0;
  /** Released, and not driven yet. */
  readonly base: Step[] = [];
  horizon: Step[];
  readonly #mapId: string;
  /** How far from the first node the vehicle may stand, in metres. */
  readonly #deviation: number;
  readonly #start: OrderNode;
  #behind: Step[] = [];
  #trail: Step[] = [];
  #drivenCount = 0;

  constructor(id: string, mapId: string, deviation: number, steps: Step[]) {
    this.id = id;
    this.#mapId = mapId;
    this.#deviation = deviation;
    const [{ span, facing }] = steps;
    this.#start = { at: startOf(span), theta: span.facing && facing[0], waypoints: [], stop: true };
    this.horizon = steps;
  }

  get isDriven(): boolean {
    return this.base.length === 0 && this.horizon.length === 0;
  }

  /** It only has actions done where the vehicle stands. */
  get isInPlace(): boolean {
    return (this.lastReleased ?? this.horizon[0])?.needs === -Infinity;
  }

  /** The step that leads to the base's last node. */
  get lastReleased(): Step | undefined {
    return this.base.at(-1) ?? this.#behind.at(-1);
  }

  /** The waypoints that the vehicle has just met or is bound to meet, in order. */
  get committed(): Waypoint[] {
    return [...this.#behind, ...this.base].flatMap(({ visits }) => visits);
  }

  /** Whether a position is this near to what has been released. */
  passesNear(at: Point, within: number): boolean {
    const isNear = ({ span }: Step) => distance(at, pointAt(span, nearestParameter(span, at))) <= within;
    return this.base.some(isNear) || this.#trail.some(isNear);
  }

  /** Gives the steps that this state shows to be newly driven. */
  advance({ orderId, nodeStates, lastNodeSequenceId: last }: State): Step[] {
    // Until the first node is passed, the last one is still that of the order before.
    if (orderId !== this.id || nodeStates.some(({ sequenceId }) => sequenceId === 0 || sequenceId < last)) return [];
    const driven = this.base.splice(0, Math.max(0, Math.floor(last / 2) - this.#drivenCount));
    if (driven.length === 0) return driven;
    this.#drivenCount += driven.length;
    this.#trail = [...this.#trail, ...driven].slice(-TRAIL_STEPS);
    this.#behind = [...this.#behind, ...driven].slice(-Math.max(STEPS_KEPT_BEHIND, driven.length + 1));
    return driven;
  }

  /**
   * Releases steps until `length` metres lie beyond the one being driven, and none beyond the planner's `released`.
   * Gives the message and the steps, if any were released.
   */
  release(length: number, { dialect, edges: mostEdges, fits }: Envelope, released = Infinity) {
    let ahead = this.base.slice(1).reduce((sum, { span }) => sum + spanLength(span), 0);
    let count = 0;
    for (; count < Math.min(this.horizon.length, mostEdges) && ahead < length; count++) {
      if (this.horizon[count].needs > released) {
        // A vehicle that waits further back than it was told would never be out of another's way.
        const parts = splitStep(this.horizon[count], released);
        if (!parts) break;
        this.horizon.splice(count, 1, ...parts);
      }
      if (this.base.length + count > 0) ahead += spanLength(this.horizon[count].span);
    }
    if (count === 0) return undefined;
    for (let edges = Math.min(mostEdges, this.horizon.length); edges > 0; edges--) {
      count = Math.min(count, edges);
      const message = this.#message(this.horizon.slice(0, edges), count, dialect);
      if (!fits(message)) continue;
      const steps = this.horizon.splice(0, count);
      this.updateId++;
      this.needs = steps[count - 1].needs;
      this.base.push(...steps);
      return { message, steps };
    }
    return "too-long";
  }

  /** It starts with the base's last node, exactly as that was released. */
  #message(steps: readonly Step[], releasedEdges: number, dialect: Dialect) {
    const graph = { nodes: [this.lastReleased?.to ?? this.#start, ...steps.map(({ to }) => to)], edges: steps };
    const firstSequenceId = 2 * (this.#drivenCount + this.base.length);
    const numbering = { mapId: this.#mapId, firstSequenceId, releasedEdges, startDeviation: this.#deviation };
    return { orderId: this.id, orderUpdateId: this.updateId + 1, ...nodesAndEdges(graph, numbering, dialect) };
  }
}
