// Runs the simulated robots and the scenario's events by the clock. They send messages as any controller does.
import { interval, type Subscription } from "rxjs";
import { robotIdsOf } from "../client/mirror.ts";
import type { SimulationState } from "../client/protocol.ts";
import { missionOf } from "../model/apply.ts";
import type { Message } from "../model/message.ts";
import { parseMessage } from "../model/parse.ts";
import { isFailure } from "../model/plan.ts";
import { isRecord } from "../model/schema/explain.ts";
import { robotOf } from "../replan/state.ts";
import { type Imperfections, POSE_RATE } from "../simulator/imperfections.ts";
import { Simulation } from "../simulator/simulation.ts";
import type { Journal } from "./journal.ts";
import { plainPlan } from "./outbox.ts";

const STEP_SECONDS = 1 / POSE_RATE;
/** How long a looping simulation shows its end before it starts again. */
const LOOP_PAUSE_SECONDS = 2;
/** A real robot counts as connected for this long after a pose. */
const PRESENCE_SECONDS = 5;

export interface SimulatorHost {
  readonly journal: Journal;
  readonly loop: boolean;
  readonly imperfections?: Imperfections;
  send(message: Message): void;
  /** The clock has gone back to 0. */
  rewound(): void;
}

export class Simulator {
  readonly #host: SimulatorHost;
  #ticking?: Subscription;
  #run?: { readonly simulation: Simulation; endedAt?: number };

  constructor(host: SimulatorHost) {
    this.#host = host;
  }

  get state(): SimulationState {
    return { running: this.#ticking !== undefined, time: this.#run?.simulation.time ?? 0 };
  }

  /** The id of a real robot that is sending poses. A simulation would steer it, or fight it for its path. */
  get realRobot(): string | undefined {
    const { state, now } = this.#host.journal.store;
    return state.robots.find(({ seen }) => seen && !seen.simulated && now() - seen.at < PRESENCE_SECONDS)?.id;
  }

  start(): void {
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

  /** Undoes the events, forgets the poses, and resets the planner's clock. */
  rewind(): void {
    const { baseline, scenario } = this.#host.journal;
    this.#run = undefined;
    this.#host.send({ type: "scenario.set", scenario: baseline ?? scenario });
  }

  /** Rewinds, if a simulation has left anything behind. */
  end(): void {
    this.#run = undefined;
    if (this.#host.journal.baseline) this.rewind();
  }

  /** Whether a client's message is a real pose, which must not be taken among simulated obstacles and stamps. */
  yieldsTo(input: unknown): boolean {
    const { baseline, scenario } = this.#host.journal;
    if (!(baseline || this.#run) || !isRecord(input) || input.type !== "pose") return false;
    const message = parseMessage(input, scenario);
    return !isFailure(message) && missionOf(scenario, message.robotId) !== undefined;
  }

  /** For each edit that a client makes. */
  edited(message: Message): void {
    if (!this.#run || message.type !== "scenario.set") return;
    this.#run = undefined;
    this.#host.rewound();
  }

  follow(robotId: string): void {
    const { state } = this.#host.journal.store;
    const adopted = this.#run && robotOf(state, robotId)?.adopted;
    if (adopted) this.#run?.simulation.follow(robotId, plainPlan(adopted), state.scenario, adopted.planId);
  }

  /** Steps are of one length, so on a busy machine the simulation runs slow and its robots do not leap. */
  #step(): void {
    const { journal, send, loop, rewound, imperfections } = this.#host;
    if (!this.#run) {
      // Poses from before would leave waypoints counted as reached, and stamps from before are of another epoch.
      const { robots, clock } = journal.store.state;
      if (journal.baseline || clock.stamped || robots.some(({ pose }) => pose)) this.rewind();
      this.#run = { simulation: new Simulation(journal.scenario, imperfections) };
      for (const robotId of robotIdsOf(journal.scenario)) this.follow(robotId);
    }
    const run = this.#run;
    for (const { id, release } of journal.store.state.robots) run.simulation.robots.get(id)?.keepTo(release?.distance);
    for (const message of run.simulation.step(STEP_SECONDS, journal.scenario)) send(message);
    const { finished, time } = run.simulation;
    run.endedAt = finished ? (run.endedAt ?? time) : undefined;
    if (loop && time - (run.endedAt ?? time) >= LOOP_PAUSE_SECONDS) {
      this.rewind();
      rewound();
    }
  }
}
