import type { ClientEvent } from "../../client/client.ts";
import type { MeasuredPose } from "../../control/follower.ts";

export interface Offer {
  readonly planId?: number;
  readonly isEmpty: boolean;
  /** The `nav_msgs/Path` of what is left to drive when this is called. */
  path(): object;
}

/** A way to make a robot drive its plans. */
export interface Mover {
  /** The id of the plan that the robot drives. */
  located(pose: MeasuredPose): number | undefined;
  heard?(event: ClientEvent): void;
  /** There is a new connection to rosbridge. */
  reconnect?(): void;
  /** The path has changed. */
  offer?(offer: Offer): void;
  /** Stops the robot. */
  close(): Promise<void>;
}
