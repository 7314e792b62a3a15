import { asyncScheduler, interval, Observable, type OperatorFunction, type SchedulerLike } from "rxjs";
import type { Reply } from "../model/message.ts";
import { isFailure } from "../model/plan.ts";
import {
  createFollower,
  DEFAULT_PERIOD,
  type FollowerOptions,
  type MeasuredPose,
  type PoseMessage,
  type VelocityCommand,
} from "./follower.ts";
import type { ControlScenario } from "./setting.ts";
import { isMoving } from "./velocity.ts";

/** A `command` is for the drive. A `pose` is for the planner: it is one that came in, and says `following`. */
export type FollowerOutput = ({ readonly type: "command" } & VelocityCommand) | PoseMessage;

/**
 * The follower as an operator: replies and poses in, a command each `period` out. A pose's `time` is on the scheduler's
 * clock, which is `Date.now()` in seconds. When the input ends or fails, the robot is first brought to rest.
 */
export function followPlans(
  scenario: ControlScenario = {},
  options: FollowerOptions = {},
  scheduler: SchedulerLike = asyncScheduler,
): OperatorFunction<Reply | { readonly type: string } | MeasuredPose, FollowerOutput> {
  return (inputs) =>
    new Observable((subscriber) => {
      const follower = createFollower(scenario, options);
      if (isFailure(follower)) throw new Error(follower.error.message, { cause: follower.error });
      const now = () => scheduler.now() / 1000;
      let end: (() => void) | undefined;
      const ticks = interval(1000 * (options.period ?? DEFAULT_PERIOD), scheduler).subscribe(() => {
        if (end) follower.receive({ type: "disconnected" }, now());
        const command = follower.command(now());
        subscriber.next({ type: "command", ...command });
        if (!isMoving(command)) end?.();
      });
      subscriber.add(ticks);
      return inputs.subscribe({
        next: (input) =>
          "x" in input ? subscriber.next(follower.locate(input, now())) : follower.receive(input, now()),
        error(error) {
          end = () => subscriber.error(error);
        },
        complete() {
          end = () => subscriber.complete();
        },
      });
    });
}
