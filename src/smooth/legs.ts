// From a chain to the legs of an arc-line path, or to a guide for a curve that is not faired.
import type { GuidePoint } from "../curves/family.ts";
import { turnBetween } from "../geometry/angle.ts";
import { distance, type Point } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import type { ArcLineLeg } from "../search/arc-line-path.ts";
import { apexOf, divided, poseAfter } from "../search/primitives.ts";
import type { Space } from "../search/space.ts";
import { SLACK } from "../world/slack.ts";
import { bendsIn, bendsOut } from "./bends.ts";
import { type Chain, type CircleTangent, isLooseEnd, lineEnd, type TurningCircle } from "./turning-circles.ts";

export function legsOf(chain: Chain, closed: boolean): ArcLineLeg[] {
  const { circles, lines } = chain;
  const [intoSeam, outOfSeam] = closed ? [lines.at(-2), lines[1]] : [];
  const legs: ArcLineLeg[] = [];
  let primitives: Primitive[] = [];
  let from: Point = [circles[0].x, circles[0].y];
  const pivot = (heading: number, to: number) => {
    const turn = turnBetween(heading, to);
    if (turn !== 0) primitives.push({ from, heading, length: 0, turn });
  };
  for (let i = 0; i < circles.length; i++) {
    const circle = circles[i];
    const arriving = lines[i];
    const leaving = lines[i + 1];
    const { waypoint, legIn, legOut } = circle.anchor;
    const before = bendsIn(circle, arriving);
    const after = bendsOut(circle, arriving, leaving);
    const at: Point = waypoint || !arriving ? [circle.x, circle.y] : lineEnd(circle, arriving);
    const length = distance(from, before[0]?.from ?? at);
    if (arriving && length > 0) primitives.push({ from, heading: arriving.heading, length, turn: 0 });
    primitives.push(...before);
    from = at;
    if (waypoint) {
      const turns = !isLooseEnd(chain, i, closed);
      const heading = headingAt(circle, arriving ?? intoSeam, leaving ?? outOfSeam);
      if (turns && arriving && circle.radiusIn === 0 && !legIn.straight) pivot(arriving.heading, heading);
      const closesLap = closed && i > 0 && !leaving;
      legs.push({ primitives, to: { ...waypoint, at, waypoints: closesLap ? [] : waypoint.waypoints } });
      primitives = [];
      if (turns && leaving && circle.radiusOut === 0 && !legOut.straight) pivot(heading, leaving.heading);
    }
    primitives.push(...after);
    from = after.at(-1)?.to ?? from;
  }
  return legs;
}

/** A biarc with no arcs and no heading to keep makes its whole turn at once, after its waypoint is met. */
function headingAt(
  { anchor, heading, radiusIn, radiusOut }: TurningCircle,
  arriving?: CircleTangent,
  leaving?: CircleTangent,
): number {
  const free = anchor.waypoint?.heading === undefined && radiusIn === 0 && radiusOut === 0;
  return free && arriving && leaving ? arriving.heading : heading;
}

/** After so many, the polygon is within a micrometre of an arc of ten metres' radius. */
const MOST_HALVINGS = 12;

/** The waypoints, with a polygon of free legs round the outside of each corner arc. */
export function guideOf({ circles, lines }: Chain, closed: boolean, { world, inflation }: Space): GuidePoint[] {
  const isFree = (a: Point, b: Point) => world.blocker(a, b, inflation + SLACK.shape) === undefined;
  const apexesOf = (bend: Primitive, halvings: number): Point[] => {
    const apex = apexOf(bend);
    if (halvings === 0 || (isFree(bend.from, apex) && isFree(apex, poseAfter(bend).at))) return [apex];
    return divided(bend, 2).flatMap((half) => apexesOf(half, halvings - 1));
  };
  return circles.slice(0, closed ? -1 : undefined).flatMap(
    (circle, i): GuidePoint | GuidePoint[] =>
      circle.anchor.waypoint ??
      bendsOut(circle, lines[i], lines[i + 1])
        .flatMap((bend) => apexesOf(bend, MOST_HALVINGS))
        .map((at) => ({ at, tolerance: Infinity, stop: false, straight: false, waypoints: [] })),
  );
}
