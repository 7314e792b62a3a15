import { hypot } from "../../geometry/point.ts";
import { isFailure } from "../../model/plan.ts";
import type { Pose } from "../../model/scenario.ts";
import type { Schema } from "../../model/schema/values.ts";
import { quote } from "../../model/suggest.ts";
import { type Log, type Problems, readForeign } from "../bridge.ts";
import type { Channel } from "./channel.ts";
import {
  type Abilities,
  abilitiesOf,
  connectionSchema,
  factsheetSchema,
  type PositionReport,
  type State,
  stateSchema,
  visualizationSchema,
} from "./reports.ts";

/** The map that the planner's world is. Unless it is given, it is the first that any vehicle reports. */
export interface MapChoice {
  id?: string;
}

/** The standard has a vehicle send its state at least this often. */
const IDLE_REPORT_MS = 31_000;
/** After this many unanswered requests for its state, a vehicle counts as gone. */
const MOST_UNANSWERED = 3;

/** What is known of one vehicle from its own reports. */
export class VehicleMonitor {
  /** Undefined from a lost connection until the next report. */
  state?: State;
  /** Its `speed` has no sign. Undefined while the vehicle does not know where it is on our map. */
  pose?: Pose;
  abilities: Abilities = abilitiesOf({});
  /** The vehicle has said that it is lost, or on another map. */
  lost = false;
  readonly #channel: Channel;
  readonly #map: MapChoice;
  readonly #problems: Problems;
  readonly #log: Log;
  #lastWordAt = performance.now();
  #unanswered = 0;
  #hasFactsheet = false;
  #factsheetAskedAt = 0;

  constructor(channel: Channel, map: MapChoice, problems: Problems, log: Log) {
    this.#log = log;
    this.#channel = channel;
    this.#map = map;
    this.#problems = problems;
  }

  forget(): void {
    this.state = this.pose = undefined;
    this.#unanswered = 0;
  }

  receive(name: string, input: unknown): void {
    const read = <T extends Schema>(schema: T) => {
      const result = readForeign(schema, input);
      this.#problems.set(name, isFailure(result) ? `Its ${name} cannot be read: ${result.error.message}` : undefined);
      return isFailure(result) ? undefined : result.value;
    };
    if (name === "state") this.#takeState(read(stateSchema));
    if (name === "visualization") this.#locate(read(visualizationSchema) ?? {});
    if (name === "connection") this.#takeConnection(read(connectionSchema));
    if (name !== "factsheet") return;
    this.#hasFactsheet = true;
    const factsheet = read(factsheetSchema);
    if (factsheet) this.abilities = abilitiesOf(factsheet);
  }

  /** A factsheet is optional, so it is waited for only so long. */
  awaitsFactsheet(now: number, retryMs: number): boolean {
    return !this.#hasFactsheet && now - this.#factsheetAskedAt < retryMs;
  }

  /** Asks for the state when it is overdue. While `eager`, that is after `retryMs`, as a lost one would stall the order. */
  poll(now: number, retryMs: number, eager: boolean): void {
    if (now - this.#lastWordAt < (eager || !this.state ? retryMs : IDLE_REPORT_MS)) return;
    this.#lastWordAt = now;
    this.#channel.action("stateRequest");
    if (++this.#unanswered <= MOST_UNANSWERED) return;
    this.state = this.pose = undefined;
    if (!this.#problems.has("presence"))
      this.#problems.set(
        "presence",
        `Nothing comes on ${this.#channel.root}state. Check the vehicle's name and --prefix.`,
      );
  }

  #takeState(state: State | undefined): void {
    if (!state || !this.#speaks(state.version)) return;
    const isFirst = !this.state;
    this.state = state;
    this.#lastWordAt = performance.now();
    this.#unanswered = 0;
    this.#problems.set("presence", undefined);
    this.#locate(state.driving ? state : { ...state, velocity: {} });
    if (!isFirst) return;
    this.#log(`It is online, with version ${state.version}.`);
    this.#factsheetAskedAt = performance.now();
    this.#channel.action("factsheetRequest");
  }

  #takeConnection(connection: { version: string; connectionState: string } | undefined): void {
    if (!connection || !this.#speaks(connection.version)) return;
    const online = connection.connectionState === "ONLINE";
    this.#problems.set("presence", online ? undefined : `It is not online (${quote(connection.connectionState)}).`);
    // What it left unanswered while it was away is no sign of a wrong name.
    this.#unanswered = 0;
    if (online) this.#channel.action("stateRequest");
    else this.forget();
  }

  #speaks(version: string): boolean {
    const known = /^2\.\d+\.\d+$/.test(version);
    this.#problems.set(
      "version",
      known ? undefined : `It speaks version ${quote(version)}; Fairway speaks 2.0 and 2.1.`,
    );
    if (known) this.#channel.version = version;
    return known;
  }

  #locate({ agvPosition: position, velocity }: PositionReport): void {
    // Some vehicles give the velocity in the map's frame. Its size is the same in any.
    const speed = velocity
      ? hypot(velocity.vx ?? 0, velocity.vy ?? 0)
      : this.state?.driving
        ? (this.pose?.speed ?? 0)
        : 0;
    if (!position) {
      if (this.pose && velocity) this.pose = { ...this.pose, speed };
      return;
    }
    if (position.positionInitialized) this.#map.id ??= position.mapId;
    const elsewhere =
      position.mapId !== this.#map.id &&
      `It is on the map ${quote(position.mapId)}, not on ${quote(this.#map.id ?? "")}.`;
    const fault = position.positionInitialized ? elsewhere : "It does not know where it is.";
    this.#problems.set("position", fault || undefined);
    this.lost = fault !== false;
    this.pose = fault ? undefined : { x: position.x, y: position.y, heading: position.theta, speed };
  }
}
