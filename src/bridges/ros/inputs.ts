// Feeds the planner from ROS topics, and knows whether what it has been told is enough to drive on.
import type { Client } from "../../client/client.ts";
import type { MessageInput } from "../../model/input.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import { REST_SPEED } from "../../timing/kinematics.ts";
import type { Placement } from "../../verify/pose.ts";
import type { Problems } from "../bridge.ts";
import { INPUTS, type Input, type TopicNames } from "./topics.ts";
import { readGoal, readMap, readObstacle, readOdometry, readPose, readWaypoints } from "./translate.ts";

/** Odometry comes far more often than the planner needs to hear that the speed is still the same. */
const SPEED_STEP = 0.05;

export class RosInputs {
  /** The revision of the first pose on this connection, or 0 before it. */
  locatedAt = 0;
  readonly #client: Client;
  readonly #names: TopicNames;
  readonly #frame: string;
  readonly #problems: Problems;
  /** The topics that have spoken on this connection. */
  readonly #heard = new Set<string>();
  /** Topics whose last word on the world or the pose was refused. Driving on without it would be driving blind. */
  readonly #refused = new Set<string>();
  /** The last message that each topic brought about, to tell when a latched one comes again. */
  readonly #last = new Map<string, string>();
  /** What ROS has said of the world. */
  readonly #world = new Map<string, MessageInput>();
  #placement?: Placement;
  #speed = 0;
  #sentSpeed = 0;
  #odometryFault?: string;

  constructor(client: Client, names: TopicNames, frame: string, problems: Problems) {
    this.#client = client;
    this.#names = names;
    this.#frame = frame;
    this.#problems = problems;
  }

  get moving(): boolean {
    return Math.abs(this.#speed) >= REST_SPEED;
  }

  /** Why no path may be driven now, if so. */
  get lacking(): string | undefined {
    const { map, pose, odom } = this.#names;
    const [refused] = this.#refused;
    if (refused) return `The last message on ${refused} was refused.`;
    if (!map.every((topic) => this.#world.has(topic))) return `Waiting for the map on ${map.join(", ")}.`;
    if (this.locatedAt > 0) return undefined;
    const sources = (pose.length > 0 ? pose : odom).join(" or ");
    return `Waiting for the robot's pose on ${sources}.${this.#odometryFault ? ` ${this.#odometryFault}` : ""}`;
  }

  /** The robot may have moved while there was no connection. */
  disconnect(): void {
    this.#heard.clear();
    this.#placement = undefined;
    this.#speed = 0;
    this.locatedAt = 0;
  }

  /** A new scenario, as from the dashboard, wipes out what ROS said once and will not say again. */
  restore(): void {
    for (const message of this.#world.values()) void this.#client.send(message);
    this.locatedAt = 0;
    if (this.#placement) void this.#forward(this.#pose(this.#placement));
  }

  async receive(topic: string, input: unknown): Promise<void> {
    const role = INPUTS.find((name) => this.#names[name].includes(topic));
    if (!role) return;
    const message = this.#translate(role, topic, input);
    const repeated = message && !isFailure(message) && this.#isRepeat(role, topic, input, message);
    this.#heard.add(topic);
    let fault = message && isFailure(message) ? message.error.message : undefined;
    if (message && !isFailure(message) && !repeated) {
      fault = await this.#forward(message);
      if (!fault && (role === "map" || role === "obstacle")) this.#world.set(topic, message);
    }
    this.#problems.set(topic, fault && `Refused a message on ${topic}: ${fault}`);
    if (fault) this.#last.delete(topic);
    if (fault && role !== "goal" && role !== "waypoints") this.#refused.add(topic);
    else this.#refused.delete(topic);
  }

  /** Gives the planner's reason if it refuses. */
  async #forward(message: MessageInput): Promise<string | undefined> {
    const answer = await this.#client.send(message);
    if (answer.type === "change" && message.type === "pose" && this.#placement) this.locatedAt ||= answer.revision;
    return answer.type === "error" ? answer.error.message : undefined;
  }

  #translate(role: Input, topic: string, input: unknown): MessageInput | Failure | undefined {
    if (role === "odom") return this.#fromOdometry(input);
    if (role !== "pose") {
      const readers = { map: readMap, goal: readGoal, waypoints: readWaypoints, obstacle: readObstacle(topic) };
      return readers[role](input, this.#frame);
    }
    const placement = readPose(input, this.#frame);
    return isFailure(placement) ? placement : this.#pose(placement);
  }

  #fromOdometry(input: unknown): MessageInput | Failure | undefined {
    const odometry = readOdometry(input, this.#frame);
    if (isFailure(odometry)) return odometry;
    const { speed, at } = odometry;
    this.#speed = speed;
    if (!isFailure(at)) return this.#pose(at);
    this.#odometryFault = `Odometry gives only the speed: ${at.error.message}`;
    const rests = (value: number) => Math.abs(value) < REST_SPEED;
    const changed = Math.abs(speed - this.#sentSpeed) >= SPEED_STEP || rests(speed) !== rests(this.#sentSpeed);
    return changed && this.#placement ? this.#pose(this.#placement) : undefined;
  }

  #pose(placement: Placement): MessageInput {
    this.#placement = placement;
    this.#sentSpeed = this.#speed;
    return { type: "pose", ...placement, speed: this.#speed };
  }

  /** A latched message comes again after a reconnect, and sometimes twice. A mission must not start over for that. */
  #isRepeat(role: Input, topic: string, input: unknown, message: MessageInput): boolean {
    if (role === "pose" || role === "odom") return false;
    const { stamp = {} } = (input as { header: { stamp?: object } }).header;
    const isMission = message.type === "waypoints.set";
    const gist = JSON.stringify(isMission ? [stamp, message] : message);
    const same = this.#last.get(topic) === gist;
    this.#last.set(topic, gist);
    // An obstacle is always sent on, since someone may have moved it on the dashboard.
    if (!isMission) return same && role === "map" && this.#client.state?.scenario.map !== undefined;
    return same && (Object.values(stamp ?? {}).some(Boolean) || !this.#heard.has(topic));
  }
}
