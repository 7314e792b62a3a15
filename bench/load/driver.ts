// One controller of the load benchmark: a simulated robot on a socket of its own, sent from station to station.
import { once } from "node:events";
import { WebSocket } from "ws";
import type { ClientMessage, ServerMessage } from "../../src/client/protocol.ts";
import type { Point } from "../../src/geometry/point.ts";
import type { PlanResult } from "../../src/model/plan.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { SimulatedRobot } from "../../src/simulator/simulated-robot.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { proveClearance } from "../../src/verify/clearance.ts";
import { World } from "../../src/world/world.ts";

export const ROBOT = { radius: 0.25, margin: 0.1 };

export const pallet = (id: string, center: Point) => ({ id, circle: { center, radius: 0.3 } });

/** Beyond braking distance. */
const AHEAD = 3;
const PATIENCE_SECONDS = 2;

/** In seconds. The controllers share the cores with the server, so they run no more often than many real ones. */
const CONTROL_PERIOD = 0.05;

export interface Tally {
  poses: number;
  plans: number;
  arrivals: number;
  /** Failed plans, by code. */
  failures: Record<string, number>;
  /** Milliseconds from sending an obstacle to the new plan of the robot whose way it blocks. */
  latencies: number[];
  /** The same from sending a mission to its plan, and from sending a pose to its answer. */
  missionLatencies: number[];
  poseLatencies: number[];
}

const runsInto = (plan: PlanResult, center: Point): boolean =>
  plan.status === "ok" &&
  !proveClearance(new World({ obstacles: [pallet("", center)] }), ROBOT, ROBOT.margin, plan.spans).clear;

export class Driver {
  readonly #robotId: string;
  readonly #socket: WebSocket;
  readonly #body: SimulatedRobot;
  readonly #tally: Tally;
  readonly #nextGoal: (last?: Point) => Point;
  readonly #inTraffic: boolean;
  /** The poses and missions that have been taken and not answered, oldest first. */
  readonly #unanswered: { revision: number; sentAt: number; isMission: boolean }[] = [];
  #goal: Point;
  #missionSentAt = 0;
  #plan?: PlanResult;
  #distance = 0;
  #patience = 0;
  #missionRevision = 0;
  #awaited?: { readonly obstacleId: string; readonly at: Point; readonly sentAt: number; revision?: number };

  constructor(url: string, robotId: string, nextGoal: (last?: Point) => Point, tally: Tally, inTraffic: boolean) {
    this.#goal = nextGoal();
    this.#inTraffic = inTraffic;
    const [x, y] = this.#goal;
    this.#robotId = robotId;
    this.#socket = new WebSocket(url).on("message", (data) => this.#receive(JSON.parse(String(data))));
    this.#body = new SimulatedRobot(resolveRobot(ROBOT), { x, y, heading: 0, speed: 0 }, {}, CONTROL_PERIOD);
    this.#tally = tally;
    this.#nextGoal = nextGoal;
  }

  get position(): Point {
    return [this.#body.pose.x, this.#body.pose.y];
  }

  get waiting(): boolean {
    return this.#awaited !== undefined;
  }

  async join(): Promise<void> {
    await once(this.#socket, "open");
    this.#socket.send(JSON.stringify({ type: "subscribe", robots: [this.#robotId] }));
    this.#send({ type: "robot.set", robot: ROBOT });
  }

  step(dt: number): void {
    this.#body.step(dt);
    const extras = this.#inTraffic && { following: this.#body.following, ref: performance.now() };
    this.#send({ type: "pose", ...this.#body.sense(), ...extras });
    this.#tally.poses++;
    if (this.#plan?.status === "ok" && this.#plan.spans.length > 0) return;
    if (this.#inTraffic && this.#missionSentAt > 0) return;
    this.#patience -= dt;
    if (this.#patience > 0) return;
    this.#patience = PATIENCE_SECONDS;
    this.#missionRevision = Infinity;
    this.#goal = this.#nextGoal(this.#goal);
    this.#missionSentAt = performance.now();
    this.#send({ type: "waypoints.set", waypoints: [this.#goal], ref: "mission" });
  }

  /** A place on its path where an obstacle would be in the way, if it has enough path left. */
  placeAhead(): Point | undefined {
    const plan = this.#plan;
    if (this.waiting || plan?.status !== "ok" || plan.length < this.#distance + AHEAD + 2) return undefined;
    const { x, y } = quickestProfile(plan.spans, resolveRobot(ROBOT), {}).atDistance(this.#distance + AHEAD);
    return [x, y];
  }

  expect(obstacleId: string, at: Point): void {
    this.#awaited = { obstacleId, at, sentAt: performance.now() };
  }

  #send(message: ClientMessage): void {
    this.#socket.send(JSON.stringify({ ...message, robotId: this.#robotId }));
  }

  #receive(message: ServerMessage): void {
    const awaited = this.#awaited;
    if (message.type === "change") {
      const edit = message.message;
      if (message.ref === "mission") this.#missionRevision = message.revision;
      const isMission = message.ref === "mission";
      const sentAt = isMission ? this.#missionSentAt : message.ref;
      if (typeof sentAt === "number") this.#unanswered.push({ revision: message.revision, sentAt, isMission });
      if (awaited && edit.type === "obstacle.set" && edit.obstacle.id === awaited.obstacleId) {
        awaited.revision ??= message.revision;
      }
    }
    if (message.type === "progress") {
      this.#distance = message.distance;
      if (message.arrived && this.#plan && message.revision > this.#missionRevision) this.#arrive();
    }
    if (message.type === "plan") {
      this.#take(message.plan, message.planId);
      if (awaited && message.revision >= (awaited.revision ?? Infinity)) {
        this.#tally.latencies.push(performance.now() - awaited.sentAt);
        this.#awaited = undefined;
      } else if (awaited && !runsInto(message.plan, awaited.at)) {
        // A plan that was already on its way misses the obstacle, so none is owed for it.
        this.#awaited = undefined;
      }
    }
    if (message.type === "plan" || message.type === "progress" || message.type === "kept") {
      this.#body.keepTo(message.released);
      this.#answer(message.revision);
    }
  }

  #answer(revision: number): void {
    while (this.#unanswered[0]?.revision <= revision) {
      const [{ sentAt, isMission }] = this.#unanswered.splice(0, 1);
      this.#tally[isMission ? "missionLatencies" : "poseLatencies"].push(performance.now() - sentAt);
      if (isMission) this.#missionSentAt = 0;
    }
  }

  #take(plan: PlanResult, planId?: number): void {
    const { failures } = this.#tally;
    this.#plan = plan;
    this.#distance = 0;
    this.#body.follow(plan, [], planId);
    this.#tally.plans++;
    if (plan.status === "failed") failures[plan.error.code] = (failures[plan.error.code] ?? 0) + 1;
  }

  #arrive(): void {
    this.#tally.arrivals++;
    this.#plan = undefined;
    this.#patience = 0;
  }
}
