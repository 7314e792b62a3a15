// Finding the tangents again after a turning circle has changed.
import { LEAST_TURN } from "../curves/path-builder.ts";
import {
  type Chain,
  type CircleTangent,
  isCornerArc,
  sweepIn,
  sweepOut,
  type TurningCircle,
  tangentBetween,
  withRadii,
} from "./turning-circles.ts";

/** A biarc's arc that sweeps further than this has probably jumped the wrong way round. */
const SUSPECT_SWEEP = 1.5 * Math.PI;

/** Joins the turning circles by their tangents. Undefined if no path fits. */
export function chainOf(circles: TurningCircle[]): Chain | undefined {
  const chain: Chain = { circles, lines: [undefined] };
  while (chain.lines.length <= circles.length) chain.lines.push(undefined);
  return retangent(chain) ? chain : undefined;
}

/**
 * Lays each missing inner line, in place. It drops the corner arcs that the path has left, and flips the arcs of biarcs that
 * face the wrong way. The first and the last turning circle stay. Returns false if no path fits.
 */
export function retangent(chain: Chain): boolean {
  const { circles, lines } = chain;
  for (let i = 1; i < circles.length; i++) {
    if (lines[i]) continue;
    let loose: number | undefined;
    if (!lay(chain, i)) {
      loose = swallowed(circles, i);
      if (loose === undefined) return false;
    } else if (hasLeft(chain, i - 1)) loose = i - 1;
    else if (hasLeft(chain, i)) loose = i;
    if (loose === undefined) continue;
    if (loose === 0 || loose === circles.length - 1) return false;
    circles.splice(loose, 1);
    lines.splice(loose, 2, undefined);
    i = loose - 1;
  }
  return true;
}

function hasLeft({ circles, lines }: Chain, i: number): boolean {
  const circle = circles[i];
  if (!isCornerArc(circle) || !lines[i] || !lines[i + 1]) return false;
  return sweepIn(circle, lines[i]) + sweepOut(circle, lines[i + 1]) < -LEAST_TURN / 10;
}

/** Of two turning circles with no line between them, the corner arc that lies inside the other's circle. */
function swallowed(circles: readonly TurningCircle[], i: number): number | undefined {
  const from = circles[i - 1].radiusOut;
  const to = circles[i].radiusIn;
  if (from * to <= 0) return undefined;
  const smaller = Math.abs(from) < Math.abs(to) ? i - 1 : i;
  return isCornerArc(circles[smaller]) ? smaller : undefined;
}

/** Lays the line that arrives at turning circle `i`, on whichever sides of the biarcs at its ends make the shortest path. */
function lay({ circles, lines }: Chain, i: number): boolean {
  const from = circles[i - 1];
  const to = circles[i];
  const line = tangentBetween(from, to);
  lines[i] = line;
  if (line && sweepOut(from, line) < SUSPECT_SWEEP && sweepIn(to, line) < SUSPECT_SWEEP) return true;
  if (!line && swallowed(circles, i) !== undefined) return false;

  let shortest = line ? lengthBetween(from, line, to) : Infinity;
  const tails =
    isCornerArc(from) || from.radiusOut === 0 ? [from] : [from, withRadii(from, from.radiusIn, -from.radiusOut)];
  const heads = isCornerArc(to) || to.radiusIn === 0 ? [to] : [to, withRadii(to, -to.radiusIn, to.radiusOut)];
  for (const tail of tails) {
    for (const head of heads) {
      const other = tail === from && head === to ? undefined : tangentBetween(tail, head);
      const length = other ? lengthBetween(tail, other, head) : Infinity;
      if (length >= shortest) continue;
      shortest = length;
      circles[i - 1] = tail;
      circles[i] = head;
      lines[i] = other;
    }
  }
  return shortest < Infinity;
}

const lengthBetween = (from: TurningCircle, line: CircleTangent, to: TurningCircle): number =>
  Math.abs(from.radiusOut) * sweepOut(from, line) + line.length + Math.abs(to.radiusIn) * sweepIn(to, line);
