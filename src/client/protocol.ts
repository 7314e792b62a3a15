// Everything that crosses the socket, each as the JSON of one text frame.
import type { MessageInput } from "../model/input.ts";
import type { ErrorReply, KeptReply, Message, PlanReply, ProgressReply, Released } from "../model/message.ts";
import type { PlanOptions, PlanResult } from "../model/plan.ts";
import type { Pose, Scenario } from "../model/scenario.ts";

export const PROTOCOL_VERSION = 1;

export const HEARTBEAT_SECONDS = 1;

/** What one client wants to be sent. */
export interface Subscription extends PlanOptions {
  /** Only these robots' plans, poses and progress. By default, those of all. */
  readonly robots?: readonly string[];
  /** Only this robot's plans get the trajectory and the workings, which are most of a plan's size. */
  readonly focus?: string;
}

/** Replaces this client's subscription. It is answered by `subscribed`, and the standing plans follow in the new form. */
export interface Subscribe extends Subscription {
  readonly type: "subscribe";
  readonly ref?: unknown;
}

/** Drives or pauses the simulated robots and the scenario's events. It is answered by `simulation`. */
export interface Simulate {
  readonly type: "simulate";
  readonly ref?: unknown;
  readonly running: boolean;
  /** Puts the robots back at their starts and the clock at 0. */
  readonly restart?: boolean;
}

/** How a bridge's link, or one of its robots, is doing. It is all in words for people. */
export interface BridgeStatus {
  /** A word or two, such as "driving". */
  readonly state: string;
  readonly problems: readonly string[];
  readonly robotId?: string;
  /** Only from the server: the bridge has disconnected, and this is the last that it said. */
  readonly gone?: boolean;
}

/** Sets the status of this name, or removes it with null. Every client is sent it, and that is its answer. */
export interface BridgeReport {
  readonly type: "bridge";
  readonly ref?: unknown;
  readonly name: string;
  readonly status: BridgeStatus | null;
}

/** The most problems in one status, and the most characters in any of its texts. */
export const STATUS_LIMITS = { problems: 20, characters: 1000 };

/** Each is answered at once and in order: by `change`, `subscribed`, `simulation`, `bridge` or `error`. */
export type ClientMessage = MessageInput | Subscribe | Simulate | BridgeReport;

export type Progress = Pick<ProgressReply, "next" | "distance" | "arrived">;

export interface RobotSnapshot extends Released {
  readonly robotId: string;
  /** Absent until the first is made. It has no trajectory and no workings. */
  readonly plan?: PlanResult;
  readonly planId?: number;
  readonly pose?: Pose;
  /** Seconds since the pose came. */
  readonly poseAge?: number;
  /** The pose is a simulated robot's. */
  readonly simulated?: boolean;
  /** Along `plan`. Absent until a pose has been found on it. */
  readonly progress?: Progress;
}

export interface SimulationState {
  readonly running: boolean;
  /** Seconds on the clock of the scenario's events. */
  readonly time: number;
}

/** What no message tells of as it comes about. A key with nothing to say is left out. */
export interface Vitals {
  /** What keeps the server from doing its job, as `/healthz` lists it. */
  readonly faults?: readonly string[];
  /** For each obstacle that moves: how many seconds ago it was where its shape says. */
  readonly ages?: readonly (readonly [id: string, seconds: number])[];
}

/** The first thing that a client gets. It replaces all that the client knew. */
export interface Snapshot extends Vitals {
  readonly type: "snapshot";
  readonly protocol: number;
  readonly revision: number;
  readonly scenario: Scenario;
  /** The scenario without what a simulation has played into it. Absent if none has. */
  readonly baseline?: Scenario;
  readonly robots: readonly RobotSnapshot[];
  /** An edit is still waiting for its plans: `planned` will follow. */
  readonly planning: boolean;
  /** That of the last `planned`. */
  readonly planningTime: number;
  readonly simulation: SimulationState;
  /** False for a client that may only watch. */
  readonly maySteer: boolean;
  /** Absent while there are none. */
  readonly bridges?: readonly (BridgeStatus & { readonly name: string })[];
}

/** A message was accepted, and recorded if the server records. */
export interface Change {
  readonly type: "change";
  /** Only in the sender's copy, as in every reply. */
  readonly ref?: unknown;
  readonly revision: number;
  /** As parsed: in one spelling, and with its generated ids. */
  readonly message: Message;
  /** It came from a simulated robot, or is one of the scenario's events. */
  readonly simulated?: boolean;
  /** Nobody sent it: the message of this revision brought it about, by what a scan saw or by the time that passed. */
  readonly derived?: boolean;
}

/** Every plan that the edits up to `revision` call for has been sent. Poses alone bring none of these. */
export interface Planned {
  readonly type: "planned";
  readonly revision: number;
  /** Seconds that the planner spent on those plans. */
  readonly planningTime: number;
}

export interface Subscribed {
  readonly type: "subscribed";
  readonly ref?: unknown;
}

/** The simulation started, paused or went back to its start. */
export interface Simulation extends SimulationState {
  readonly type: "simulation";
  readonly ref?: unknown;
}

/** Sent every second, since a page cannot see the socket's own pings. */
export interface Heartbeat extends Vitals {
  readonly type: "heartbeat";
  /** In seconds of Unix time, on a clock that never jumps. By it a client can tell that it has fallen behind. */
  readonly sentAt?: number;
  readonly simulation: SimulationState;
}

/** Something that happened to the server, in words for people. */
export interface Notice {
  readonly type: "notice";
  readonly code: "planner-replaced" | "recording-failed" | "simulation-stopped" | "shutting-down";
  readonly message: string;
}

/** Each robot's plan comes in a `plan` of its own, so `others` is always empty. */
export type ServerMessage =
  | Snapshot
  | Change
  | PlanReply
  | ProgressReply
  | KeptReply
  | Planned
  | ErrorReply
  | Subscribed
  | Simulation
  | BridgeReport
  | Heartbeat
  | Notice;
