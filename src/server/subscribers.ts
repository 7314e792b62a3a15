// The clients, and which of them is sent what.
import type { Planned, ServerMessage, Subscription } from "../client/protocol.ts";
import { Renderer, viewKey } from "../pool/renderer.ts";
import type { WorkerOptions } from "../pool/supervisor.ts";
import { releasedOf } from "../replan/release/release.ts";
import { lastAnswered, planNews, progressReply, type RobotReply } from "../replan/replies.ts";
import type { Store } from "../stream/store.ts";
import { Outbox } from "./outbox.ts";
import type { Peer, Ref } from "./peer.ts";
import { hasProgress } from "./snapshot.ts";

export interface Sender {
  readonly peer: Peer;
  readonly ref: Ref;
}

export class Subscribers {
  readonly #store: Store;
  readonly #outboxes = new Map<Peer, Outbox>();
  /** A cache of the clients that may be sent something about a robot, so that a pose does not visit them all. */
  readonly #byRobot = new Map<string, Set<Peer>>();
  /** Rendering cannot be interrupted, so a controller's trajectory has a worker where no watcher's workings come. */
  readonly #renderers: { readonly controllers: Renderer; readonly watchers: Renderer };

  constructor(store: Store, workers: WorkerOptions) {
    const scenario = () => store.state.scenario;
    this.#store = store;
    this.#renderers = {
      controllers: new Renderer(workers, scenario),
      watchers: new Renderer({ ...workers, spawn: () => workers.spawn("background") }, scenario),
    };
  }

  get peers(): Peer[] {
    return [...this.#outboxes.keys()];
  }

  has(peer: Peer): boolean {
    return this.#outboxes.has(peer);
  }

  add(peer: Peer): void {
    this.#outboxes.set(peer, new Outbox(peer, () => this.#rendererFor(peer)));
    this.#byRobot.clear();
  }

  remove(peer: Peer): void {
    this.#outboxes.get(peer)?.clear();
    this.#outboxes.delete(peer);
    this.#byRobot.clear();
  }

  /** The reply that answers this revision goes to its sender, whether that follows the robot or not. */
  owe({ peer, ref }: Sender, robotId: string, revision: number): void {
    peer.refs.add(robotId, revision, ref);
    this.#byRobot.get(robotId)?.add(peer);
  }

  tell(message: ServerMessage, sender?: Sender): void {
    this.relay(JSON.stringify(message), sender);
  }

  /** To its sender and to every other client; with `robotId`, to those that follow that robot. */
  relay(json: string, sender?: Sender, robotId?: string): void {
    for (const peer of robotId === undefined ? this.#outboxes.keys() : this.#concernedWith(robotId)) {
      if (peer === sender?.peer) peer.send(json, sender.ref);
      else if (robotId === undefined || peer.follows(robotId)) peer.send(json);
    }
  }

  publish(reply: RobotReply): void {
    for (const peer of this.#concernedWith(reply.robotId)) this.#outboxes.get(peer)?.post(reply);
  }

  /** It follows each client's plans. */
  planned(news: Planned): void {
    for (const outbox of this.#outboxes.values()) outbox.postLast(JSON.stringify(news));
  }

  /** For a scenario that has been replaced as a whole. */
  dropWaiting(): void {
    for (const outbox of this.#outboxes.values()) outbox.clear();
  }

  /** How many forms of plan, besides the plain one, would be wanted if this client took this subscription. */
  viewCount(peer: Peer, subscription: Subscription): number {
    const views = new Set(this.peers.map((other) => viewKey(other === peer ? subscription : other.subscription)));
    views.delete(viewKey({}));
    return views.size;
  }

  /** Sends the standing plans in the client's new form, each with the progress that a client forgets with a plan. */
  resubscribe(peer: Peer, subscription: Subscription): void {
    peer.subscribe(subscription);
    this.#byRobot.clear();
    const { robots, revision } = this.#store.state;
    const outbox = this.#outboxes.get(peer);
    if (viewKey(peer.subscription) !== viewKey({})) this.#rendererFor(peer).warm();
    for (const robot of robots) {
      // A blocked path is not repeated, and a repeat does not pass for an answer that is still owed.
      if (!robot.adopted || robot.need === "plan" || !peer.follows(robot.id)) continue;
      const answered = lastAnswered(robot, revision);
      outbox?.post({ ...planNews(robot.id, robot.adopted, answered), ...releasedOf(robot) }, true);
      if (hasProgress(robot)) outbox?.post(progressReply(robot, answered));
    }
  }

  async close(): Promise<void> {
    this.dropWaiting();
    this.#outboxes.clear();
    this.#byRobot.clear();
    await Promise.all(Object.values(this.#renderers).map((renderer) => renderer.close()));
  }

  #concernedWith(robotId: string): Set<Peer> {
    const known = this.#byRobot.get(robotId);
    if (known) return known;
    // Robots that have been removed must not pile up.
    if (this.#byRobot.size > this.#store.state.robots.length) this.#byRobot.clear();
    const peers = new Set(this.peers.filter((peer) => peer.follows(robotId) || peer.refs.has(robotId)));
    this.#byRobot.set(robotId, peers);
    return peers;
  }

  #rendererFor({ maySteer, subscription }: Peer): Renderer {
    return maySteer && !subscription.explain ? this.#renderers.controllers : this.#renderers.watchers;
  }
}
