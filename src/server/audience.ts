// The clients, and which of them is sent what.
import type { ServerMessage } from "../client/protocol.ts";
import type { KeptReply, ProgressReply } from "../model/message.ts";
import type { Peer, Ref } from "./peer.ts";
import { PLAIN, type PlanReport, type View } from "./round.ts";

export interface Sender {
  readonly peer: Peer;
  readonly ref: Ref;
}

export class Audience {
  readonly peers = new Set<Peer>();

  tell(message: ServerMessage, sender?: Sender): void {
    this.relay(JSON.stringify(message), sender);
  }

  /** To its sender and to every other client; with `robotId`, to those that follow that robot. */
  relay(json: string, sender?: Sender, robotId?: string): void {
    for (const peer of this.peers) {
      if (peer === sender?.peer) peer.send(json, sender.ref);
      else if (robotId === undefined || peer.follows(robotId)) peer.send(json);
    }
  }

  reply(reply: ProgressReply | KeptReply): void {
    const json = JSON.stringify(reply);
    for (const peer of this.peers) peer.reply(reply.robotId, reply.revision, json);
  }

  /** A repeated plan is followed by the progress along it, which a client forgets with each plan. */
  plan({ robotId, revision, json: plan, view, repeat }: PlanReport, progress?: ProgressReply): void {
    const json = `{"type":"plan","robotId":${JSON.stringify(robotId)},"revision":${revision},"plan":${plan},"others":[]}`;
    for (const peer of this.peers) {
      if (view !== undefined && view !== peer.viewOf(robotId)) continue;
      if (repeat && peer.refresh !== "coming") continue;
      peer.reply(robotId, revision, json);
      if (repeat && progress && peer.follows(robotId)) peer.send(JSON.stringify(progress));
    }
  }

  /** How many forms of plan, besides the plain one, would be wanted if this client took this view. */
  viewCount(peer: Peer, view: string): number {
    const views = new Set([...this.peers].map((other) => (other === peer ? view : other.view)));
    views.delete(PLAIN);
    return views.size;
  }

  /** The forms of plan that the round now starting has to make, beyond the new plain ones. */
  beginRound(): View[] {
    const views = new Map<string, View>();
    for (const peer of this.peers) {
      if (peer.refresh) peer.refresh = "coming";
      for (const view of peer.views()) views.set(view.key, widened(view, views.get(view.key)));
    }
    return [...views.values()];
  }

  endRound(): void {
    for (const peer of this.peers) if (peer.refresh === "coming") peer.refresh = undefined;
  }
}

function widened(view: View, other?: View): View {
  if (!other) return view;
  const robots = view.robots && other.robots && new Set([...view.robots, ...other.robots]);
  return { ...view, robots, fresh: view.fresh || other.fresh };
}
