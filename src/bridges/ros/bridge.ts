import type { Client, ClientEvent } from "../../client/client.ts";
import { sampleSpans } from "../../formats/sample.ts";
import { rosPath } from "../../formats/writers/ros.ts";
import { DEFAULT_ROBOT } from "../../model/message.ts";
import { isFailure, type Plan, type PlanError, type PlanResult } from "../../model/plan.ts";
import { resolveRobot } from "../../model/robot.ts";
import { EMPTY_SCENARIO } from "../../model/scenario.ts";
import { Site } from "../../replan/site.ts";
import { type Bridge, type Log, Problems, publicAddress } from "../bridge.ts";
import { RosInputs } from "./inputs.ts";
import { nextStop, pathAhead } from "./path-ahead.ts";
import { Rosbridge } from "./rosbridge.ts";
import { INPUTS, OUTPUTS, type TopicNames, topicsOf } from "./topics.ts";
import { plainFrame } from "./translate.ts";

export interface RosOptions {
  readonly url: URL;
  readonly topics: TopicNames;
  readonly frame: string;
  /** How long an expected topic may say nothing before that is reported. */
  readonly quietSeconds: number;
  readonly log: Log;
  readonly retryMs?: number;
}

/** What the status topic carries, as JSON, beside the list of `problems`. */
interface Status {
  readonly state: "waiting" | "idle" | "planned" | "arrived" | "failed" | "stopped";
  readonly message: string;
  readonly error?: PlanError;
}

/** Poses are a usual map cell apart, and further on a path so long that rosbridge would balk at its message. */
const spacingFor = ({ length }: Plan): number => Math.max(0.05, length / 20_000);

/** In metres. A release that grows by less than this is not worth a new path. One that shrinks always is. */
const LEAST_EXTENSION = 0.5;

/** Plans for the default robot from ROS topics, and publishes its path. */
export class RosBridge implements Bridge {
  readonly #client: Client;
  readonly #options: RosOptions;
  readonly #frame: string;
  readonly #problems: Problems;
  readonly #inputs: RosInputs;
  readonly #ros: Rosbridge;
  readonly #site = new Site(EMPTY_SCENARIO);
  readonly #heardAt = new Map<string, number>();
  readonly #watch: NodeJS.Timeout;
  readonly #unlisten: () => void;
  #openedAt = 0;
  /** The revision that the planner must have answered before a path goes out, and the last that it has. */
  #neededRevision?: number;
  #answeredAt = 0;
  /** What the latched topics hold on this connection. A plan of null is the empty path. */
  #published?: { readonly plan: PlanResult | null; readonly end: number; readonly released: number };
  #status?: string;
  #closed = false;

