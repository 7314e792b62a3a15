// What a plan job is told of the traffic. It is plain data, so it can cross to a worker.
import { copyWith } from "../model/copy.ts";
import { travellerOf } from "./booking.ts";
import type { Grant } from "./claim.ts";
import type { Traffic } from "./coordinator.ts";
import { forecast, type Occupant } from "./forecast.ts";
import { refusalsOf } from "./make-way.ts";
import type { Member } from "./member.ts";
import { memberOf } from "./roster.ts";
import type { SweptPath } from "./slices.ts";
import type { Traveller } from "./timetable.ts";

export interface TrafficView extends Pick<Member, "yielding" | "deadlock"> {
  readonly own: Occupant;
  readonly others: readonly Occupant[];
  /** The robot on the plan that it has, if that is in the timetable. */
  readonly carryingOn?: Traveller;
  /** It was asked to make way before and would not, so a way aside will do even if it may find its own way shut after. */
  readonly isPressed: boolean;
}

/** Undefined for a robot that is not on the floor. */
export function viewFor({ members }: Traffic, id: string, now: number): TrafficView | undefined {
  const member = memberOf(members, id);
  if (!member) return undefined;
  const { yielding, deadlock, booking } = member;
  const all = forecast(members.all, now);
  return {
    own: all.find((occupant) => occupant.id === id) as Occupant,
    others: all.filter((occupant) => occupant.id !== id),
    carryingOn: booking && travellerOf(member, now),
    yielding,
    deadlock,
    isPressed: yielding !== undefined && refusalsOf(member, yielding.to[0], now) > 0,
  };
}

/** The view with each plan's path replaced. */
export function withPaths(view: TrafficView, pathOf: (grant: Grant) => SweptPath): TrafficView {
  const replace = (occupant: Occupant): Occupant => {
    const grants = occupant.claim.grants.map((grant) => copyWith(grant, { path: pathOf(grant) }));
    const trip = occupant.trip && copyWith(occupant.trip, { path: grants[grants.length - 1].path });
    return copyWith(occupant, { claim: copyWith(occupant.claim, { grants }), trip });
  };
  const own = replace(view.own);
  const carryingOn = view.carryingOn && own.trip && { ...view.carryingOn, path: own.trip.path };
  return { ...view, own, others: view.others.map(replace), carryingOn };
}
