// One client's replies. Those about one robot leave in order, so they wait behind a plan that is being rendered.
import { memoized } from "../geometry/memo.ts";
import { isFailure, type PlanResult } from "../model/plan.ts";
import type { Renderer } from "../pool/renderer.ts";
import type { PlanNews, RobotReply } from "../replan/replies.ts";
import type { AdoptedPlan } from "../replan/state.ts";
import type { Peer } from "./peer.ts";

interface Queue {
  /** The first is the plan that is being rendered. */
  readonly replies: RobotReply[];
  readonly isRepeat: boolean;
  readonly cancel: () => void;
}

const NOT_RENDERED = {
  code: "not-rendered",
  message: "The trajectory and the workings are left out: their worker failed.",
};

export const plainPlan = ({ outcome }: AdoptedPlan): PlanResult => (isFailure(outcome) ? outcome : outcome.plan);

/** A plan is put into JSON once for as long as it stands. */
const planText = memoized((adopted: AdoptedPlan) => JSON.stringify(plainPlan(adopted)));

/** A reply is once for all the clients. A weak map would carry each into the old generation, megabytes a second. */
let latest: [reply?: RobotReply, text?: string] = [];

function textOf(reply: RobotReply): string {
  if (latest[0] !== reply) latest = [reply, JSON.stringify(reply)];
  return latest[1] as string;
}

export class Outbox {
  readonly #peer: Peer;
  readonly #renderer: () => Renderer;
  readonly #queues = new Map<string, Queue>();
  #last?: string;

  constructor(peer: Peer, renderer: () => Renderer) {
    this.#peer = peer;
    this.#renderer = renderer;
  }

  /** `isRepeat` marks a standing plan that is sent again. */
  post(reply: RobotReply, isRepeat = false): void {
    const { robotId } = reply;
    if (!this.#peer.follows(robotId) && !this.#peer.refs.has(robotId)) return;
    const queue = this.#queues.get(robotId);
    if (reply.type !== "plan") {
      if (!queue) this.#send(reply, textOf(reply));
      else if (reply.type === "progress" && queue.replies.at(-1)?.type === "progress")
        queue.replies.splice(-1, 1, reply);
      else queue.replies.push(reply);
      return;
    }
    const options = !isFailure(reply.adopted.outcome) && this.#peer.optionsFor(robotId);
    if (options && queue && !queue.isRepeat && !isRepeat) {
      // The one that is being rendered still goes, or a robot that is replanned often would get none.
      queue.replies.splice(1, Infinity, reply);
      return;
    }
    queue?.cancel();
    this.#queues.delete(robotId);
    if (options) {
      const waitsLikeRepeat = isRepeat && (queue?.isRepeat ?? true);
      const cancel = this.#renderer().render(reply.adopted, options, waitsLikeRepeat, (json) =>
        this.#rendered(reply, json),
      );
      this.#queues.set(robotId, { replies: [reply], isRepeat: waitsLikeRepeat, cancel });
    } else this.#sendPlan(reply, planText(reply.adopted));
    this.#flush();
  }

  /** Sends this once no reply waits any more. A later one replaces it. */
  postLast(json: string): void {
    this.#last = json;
    this.#flush();
  }

  clear(): void {
    for (const { cancel } of this.#queues.values()) cancel();
    this.#queues.clear();
    this.#last = undefined;
  }

  #rendered(news: PlanNews, json?: string): void {
    const rest = this.#queues.get(news.robotId)?.replies.slice(1) ?? [];
    const plan = plainPlan(news.adopted);
    this.#queues.delete(news.robotId);
    this.#sendPlan(
      news,
      json ?? JSON.stringify({ ...plan, warnings: [...(isFailure(plan) ? [] : plan.warnings), NOT_RENDERED] }),
    );
    for (const reply of rest) this.post(reply);
    this.#flush();
  }

  #flush(): void {
    if (this.#queues.size > 0 || this.#last === undefined) return;
    this.#peer.send(this.#last);
    this.#last = undefined;
  }

  #sendPlan({ adopted: _, ...fields }: PlanNews, plan: string): void {
    this.#send(fields, `${JSON.stringify(fields).slice(0, -1)},"plan":${plan},"others":[]}`);
  }

  /** With the `ref` of the last message that it answers. */
  #send(reply: { robotId: string; revision: number }, json: string): void {
    const answered = this.#peer.refs.settle(reply);
    if (answered || this.#peer.follows(reply.robotId)) this.#peer.send(json, answered?.ref);
  }
}
