// Has Nav2's controller drive the paths, through its action FollowPath.
//
// Unless rosbridge is told to send goals in a new thread, it reads nothing more from a connection while a goal of that
// connection runs. So each goal has a connection of its own, and a cancel that goes unanswered is followed by an empty
// path, which replaces the goal and makes the controller stop the robot.
import { setTimeout as sleep } from "node:timers/promises";
import type { Problems } from "../bridge.ts";
import { wallTime } from "./clock.ts";
import type { Mover, Offer } from "./mover.ts";
import { type ActionAnswer, Rosbridge } from "./rosbridge.ts";

const ACTION_TYPE = "nav2_msgs/action/FollowPath";

/** Of action_msgs/GoalStatus. */
const SUCCEEDED = 4;

/** In seconds: for a goal's first answer (rosbridge looks for the server for 1 s), for a cancel, and before a retry. */
const PATIENCE = { answer: 3, cancel: 0.25, retry: 1 };

const TICK_MS = 50;

interface Goal {
  readonly id: string;
  readonly link: Rosbridge;
  /** Undefined for the empty path. */
  readonly offer?: Offer;
  readonly sentAt: number;
  /** Whether the controller may have had a goal before this one. */
  readonly replaces: boolean;
  isRunning?: boolean;
  cancelledAt?: number;
}

export class FollowPath implements Mover {
  readonly #url: URL;
  readonly #action: string;
  readonly #problems: Problems;
  readonly #timer = setInterval(() => this.#advance(), TICK_MS);
  /** What is yet to be driven. Nothing is, once the controller has succeeded. */
  #wanted?: Offer;
  /** The last that was sent, until its result. */
  #goal?: Goal;
  /** The controller may have a goal, even if the connection that brought it is lost. */
  #mayBeDriving = false;
  #following?: number;
  #retryAt = 0;

  constructor(url: URL, action: string, problems: Problems) {
    this.#url = url;
    this.#action = action;
    this.#problems = problems;
  }

  located(): number | undefined {
    return this.#following;
  }

  offer(offer: Offer): void {
    this.#wanted = offer.isEmpty ? undefined : offer;
    this.#retryAt = 0;
    if (!this.#wanted && !this.#mayBeDriving) this.#settle(offer);
    this.#advance();
  }

  async close(): Promise<void> {
    this.#wanted = undefined;
    for (const until = wallTime() + PATIENCE.answer; this.#mayBeDriving && wallTime() < until; ) await sleep(TICK_MS);
    clearInterval(this.#timer);
    await this.#goal?.link.close();
  }

  /** A robot that stands has no earlier plan left to drive. */
  #settle({ planId }: Offer): void {
    this.#following = planId ?? this.#following;
    this.#problems.set("action", undefined);
  }

  #advance(): void {
    const [goal, wanted, now] = [this.#goal, this.#wanted, wallTime()];
    if (goal && !goal.isRunning && now - goal.sentAt > PATIENCE.answer)
      this.#fail(goal, "there is no answer. Actions need ROS 2, and a rosbridge that has send_action_goal");
    else if (!goal) {
      if (now >= this.#retryAt && (wanted || this.#mayBeDriving)) this.#send(wanted);
    } else if (!wanted && goal.offer && goal.cancelledAt === undefined) {
      goal.cancelledAt = now;
      goal.link.send({ op: "cancel_action_goal", id: goal.id, action: this.#action });
    } else if (goal.isRunning) {
      // Goals on two connections can overtake each other, so the next waits until this one runs.
      const isStale = wanted ? wanted !== goal.offer : now - (goal.cancelledAt ?? now) > PATIENCE.cancel;
      if (isStale) this.#send(wanted);
    }
  }

  #send(offer?: Offer): void {
    void this.#goal?.link.close();
    const [id, path] = [`fairway-${crypto.randomUUID()}`, offer?.path() ?? { poses: [] }];
    const request = {
      op: "send_action_goal",
      id,
      action: this.#action,
      action_type: ACTION_TYPE,
      args: { path },
      feedback: true,
    };
    const link = new Rosbridge(
      this.#url,
      { subscribe: [], advertise: [] },
      {
        opened: () => {
          if (goal.cancelledAt !== undefined) return this.#end(goal);
          this.#mayBeDriving = true;
          link.send(request);
        },
        closed: (reason) => this.#fail(goal, `there is no connection to rosbridge (${reason})`),
        answered: (answer) => this.#goal === goal && this.#hear(goal, answer),
        garbled: (reason) => this.#fail(goal, `rosbridge sent what cannot be read: ${reason}`),
      },
    );
    const goal: Goal = { id, link, offer, sentAt: wallTime(), replaces: this.#mayBeDriving };
    this.#goal = goal;
  }

  #hear(goal: Goal, { op, status, values, result }: ActionAnswer): void {
    const { offer } = goal;
    // An early rosbridge gives no status.
    const succeeded = op === "action_result" && result === true && (status ?? SUCCEEDED) === SUCCEEDED;
    if (offer && (succeeded || op === "action_feedback")) this.#following = offer.planId;
    if (op === "action_feedback") {
      goal.isRunning = true;
      if (offer && wallTime() - goal.sentAt > PATIENCE.answer) this.#problems.set("action", undefined);
      return;
    }
    // Without a result the goal never reached the controller.
    this.#mayBeDriving = !result && goal.replaces;
    if (succeeded || (result && (!offer || goal.cancelledAt !== undefined))) {
      if (succeeded && this.#wanted === offer) this.#wanted = undefined;
      this.#problems.set("action", undefined);
      this.#end(goal);
    } else this.#fail(goal, result ? `the controller gave up, with ${JSON.stringify(values)}` : String(values));
  }

  #fail(goal: Goal, reason: string): void {
    if (this.#goal !== goal) return;
    const what = goal.offer ? "does not drive the path" : "cannot be told to stop";
    this.#problems.set("action", `${this.#action} ${what}: ${reason}. Trying again.`);
    this.#retryAt = wallTime() + PATIENCE.retry;
    this.#end(goal);
  }

  #end(goal: Goal): void {
    void goal.link.close();
    if (this.#goal === goal) this.#goal = undefined;
  }
}
