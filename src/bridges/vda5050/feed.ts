import type { Client } from "../../client/client.ts";
import { courseAt, nearestParameter } from "../../geometry/bezier.ts";
import { distance } from "../../geometry/point.ts";
import type { Span } from "../../geometry/span.ts";
import { type Pose, positionOf } from "../../model/scenario.ts";
import { inBodyFrame, REST_SPEED } from "../../timing/kinematics.ts";
import type { Problems } from "../bridge.ts";
import type { Freshness } from "./freshness.ts";
import { type RobotContext, waypointsBeyond } from "./robot-context.ts";
import { poseAtNode, type Step } from "./steps.ts";

/** Only the size of a vehicle's velocity is trusted. Its direction is that of the edge which it is on. */
function movingAlong(pose: Pose, edge?: Span): Pose {
  if (edge?.facing) return inBodyFrame({ ...pose, course: courseAt(edge, nearestParameter(edge, positionOf(pose))) });
  return edge?.reverse ? { ...pose, speed: -pose.speed } : pose;
}

/** Tells the planner where one vehicle is, and where it has been while it was not heard. */
export class PoseFeed {
  readonly #client: Client;
  readonly #robotId: string;
  readonly #problems: Problems;
  readonly #freshness: Freshness;
  #sent?: Pose;
  #following?: number;
  #knownToPlanner = false;
  /** The revision that ends the last retracing. */
  #retracedAt = -1;

  constructor(client: Client, robotId: string, problems: Problems, freshness: Freshness) {
    this.#freshness = freshness;
    this.#client = client;
    this.#robotId = robotId;
    this.#problems = problems;
  }

  /** While this holds, the planner's path may lead back to waypoints that the vehicle has met. */
  get catchingUp(): boolean {
    return this.#freshness.answered < this.#retracedAt;
  }

  /** `following` is the oldest plan that the vehicle may still drive. */
  send(pose: Pose | undefined, { planned }: RobotContext, following: number | undefined, edge?: Span): void {
    // A new scenario makes the planner forget where its robots are.
    const forgotten = !planned.pose && this.#knownToPlanner;
    this.#knownToPlanner = planned.pose !== undefined;
    if (!pose || (pose === this.#sent && following === this.#following && !forgotten)) return;
    this.#following = following;
    this.#sent = pose;
    void this.#post(movingAlong(pose, edge));
  }

  /** The planner counts a waypoint as reached from poses alone, so it is told of the nodes that no pose showed. */
  retrace(driven: readonly Step[], pose: Pose | undefined, context: RobotContext): void {
    const visited = driven.filter(({ visits }) => visits.length > 0);
    if (visited.every(({ to }) => pose && distance(to.at, positionOf(pose)) <= context.robot.reachDistance)) return;
    const [next] = waypointsBeyond([], context);
    const first = this.catchingUp ? 0 : visited.findIndex(({ visits }) => visits.includes(next));
    if (first < 0) return;
    // Just short of resting: only a pose that the vehicle has reported may count as an arrival.
    const poses = [...visited.slice(first).map((step) => poseAtNode(step, REST_SPEED)), ...(pose ? [pose] : [])];
    this.#sent = pose;
    this.#retracedAt = Infinity;
    void Promise.all(poses.map((each) => this.#post(each))).then((revisions) => {
      this.#retracedAt = Math.max(...revisions);
    });
  }

  /** Gives the pose's revision, or 0 if it was refused. */
  async #post(pose: Pose): Promise<number> {
    const following = this.#following !== undefined && { following: this.#following };
    const answer = await this.#client.send({ type: "pose", robotId: this.#robotId, ...pose, ...following });
    this.#problems.set("pose", answer.type === "error" ? `Its pose was refused: ${answer.error.message}` : undefined);
    return answer.type === "change" ? answer.revision : 0;
  }
}
