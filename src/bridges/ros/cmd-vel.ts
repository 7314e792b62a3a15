// Drives a robot with the follower's velocities, and with zeros on any doubt.

import type { Client, ClientEvent } from "../../client/client.ts";
import { DEFAULT_PERIOD, type MeasuredPose, PlanFollower } from "../../control/follower.ts";
import { AT_REST, type BodyVelocity, isMoving } from "../../control/velocity.ts";
import { resolveRobot } from "../../model/robot.ts";
import type { Problems } from "../bridge.ts";
import { wallTime } from "./clock.ts";
import type { Locator } from "./locator.ts";
import type { Mover } from "./mover.ts";
import { stampAt } from "./transforms.ts";

/** In seconds. Zeros are repeated for this long. Then the topic is left to others, such as a joystick. */
const ZEROS_FOR = 1;

export interface CmdVelHost {
  readonly client: Client;
  readonly robotId: string;
  readonly problems: Problems;
  readonly isStamped: boolean;
  readonly delay: number;
  locator(): Locator;
  /** Whether the plan was made with all that ROS has said, and nothing is lacking. */
  mayDrive(): boolean;
  publish(message: object): void;
}

export class CmdVel implements Mover {
  readonly #host: CmdVelHost;
  readonly #follower: PlanFollower;
  readonly #timer = setInterval(() => this.#tick(), DEFAULT_PERIOD * 1000);
  #movedAt = -Infinity;

  constructor(host: CmdVelHost) {
    this.#host = host;
    this.#follower = new PlanFollower(
      { robot: resolveRobot({}), zones: [] },
      { robotId: host.robotId, delay: host.delay },
    );
  }

  located(pose: MeasuredPose): number | undefined {
    return this.#follower.locate(pose, this.#host.locator().clock.now()).following;
  }

  heard(event: ClientEvent): void {
    const { client, locator } = this.#host;
    if (event.type === "plan" && client.state) this.#follower.configure(client.state.scenario);
    this.#follower.receive(event, locator().clock.now());
  }

  /** The zeros after the last command may have been lost with the old connection. */
  reconnect(): void {
    if (this.#movedAt > -Infinity) this.#movedAt = wallTime();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    if (wallTime() - this.#movedAt < ZEROS_FOR) this.#send(AT_REST);
  }

  #tick(): void {
    const { mayDrive, locator, problems } = this.#host;
    const [now, isAllowed] = [locator().clock.now(), mayDrive()];
    if (!isAllowed) this.#follower.receive({ type: "disconnected" }, now);
    const command = this.#follower.command(now);
    const isSure = isAllowed && command.state !== "no-pose" && command.state !== "no-reply";
    const isLate = isAllowed && command.state === "no-pose";
    problems.set("late", isLate ? "The robot's poses come too late or too seldom to steer by." : undefined);
    if (!isSure) this.#follower.stop(now);
    if (isSure && (isMoving(command) || command.turnRate !== 0)) this.#movedAt = wallTime();
    if (wallTime() - this.#movedAt < ZEROS_FOR) this.#send(isSure ? command : AT_REST);
  }

  #send({ speed, sideSpeed, turnRate }: BodyVelocity): void {
    const { isStamped, locator, publish } = this.#host;
    const twist = { linear: { x: speed, y: sideSpeed, z: 0 }, angular: { x: 0, y: 0, z: turnRate } };
    const { stamp, baseFrame, clock } = locator();
    publish(
      isStamped ? { header: { frame_id: baseFrame, stamp: stamp && stampAt(clock.now(), stamp) }, twist } : twist,
    );
  }
}
