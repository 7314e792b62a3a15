// One robot on the ROS side: what it tells the planner, the path and the status that it is given, and what moves it.

import type { Client, ClientEvent } from "../../client/client.ts";
import type { RobotMirror } from "../../client/mirror.ts";
import { sampleSpans } from "../../formats/sample.ts";
import { rosPath } from "../../formats/writers/ros.ts";
import { missionOf } from "../../model/apply.ts";
import { isEqual } from "../../model/equal.ts";
import type { MessageInput } from "../../model/input.ts";
import { DEFAULT_ROBOT } from "../../model/message.ts";
import { isFailure, type Plan, type PlanResult } from "../../model/plan.ts";
import { isHolonomic, resolveRobot } from "../../model/robot.ts";
import type { Mission } from "../../model/scenario.ts";
import type { Site } from "../../replan/site.ts";
import { Problems } from "../bridge.ts";
import { wallTime } from "./clock.ts";
import { CmdVel } from "./cmd-vel.ts";
import { FollowPath } from "./follow-path.ts";
import { RosInputs } from "./inputs.ts";
import type { RosFix } from "./locator.ts";
import type { Mover } from "./mover.ts";
import type { RosOptions } from "./options.ts";
import { nextStop, pathAhead } from "./path-ahead.ts";
import type { Rosbridge } from "./rosbridge.ts";
import { RestWatch, type RosStatus, statusOf } from "./status.ts";
import { type TopicNames, topicsWithin, within } from "./topics.ts";
import type { RosWorld } from "./world.ts";

/** Poses are a usual map cell apart, and further on a path so long that rosbridge would balk at its message. */
const spacingFor = ({ length }: Plan): number => Math.max(0.05, length / 20_000);

/** In metres. A release that grows by less than this is not worth a new path, unless the robot nears its end. */
const EXTENSION = { usual: 0.5, least: 0.05 };

/** Nav2's controller stops within 0.25 m and 0.25 rad of a path's end. */
const ARRIVAL = { arriveDistance: 0.3, arriveAngle: 0.3 };

/** What the robots of one bridge share. */
export interface RosFloor {
  readonly client: Client;
  readonly options: RosOptions;
  readonly world: RosWorld;
  readonly site: Site;
  readonly problems: Problems;
  link(): Rosbridge;
}

export class RosRobot {
  readonly topics: TopicNames;
  readonly inputs: RosInputs;
  readonly problems: Problems;
  readonly #floor: RosFloor;
  readonly #robotId: string;
  readonly #mover?: Mover;
  readonly #rest = new RestWatch();
  /** The revision that the planner must have answered before a path goes out, and the last that it has. */
  #neededRevision?: number;
  #answeredAt = 0;
  /** The revision of a change to the waypoints that has no answer yet. */
  #unansweredMission?: number;
  /** What the latched topics hold on this connection. A plan of null is the empty path. */
  #published?: { readonly plan: PlanResult | null; readonly end: number; readonly released: number };
  /** A path cannot say "wait here", so the next is kept back until this time. */
  #waitUntil?: number;
  #isEmpty = true;
  #status?: string;
  #closed = false;

