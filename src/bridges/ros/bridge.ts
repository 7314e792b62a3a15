import type { Client, ClientEvent } from "../../client/client.ts";
import { isFailure } from "../../model/plan.ts";
import { EMPTY_SCENARIO } from "../../model/scenario.ts";
import { Site } from "../../replan/site.ts";
import { type Bridge, Problems, publicAddress } from "../bridge.ts";
import { wallTime } from "./clock.ts";
import type { RosOptions } from "./options.ts";
import { RosRobot } from "./robot.ts";
import { Rosbridge, type Topic } from "./rosbridge.ts";
import { flagOf, INPUTS, type Input, OUTPUTS, topicsOf, within } from "./topics.ts";
import { plainFrame, readLinks } from "./translate.ts";
import { RosWorld } from "./world.ts";

/** Silences and waits are noticed within this many milliseconds. */
const TICK_MS = 50;

/** In seconds. A message that was dropped stays among the problems for this long. */
const REMEMBERED = 30;

/** It speaks only in a simulation, and once a second is enough to tell. */
const CLOCK: Topic = { topic: "/clock", type: "rosgraph_msgs/Clock", throttle_rate: 1000 };

/** Plans for robots from ROS topics, publishes their paths, and on request drives them. */
export class RosBridge implements Bridge {
  readonly #client: Client;
  readonly #options: RosOptions;
  readonly #problems: Problems;
  readonly #world: RosWorld;
  readonly #robots: readonly RosRobot[];
  /** What each topic is for, and the robots that read it. */
  readonly #readers = new Map<string, Topic & { readonly role: Input; readonly robots: RosRobot[] }>();
  readonly #ros: Rosbridge;
  readonly #heardAt = new Map<string, number>();
  readonly #timers: readonly NodeJS.Timeout[];
  readonly #unlisten: () => void;
  #openedAt = 0;
  #droppedAt = 0;

