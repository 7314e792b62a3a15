// From a path to spans, and to a guide for a curve that is not faired.
import { chooseWeight } from "../curves/conic/weight-rule.ts";
import type { GuidePoint } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { PathBuilder } from "../curves/path-builder.ts";
import { turnBetween } from "../geometry/angle.ts";
import { advance, type Point } from "../geometry/point.ts";
import type { Triangle } from "../geometry/span.ts";
import { SLACK } from "../world/slack.ts";
import { type Bend, bendsIn, bendsOut } from "./bends.ts";
import type { Space } from "./initial-chain.ts";
import { type Chain, isLooseEnd, lineEnd, type Tangent, type TurningCircle } from "./turning-circles.ts";

const apexOf = ({ from, heading, radius, sweep }: Pick<Bend, "from" | "heading" | "radius" | "sweep">): Point =>
  advance(from, heading, radius * Math.tan(sweep / 2));

/** Straights and conics. Each triangle prefers its circle's weight, and the weight rule has the last word. */
export function pathOf(chain: Chain, closed: boolean, { world, inflation }: Space): Path {
  const { circles, lines } = chain;
  const builder = new PathBuilder([circles[0].x, circles[0].y]);
  const [intoSeam, outOfSeam] = closed ? [lines.at(-2), lines[1]] : [];
  const addBends = (bends: readonly Bend[], end?: Point) => {
    for (const bend of bends) {
      const triangle: Triangle = [builder.at, apexOf(bend), bend === bends.at(-1) && end ? end : bend.to];
      const preferred = Math.cos(bend.sweep / 2);
      builder.conic({ triangle, preferred, weight: chooseWeight(world, triangle, inflation, preferred) ?? preferred });
    }
  };

  for (const [i, circle] of circles.entries()) {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    const { waypoint } = circle.anchor;
    if (!waypoint) {
      builder.lineTo(lineEnd(circle, arriving as Tangent));
      addBends(bendsOut(circle, arriving, leaving));
      continue;
    }
    const at: Point = [circle.x, circle.y];
    const bends = bendsIn(circle, arriving);
    builder.lineTo(bends[0]?.from ?? at);
    addBends(bends, at);
    const turns = !isLooseEnd(chain, i, closed);
    const heading = headingAt(circle, arriving ?? intoSeam, leaving ?? outOfSeam);
    if (turns && arriving && circle.radiusIn === 0 && !circle.anchor.legIn.straight)
      builder.pivot(arriving.heading, turnBetween(arriving.heading, heading));
    builder.meet(closed && i > 0 && !leaving ? { ...waypoint, waypoints: [] } : waypoint);
    if (turns && leaving && circle.radiusOut === 0 && !circle.anchor.legOut.straight)
      builder.pivot(heading, turnBetween(heading, leaving.heading));
    addBends(bendsOut(circle, arriving, leaving));
  }
  return builder.path;
}

/** A biarc with no arcs and no heading to keep makes its whole turn at once, after its waypoint is met. */
function headingAt(
  { anchor, heading, radiusIn, radiusOut }: TurningCircle,
  arriving?: Tangent,
  leaving?: Tangent,
): number {
  const free = anchor.waypoint?.heading === undefined && radiusIn === 0 && radiusOut === 0;
  return free && arriving && leaving ? arriving.heading : heading;
}

const MOST_HALVINGS = 12;

/** The waypoints, with a polygon of free legs round the outside of each corner arc. */
export function guideOf({ circles, lines }: Chain, closed: boolean, { world, inflation }: Space): GuidePoint[] {
  const isFree = (a: Point, b: Point) => world.blocker(a, b, inflation + SLACK.shape) === undefined;
  const apexesOf = (bend: Bend, halvings: number): Point[] => {
    const apex = apexOf(bend);
    if (halvings === 0 || (isFree(bend.from, apex) && isFree(apex, bend.to))) return [apex];
    const sweep = bend.sweep / 2;
    const heading = bend.heading + bend.side * sweep;
    const middle = advance(apexOf({ ...bend, sweep }), heading, bend.radius * Math.tan(sweep / 2));
    return [
      ...apexesOf({ ...bend, sweep, to: middle }, halvings - 1),
      ...apexesOf({ ...bend, sweep, heading, from: middle }, halvings - 1),
    ];
  };
  return circles.slice(0, closed ? -1 : undefined).flatMap(
    (circle, i): GuidePoint | GuidePoint[] =>
      circle.anchor.waypoint ??
      bendsOut(circle, lines[i], lines[i + 1])
        .flatMap((bend) => apexesOf(bend, MOST_HALVINGS))
        .map((at) => ({ at, tolerance: Infinity, stop: false, straight: false, waypoints: [] })),
  );
}
