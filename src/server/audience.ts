// The clients, and which of them is sent what.
import type { ServerMessage } from "../client/protocol.ts";
import type { KeptReply, ProgressReply } from "../scenario/message.ts";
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
      if (view !== undefined && view !== peer.view) continue;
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
      if (peer.view !== PLAIN || peer.refresh) views.set(peer.view, widened(views.get(peer.view), peer));
    }
    return [...views.values()];
  }

  endRound(): void {
    for (const peer of this.peers) if (peer.refresh === "coming") peer.refresh = undefined;
  }
}

function widened(view: View | undefined, peer: Peer): View {
  const { dt, explain } = peer.subscription;
  const before = view ? view.robots : new Set<string>();
  const needed = peer.needed();
  for (const robotId of needed ?? []) before?.add(robotId);
  const fresh = view?.fresh || peer.refresh !== undefined;
  return { key: peer.view, options: { dt, explain }, robots: needed && before, fresh };
}
