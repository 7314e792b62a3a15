// Testing the new parts of a stretch against the world, and catching its lines on the corners that they meet.
import { distance } from "../geometry/point.ts";
import { bendsIn, bendsOut } from "./bends.ts";
import { pullTaut } from "./taut.ts";
import { type Line, lineEnd, lineStart, Post, pulley, type Stretch, sweepIn, sweepOut, type Wheel } from "./wheel.ts";

/** What testing found: every line is clear; one was caught on a new pulley, and the belt is taut again; or no belt fits. */
export type Lines = "clear" | "caught" | "stuck";

/** Tests the inner lines that `isTested` does not vouch for. A new pulley gets at least this radius. */
export function testLines(stretch: Stretch, isTested: (line: Line) => boolean, radius: number): Lines {
  const { wheels, lines } = stretch;
  for (let i = 1; i < wheels.length; i++) {
    const line = lines[i];
    if (!line || isTested(line)) continue;
    const [from, to] = [wheels[i - 1], wheels[i]];
    const leg = from.post.legOut;
    const corner = leg.room.obstruction(lineStart(from, line), lineEnd(to, line));
    if (!corner) continue;
    const isHeld = ({ post }: Wheel) => distance(post.at, corner.at) === 0 && post.reach >= corner.reach;
    if (leg.straight || isHeld(from) || isHeld(to)) return "stuck";
    const post = new Post(corner.at, corner.reach, undefined, leg, leg);
    wheels.splice(i, 0, pulley(post, corner.side * Math.max(corner.reach, radius), line.heading));
    lines.splice(i, 1, undefined, undefined);
    return pullTaut(stretch) ? "caught" : "stuck";
  }
  return "clear";
}

/** Whether every arc is clear that is not part of one in `before`. */
export function arcsAreClear({ wheels, lines }: Stretch, before?: Stretch): boolean {
  return wheels.every((wheel, i) => {
    const [arriving, leaving] = [lines[i], lines[i + 1]];
    if (before && isPartOf(before, wheel, arriving, leaving)) return true;
    return (
      bendsIn(wheel, arriving).every((bend) => bend.leg.room.clearsArc(bend)) &&
      bendsOut(wheel, arriving, leaving).every((bend) => bend.leg.room.clearsArc(bend))
    );
  });
}

function isPartOf({ wheels, lines }: Stretch, wheel: Wheel, arriving?: Line, leaving?: Line): boolean {
  const i = wheels.indexOf(wheel);
  if (i < 0) return false;
  return (
    (arriving === lines[i] || sweepIn(wheel, arriving) <= sweepIn(wheel, lines[i])) &&
    (leaving === lines[i + 1] || sweepOut(wheel, leaving) <= sweepOut(wheel, lines[i + 1]))
  );
}
