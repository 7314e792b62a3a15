// A request to sweep an area, and what can be said against one before any work is done.
import { boxAround } from "../geometry/box.ts";
import { hypot, signedArea } from "../geometry/point.ts";
import { type Ring, ringArea } from "../geometry/ring.ts";
import { formatCount, invalidInput, LIMITS, limitExceeded } from "./limits.ts";
import type { Failure } from "./plan.ts";
import type { Grid, Mission, Scenario } from "./scenario.ts";

export interface Cover {
  /** The tool's. It is centred on the robot's origin. */
  readonly width: number;
  /** The area. Without it, the boundary or else the map's free floor. */
  readonly polygon?: Ring;
  /** In metres, between neighbouring passes. */
  readonly overlap?: number;
  /** The rows' direction. */
  readonly angle?: number;
  /** How many passes go round the edges. */
  readonly headlands?: number;
}

/** In metres, between passes. Areas are worked out to a tenth of a millimetre. */
const LEAST_SPACING = 0.01;

export const tooManyPasses = (waypoints: number): Failure =>
  limitExceeded(
    `Covering the area takes at least ${formatCount(Math.ceil(waypoints))} waypoints; the limit is ` +
      `${formatCount(LIMITS.waypoints)}. Check cover.width and the units, or cover it in parts.`,
  );

export function checkCovers(scenario: Scenario): Failure | undefined {
  let fault = checkCover(scenario, scenario);
  for (const mission of scenario.robots) fault ??= checkCover(mission, scenario);
  return fault;
}

function checkCover({ cover, closed }: Mission, { boundary, map }: Scenario): Failure | undefined {
  if (!cover) return undefined;
  const { width, overlap = 0, polygon = boundary } = cover;
  if (closed)
    return invalidInput('"cover" cannot be "closed". To come back, give the first waypoint again as the second.');
  if (overlap >= width)
    return invalidInput(`cover.overlap is ${overlap} m; it should be less than the width, ${width} m.`);
  if (!polygon && !map)
    return invalidInput('"cover" has no area. Give it a polygon, or the scenario a boundary or a map.');
  const across = polygon ? leastAcross(polygon) : freeAcross(map as Grid);
  if (polygon ? isFlat(polygon) : across === 0)
    return invalidInput("The area to cover is empty. Give it an outline that encloses some floor.");
  const ends = (2 * across) / (width - overlap);
  if (ends > LIMITS.waypoints) return tooManyPasses(ends);
  if (width - overlap >= LEAST_SPACING) return undefined;
  return invalidInput(
    `cover.width, less the overlap, is ${width - overlap} m; it should be at least ${LEAST_SPACING} m.`,
  );
}

function isFlat(ring: Ring): boolean {
  const other = ring.find(([x, y]) => x !== ring[0][0] || y !== ring[0][1]);
  return !other || ring.every((corner) => signedArea(ring[0], other, corner) === 0);
}

/** In metres. No row is longer than the diagonal, so all together are at least this wide. */
function leastAcross(ring: Ring): number {
  const [minX, minY, maxX, maxY] = boxAround(ring);
  return Math.abs(ringArea(ring)) / hypot(maxX - minX, maxY - minY);
}

const freeAcross = ({ runs, resolution, width, height }: Grid): number =>
  (runs.reduce((free, run, i) => free + (i % 2 === 0 ? run : 0), 0) * resolution) / hypot(width, height);
