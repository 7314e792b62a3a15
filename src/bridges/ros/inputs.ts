// Feeds the planner from one robot's topics, and knows whether what it has been told is enough to drive on.
import type { Client } from "../../client/client.ts";
import type { MessageInput } from "../../model/input.ts";
import { invalidInput } from "../../model/limits.ts";
import type { Scan } from "../../model/message.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import type { Problems } from "../bridge.ts";
import { wallTime } from "./clock.ts";
import { TopicFeed } from "./feed.ts";
import { Locator, type LocatorOptions, type RosFix } from "./locator.ts";
import type { Input, TopicNames } from "./topics.ts";
import { type Link, type Stamp, secondsOf } from "./transforms.ts";
import { type LaserScan, plainFrame, readGoal, readScan, readWaypoints, scanFrom } from "./translate.ts";

/** In seconds. A robot that Fairway drives is stopped when its poses, its odometry or a laser say nothing for longer. */
const LONGEST_SILENCE = { pose: 0.5, odom: 0.5, scan: 1 };

/** In seconds. A scan is placed only this near to a pose from tf. A wrong place would fill the floor with phantoms. */
const WIDEST_GAP = 0.11;

/** So many scans of a laser may wait for tf. */
const MOST_EARLY = 20;

export interface InputOptions extends LocatorOptions {
  readonly robotId: string;
  readonly topics: TopicNames;
  readonly nullClears?: boolean;
  readonly drives: boolean;
  /** Until there is a map, every wall that a laser sees would be an obstacle. */
  hasMap(): boolean;
  /** Is told of each pose, and gives the message for the planner. */
  located(fix: RosFix): MessageInput;
}

export class RosInputs {
  /** The revision of the first pose on this connection, or 0 before it. */
  locatedAt = 0;
  locator: Locator;
  readonly #options: InputOptions;
  readonly #feed: TopicFeed;
  /** When each topic was last of use on this connection, by the wall's clock. The poses have the name "". */
  readonly #usedAt = new Map<string, number>();
  /** The last mission on each topic, to tell when a latched one comes again. */
  readonly #missions = new Map<string, string>();
  /** Scans that are newer than tf, and wait for it. */
  readonly #early = new Map<string, LaserScan[]>();

  constructor(client: Client, options: InputOptions, problems: Problems) {
    this.#options = options;
    this.#feed = new TopicFeed(client, problems);
    this.locator = new Locator(options);
  }

