// Runs the simulated robots and the scenario's events by the clock. They send messages as any controller does.
import { interval, type Subscription } from "rxjs";
import { robotIdsOf } from "../client/mirror.ts";
import type { SimulationState } from "../client/protocol.ts";
import { apply } from "../model/apply.ts";
import type { Message } from "../model/message.ts";
import { isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import { Simulation } from "../simulator/simulation.ts";
import type { Ledger } from "./ledger.ts";
import type { Standing } from "./standing.ts";

const STEP_SECONDS = 0.05;
/** How long a looping simulation shows its end before it starts again. */
const CURTAIN_SECONDS = 2;
/** A real robot counts as connected for this long after a pose. */
const PRESENCE_MS = 5000;

export interface Stage {
  readonly ledger: Ledger;
  readonly standing: Standing;
  readonly loop: boolean;
  send(message: Message): void;
  /** The clock has gone back to 0. */
  rewound(): void;
}

export class Simulator {
  readonly #stage: Stage;
  #ticking?: Subscription;
  /** `opening` is the scenario with the clients' edits and without the events': what a restart goes back to. */
  #run?: { readonly simulation: Simulation; opening: Scenario; endedAt?: number };

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  get state(): SimulationState {
    return { running: this.#ticking !== undefined, time: this.#run?.simulation.time ?? 0 };
  }

  /** The id of a real robot that is sending poses. A simulation would steer it, or fight it for its path. */
  get realRobot(): string | undefined {
    const now = performance.now();
    return [...this.#stage.ledger.sightings].find(([, seen]) => !seen.simulated && now - seen.at < PRESENCE_MS)?.[0];
  }

  start(): void {
    // Poses that are not this run's would leave waypoints counted as reached.
    if (!this.#run && this.#stage.ledger.sightings.size > 0) this.rewind();
    this.#ticking ??= interval(STEP_SECONDS * 1000).subscribe(() => this.#step());
  }

  pause(): void {
    this.#ticking?.unsubscribe();
    this.#ticking = undefined;
  }

  /** Stops, and cannot carry on from where it was. */
  abandon(): void {
    this.pause();
    this.#run = undefined;
  }

  rewind(): void {
    const scenario = this.#run?.opening ?? this.#stage.ledger.scenario;
    this.#run = undefined;
    this.#stage.send({ type: "scenario.set", scenario });
  }

  /** For each edit that a client makes. */
  edited(message: Message): void {
    if (!this.#run) return;
    if (message.type === "scenario.set") {
      this.#run = undefined;
      this.#stage.rewound();
      return;
    }
    // It does not apply if it is about something that an event added.
    const opening = apply(this.#run.opening, message);
    if (!isFailure(opening)) this.#run.opening = opening;
  }

  follow(robotId: string): void {
    const plan = this.#run && this.#stage.standing.planOf(robotId);
    if (plan) this.#run?.simulation.follow(robotId, plan, this.#stage.ledger.scenario);
  }

  /** Steps are of one length, so on a busy machine the simulation runs slow and its robots do not leap. */
  #step(): void {
    const { ledger, send, loop, rewound } = this.#stage;
    if (!this.#run) {
      this.#run = { simulation: new Simulation(ledger.scenario), opening: ledger.scenario };
      for (const robotId of robotIdsOf(ledger.scenario)) this.follow(robotId);
    }
    const run = this.#run;
    for (const message of run.simulation.step(STEP_SECONDS, ledger.scenario)) send(message);
    const { finished, time } = run.simulation;
    run.endedAt = finished ? (run.endedAt ?? time) : undefined;
    if (loop && time - (run.endedAt ?? time) >= CURTAIN_SECONDS) {
      this.rewind();
      rewound();
    }
  }
}