  constructor(client: Client, given: RosOptions) {
    const options = { ...given, frame: plainFrame(given.frame) };
    const { url, topics, frame, log, retryMs, cmdVel, namespaces = [undefined] } = options;
    const problems = new Problems(log, client, "ROS");
    this.#client = client;
    this.#options = options;
    this.#problems = problems;
    this.#world = new RosWorld(client, topics, frame, problems);
    const floor = {
      client,
      options,
      problems,
      world: this.#world,
      site: new Site(EMPTY_SCENARIO),
      link: () => this.#ros,
    };
    this.#robots = namespaces.map((namespace) => new RosRobot(floor, namespace));
    for (const role of INPUTS) {
      for (const robot of this.#robots) {
        for (const entry of topicsOf(robot.topics, [role])) {
          const robots = [...(this.#readers.get(entry.topic)?.robots ?? []), robot];
          this.#readers.set(entry.topic, { ...entry, role, robots });
        }
      }
    }
    const type = cmdVel?.isStamped ? "geometry_msgs/TwistStamped" : "geometry_msgs/Twist";
    const subscribe = [...this.#readers.values()]
      .map(({ topic, type }): Topic => ({ topic, type }))
      .concat(cmdVel ? CLOCK : []);
    const advertise = [
      ...this.#robots.flatMap((robot) => topicsOf(robot.topics, OUTPUTS).map((entry) => ({ ...entry, latch: true }))),
      ...namespaces.flatMap((namespace) => (cmdVel ? { topic: within(namespace, cmdVel.topic), type } : [])),
    ];
    this.#ros = new Rosbridge(
      url,
      { subscribe, advertise, retryMs },
      {
        opened: () => this.#opened(),
        closed: (reason) => {
          for (const { inputs } of this.#robots) inputs.disconnect();
          problems.state = "disconnected";
          problems.set("link", `No connection to rosbridge at ${publicAddress(url)} (${reason}). Trying again.`);
        },
        received: (topic, message) => this.#received(topic, message),
        garbled: (reason) => this.#dropped(`Dropped a message from rosbridge: ${reason}.`),
      },
    );
    problems.state = "connecting";
    this.#askForTraffic();
    this.#unlisten = client.listen((event) => this.#heard(event));
    this.#timers = [
      setInterval(() => this.#checkQuiet(), options.quietSeconds * 500),
      setInterval(() => this.#publish(), TICK_MS),
    ];
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    this.#unlisten();
    await Promise.all(this.#robots.map((robot) => robot.close()));
    await this.#ros.close();
  }

  #askForTraffic(): void {
    if (this.#robots.length > 1) void this.#client.send({ type: "settings.set", settings: { traffic: true } });
  }

  #opened(): void {
    this.#options.log(`Connected to rosbridge at ${publicAddress(this.#options.url)}.`);
    this.#problems.set("link", undefined);
    this.#problems.state = "connected";
    this.#openedAt = wallTime();
    this.#heardAt.clear();
    for (const robot of this.#robots) robot.reconnect();
    this.#publish();
  }

  #dropped(problem: string): void {
    this.#droppedAt = wallTime();
    this.#problems.set("dropped", problem);
  }

  async #received(topic: string, message: unknown): Promise<void> {
    if (topic === CLOCK.topic) for (const { inputs } of this.#robots) inputs.locator.clock.isSimulated = true;
    const reader = this.#readers.get(topic);
    if (!reader) return;
    const { role, robots } = reader;
    const [{ inputs, problems }] = robots;
    this.#heardAt.set(topic, wallTime());
    (role === "map" ? this.#problems : problems).set(`quiet ${topic}`, undefined);
    if (role === "map" || role === "obstacle") {
      // Several robots may each have a frame of the same name.
      await this.#world.receive(role, topic, message, robots.length === 1 ? inputs.locator.tree : undefined);
    } else if (role === "tf" || role === "tfStatic") {
      const links = readLinks(message);
      if (isFailure(links)) this.#dropped(`Refused a message on ${topic}: ${links.error.message}`);
      else await Promise.all(robots.map((robot) => robot.inputs.receiveLinks(topic, links, role === "tfStatic")));
    } else await inputs.receive(role, topic, message);
  }

  #heard(event: ClientEvent): void {
    if (event.type === "change" && event.message.type === "scenario.set") {
      this.#world.restore();
      this.#askForTraffic();
    }
    for (const robot of this.#robots) robot.heard(event);
    if (event.type === "plan" || event.type === "planned") this.#publish();
  }

  /** rosbridge reports no errors, so a wrong name or type shows only as silence. */
  #checkQuiet(): void {
    if (wallTime() - this.#droppedAt > REMEMBERED) this.#problems.set("dropped", undefined);
    if (!this.#ros.connected) return;
    const { quietSeconds } = this.#options;
    for (const { topic, type, role, robots } of this.#readers.values()) {
      const [heardAt, [{ inputs, problems }]] = [this.#heardAt.get(topic), robots];
      if (wallTime() - (heardAt ?? this.#openedAt) <= quietSeconds) continue;
      const { usesTf, isMoving } = inputs.locator;
      const givesPose = usesTf ? role === "tf" && heardAt !== undefined : role === "pose";
      const isNeeded = role === "map" || role === "odom" || role === "scan" || givesPose;
      if (heardAt === undefined && (isNeeded || role === "tfStatic")) this.#ros.resubscribe({ topic, type });
      // A map is sent once, and a localiser speaks only while the robot moves.
      const mayRest = heardAt !== undefined && (role === "map" || (role === "pose" && !isMoving));
      const advice = `Check that it is published as ${type}, or change ${flagOf(role)}.`;
      const problem = `Nothing has come on ${topic} for ${quietSeconds} s. ${advice}`;
      if (!mayRest) (role === "map" ? this.#problems : problems).set(`quiet ${topic}`, isNeeded ? problem : undefined);
    }
  }

  #publish(): void {
    for (const robot of this.#robots) robot.publish();
  }
}
