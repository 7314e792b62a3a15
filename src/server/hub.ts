// The server's pipeline: clients → journal → store → scheduler → pool → store → subscribers.

import { setImmediate as nextTurn } from "node:timers/promises";
import { defer, type Subscription } from "rxjs";
import {
  type Notice,
  PROTOCOL_VERSION,
  type Simulate,
  type Snapshot,
  type Subscribe,
  type Vitals,
} from "../client/protocol.ts";
import { formatCount, invalidInput, limitExceeded } from "../model/limits.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { quote } from "../model/suggest.ts";
import { Pool } from "../pool/pool.ts";
import type { Spawn } from "../pool/thread.ts";
import type { Imperfections } from "../simulator/imperfections.ts";
import { type Ask, Scheduler } from "../stream/scheduler.ts";
import type { Store, StoreUpdate } from "../stream/store.ts";
import { BridgeStatuses } from "./bridge-statuses.ts";
import { Inbox } from "./inbox.ts";
import type { Journal } from "./journal.ts";
import type { Limits } from "./limits.ts";
import { Metrics } from "./metrics.ts";
import { Peer } from "./peer.ts";
import { type Request, readRequest } from "./requests.ts";
import { Simulator } from "./simulator.ts";
import { agesOf, snapshotOf } from "./snapshot.ts";
import { type Sender, Subscribers } from "./subscribers.ts";
import { Unplanned } from "./unplanned.ts";

export interface HubOptions {
  readonly limits: Limits;
  readonly loop: boolean;
  readonly imperfections?: Imperfections;
  readonly workers: number;
  readonly spawn: Spawn;
  readonly log: (line: string) => void;
}

export class Hub {
  readonly metrics = new Metrics();
  readonly inbox = new Inbox();
  /** Resolves once every robot has its first plan, be it a failure. */
  readonly ready: Promise<void>;
  readonly #journal: Journal;
  readonly #store: Store;
  readonly #options: HubOptions;
  readonly #pool: Pool;
  readonly #scheduler: Scheduler;
  readonly #subscribers: Subscribers;
  readonly #simulator: Simulator;
  readonly #bridges: BridgeStatuses;
  readonly #unplanned = new Unplanned();
  readonly #pipeline: Subscription;
  #markReady = () => {};
  #lastBug?: string;

