// What a robot's status topic says.
import type { RobotMirror } from "../../client/mirror.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import { isFailure, type PlanError, type PlanResult } from "../../model/plan.ts";
import { resolveRobot } from "../../model/robot.ts";
import { type Mission, type Pose, positionOf } from "../../model/scenario.ts";
import { quote } from "../../model/suggest.ts";
import { describeRest } from "../../simulator/shortfall.ts";
import { wallTime } from "./clock.ts";

/** It is sent as JSON, beside the list of `problems`. */
export interface RosStatus {
  readonly state: "waiting" | "idle" | "planned" | "arrived" | "failed" | "stopped";
  readonly message: string;
  readonly error?: PlanError;
  readonly waitingFor?: readonly string[];
}

/** With `pending`, the waypoints have changed and the plan is still that of the old ones. */
export function statusOf(
  plan: PlanResult | null,
  robot: RobotMirror | undefined,
  mission: Mission | undefined,
  { pending, isEmpty }: { readonly pending: boolean; readonly isEmpty: boolean },
): RosStatus {
  const error = plan && !pending && isFailure(plan) ? plan.error : undefined;
  if (error) return { state: "failed", message: error.message, error };
  if (mission?.waypoints.length === 0 && !mission.cover && isEmpty)
    return { state: "idle", message: "Waiting for a goal." };
  if (!plan || isFailure(plan) || (pending && isEmpty))
    return { state: "waiting", message: "Waiting for the planner." };
  if ((plan.spans.length === 0 && !plan.waitingFor) || robot?.progress?.arrived)
    return { state: "arrived", message: "The robot has arrived." };
  const causes = [...new Set([...(robot?.waitingFor ?? []), ...(plan.waitingFor ?? [])])];
  const waitingFor = causes.length > 0 ? causes : undefined;
  const wait = waitingFor ? [`Waiting for ${causes.map(quote).join(", ")}.`] : [];
  if (isEmpty) return { state: "waiting", message: wait[0] ?? "Waiting to drive on.", waitingFor };
  const figures = `The path is ${plan.length.toFixed(2)} m long and takes ${plan.duration.toFixed(1)} s.`;
  const message = [figures, ...wait, ...plan.warnings.map((warning) => warning.message)].join(" ");
  return { state: "planned", message, waitingFor };
}

/** A robot that stays within so many metres and radians for so many seconds is at rest. */
const STILL = { metres: 0.05, radians: 0.05, seconds: 3 };

/** In metres. No controller takes a place further from a waypoint than this for that waypoint. */
const NEAR = 1;

/** Notices a robot whose controller has stopped where the planner does not count it as there. */
export class RestWatch {
  #rest?: { readonly pose: Pose; readonly since: number; problem?: string };

  /** `robot` is given while it should be driving. */
  watch(robot: RobotMirror | undefined, mission: Mission | undefined): string | undefined {
    const { pose, plan, progress } = robot ?? {};
    if (!pose || !plan || isFailure(plan) || !mission) {
      this.#rest = undefined;
      return undefined;
    }
    const isNear = (to: Pick<Pose, "x" | "y">, metres: number) => distance(positionOf(pose), positionOf(to)) <= metres;
    const old = this.#rest;
    const isStill =
      old && isNear(old.pose, STILL.metres) && Math.abs(turnBetween(old.pose.heading, pose.heading)) <= STILL.radians;
    const rest = isStill ? old : { pose, since: wallTime() };
    this.#rest = rest;
    const next = mission.waypoints.find(({ id }) => id === (progress?.next ?? plan.waypoints[0]?.id));
    const longest =
      STILL.seconds + plan.spans.reduce((most, { wait = 0, delay = 0 }) => Math.max(most, wait, delay), 0);
    if (next && isNear(next, NEAR) && wallTime() - rest.since > longest)
      rest.problem ??= `The robot has not arrived. ${describeRest(pose, next, resolveRobot(mission.robot))}`;
    return rest.problem;
  }
}
