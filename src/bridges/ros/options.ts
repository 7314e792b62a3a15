import type { Log } from "../bridge.ts";
import type { TopicNames } from "./topics.ts";

export interface RosOptions {
  readonly url: URL;
  readonly topics: TopicNames;
  readonly frame: string;
  /** How long an expected topic may say nothing before that is reported. */
  readonly quietSeconds: number;
  readonly log: Log;
  readonly retryMs?: number;
  /** A robot for each, with that id. Without them there is the default robot alone. */
  readonly namespaces?: readonly string[];
  readonly baseFrame?: string;
  /** The pose comes from its topic, even where tf could give it. */
  readonly prefersTopic?: boolean;
  /** A laser's null is a beam that met nothing. */
  readonly nullClears?: boolean;
  /** The two ways to move a robot. `delay` is in seconds, and `followPath` is the action's name. */
  readonly cmdVel?: { readonly topic: string; readonly isStamped: boolean; readonly delay: number };
  readonly followPath?: string;
}