  constructor(journal: Journal, options: HubOptions) {
    const { spawn, limits, loop, imperfections } = options;
    const workers = { spawn, graceSeconds: limits.graceSeconds, died: (error: Error) => this.#reportDeath(error) };
    this.#journal = journal;
    this.#store = journal.store;
    this.#store.onBug = (error) => this.#reportBug(error);
    this.#options = options;
    this.#pool = new Pool(options.workers, workers);
    this.#scheduler = new Scheduler(this.#store, this.#pool, () => this.inbox.isBehind);
    this.#subscribers = new Subscribers(this.#store, workers);
    this.#bridges = new BridgeStatuses(limits.bridgeNames, (...news) => this.#subscribers.tell(...news));
    this.ready = new Promise((resolve) => {
      this.#markReady = resolve;
    });
    this.#simulator = new Simulator({
      journal,
      loop,
      imperfections,
      send: (message) => this.#takeSimulated(message),
      rewound: () => this.#tellSimulation(),
    });
    this.#pipeline = this.#store.steps.subscribe((step) => this.#publish(step));
    this.#pipeline.add(this.#scheduler.follow(defer(() => nextTurn())).subscribe(() => this.#settle()));
    this.#store.dispatch({ type: "start" });
    // A recording may end in the middle of a simulation.
    this.#simulator.end();
  }

  get figures(): { clients: number; robots: number; backlog: number } {
    const clients = this.#subscribers.peers.length;
    return { clients, robots: this.#store.state.robots.length, backlog: this.#scheduler.backlog };
  }

  readonly ask: Ask = (...question) => this.#scheduler.ask(...question);

  get faults(): string[] {
    const planner = this.#pool.down ? "Every worker has failed, and they are being replaced." : undefined;
    const recording = this.#journal.fault && "The recording cannot be written.";
    return [planner, recording].filter((fault) => fault !== undefined);
  }

  get #vitals(): Vitals {
    const [faults, ages] = [this.faults, agesOf(this.#store.state, this.#store.now())];
    return { ...(faults.length > 0 && { faults }), ...(ages.length > 0 && { ages }) };
  }

  /** A parked robot may be silent, but a restart would send it round its tour again. */
  get #realRobot(): string | undefined {
    return this.#subscribers.peers.find(({ drives }) => drives !== undefined)?.drives ?? this.#simulator.realRobot;
  }

  join(write: (json: string) => void, maySteer: boolean): Peer {
    const { messagesPerSecond, watcherMessagesPerSecond } = this.#options.limits;
    const peer = new Peer(write, maySteer, maySteer ? messagesPerSecond : watcherMessagesPerSecond);
    const { revision, scenario, robots } = this.#store.state;
    const snapshot: Snapshot = {
      type: "snapshot",
      protocol: PROTOCOL_VERSION,
      revision,
      scenario,
      baseline: this.#journal.baseline,
      robots: robots.map((robot) => snapshotOf(robot, this.#store.now())),
      planning: this.#unplanned.any,
      planningTime: this.#unplanned.planningTime,
      simulation: this.#simulator.state,
      maySteer,
      ...this.#vitals,
      bridges: this.#bridges.all,
    };
    peer.send(JSON.stringify(snapshot));
    this.#subscribers.add(peer);
    return peer;
  }

  leave(peer: Peer): void {
    this.#subscribers.remove(peer);
    this.#bridges.leave(peer);
  }

  receive(peer: Peer, text: string): void {
    if (!this.#subscribers.has(peer)) return;
    const { request, ref } = readRequest(text);
    const refusal = this.#handle(request, { peer, ref });
    if (refusal) {
      this.metrics.messages.refused++;
      peer.send(JSON.stringify({ type: "error", error: refusal.error }), ref);
    }
    this.#pool.poll();
  }

  simulate({ running, restart }: Omit<Simulate, "type">, sender?: Sender): Failure | undefined {
    const real = running || restart ? this.#realRobot : undefined;
    if (real !== undefined) {
      const remedy = "Disconnect its controller, or use another server.";
      return invalidInput(`Robot ${quote(real)} has sent real poses, so nothing is simulated. ${remedy}`);
    }
    if (restart) this.#simulator.rewind();
    if (running) this.#simulator.start();
    else this.#simulator.pause();
    this.#tellSimulation(sender);
    return undefined;
  }

  heartbeat(): void {
    const sentAt = (performance.timeOrigin + performance.now()) / 1000;
    this.#subscribers.tell({ type: "heartbeat", simulation: this.#simulator.state, sentAt, ...this.#vitals });
  }

  /** From this call on, no message is taken. */
  async close(): Promise<void> {
    this.#simulator.pause();
    this.#notify("shutting-down", "The server is shutting down.");
    this.#pipeline.unsubscribe();
    await Promise.all([this.#subscribers.close(), this.#pool.close()]);
  }

  #handle(request: Request | Failure, sender: Sender): Failure | undefined {
    const rate = sender.peer.exceededRate();
    if (rate) return limitExceeded(`The limit is ${formatCount(rate)} messages a second from one client.`);
    if (isFailure(request)) return request;
    if (request.type === "subscribe") return this.#subscribe(request, sender);
    if (!sender.peer.maySteer) return invalidInput("This client's token is for watching only.");
    if (request.type === "bridge") return this.#bridges.take(request, sender);
    return request.type === "simulate" ? this.simulate(request, sender) : this.#take(request.input, sender);
  }

  #subscribe(subscription: Subscribe, { peer, ref }: Sender): Failure | undefined {
    const { views } = this.#options.limits;
    if (this.#subscribers.viewCount(peer, subscription) > views) {
      return limitExceeded(`Clients already use ${views} different pairs of dt and explain, the limit. Share one.`);
    }
    peer.send('{"type":"subscribed"}', ref);
    this.#subscribers.resubscribe(peer, subscription);
    return undefined;
  }

  /** Without a sender, the message is the simulation's. */
  #take(input: unknown, sender?: Sender): Failure | undefined {
    if (sender && this.#simulator.yieldsTo(input)) this.#simulator.end();
    const faultBefore = this.#journal.fault;
    const accepted = this.#journal.accept(input, !sender);
    const { fault } = this.#journal;
    if (fault && !faultBefore) this.#notify("recording-failed", fault);
    if (isFailure(accepted)) return accepted;

    const { event, json } = accepted;
    const { message } = event;
    const { robotId = DEFAULT_ROBOT } = message;
    const revision = this.#store.state.revision + 1;
    this.metrics.messages.accepted++;
    if (message.type === "scenario.set") this.#subscribers.dropWaiting();
    if (sender) this.#subscribers.owe(sender, robotId, revision);
    const change = `{"type":"change","revision":${revision},"message":${json}${sender ? "" : ',"simulated":true'}}`;
    // Others are told only what a scan has changed.
    if (message.type === "scan") sender?.peer.send(change, sender.ref);
    else this.#subscribers.relay(change, sender, message.type === "pose" ? robotId : undefined);
    for (const edit of event.derived)
      this.#subscribers.tell({ type: "change", revision, message: edit, derived: true });
    this.#store.dispatch(event);
    if (message.type === "scenario.set") this.#store.dispatch({ type: "start" });
    if (sender && message.type === "pose") this.#yieldTo(robotId, sender.peer);
    else if (sender) this.#simulator.edited(message);
    return undefined;
  }

  #publish(step: StoreUpdate): void {
    this.#unplanned.note(step);
    this.metrics.observeStep(step);
    for (const reply of step.replies) {
      this.#subscribers.publish(reply);
      if (reply.type === "plan") this.#simulator.follow(reply.robotId);
    }
    for (const reply of step.unasked ?? []) this.#subscribers.publish(reply);
  }

  #settle(): void {
    const planned = this.#unplanned.settle(this.#store.state);
    if (!planned) return;
    this.metrics.observePlanning(planned.planningTime);
    this.#subscribers.planned(planned);
    this.#markReady();
  }

  #reportDeath(error: Error): void {
    this.metrics.plannersReplaced++;
    this.#notify("planner-replaced", `A worker failed (${error.message}) and is being replaced. No edit is lost.`);
    if (error.stack) this.#options.log(error.stack);
  }

  /** One that comes at every pose is logged once. */
  #reportBug({ message, stack }: Error): void {
    this.metrics.ownFaults++;
    if (message !== this.#lastBug) this.#options.log(`A check met a bug in Fairway, so its paths are remade. ${stack}`);
    this.#lastBug = message;
  }

  #takeSimulated(message: Message): void {
    const refusal = this.#take(message);
    if (!refusal) return;
    if (!this.#journal.fault) this.#options.log(`A simulated ${message.type} was refused: ${refusal.error.message}`);
    else this.#stopSimulation("The simulation has stopped, since it cannot be recorded.");
  }

  #yieldTo(robotId: string, controller: Peer): void {
    controller.drives = robotId;
    if (!this.#simulator.state.running) return;
    this.#stopSimulation(`The simulation has stopped, since robot ${quote(robotId)} sent a real pose.`);
  }

  #stopSimulation(why: string): void {
    this.#simulator.abandon();
    this.#notify("simulation-stopped", why);
    this.#tellSimulation();
  }

  #tellSimulation(sender?: Sender): void {
    this.#subscribers.tell({ type: "simulation", ...this.#simulator.state }, sender);
  }

  #notify(code: Notice["code"], message: string): void {
    this.#options.log(message);
    this.#subscribers.tell({ type: "notice", code, message });
  }
}
