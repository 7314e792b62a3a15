// One part of a path, round one or more steep ramps, drawn anew.

import type { CurveFamily, Surroundings } from "../../curves/family.ts";
import { knotAt, pairsOf } from "../../curves/knot.ts";
import { turnBetween } from "../../geometry/angle.ts";
import { nearestParameter, pointAt, tangentAt } from "../../geometry/bezier.ts";
import { cross, dot, subtract } from "../../geometry/point.ts";
import { countWhile } from "../../geometry/sorted.ts";
import type { Span } from "../../geometry/span.ts";
import type { Robot } from "../../model/robot.ts";
import type { MeasuredPath, PlaceOnPath } from "../../timing/progress.ts";
import { isClear, proveClearance } from "../../verify/clearance.ts";
import { curvatureBound } from "../../verify/curvature.ts";
import { ClothoidSpline, type SlidingKnot } from "./clothoid-spline.ts";
import type { Ramp } from "./ramps.ts";

export interface SteeringContext {
  readonly robot: Robot;
  readonly family: CurveFamily;
  readonly around: Surroundings;
}

/** A place that must get a knot: a waypoint, or an end of the window. */
export interface Pin extends Pick<SlidingKnot, "slack" | "holdsHeading" | "holdsCurvature"> {
  readonly place: PlaceOnPath;
  /** Replaces the path's own. */
  readonly curvature?: number;
}

/** A ramp's smoothing has died away this many times its scale from it. */
export const REACH = 5;

/** Knots are at most so many scales apart, and nearer where the path turns by more than so many radians between two. */
const SPACING = { scales: 1, turn: 0.35 };

/** Only so many ramps to either side are asked for the scale at a place. */
const NEIGHBOURS = 24;

/** The share of the turning limit that knots may take: the spans between them bend a little more. */
const CURVATURE_SHARE = 0.985;

/** A span that is too near something is pushed away by this many times the lack, and so many metres more. */
const PUSH = { factor: 1.2, least: 1e-3 };
const MOST_PUSHES = 8;

/** Rough microseconds. */
const WORK_PER_KNOT = 40;

/** The spans from each pin to the next, or undefined if none were found that are clear and within the turning limit. */
export function redraw(run: MeasuredPath, pins: readonly Pin[], ramps: readonly Ramp[], context: SteeringContext) {
  const { robot, family, around } = context;
  const { sites, places, pinned } = sitesAlong(run, pins, ramps);
  const { reverse } = run.spans[0];
  // Half of the room that the path keeps beyond its margin may be given up.
  const roomy = (robot.margin + robot.preferredMargin) / 2;
  const isRoomy = run.spans
    .slice(places[0].span, places[places.length - 1].span + 1)
    .map((span) => isClear(around.world, robot, roomy, span));
  const gapOf = (piece: number) =>
    isRoomy.slice(places[piece].span - places[0].span, places[piece + 1].span - places[0].span + 1).every(Boolean)
      ? roomy
      : robot.margin;

  const spline = new ClothoidSpline(sites, CURVATURE_SHARE * around.maxCurvature);
  for (let round = 0; round <= MOST_PUSHES && around.budget(WORK_PER_KNOT * sites.length); round++) {
    const knots = spline.solve();
    const pieces = pairsOf(knots ?? []).map(([from, to]) =>
      family.connect(from, to, around).map((span): Span => (reverse ? { ...span, reverse } : span)),
    );
    if (!knots || pieces.some((spans) => spans.length === 0)) return undefined;
    const isLate = round > MOST_PUSHES / 2;
    const pushes = pieces.filter((spans, i) => pushClear(spans, i, isLate ? robot.margin : gapOf(i), spline, context));
    if (pushes.length > 0) continue;
    const isTooSharp = (span: Span) => !(curvatureBound(span, around.maxCurvature) <= around.maxCurvature);
    if (robot.minTurnRadius > 0 && pieces.flat().some(isTooSharp)) return undefined;
    return pairsOf(pinned).map(([first, last]) => pieces.slice(first, last).flat());
  }
  return undefined;
}

/** Says whether a piece lacked this gap. If so, its two knots are kept further off from now on. */
function pushClear(
  spans: readonly Span[],
  piece: number,
  gap: number,
  spline: ClothoidSpline,
  context: SteeringContext,
) {
  const { robot, around } = context;
  if (spans.every((span) => isClear(around.world, robot, gap, span))) return false;
  const clearance = proveClearance(around.world, robot, -Infinity, spans);
  const contact = clearance.contact();
  if (!contact) return true;
  const span = spans[contact.span];
  const t = nearestParameter(span, contact.at);
  const [along, away] = [tangentAt(span, t), subtract(contact.to, pointAt(span, t))];
  const depth = PUSH.factor * Math.max(0, gap - clearance.bound) + PUSH.least;
  const lever = robot.footprint ? dot(along, away) : 0;
  for (const knot of [piece, piece + 1]) spline.push(knot, Math.sign(cross(along, away)), lever, depth);
  return true;
}

/** The greatest scale that a ramp within reach needs, as far as the bends nearby can take it. */
function scaleAt(along: number, ramps: readonly Ramp[]): number {
  const next = countWhile(ramps, (ramp) => ramp.along < along);
  let [needed, widest] = [0, Infinity];
  for (const ramp of ramps.slice(Math.max(0, next - NEIGHBOURS), next + NEIGHBOURS)) {
    const away = Math.abs(ramp.along - along);
    needed = Math.max(needed, ramp.scale / Math.max(1, away / (REACH * ramp.scale)));
    widest = Math.min(widest, ramp.widest + away / 2);
  }
  return Math.min(needed, widest);
}

function sitesAlong(run: MeasuredPath, pins: readonly Pin[], ramps: readonly Ramp[]) {
  const [sites, places, pinned]: [SlidingKnot[], PlaceOnPath[], number[]] = [[], [], []];
  const knotOf = ({ span, t }: PlaceOnPath) => knotAt(run.spans[span], t);
  const add = (place: PlaceOnPath, holds: Partial<SlidingKnot>) => {
    const free = { slack: Infinity, holdsHeading: false, holdsCurvature: false };
    sites.push({ ...knotOf(place), scale: scaleAt(place.distance, ramps), ...free, ...holds });
    places.push(place);
  };
  const fill = (from: PlaceOnPath, to: PlaceOnPath) => {
    const length = to.distance - from.distance;
    const middle = run.placeAt(from.distance + length / 2);
    const scale = Math.min(...[from, middle, to].map(({ distance }) => scaleAt(distance, ramps)));
    const turn = Math.abs(turnBetween(knotOf(from).heading, knotOf(to).heading));
    if (!(length > SPACING.scales * scale || (turn > SPACING.turn && length > scale / 3))) return;
    fill(from, middle);
    add(middle, {});
    fill(middle, to);
  };
  for (const [i, { place, ...holds }] of pins.entries()) {
    if (i > 0) fill(pins[i - 1].place, place);
    pinned.push(sites.length);
    add(place, holds);
  }
  return { sites, places, pinned };
}
