// Where the messages meet: from the clients to the ledger and the planner, and from the planner back.
import { robotIdsOf } from "../client/mirror.ts";
import type { Notice, Simulate, Snapshot, Subscribe } from "../client/protocol.ts";
import { formatCount, invalidInput, limitExceeded } from "../model/limits.ts";
import { DEFAULT_ROBOT, type KeptReply, type Message, type ProgressReply } from "../model/message.ts";
import { type Failure, failure, isFailure } from "../model/plan.ts";
import { quote } from "../model/suggest.ts";
import type { Imperfections } from "../simulator/imperfections.ts";
import { Audience, type Sender } from "./audience.ts";
import type { Ledger } from "./ledger.ts";
import type { Limits } from "./limits.ts";
import { Metrics } from "./metrics.ts";
import { Peer } from "./peer.ts";
import type { PlannerThread } from "./planner-thread.ts";
import { Planning } from "./planning.ts";
import { type Request, readRequest } from "./requests.ts";
import { type DoneReport, PLAIN, type PlanReport, type Report, viewKey } from "./round.ts";
import { Simulator } from "./simulator.ts";
import { Standing } from "./standing.ts";

export interface HubOptions {
  readonly limits: Limits;
  readonly loop: boolean;
  readonly imperfections?: Imperfections;
  readonly spawn: () => PlannerThread;
  readonly log: (line: string) => void;
}

export class Hub {
  readonly metrics = new Metrics();
  /** Resolves once every robot has its first plan, be it a failure. */
  readonly ready: Promise<void>;
  readonly #ledger: Ledger;
  readonly #options: HubOptions;
  readonly #audience = new Audience();
  readonly #standing: Standing;
  readonly #simulator: Simulator;
  readonly #planning: Planning;
  #markReady = () => {};

