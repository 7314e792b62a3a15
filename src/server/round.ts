// What passes between the socket's thread and the planner's.

import type { KeptReply, Message, ProgressReply } from "../model/message.ts";
import type { PlanOptions, PlanResult } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";
import type { SavedState } from "../stream/planner.ts";

/** One form of the plans, made once for all the clients that want it. */
export interface View {
  readonly key: string;
  readonly options: PlanOptions;
  /** By default, all. */
  readonly robots?: Set<string>;
  /** A client has just subscribed, and lacks the standing plans in this form. */
  readonly fresh: boolean;
}

export const viewKey = ({ dt, explain }: PlanOptions): string => `${dt ?? ""}${explain ? " explained" : ""}`;

export const PLAIN = viewKey({});

export interface Edit {
  readonly message: Message;
  /** A client sent it, and is owed an answer even if no path changes. */
  readonly asked: boolean;
}

/** All that came while the planner was busy. It makes every edit, and then plans once. */
export interface Round {
  /** Only in a planner's first round. */
  readonly start?: { readonly scenario: Scenario; readonly saved: SavedState };
  readonly edits: readonly Edit[];
  readonly views: readonly View[];
}

export interface PlanReport {
  readonly type: "plan";
  readonly robotId: string;
  readonly revision: number;
  readonly status: PlanResult["status"];
  /** The plan as JSON, which the socket's thread passes on unread. */
  readonly json: string;
  /** The key of its view. Without one it is for every client. */
  readonly view?: string;
  /** Nothing new: only for those who have just subscribed. */
  readonly repeat?: boolean;
}

/** The round's last report. */
export interface DoneReport {
  readonly type: "done";
  readonly revision: number;
  /** Spent on edits and plain plans. */
  readonly seconds: number;
  /** Some robots still wait for a look at whether a better way has opened. */
  readonly pending: boolean;
}

export type Report =
  PlanReport | { readonly type: "progress"; readonly replies: readonly ProgressReply[] } | KeptReply | DoneReport;
