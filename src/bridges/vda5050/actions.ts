// A waypoint's actions are to be done once each time that it is reached. The planner ticks waypoints off from poses,
// and the vehicle does the actions at a node, so the two are set against each other here.
import type { ClientEvent } from "../../client/client.ts";
import { actionOf, isPlainNode, type OrderAction } from "../../formats/writers/vda5050-message.ts";
import { distance } from "../../geometry/point.ts";
import { DEFAULT_ROBOT } from "../../model/message.ts";
import { isFailure } from "../../model/plan.ts";
import type { Robot } from "../../model/robot.ts";
import { isStop, type Mission, type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import { quote } from "../../model/suggest.ts";
import type { Problems } from "../bridge.ts";
import type { Ids } from "./ids.ts";
import { isSettled, type State } from "./reports.ts";

/** One waypoint's actions on one node. */
export interface Task {
  readonly waypoint: Waypoint;
  readonly actions: readonly OrderAction[];
}

const actionsOf = ({ actions }: Waypoint): unknown[] => [actions ?? []].flat();

const blocks = ({ blockingType }: OrderAction): boolean => blockingType !== "NONE" && blockingType !== "SINGLE";

const blockingActionsOf = (waypoint: Waypoint): OrderAction[] =>
  actionsOf(waypoint)
    .map((action) => actionOf(action, ""))
    .filter(blocks);

export const hasBlockingActions = (waypoint: Waypoint): boolean => blockingActionsOf(waypoint).length > 0;

/** A vehicle drives on after an action that has failed, so it is given nothing beyond one that blocks. */
export const endsOrder = (waypoint: Waypoint): boolean => isStop(waypoint) || hasBlockingActions(waypoint);

const TO_GO_ON = "It is held: remove that waypoint to go on, or set the waypoints anew.";

export class ActionTracker {
  /** An action waits to be tried again at the vehicle, and its waypoint has been edited meanwhile. */
  isGivenUp = false;
  readonly #robotId: string;
  readonly #problems: Problems;
  readonly #ids: Ids;
  /** How many more times the planner has seen each waypoint reached than its actions have begun. */
  readonly #balance = new Map<Waypoint, number>();
  /** What is released and has not ended, with the actions that are left of it. */
  readonly #open = new Map<Task, { readonly orderId: string; left: readonly OrderAction[]; begun?: boolean }>();
  /** The index of the waypoint that the planner wants next, as of `#revision`. Unknown after an edit. */
  #next?: number;
  #revision = 0;
  /** Where a blocking action has failed, and where one waits for a retry. Only an edit of that waypoint ends either. */
  #heldAt?: Waypoint;
  #stuckAt?: Waypoint;
  /** The vehicle's last order is from an earlier run, and nobody has dealt with its outcome in this one. */
  #inherits = true;

  /** A robot that the planner has seen before may have been anywhere, and is owed nothing. */
  constructor(robotId: string, problems: Problems, ids: Ids, hasPose: boolean) {
    this.#ids = ids;
    this.#robotId = robotId;
    this.#problems = problems;
    this.#next = hasPose ? undefined : 0;
  }

  /** Whether the vehicle stands at a node until its actions there have ended. */
  get isActing(): boolean {
    return [...this.#open.values()].some(({ begun, left }) => begun && left.some(blocks));
  }

  get isHeld(): boolean {
    return this.#heldAt !== undefined;
  }

  /** The waypoints that the planner has seen reached, though their actions have not begun. */
  get owed(): Waypoint[] {
    return [...this.#balance].flatMap(([waypoint, count]) => (count > 0 ? [waypoint] : []));
  }

  /** None if they have been done, and only the planner has still to see the vehicle there. */
  tasksAt(waypoints: readonly Waypoint[]): Task[] {
    return waypoints
      .filter((waypoint) => this.isDue(waypoint))
      .map((waypoint) => ({
        waypoint,
        actions: actionsOf(waypoint).map((action) => actionOf(action, this.#ids.action())),
      }));
  }

  isDue(waypoint: Waypoint): boolean {
    return actionsOf(waypoint).length > 0 && (this.#balance.get(waypoint) ?? 0) >= 0;
  }

  hear(event: ClientEvent, mission: Mission, hasPose: boolean): void {
    if (event.type === "change") {
      const { type, robotId = DEFAULT_ROBOT } = event.message;
      if (type !== "scenario.set" && !(type.startsWith("waypoint") && robotId === this.#robotId)) return;
      const startsOver = type === "scenario.set" || type === "waypoints.set";
      const isEdited = (waypoint?: Waypoint) => waypoint && (startsOver || !mission.waypoints.includes(waypoint));
      for (const waypoint of this.#balance.keys()) if (isEdited(waypoint)) this.#balance.delete(waypoint);
      this.#next = startsOver || !hasPose ? 0 : undefined;
      this.#revision = event.revision;
      if (isEdited(this.#stuckAt)) this.isGivenUp = true;
      if (startsOver || isEdited(this.#heldAt)) [this.#heldAt, this.#inherits] = [undefined, false];
      if (!this.isHeld) this.#problems.set("action", undefined);
    } else if ("robotId" in event && event.robotId === this.#robotId && event.revision >= this.#revision) {
      const id = nextIdIn(event);
      const next =
        id === null ? mission.waypoints.length : mission.waypoints.findIndex((waypoint) => waypoint.id === id);
      if (next >= 0) this.#advance(next, mission, event.revision);
    }
  }

  /**
   * A hold is not recorded, so after a restart it is read from the vehicle's last order. A cancelOrder also leaves FAILED
   * what the vehicle never came to, which is no reason to hold it.
   */
  inherit(state: State, pose: Pose, { mission, robot }: { readonly mission: Mission; readonly robot: Robot }): void {
    if (!this.#inherits) return;
    const failed = state.actionStates.filter(({ actionStatus }) => actionStatus === "FAILED");
    const mayHaveFailed = (action: OrderAction) =>
      failed.some(({ actionType }) => (actionType ?? action.actionType) === action.actionType);
    const gap = (waypoint: Waypoint) => distance(positionOf(pose), positionOf(waypoint)) - (waypoint.tolerance ?? 0);
    const suspects = mission.waypoints.filter((waypoint) => blockingActionsOf(waypoint).some(mayHaveFailed));
    const [nearest] = suspects.sort((a, b) => gap(a) - gap(b));
    const isNear = nearest && gap(nearest) <= Math.max(robot.reachDistance, robot.replanDistance);
    if (nearest && (isNear || !isPlainNode(state.lastNodeId ?? "")))
      this.#hold(
        nearest,
        `An action of its order from before the restart has failed, perhaps at ${quote(nearest.id)}.`,
      );
  }

  /** Those of an earlier order that never began are not coming. */
  release(orderId: string, tasks: readonly Task[]): void {
    this.#inherits = false;
    for (const [task, open] of this.#open) if (open.orderId !== orderId && !open.begun) this.#open.delete(task);
    for (const task of tasks) this.#open.set(task, { orderId, left: task.actions });
  }

  /** `reached` are the tasks at the nodes that this state shows to be newly passed. */
  follow(state: State, reached: readonly Task[]): void {
    let stuck: string | undefined;
    this.#stuckAt = undefined;
    for (const [task, open] of this.#open) {
      const reports = state.orderId === open.orderId ? state.actionStates : [];
      const reportOn = (action: OrderAction) => reports.find(({ actionId }) => actionId === action.actionId);
      // One that a cancelOrder overtook has FAILED without ever beginning.
      const shows = (action: OrderAction) =>
        !["WAITING", "FAILED"].includes(reportOn(action)?.actionStatus ?? "WAITING");
      if (!open.begun && !reached.includes(task) && !open.left.some(shows)) continue;
      if (!open.begun) this.#count(task.waypoint, -1);
      open.begun = true;
      for (const action of open.left) {
        const report = reportOn(action);
        const reason = report?.resultDescription ?? report?.actionResult;
        const failed = (how: string) =>
          `The action ${quote(String(action.actionType))} at ${quote(task.waypoint.id)} ${how}${reason ? ` (${reason})` : ""}.`;
        const hasFailed = report?.actionStatus === "FAILED" && !this.isGivenUp;
        if (report?.actionStatus === "RETRIABLE") {
          stuck = `${failed("has failed")} Retry it at the vehicle, or remove that waypoint to give it up.`;
          this.#stuckAt = task.waypoint;
        } else if (blocks(action) && (hasFailed || !report))
          this.#hold(task.waypoint, failed(report ? "has failed" : "is missing from its state, so it may not be done"));
        else if (hasFailed && !this.isHeld) this.#problems.set("action", failed("has failed"));
      }
      open.left = open.left.filter((action) => !isSettled(reportOn(action)?.actionStatus ?? "FAILED"));
      if (open.left.length === 0) this.#open.delete(task);
    }
    this.isGivenUp &&= stuck !== undefined;
    this.#problems.set("retry", stuck);
  }

  #hold(waypoint: Waypoint, problem: string): void {
    if (this.isHeld) return;
    this.#heldAt = waypoint;
    this.#problems.set("action", `${problem} ${TO_GO_ON}`);
  }

  #advance(next: number, { waypoints, closed }: Mission, revision: number): void {
    const from = this.#next;
    if (from === undefined) {
      for (const [waypoint, count] of this.#balance)
        if (count < 0 && waypoint !== waypoints[next]) this.#balance.delete(waypoint);
    } else {
      const passed =
        closed && next < from ? [...waypoints.slice(from), ...waypoints.slice(0, next)] : waypoints.slice(from, next);
      for (const waypoint of passed) if (actionsOf(waypoint).length > 0) this.#count(waypoint, 1);
    }
    this.#next = closed ? next : Math.max(next, from ?? 0);
    this.#revision = revision;
  }

  #count(waypoint: Waypoint, change: number): void {
    const count = (this.#balance.get(waypoint) ?? 0) + change;
    if (count === 0) this.#balance.delete(waypoint);
    else this.#balance.set(waypoint, count);
  }
}

/** The id of the waypoint that a reply shows to be next, or null if it shows that none is left. */
function nextIdIn(event: ClientEvent): string | null | undefined {
  if (event.type === "progress") return event.next;
  if (event.type !== "plan" || isFailure(event.plan)) return undefined;
  const { waypoints, spans, waitingFor } = event.plan;
  return waypoints[0]?.id ?? (spans.length === 0 && !waitingFor?.length ? null : undefined);
}