  constructor(ledger: Ledger, options: HubOptions) {
    this.#ledger = ledger;
    this.#options = options;
    this.#standing = new Standing(ledger);
    this.ready = new Promise((resolve) => {
      this.#markReady = resolve;
    });
    this.#simulator = new Simulator({
      ledger,
      standing: this.#standing,
      loop: options.loop,
      imperfections: options.imperfections,
      send: (message) => this.#takeSimulated(message),
      rewound: () => this.#tellSimulation(),
    });
    this.#planning = new Planning(ledger, options.limits, options.spawn, {
      views: () => this.#audience.beginRound(),
      report: (report) => this.#report(report),
      failed: (error) => this.#voidPlans(error),
    });
    // A recording may end in the middle of a simulation.
    this.#simulator.end();
  }

  get figures(): { clients: number; robots: number; backlog: number } {
    const robots = this.#ledger.scenario.robots.length + 1;
    return { clients: this.#audience.peers.size, robots, backlog: this.#planning.backlog };
  }

  get faults(): string[] {
    const planner = this.#planning.down ? "The planner failed and is being replaced." : undefined;
    const recording = this.#ledger.fault && "The recording cannot be written.";
    return [planner, recording].filter((fault) => fault !== undefined);
  }

  /** A parked robot may be silent, but a restart would send it round its tour again. */
  get #realRobot(): string | undefined {
    return [...this.#audience.peers].find(({ drives }) => drives !== undefined)?.drives ?? this.#simulator.realRobot;
  }

  join(write: (json: string) => void, maySteer: boolean): Peer {
    const { messagesPerSecond, watcherMessagesPerSecond } = this.#options.limits;
    const peer = new Peer(write, maySteer, maySteer ? messagesPerSecond : watcherMessagesPerSecond);
    const snapshot: Snapshot = { ...this.#standing.snapshot(), simulation: this.#simulator.state, maySteer };
    peer.send(JSON.stringify(snapshot));
    this.#audience.peers.add(peer);
    return peer;
  }

  leave(peer: Peer): void {
    this.#audience.peers.delete(peer);
  }

  receive(peer: Peer, text: string): void {
    if (!this.#audience.peers.has(peer)) return;
    const { request, ref } = readRequest(text);
    const refusal = this.#handle(request, { peer, ref }, text.length);
    if (!refusal) return;
    this.metrics.messages.refused++;
    peer.send(JSON.stringify({ type: "error", error: refusal.error }), ref);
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
    this.#audience.tell({ type: "heartbeat", simulation: this.#simulator.state });
  }

  /** From this call on, no message is taken. */
  close(): Promise<void> {
    this.#simulator.pause();
    this.#notify("shutting-down", "The server is shutting down.");
    this.#audience.peers.clear();
    return this.#planning.close();
  }

  #handle(request: Request | Failure, sender: Sender, bytes: number): Failure | undefined {
    const rate = sender.peer.exceededRate();
    if (rate) return limitExceeded(`The limit is ${formatCount(rate)} messages a second from one client.`);
    if (isFailure(request)) return request;
    if (request.type === "subscribe") return this.#subscribe(request, sender);
    if (!sender.peer.maySteer) return invalidInput("This client's token is for watching only.");
    return request.type === "simulate" ? this.simulate(request, sender) : this.#take(request.input, bytes, sender);
  }

  #subscribe(subscription: Subscribe, { peer, ref }: Sender): Failure | undefined {
    const { views } = this.#options.limits;
    if (this.#audience.viewCount(peer, viewKey(subscription)) > views) {
      return limitExceeded(`Clients already use ${views} different pairs of dt and explain, the limit. Share one.`);
    }
    peer.subscribe(subscription);
    peer.send('{"type":"subscribed"}', ref);
    this.#planning.wake();
    return undefined;
  }

  /** Without a sender, the message is the simulation's. */
  #take(input: unknown, bytes: number, sender?: Sender): Failure | undefined {
    if (this.#planning.overloaded) return limitExceeded("Too many messages wait for the planner. Send this one again.");
    if (sender && this.#simulator.yieldsTo(input)) this.#simulator.end();
    const faultBefore = this.#ledger.fault;
    const accepted = this.#ledger.accept(input, !sender);
    const { fault, revision } = this.#ledger;
    if (fault && !faultBefore) this.#notify("recording-failed", fault);
    if (isFailure(accepted)) return accepted;

    const { message, json } = accepted;
    const { robotId = DEFAULT_ROBOT } = message;
    this.metrics.messages.accepted++;
    this.#standing.edited(message);
    this.#planning.submit({ message, asked: sender !== undefined }, bytes);
    sender?.peer.owe(robotId, revision, sender.ref);
    const change = `{"type":"change","revision":${revision},"message":${json}${sender ? "" : ',"simulated":true'}}`;
    this.#audience.relay(change, sender, message.type === "pose" ? robotId : undefined);
    if (sender && message.type === "pose") this.#yieldTo(robotId, sender.peer);
    else if (sender) this.#simulator.edited(message);
    return undefined;
  }

  #takeSimulated(message: Message): void {
    const refusal = this.#take(message, 0);
    if (!refusal) return;
    if (!this.#ledger.fault) this.#options.log(`A simulated ${message.type} was refused: ${refusal.error.message}`);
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
    this.#audience.tell({ type: "simulation", ...this.#simulator.state }, sender);
  }

  #report(report: Report): void {
    if (report.type === "plan") this.#publish(report);
    else if (report.type === "done") this.#settle(report);
    else for (const reply of report.type === "kept" ? [report] : report.replies) this.#confirm(reply);
  }

  /** Passes on word that a robot's path stands. */
  #confirm(reply: ProgressReply | KeptReply): void {
    if (this.#standing.isObsolete(reply)) return;
    if (reply.type === "progress") this.#standing.keepProgress(reply);
    this.#audience.reply(reply);
  }

  #publish(report: PlanReport): void {
    if (this.#standing.isObsolete(report)) return;
    if (!report.repeat && (report.view ?? PLAIN) === PLAIN) {
      this.metrics.plans[report.status]++;
      this.#standing.keepPlan(report);
      this.#simulator.follow(report.robotId);
    }
    this.#audience.plan(report, this.#standing.progressOf(report.robotId));
  }

  #settle(report: DoneReport): void {
    const planned = this.#standing.settle(report);
    if (planned) {
      this.metrics.observePlanning(planned.planningTime);
      this.#audience.tell(planned);
    }
    this.#audience.endRound();
    this.#markReady();
  }

  /** Nobody is checking the paths against new obstacles, so no robot may go on trusting its own. */
  #voidPlans(error: Error): void {
    const { scenario, revision } = this.#ledger;
    const message = `The planner failed (${error.message}) and is being replaced. No edit is lost, and new plans will follow.`;
    const json = JSON.stringify(failure({ code: "timeout", message }));
    this.metrics.plannersReplaced++;
    this.#notify("planner-replaced", message);
    if (error.stack) this.#options.log(error.stack);
    for (const robotId of robotIdsOf(scenario))
      this.#publish({ type: "plan", robotId, revision, status: "failed", json });
    this.#settle({ type: "done", revision, seconds: 0, pending: false });
  }

  #notify(code: Notice["code"], message: string): void {
    this.#options.log(message);
    this.#audience.tell({ type: "notice", code, message });
  }
}