  constructor(client: Client, options: RosOptions) {
    const { url, topics, log, retryMs } = options;
    this.#client = client;
    this.#options = options;
    this.#frame = plainFrame(options.frame);
    this.#problems = new Problems(log);
    this.#inputs = new RosInputs(client, topics, this.#frame, this.#problems);
    const wiring = { subscribe: topicsOf(topics, INPUTS), advertise: topicsOf(topics, OUTPUTS), retryMs };
    this.#ros = new Rosbridge(url, wiring, {
      opened: () => this.#opened(),
      closed: (reason) => {
        this.#inputs.disconnect();
        this.#problems.set("link", `No connection to rosbridge at ${publicAddress(url)} (${reason}). Trying again.`);
      },
      received: (topic, message) => this.#received(topic, message),
      garbled: (reason) => log(`Dropped a message from rosbridge: ${reason}.`),
    });
    this.#unlisten = client.listen((event) => this.#heard(event));
    this.#watch = setInterval(() => this.#checkQuiet(), options.quietSeconds * 500);
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    this.#unlisten();
    this.#closed = true;
    this.#publish();
    await this.#ros.close();
  }

  #opened(): void {
    this.#options.log(`Connected to rosbridge at ${publicAddress(this.#options.url)}.`);
    this.#problems.set("link", undefined);
    this.#openedAt = performance.now();
    this.#heardAt.clear();
    this.#published = this.#status = undefined;
    this.#publish();
  }

  async #received(topic: string, message: unknown): Promise<void> {
    this.#heardAt.set(topic, performance.now());
    this.#problems.set(`quiet ${topic}`, undefined);
    await this.#inputs.receive(topic, message);
    this.#publish();
  }

  #heard(event: ClientEvent): void {
    if (event.type === "change" && event.message.type === "scenario.set") this.#inputs.restore();
    const ours = (event.type === "plan" || event.type === "progress") && event.robotId === DEFAULT_ROBOT;
    if (ours || event.type === "planned") this.#answeredAt = Math.max(this.#answeredAt, event.revision);
    if (event.type !== "heartbeat") this.#publish();
  }

  /** rosbridge reports no errors, so a wrong name or type shows only as silence. */
  #checkQuiet(): void {
    if (!this.#ros.connected) return;
    const { topics, quietSeconds } = this.#options;
    const isQuiet = (since: number) => performance.now() - since > quietSeconds * 1000;
    for (const role of ["map", "pose", "odom"] as const) {
      for (const entry of topicsOf(topics, [role])) {
        const { topic, type } = entry;
        const heardAt = this.#heardAt.get(topic);
        // A map is sent once, and a localiser speaks only while the robot moves.
        const mayRest = role === "map" || (role === "pose" && !this.#inputs.moving);
        if (heardAt === undefined ? !isQuiet(this.#openedAt) : mayRest || !isQuiet(heardAt)) continue;
        const advice = `Check that it is published as ${type}, or change --${role}-topic.`;
        this.#problems.set(`quiet ${topic}`, `Nothing has come on ${topic} for ${quietSeconds} s. ${advice}`);
        if (heardAt === undefined) this.#ros.resubscribe(entry);
      }
    }
    this.#publish();
  }

  /** Brings the latched topics up to date. */
  #publish(): void {
    if (!this.#ros.connected) return;
    const { state } = this.#client;
    const robot = state?.robots.get(DEFAULT_ROBOT);
    // A path is not begun on a plan that predates the pose or the map that it has been waiting for.
    if (this.#held() || !robot?.pose) this.#neededRevision = undefined;
    else this.#neededRevision ??= Math.max(this.#inputs.locatedAt, state?.awaited ?? 0);
    const plan = this.#answeredAt >= (this.#neededRevision ?? Infinity) ? (robot?.plan ?? null) : null;
    const end = state && plan && !isFailure(plan) ? nextStop(plan, robot?.progress, state.scenario.waypoints) : 0;
    const released = robot?.released ?? Infinity;
    const old = this.#published;
    if (old?.plan !== plan || old.end !== end || released < old.released || released > old.released + LEAST_EXTENSION)
      this.#publishPath(plan, end, released);
    const status = this.#describe(plan);
    const data = JSON.stringify({ ...status, problems: this.#problems.all });
    if (data === this.#status) return;
    this.#status = data;
    if (status.state === "failed") this.#options.log(`No path: ${status.message}`);
    for (const topic of this.#options.topics.status) this.#ros.publish(topic, { data });
  }

  #held(): Status | undefined {
    if (this.#closed) return { state: "stopped", message: "Fairway has stopped." };
    const message = this.#client.connected ? this.#inputs.lacking : "Waiting for the planner.";
    return message === undefined ? undefined : { state: "waiting", message };
  }

  #publishPath(plan: PlanResult | null, end: number, released: number): void {
    const { state } = this.#client;
    this.#published = { plan, end, released };
    const progress = state?.robots.get(DEFAULT_ROBOT)?.progress;
    const site = state && this.#site.update(state.scenario);
    const setting = site && plan && { world: site.world, robot: resolveRobot(site.scenario.robot) };
    const samples =
      setting && !isFailure(plan)
        ? sampleSpans(pathAhead(plan, progress, end, released), setting, { spacing: spacingFor(plan) })
        : [];
    for (const topic of this.#options.topics.path) this.#ros.publish(topic, rosPath(samples, this.#frame));
  }

  #describe(plan: PlanResult | null): Status {
    const held = this.#held();
    if (held) return held;
    const error = plan && isFailure(plan) ? plan.error : undefined;
    if (error) return { state: "failed", message: error.message, error };
    const { scenario, robots } = this.#client.state ?? {};
    if (scenario?.waypoints.length === 0 && !scenario.cover) return { state: "idle", message: "Waiting for a goal." };
    if (!plan || isFailure(plan)) return { state: "waiting", message: "Waiting for the planner." };
    if ((plan.spans.length === 0 && !plan.waitingFor) || robots?.get(DEFAULT_ROBOT)?.progress?.arrived)
      return { state: "arrived", message: "The robot has arrived." };
    const figures = `The path is ${plan.length.toFixed(2)} m long and takes ${plan.duration.toFixed(1)} s.`;
    return { state: "planned", message: [figures, ...plan.warnings.map(({ message }) => message)].join(" ") };
  }
}