  constructor(floor: RosFloor, namespace?: string) {
    const { client, options, world } = floor;
    const { cmdVel, followPath } = options;
    const robotId = namespace ?? DEFAULT_ROBOT;
    const problems = new Problems(
      (line) => options.log(namespace ? `${namespace}: ${line}` : line),
      client,
      `ROS ${namespace ?? "robot"}`,
      robotId,
    );
    this.#floor = floor;
    this.#robotId = robotId;
    this.problems = problems;
    this.topics = topicsWithin(namespace, options.topics);
    const hooks = { hasMap: () => world.hasMap, located: (fix: RosFix) => this.#poseOf(fix) };
    const drives = Boolean(cmdVel || followPath);
    this.inputs = new RosInputs(
      client,
      { ...options, ...hooks, topics: this.topics, namespace, robotId, drives },
      problems,
    );
    if (followPath) this.#mover = new FollowPath(options.url, within(namespace, followPath), problems);
    if (cmdVel) {
      this.#mover = new CmdVel({
        ...cmdVel,
        client,
        robotId,
        problems,
        locator: () => this.inputs.locator,
        mayDrive: () => this.#drivable() !== null,
        publish: (message) => floor.link().publish(within(namespace, cmdVel.topic), message),
      });
    }
    this.#enrol();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.publish();
    await this.#mover?.close();
  }

  /** The latched topics of a new connection hold nothing. */
  reconnect(): void {
    this.#published = this.#status = undefined;
    this.#mover?.reconnect?.();
  }

  heard(event: ClientEvent): void {
    this.#mover?.heard?.(event);
    if (event.type === "change") {
      const { type, robotId = DEFAULT_ROBOT } = event.message;
      const isMission = type === "scenario.set" || (robotId === this.#robotId && /^(waypoint|settings)/.test(type));
      if (isMission) this.#unansweredMission = event.revision;
      if (type === "scenario.set") {
        this.#enrol();
        this.inputs.restore();
      }
    }
    if (event.type !== "planned" && !("robotId" in event && event.robotId === this.#robotId)) return;
    if (event.type !== "kept") this.#answeredAt = Math.max(this.#answeredAt, event.revision);
    if (event.type !== "progress" && event.revision >= (this.#unansweredMission ?? 0))
      this.#unansweredMission = undefined;
  }

  /** Brings the latched topics, and what moves the robot, up to date. */
  publish(): void {
    const [plan, robot, mission] = [this.#drivable(), this.#mirror, this.#mission];
    const end = mission && plan && !isFailure(plan) ? nextStop(plan, robot?.progress, mission.waypoints) : 0;
    const [released, old] = [robot?.released ?? Infinity, this.#published];
    const isNewLeg = old?.plan !== plan || old.end !== end;
    if (isNewLeg) {
      const spans = plan && !isFailure(plan) ? plan.spans : [];
      const wait = old?.plan === plan ? spans[old.end - 1]?.wait : spans[0]?.delay;
      this.#waitUntil = wait && !this.#floor.options.cmdVel ? wallTime() + wait : undefined;
    }
    const hasWaited = wallTime() > (this.#waitUntil ?? Infinity);
    if (hasWaited) this.#waitUntil = undefined;
    if (isNewLeg || hasWaited || this.#isReleasedAnew(old.released, released)) this.#publishPath(plan, end, released);
    const pending = this.#unansweredMission !== undefined;
    const status = this.#held() ?? statusOf(plan, robot, mission, { pending, isEmpty: this.#isEmpty });
    const isDue = status.state === "planned" && !status.waitingFor;
    this.problems.set("short", this.#rest.watch(isDue ? robot : undefined, mission));
    this.problems.state = status.state;
    const data = JSON.stringify({ ...status, problems: [...this.#floor.problems.all, ...this.problems.all] });
    if (data === this.#status) return;
    this.#status = data;
    if (status.state === "failed") this.#floor.options.log(`No path: ${status.message}`);
    for (const topic of this.topics.status) this.#floor.link().publish(topic, { data });
  }

  get #mirror(): RobotMirror | undefined {
    return this.#floor.client.state?.robots.get(this.#robotId);
  }

  get #mission(): Mission | undefined {
    const { state } = this.#floor.client;
    return state && missionOf(state.scenario, this.#robotId);
  }

  /** A robot that the scenario does not name is like its default one. */
  #enrol(): void {
    const { client, options } = this.#floor;
    const given = this.#mission?.robot ?? client.state?.scenario.robot;
    const robot = { ...(!options.cmdVel && ARRIVAL), ...given };
    if (this.#mission && isEqual(robot, given)) return;
    void client.send({ type: "robot.set", robotId: this.#robotId, robot } as MessageInput);
  }

  #poseOf(fix: RosFix): MessageInput {
    const { x, y, heading, speed } = fix;
    // Any other robot's odometry says a little sideways speed by mistake.
    const sideSpeed = isHolonomic(this.#mission?.robot ?? {}) ? fix.sideSpeed : undefined;
    const following = this.#mover?.located({ x, y, heading, speed, sideSpeed, time: fix.time });
    return { type: "pose", robotId: this.#robotId, x, y, heading, speed, sideSpeed, following };
  }

  #held(): RosStatus | undefined {
    const { client, world } = this.#floor;
    if (this.#closed) return { state: "stopped", message: "Fairway has stopped." };
    const message = client.connected ? (world.lacking ?? this.inputs.lacking) : "Waiting for the planner.";
    return message === undefined ? undefined : { state: "waiting", message };
  }

  /** A path is not begun on a plan that predates the pose or the map that it has been waiting for. */
  #drivable(): PlanResult | null {
    const robot = this.#mirror;
    if (this.#held() || !robot?.pose) this.#neededRevision = undefined;
    else this.#neededRevision ??= Math.max(this.inputs.locatedAt, this.#floor.client.state?.awaited ?? 0);
    return this.#answeredAt >= (this.#neededRevision ?? Infinity) ? (robot?.plan ?? null) : null;
  }

  #isReleasedAnew(old: number, released: number): boolean {
    const left = this.inputs.locator.isMoving ? old - (this.#mirror?.progress?.distance ?? 0) : 0;
    return released < old || released > old + Math.max(EXTENSION.least, Math.min(EXTENSION.usual, left / 3));
  }

  #publishPath(plan: PlanResult | null, end: number, released: number): void {
    const { client, site, options, link } = this.#floor;
    const path = () => {
      const [scenario, mission] = [client.state?.scenario, this.#mission];
      const header = { frame_id: options.frame, stamp: this.inputs.locator.stamp };
      if (!scenario || !mission || !plan || isFailure(plan) || this.#waitUntil) return rosPath([], header);
      const scene = { world: site.update(scenario).world, robot: resolveRobot(mission.robot) };
      const spans = pathAhead(plan, this.#mirror?.progress, end, released);
      return rosPath(sampleSpans(spans, scene, { spacing: spacingFor(plan) }), header);
    };
    const message = path();
    this.#published = { plan, end, released };
    this.#isEmpty = message.poses.length === 0;
    for (const topic of this.topics.path) link().publish(topic, message);
    const planId = plan && !isFailure(plan) ? this.#mirror?.planId : undefined;
    this.#mover?.offer?.({ planId, isEmpty: this.#isEmpty, path });
  }
}
