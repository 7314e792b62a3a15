// A tour as runs along the lanes. Whatever lies between two runs is left to the searches.
import { QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { distance } from "../../geometry/point.ts";
import { type Failure, isFailure } from "../../model/plan.ts";
import type { Waypoint } from "../../model/scenario.ts";
import type { CentreLine } from "../../search/lanes/centre-line.ts";
import type { Pose2D } from "../../search/primitives.ts";
import type { ResolvedWaypoint } from "../../search/waypoint.ts";
import { type LaneContext, type LaneLeg, laneLeg } from "./lane-route.ts";

/** A place along a centre line where a run could begin or end, and how far from it the run had better do so. */
export interface RunEnd {
  readonly along: number;
  readonly lead: number;
}

/** A stretch of a centre line that the robot can drive as it is. */
export interface LaneRun {
  readonly line: CentreLine;
  readonly start: RunEnd;
  readonly end: RunEnd;
}

/** In metres. Even a robot that is on its lane is given this far to be exactly on it. */
const LEAST_LEAD = 0.3;

/** The waypoints and the runs, in the order in which they are driven. */
export function runsThrough(
  waypoints: readonly ResolvedWaypoint[],
  context: LaneContext,
): (Waypoint | LaneRun)[] | Failure {
  const { closed, pose } = context.request;
  const legs: (LaneLeg | undefined)[] = [];
  for (let i = 1; i < waypoints.length + Number(closed); i++) {
    const to = waypoints[i % waypoints.length];
    const leg = laneLeg(waypoints[i - 1], to, context);
    if (leg && isFailure(leg)) return leg;
    legs.push(leg);
  }
  const leadAt = (i: number, side: 0 | 1): number => {
    const waypoint = waypoints[i % waypoints.length];
    const around = [legs[closed ? (i || legs.length) - 1 : i - 1], legs[closed ? i % legs.length : i]];
    const poses = around.map((leg, k) => leg?.line.poseAt(leg.driven[1 - k]));
    const [own, other] = [poses[side] as Pose2D, poses[1 - side]];
    const passing = other && !(waypoint.stop && context.model.pivots) ? turnBetween(own.heading, other.heading) / 2 : 0;
    const turn = waypoint.heading === undefined ? passing : turnBetween(own.heading, waypoint.heading);
    const lead = leadFor(distance(waypoint.at, own.at), turn, i === 0 ? (pose?.speed ?? 0) : 0, context);
    return lead + (side === 0 ? waypoint.approach : 0);
  };
  return waypoints.flatMap((waypoint, i) => {
    const leg = legs[i];
    return [...waypoint.waypoints, ...(leg ? runsOf(leg, leadAt(i, 1), leadAt(i + 1, 0), context) : [])];
  });
}

/** How far along a line it takes to make up a sideways offset and a turn. */
function leadFor(offset: number, turn: number, speed: number, { model }: LaneContext): number {
  const radius = Math.max(
    1.2 * model.leastRadius,
    model.radiusFor(speed),
    Math.min(model.fullRadius / 2, 1.5 * model.size),
  );
  const turning = 1.3 * radius * Math.min(Math.abs(turn), QUARTER_TURN);
  const shifting = 2.1 * Math.sqrt(radius * Math.min(offset, radius));
  return Math.max(LEAST_LEAD, Math.hypot(turning, shifting));
}

function runsOf({ line, driven, blocked }: LaneLeg, first: number, last: number, context: LaneContext): LaneRun[] {
  const { maxSpeed } = context.model.robot;
  const gaps = [
    ...blocked.map(([from, to]) => ({ from, to, lead: leadFor((to - from) / 2, 0, maxSpeed, context) })),
    ...line.sharpCorners
      .filter(({ along }) => along > driven[0] && along < driven[1])
      .map(({ along, turn }) => ({ from: along, to: along, lead: leadFor(0, turn, 0, context) })),
  ].sort((a, b) => a.from - b.from);
  const runs: LaneRun[] = [];
  let start: RunEnd = { along: driven[0], lead: first };
  for (const [i, { from, to, lead }] of [...gaps, { from: driven[1], to: driven[1], lead: last }].entries()) {
    const end =
      i < gaps.length && driven[1] - last < from - lead ? { along: driven[1], lead: last } : { along: from, lead };
    if (start.along + start.lead < end.along - end.lead) runs.push({ line, start, end });
    if (to + lead > start.along + start.lead) start = { along: to, lead };
  }
  return runs;
}

export const isRun = (item: Waypoint | LaneRun): item is LaneRun => "line" in item;
