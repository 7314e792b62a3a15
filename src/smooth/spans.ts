// From a belt to spans, and to a guide for a curve that is not faired.
import { chooseWeight } from "../curves/conic/weight-rule.ts";
import type { GuidePoint } from "../curves/family.ts";
import type { Path } from "../curves/path.ts";
import { PathBuilder } from "../curves/path-builder.ts";
import { turnBetween } from "../geometry/angle.ts";
import { advance, type Point } from "../geometry/point.ts";
import type { Triangle } from "../geometry/span.ts";
import { SLACK } from "../world/slack.ts";
import { type Bend, bendsIn, bendsOut } from "./bends.ts";
import type { Space } from "./lay.ts";
import { isLooseEnd, type Line, lineEnd, type Stretch, type Wheel } from "./wheel.ts";

const apexOf = ({ from, heading, radius, sweep }: Pick<Bend, "from" | "heading" | "radius" | "sweep">): Point =>
  advance(from, heading, radius * Math.tan(sweep / 2));

/** Straights and conics. Each triangle prefers its circle's weight, and the weight rule has the last word. */
export function pathOf(belt: Stretch, closed: boolean, { world, reach }: Space): Path {
  const { wheels, lines } = belt;
  const builder = new PathBuilder([wheels[0].x, wheels[0].y]);
  const [intoSeam, outOfSeam] = closed ? [lines.at(-2), lines[1]] : [];
  const addBends = (bends: readonly Bend[], end?: Point) => {
    for (const bend of bends) {
      const triangle: Triangle = [builder.at, apexOf(bend), bend === bends.at(-1) && end ? end : bend.to];
      const preferred = Math.cos(bend.sweep / 2);
      builder.conic({ triangle, preferred, weight: chooseWeight(world, triangle, reach, preferred) ?? preferred });
    }
  };

  for (const [i, wheel] of wheels.entries()) {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    const { station } = wheel.post;
    if (!station) {
      builder.lineTo(lineEnd(wheel, arriving as Line));
      addBends(bendsOut(wheel, arriving, leaving));
      continue;
    }
    const at: Point = [wheel.x, wheel.y];
    const bends = bendsIn(wheel, arriving);
    builder.lineTo(bends[0]?.from ?? at);
    addBends(bends, at);
    const turns = !isLooseEnd(belt, i, closed);
    const heading = headingAt(wheel, arriving ?? intoSeam, leaving ?? outOfSeam);
    if (turns && arriving && wheel.radiusIn === 0 && !wheel.post.legIn.straight)
      builder.pivot(arriving.heading, turnBetween(arriving.heading, heading));
    builder.meet(closed && i > 0 && !leaving ? { ...station, waypoints: [] } : station);
    if (turns && leaving && wheel.radiusOut === 0 && !wheel.post.legOut.straight)
      builder.pivot(heading, turnBetween(heading, leaving.heading));
    addBends(bendsOut(wheel, arriving, leaving));
  }
  return builder.path;
}

/** A gate with no arcs and no heading to keep makes its whole turn at once, after its waypoint is met. */
function headingAt({ post, heading, radiusIn, radiusOut }: Wheel, arriving?: Line, leaving?: Line): number {
  const free = post.station?.heading === undefined && radiusIn === 0 && radiusOut === 0;
  return free && arriving && leaving ? arriving.heading : heading;
}

const MOST_HALVINGS = 12;

/** The waypoints, with a polygon of free legs round the outside of each pulley. */
export function guideOf({ wheels, lines }: Stretch, closed: boolean, { world, reach }: Space): GuidePoint[] {
  const isFree = (a: Point, b: Point) => world.blocker(a, b, reach + SLACK.shape) === undefined;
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
  return wheels.slice(0, closed ? -1 : undefined).flatMap(
    (wheel, i): GuidePoint | GuidePoint[] =>
      wheel.post.station ??
      bendsOut(wheel, lines[i], lines[i + 1])
        .flatMap((bend) => apexesOf(bend, MOST_HALVINGS))
        .map((at) => ({ at, tolerance: Infinity, stop: false, straight: false, waypoints: [] })),
  );
}
