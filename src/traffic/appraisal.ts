// What a path would cost in the traffic as it is.
import type { Proven } from "../plan/certify.ts";
import { withPlan } from "./claim.ts";
import type { Occupant } from "./forecast.ts";
import { durationsOf, type Slice, slicesOf, sweptPath } from "./slices.ts";
import { costOf, type Traveller, timingOf } from "./timetable.ts";
import type { TrafficView } from "./view.ts";

export interface Appraisal {
  /** In seconds: its own time and what it costs the others, and how much of that is waiting. */
  readonly cost: number;
  readonly waits: number;
  /** The robot could not stop within what can be released of it. */
  readonly isRefused: boolean;
  /** Those who stay on the path: at one of its waypoints, or where a way round may help. */
  readonly occupiers: readonly Occupant[];
  readonly blockers: readonly Occupant[];
  /** What is still to drive. */
  readonly ahead: readonly Slice[];
}

/** In seconds: more than any way round, for each robot that blocks a path, and more still for a path that is refused. */
const BLOCKED = 1e4;
const REFUSED = 1e8;

/** `least` is how far the plan must be released at once. */
export function appraise({ plan, profile }: Proven, least: number, { own, others }: TrafficView): Appraisal {
  const path = sweptPath(plan.spans, own.robot, least);
  const claim = withPlan(own, { planId: Infinity, path, sentAt: 0 }, least, () => others);
  const slices = slicesOf(path);
  if ("refusedBy" in claim)
    return { cost: REFUSED, waits: 0, isRefused: true, occupiers: [], blockers: [], ahead: slices };
  const { to } = claim.grants[claim.grants.length - 1];
  const stretch = { path, from: 0, to, target: slices.length - 1 };
  const traveller = { ...own, ...stretch, durations: durationsOf(slices, profile), timeToLeave: 0 };
  return appraiseTrip(traveller, plan.waypoints, others);
}

/** `marks` say how far along the path its waypoints are. */
export function appraiseTrip(
  traveller: Traveller,
  marks: readonly { readonly distance: number }[],
  others: readonly Occupant[],
): Appraisal {
  const { path, from, target, durations, timeToLeave } = traveller;
  const { stays, conflicts, blockers } = timingOf(traveller, others);
  const timeTo = (slice: number) => durations.subarray(from + 1, slice).reduce((a, b) => a + b, timeToLeave);
  const furthest = stays.findLast((stay) => stay !== undefined);
  const waits = furthest ? costOf(furthest) - timeTo(furthest.slice) : 0;
  const loss = waits + (stays[target] ? 0 : BLOCKED * Math.max(1, blockers.length));
  const slices = slicesOf(path);
  const visited =
    blockers.length === 0
      ? []
      : marks.map((mark) => slices.findLastIndex(({ distance }) => distance <= mark.distance + 1e-3));
  const occupiers = blockers.filter((blocker) =>
    visited.some((slice) => conflicts[slice].some(({ other, end }) => other === blocker && end === Infinity)),
  );
  const rest = blockers.filter((blocker) => !occupiers.includes(blocker));
  return { cost: timeTo(target) + loss, waits, isRefused: false, occupiers, blockers: rest, ahead: slices.slice(from) };
}

export const waitsOf = ({ blockers, waits }: Appraisal): number => (blockers.length > 0 ? Infinity : waits);
