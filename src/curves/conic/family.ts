// The constrained conic spline: parabolas along a guide, each bent by the weight rule only as far as safety needs.

import { turnBetween } from "../../geometry/angle.ts";
import { nearestParameter, splitSpan } from "../../geometry/bezier.ts";
import { advance, bearing, distance, lerp, type Point } from "../../geometry/point.ts";
import { SLACK } from "../../world/slack.ts";
import { headingAlongWall } from "../../world/walls.ts";
import { splitAtBiarc } from "../biarc.ts";
import { connecting } from "../connect.ts";
import type { CurveFamily, GuidePoint, Surroundings } from "../family.ts";
import { pairsOf } from "../knot.ts";
import type { Control, Path } from "../path.ts";
import { PathBuilder } from "../path-builder.ts";
import { arcOrLine, spanOf } from "./conic.ts";
import { roundCorner } from "./corner.ts";
import { fitLeg } from "./leg.ts";

export const conicFamily: CurveFamily = {
  continuity: "G1",
  sharpening: 1,
  through,
  follow: (path) => path,
  connect: connecting((from, to) => pairsOf(splitAtBiarc(from, to)).map(([a, b]) => spanOf(arcOrLine(a, b))), "G1"),
};

/** A guide point with the legs that meet at it. The ends of an open guide lack one. */
interface Vertex {
  readonly point: GuidePoint;
  readonly arriving?: number;
  readonly leaving?: number;
  /** Whether the curve rounds it as the apex of a triangle, or else passes through it. */
  readonly rounded: boolean;
}

function through(guide: readonly GuidePoint[], around: Surroundings): Path | undefined {
  const vertices = guide.map((_, i) => vertexAt(guide, i, around.closed));
  const stages = around.closed ? [...vertices, vertices[0]] : vertices;
  const builder = new PathBuilder(guide[0].at);
  let heading = headingThrough(stages, 0, around);
  builder.meet(guide[0]);
  for (let i = 1; i < stages.length; i++) {
    const { point, rounded, arriving = 0, leaving = 0 } = stages[i];
    if (rounded) {
      const control = roundCorner([joinOf(stages, i, -1), point.at, joinOf(stages, i, 1)], point.tolerance, around);
      if (!control || !fitLeg(builder, heading, control.triangle[0], arriving, around)) return undefined;
      addCorner(builder, control, point);
      heading = leaving;
    } else {
      const next = headingThrough(stages, i, around);
      if (!fitLeg(builder, heading, point.at, next, around)) return undefined;
      builder.meet(i < guide.length ? point : { ...point, waypoints: [] });
      heading = next;
    }
  }
  return builder.path;
}

function vertexAt(guide: readonly GuidePoint[], i: number, closed: boolean): Vertex {
  const point = guide[i];
  const before = closed || i > 0 ? guide.at(i - 1) : undefined;
  const after = closed ? guide[(i + 1) % guide.length] : guide.at(i + 1);
  const arriving = before && bearing(before.at, point.at);
  const leaving = after && bearing(point.at, after.at);
  if (!before || !after || i === 0 || point.stop || point.heading !== undefined) {
    return { point, arriving, leaving, rounded: false };
  }
  const turn = Math.abs(turnBetween(arriving ?? 0, leaving ?? 0));
  const shorterLeg = Math.min(distance(before.at, point.at), distance(point.at, after.at));
  // Rounding within a tolerance that is tiny beside the legs would make a curvature spike. Passing through is gentler.
  const roomy = point.tolerance > (shorterLeg * Math.sin(turn / 2)) / 40;
  return { point, arriving, leaving, rounded: roomy && turn > 1e-6 && turn < 0.97 * Math.PI };
}

const isFreeEnd = ({ point, arriving, leaving }: Vertex): boolean =>
  point.heading === undefined && (arriving === undefined || leaving === undefined);

/** Where a corner's triangle reaches to, toward its neighbour: the middle of an inner leg, the whole of an outer one. */
function joinOf(stages: readonly Vertex[], i: number, step: 1 | -1): Point {
  const neighbour = stages[i + step];
  if (isFreeEnd(neighbour)) return neighbour.point.at;
  const first = Math.min(i, i + step);
  return lerp(stages[first].point.at, stages[first + 1].point.at, 0.5);
}

/** The heading at a point that the curve passes through. */
function headingThrough(stages: readonly Vertex[], i: number, around: Surroundings): number {
  const { point, arriving, leaving } = stages[i];
  if (point.heading !== undefined) return point.heading;
  if (arriving !== undefined && leaving !== undefined) {
    const halfway = arriving + turnBetween(arriving, leaving) / 2;
    return hasRoomAlong(point.at, halfway, around)
      ? halfway
      : (headingAlongWall(around.world, point.at, halfway) ?? halfway);
  }
  // A free end mirrors the heading at the other end of its leg, so that one even conic joins the two.
  const along = arriving ?? leaving ?? 0;
  const other = i === 0 ? 1 : i - 1;
  if (other >= stages.length || stages[other].rounded || isFreeEnd(stages[other])) return along;
  const mirrored = -turnBetween(along, headingThrough(stages, other, around));
  const even = along + Math.max(-Math.PI / 4, Math.min(Math.PI / 4, mirrored));
  const handle = advance(point.at, even, (i === 0 ? 1 : -1) * HANDLE * around.inflationRadius);
  return isFreeLine(point.at, handle, around) ? even : along;
}

/** A curve that cannot follow its heading for this share of the inflation radius would have a curvature spike. */
const HANDLE = 0.25;

const isFreeLine = (from: Point, to: Point, { world, inflationRadius }: Surroundings): boolean =>
  world.blocker(from, to, inflationRadius + SLACK.weight) === undefined;

const hasRoomAlong = (at: Point, heading: number, around: Surroundings): boolean =>
  isFreeLine(
    advance(at, heading, -HANDLE * around.inflationRadius),
    advance(at, heading, HANDLE * around.inflationRadius),
    around,
  );

/** A waypoint is met between spans, so its corner's conic is cut where it passes nearest. */
function addCorner(builder: PathBuilder, control: Control, point: GuidePoint): void {
  const joined: Control = { ...control, triangle: [builder.at, control.triangle[1], control.triangle[2]] };
  if (point.waypoints.length === 0) {
    builder.conic(joined);
    return;
  }
  const span = spanOf(joined);
  const [before, after] = splitSpan(span, nearestParameter(span, point.at));
  builder.add({ ...before, control: joined });
  builder.meet(point);
  builder.add({ ...after, control: joined });
}
