import { type Dialect, isKnownVersion } from "../../formats/writers/vda5050-message.ts";
import { hypot } from "../../geometry/point.ts";
import { isFailure } from "../../model/plan.ts";
import type { Pose } from "../../model/scenario.ts";
import type { Schema } from "../../model/schema/values.ts";
import { quote } from "../../model/suggest.ts";
import { type Log, type Problems, readForeign } from "../bridge.ts";
import type { Channel } from "./channel.ts";
import { type Abilities, abilitiesOf, factsheetSchema } from "./factsheet.ts";
import {
  connectionSchema,
  isSettled,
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
/** A vehicle of version 3 keeps its answers to instant actions until it is told to clear them. */
const MOST_ANSWERS_KEPT = 16;

/** What is known of one vehicle from its own reports. */
export class VehicleMonitor {
  /** Undefined from a lost connection until the next report. */
  state?: State;
  /** Its `speed` has no sign. Undefined while the vehicle does not know where it is on our map. */
  pose?: Pose;
  abilities: Abilities = abilitiesOf({});
  /** The optional fields that it has refused an order for. */
  readonly refused = new Set<string>();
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
  #clearedAt = -Infinity;

  constructor(channel: Channel, map: MapChoice, problems: Problems, log: Log) {
    this.#log = log;
    this.#channel = channel;
    this.#map = map;
    this.#problems = problems;
  }

  get dialect(): Dialect {
    const { listed, ids } = this.abilities;
    return { version: this.#channel.version, listed, refused: this.refused, numericIds: ids.numeric };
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
    this.#channel.ids.rules = this.abilities.ids;
  }

  /** A factsheet is optional, so it is waited for only so long. */
  awaitsFactsheet(now: number, retryMs: number): boolean {
    return !this.#hasFactsheet && now - this.#factsheetAskedAt < retryMs;
  }

  /** Has the vehicle drop its old answers. Not while one is awaited, which would go with them. */
  tidy(now: number): void {
    const kept = this.state?.instantActionStates?.filter(({ actionStatus }) => isSettled(actionStatus)) ?? [];
    if (kept.length < MOST_ANSWERS_KEPT || now - this.#clearedAt < IDLE_REPORT_MS) return;
    this.#clearedAt = now;
    this.#channel.action("clearInstantActions");
  }

  /** Asks for the state after a silence of `patienceMs`, or of `retryMs` while there is none or it has not answered. */
  poll(now: number, retryMs: number, patienceMs: number): void {
    const isKnown = this.state && this.#unanswered === 0;
    if (now - this.#lastWordAt < (isKnown ? Math.min(patienceMs, IDLE_REPORT_MS) : retryMs)) return;
    this.#lastWordAt = now;
    this.#channel.action("stateRequest");
    if (++this.#unanswered <= MOST_UNANSWERED) return;
    this.state = this.pose = undefined;
    if (!this.#problems.has("presence"))
      this.#problems.set(
        "presence",
        `Nothing comes on ${this.#channel.root}state. Check the vehicle's name and --prefix: version 3 usually has vda5050/v3.`,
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
    const known = isKnownVersion(version);
    this.#problems.set(
      "version",
      known ? undefined : `It speaks version ${quote(version)}; Fairway speaks 2.0, 2.1 and 3.0.`,
    );
    if (known) this.#channel.version = version;
    return known;
  }

  #locate({ agvPosition, mobileRobotPosition, velocity }: PositionReport): void {
    const position =
      agvPosition ??
      (mobileRobotPosition && { ...mobileRobotPosition, positionInitialized: mobileRobotPosition.localized });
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
