// Testing the new parts of a chain against the world, and catching its lines on the corners that they meet.
import { distance } from "../geometry/point.ts";
import { type Bend, bendsIn, bendsOut } from "./bends.ts";
import { retangent } from "./tangents.ts";
import {
  Anchor,
  type Chain,
  type CircleTangent,
  cornerArc,
  lineEnd,
  lineStart,
  sweepIn,
  sweepOut,
  type TurningCircle,
} from "./turning-circles.ts";

/** What testing found: every line is clear; one was caught on a new corner arc, and the tangents are laid again; or no path fits. */
export type Lines = "clear" | "caught" | "stuck";

/** Tests the inner lines that `isTested` does not vouch for. A new corner arc gets at least this radius. */
export function testLines(chain: Chain, isTested: (line: CircleTangent) => boolean, radius: number): Lines {
  const { circles, lines } = chain;
  for (let i = 1; i < circles.length; i++) {
    const line = lines[i];
    if (!line || isTested(line)) continue;
    const from = circles[i - 1];
    const to = circles[i];
    const leg = from.anchor.legOut;
    const start = lineStart(from, line);
    const length = distance(start, lineEnd(to, line));
    const corner = leg.corridor.obstruction({ from: start, heading: line.heading, length, turn: 0 });
    if (!corner) continue;
    const isHeld = ({ anchor }: TurningCircle) =>
      distance(anchor.at, corner.at) === 0 && anchor.inflation >= corner.inflation;
    if (leg.straight || isHeld(from) || isHeld(to)) return "stuck";
    const anchor = new Anchor(corner.at, corner.inflation, undefined, leg, leg);
    circles.splice(i, 0, cornerArc(anchor, corner.side * Math.max(corner.inflation, radius), line.heading));
    lines.splice(i, 1, undefined, undefined);
    return retangent(chain) ? "caught" : "stuck";
  }
  return "clear";
}

/** Whether every arc is clear that is not part of one in `before`. */
export function arcsAreClear({ circles, lines }: Chain, before?: Chain): boolean {
  for (let i = 0; i < circles.length; i++) {
    const circle = circles[i];
    if (before && isPartOf(before, circle, lines[i], lines[i + 1])) continue;
    if (!bendsIn(circle, lines[i]).every(isClear) || !bendsOut(circle, lines[i], lines[i + 1]).every(isClear))
      return false;
  }
  return true;
}

const isClear = (bend: Bend): boolean => bend.leg.corridor.clears(bend);

function isPartOf(
  { circles, lines }: Chain,
  circle: TurningCircle,
  arriving?: CircleTangent,
  leaving?: CircleTangent,
): boolean {
  const i = circles.indexOf(circle);
  if (i < 0) return false;
  return (
    (arriving === lines[i] || sweepIn(circle, arriving) <= sweepIn(circle, lines[i])) &&
    (leaving === lines[i + 1] || sweepOut(circle, leaving) <= sweepOut(circle, lines[i + 1]))
  );
}