  /** Why no path may be driven now, if so. */
  get lacking(): string | undefined {
    const { topics, drives } = this.#options;
    if (this.#feed.lacking) return this.#feed.lacking;
    if (this.locatedAt === 0) {
      const sources = [...(topics.pose.length > 0 ? topics.pose : topics.odom), ...topics.tf].join(" or ");
      return `Waiting for the robot's pose on ${sources}.${this.locator.remark}`;
    }
    if (!drives) return undefined;
    const isSilent = (topic: string, longest: number) => !(wallTime() - (this.#usedAt.get(topic) ?? NaN) <= longest);
    if (isSilent("", LONGEST_SILENCE.pose)) return "The robot's poses have stopped.";
    const [silent] = (["odom", "scan"] as const).flatMap((role) =>
      topics[role].filter((topic) => isSilent(topic, LONGEST_SILENCE[role])),
    );
    return silent && `Waiting for ${silent}.`;
  }

  /** The robot may have moved while there was no connection. */
  disconnect(): void {
    this.#usedAt.clear();
    this.#early.clear();
    this.locator = new Locator(this.#options);
    this.locatedAt = 0;
  }

  /** A new scenario has no pose. */
  restore(): void {
    this.locatedAt = 0;
    void this.#locate(this.#options.topics.pose[0] ?? "tf", this.locator.latest);
  }

  async receiveLinks(topic: string, links: readonly Link[], isStatic: boolean): Promise<void> {
    for (const link of links) this.locator.tree.add(link, isStatic);
    const fix = this.locator.fromTf();
    const located = fix && this.#locate(this.#options.topics.tf[0] ?? topic, fix);
    await Promise.all([located, ...[...this.#early.keys()].map((laser) => this.#placeScans(laser))]);
  }

  async receive(role: Input, topic: string, input: unknown): Promise<void> {
    if (role === "goal" || role === "waypoints") return this.#mission(role, topic, input);
    if (role === "pose") return this.#locate(topic, this.locator.fromPose(input));
    if (role === "odom") {
      this.#usedAt.set(topic, wallTime());
      return this.#locate(topic, this.locator.fromOdometry(input));
    }
    const read = readScan(input);
    if (isFailure(read)) return void (await this.#feed.forward(topic, read));
    this.#early.set(topic, [...(this.#early.get(topic) ?? []), read.value]);
    await this.#placeScans(topic);
  }

  async #locate(topic: string, fix: RosFix | Failure | undefined): Promise<void> {
    const { locator } = this;
    // A fault of tf holds the robot only while its poses come from there.
    if (!locator.usesTf) for (const tf of this.#options.topics.tf) void this.#feed.forward(tf, undefined);
    const message = fix && !isFailure(fix) ? this.#options.located(fix) : fix;
    if (message && !isFailure(message)) this.#usedAt.set("", wallTime());
    const revision = await this.#feed.forward(topic, message);
    if (revision !== undefined && locator === this.locator) this.locatedAt ||= revision;
  }

  /** Sends on the newest scan that tf has caught up with. */
  async #placeScans(topic: string): Promise<void> {
    const [scans = [], { robotId, hasMap }] = [this.#early.get(topic), this.#options];
    const covered = scans.findLastIndex(({ header }) => {
      const link = this.locator.tree.newestAbove(plainFrame(header.frame_id));
      return !link || secondsOf(link.stamp) >= secondsOf(header.stamp);
    });
    const scan = scans.splice(0, Math.max(covered + 1, scans.length - MOST_EARLY)).at(-1);
    if (!scan || this.locatedAt === 0 || !hasMap()) return;
    const beams = this.#placed(scan);
    const message = isFailure(beams) ? beams : ({ type: "scan", robotId, sensor: topic, ...beams } as MessageInput);
    if ((await this.#feed.forward(topic, message)) !== undefined) this.#usedAt.set(topic, wallTime());
  }

  /** From where the laser was at the scan's stamp. */
  #placed(scan: LaserScan): Scan | Failure {
    const [{ tree }, { frame, nullClears = false }] = [this.locator, this.#options];
    const [mount, time] = [plainFrame(scan.header.frame_id), secondsOf(scan.header.stamp) || undefined];
    if (time && tree.gapAt(mount, time) > WIDEST_GAP)
      return invalidInput(`tf has no pose within ${WIDEST_GAP} s of its stamp. Do both use one clock?`);
    const laser = tree.lookUp(frame, mount, time);
    return isFailure(laser) ? laser : scanFrom(scan, laser, nullClears);
  }

  /** A latched message comes again after a reconnect, and sometimes twice. A mission must not start over for that. */
  async #mission(role: "goal" | "waypoints", topic: string, input: unknown): Promise<void> {
    const { frame, robotId } = this.#options;
    // ROS 1 numbers each message as it sends it.
    const gist = JSON.stringify(input, (key, value) => (key === "seq" ? undefined : value));
    const isStamped = secondsOf((input as { header?: { stamp?: Stamp } } | null)?.header?.stamp ?? {}) > 0;
    const isRepeat = this.#missions.get(topic) === gist && (isStamped || !this.#usedAt.has(topic));
    this.#usedAt.set(topic, wallTime());
    this.#missions.set(topic, gist);
    if (isRepeat) return;
    const message = (role === "goal" ? readGoal : readWaypoints)(input, frame, this.locator.tree);
    const revision = await this.#feed.forward(topic, isFailure(message) ? message : { ...message, robotId }, false);
    if (revision === undefined) this.#missions.delete(topic);
  }
}
