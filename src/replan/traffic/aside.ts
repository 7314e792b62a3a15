// A plan that leads a robot off the paths of those it makes way for, and from there on with its mission.
import { endHeading } from "../../geometry/bezier.ts";
import { endOf } from "../../geometry/span.ts";
import { isFailure } from "../../model/plan.ts";
import { type Pose, positionOf, type Waypoint } from "../../model/scenario.ts";
import type { Proven } from "../../plan/certify.ts";
import { floorAheadOf, type Occupant, restingPlaceOf } from "../../traffic/forecast.ts";
import type { BlockingRegions } from "../../traffic/overlay.ts";
import { isMovable, refugesFor } from "../../traffic/refuge.ts";
import { bodyOver, isWithin, regionOf } from "../../traffic/region.ts";
import type { TrafficView } from "../../traffic/view.ts";
import { weld } from "../repair/splice.ts";
import type { Steering } from "./steering.ts";

/** Each costs two plans. */
const MOST_REFUGES = 8;

/** In metres. Robots further off than this from the way to a refuge are left out of its overlay. */
const NEARBY = 5;

export const obstructionOf = (other: Occupant): BlockingRegions => ({
  regions: restingPlaceOf(other),
  margin: other.robot.margin,
});

/** `refuge` is the distance along the plan at which the robot is out of the way. */
export function planAside(steering: Steering, view: TrafficView): { outcome: Proven; refuge: number } | undefined {
  const { robot, pose, world, waypoints } = steering.request;
  const { others, yielding, own } = view;
  if (!yielding) return undefined;
  // A robot that has sent no pose starts at its first waypoint.
  const start = waypoints.slice(0, pose ? 0 : 1);
  const from = positionOf(own.claim.place);
  const askers = others.filter(({ id }) => yielding.to.includes(id));
  const here = regionOf([bodyOver(robot, [from], [])]);
  let tried = 0;
  for (const { at, cost } of refugesFor(robot, from, yielding.to, others, world)) {
    if (tried++ === MOST_REFUGES) break;
    const near = others.filter((other) => restingPlaceOf(other).some((each) => isWithin(here, each, cost + NEARBY)));
    const way = { waypoints: [...start, { id: "refuge", x: at[0], y: at[1] }], brakesFirst: true };
    const fixed = near.filter((other) => askers.includes(other) || !isMovable(other));
    // It pushes no robot that it can get round.
    let retreat = steering.draft({ ...way, obstructions: near.map(obstructionOf) });
    if ((!retreat || isFailure(retreat)) && fixed.length < near.length) {
      retreat = steering.draft({ ...way, obstructions: fixed.map(obstructionOf) });
    }
    const last = retreat && !isFailure(retreat) ? retreat.plan.spans.at(-1) : undefined;
    if (!retreat || isFailure(retreat) || !last) continue;
    const heading = endHeading(last);
    const body = regionOf([bodyOver(robot, [endOf(last)], [heading])]);
    const isInWay = (asker: Occupant) =>
      floorAheadOf(asker).some((region) => isWithin(body, region, robot.margin + asker.robot.margin));
    if (askers.some(isInWay)) continue;
    const rest = waypoints.slice(start.length);
    const onward = planOnward({ x: at[0], y: at[1], heading, speed: 0 }, rest, askers, steering, view.isPressed);
    if (!onward) continue;
    const spans = retreat.path.spans.with(-1, { ...last, stop: false });
    const path = weld({ ...retreat.path, spans, marks: start.map(() => 0) }, onward.path, steering.request);
    const outcome = steering.prove({ ...path, refuge: spans.length }, retreat.plan.stitched);
    if (outcome) return { outcome, refuge: retreat.plan.length };
  }
  return undefined;
}

/** Unless it is pressed, a robot does not make way for one that would then stop in its own way for good. */
function planOnward(
  from: Pose,
  waypoints: readonly Waypoint[],
  askers: readonly Occupant[],
  steering: Steering,
  isPressed: boolean,
) {
  if (waypoints.length === 0) return { path: { spans: [], marks: [] } };
  const goals = askers.map((asker) => ({ regions: floorAheadOf(asker).slice(-1), margin: asker.robot.margin }));
  const round = steering.draft({ waypoints, obstructions: goals }, from);
  if (round && !isFailure(round)) return round;
  const direct =
    isPressed || round?.error.code === "waypoint-blocked" ? steering.draft({ waypoints }, from) : undefined;
  return direct && !isFailure(direct) ? direct : undefined;
}
