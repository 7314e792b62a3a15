// From slides to spans. Each corner is rounded in place and heading together, and one that cannot be is a stop.
import { FAMILIES } from "../../curves/families.ts";
import type { Path } from "../../curves/path.ts";
import { apart, turnBetween } from "../../geometry/angle.ts";
import { withFacing } from "../../geometry/facing.ts";
import { advance, bearing, distance, type Point } from "../../geometry/point.ts";
import { conicSpan, isPivot, pivotSpan, type Span, straightSpan } from "../../geometry/span.ts";
import type { Slides } from "../../search/holonomic/slides.ts";
import type { Pose2D } from "../../search/primitives.ts";
import { isClear } from "../../verify/clearance.ts";
import type { PlanRequest } from "../request.ts";

export interface Vertex extends Pose2D {
  /** How many waypoints are met here. */
  readonly marks?: number;
  readonly stop?: boolean;
  /** The most metres of the slides beside it that its corner may take. */
  readonly mostCut?: number;
  /** The slide that leads here is an approach. */
  readonly isLined?: boolean;
}

/** In metres. A shorter slide is a turn on the spot, and no corner is smaller. */
const SHORTEST = { slide: 1e-6, cut: 2e-3 };

/** In radians. The robot would all but stop in a sharper corner anyway. */
const SHARPEST_CORNER = 2.6;

/** In radians, and in radians a metre. Slides that differ by less are one. */
const ROUNDING = 1e-7;

/** A corner that is blocked is tried so many times, each this much smaller. */
const SHRINKING = { tries: 9, share: 0.6 };

function slideOf(from: Pose2D, to: Pose2D) {
  const [length, turn] = [distance(from.at, to.at), turnBetween(from.heading, to.heading)];
  return { length, turn, course: bearing(from.at, to.at), turning: turn / length };
}

type Slide = ReturnType<typeof slideOf>;

const runsOn = (a: Slide, b: Slide): boolean =>
  apart(a.course, b.course) < ROUNDING && Math.abs(a.turning - b.turning) < ROUNDING;

const along = ({ at, heading }: Pose2D, { course, turning }: Pick<Slide, "course" | "turning">, length: number) => ({
  at: length === 0 ? at : advance(at, course, length),
  heading: heading + turning * length,
  turning,
});

export function roundedPath(given: readonly Vertex[], slides: Slides, request: PlanRequest): Path {
  const vertices = withWaypointsPassed(given, slides);
  const spans: Span[] = [];
  const marks: number[] = [];
  let taken = 0;
  for (const [i, vertex] of vertices.entries()) {
    const [before, after] = [vertices[i - 1], vertices[i + 1]];
    if (before) {
      const [into, onward] = [slideOf(before, vertex), after && slideOf(vertex, after)];
      const isCorner = !onward || vertex.stop || !runsOn(into, onward);
      const share = after?.mostCut === 0 ? 0.95 : 0.49;
      const room =
        onward && isCorner && !vertex.stop
          ? Math.min(vertex.mostCut ?? Infinity, 0.98 * (into.length - taken), share * onward.length)
          : 0;
      const { cut = 0, corner = undefined } = (onward && rounded(vertex, into, onward, room, request)) || {};
      const from = along(before, into, taken);
      const to = { ...along(vertex, into, -cut), heading: before.heading + into.turn - into.turning * cut };
      if (into.length >= SHORTEST.slide)
        spans.push({
          ...withFacing(straightSpan(from.at, to.at), from, to),
          stop: isCorner && !corner && (after !== undefined || request.closed),
        });
      else if (Math.abs(into.turn) > ROUNDING)
        spans.push(pivotSpan(spans.at(-1)?.points.at(-1) ?? before.at, before.heading, into.turn));
      if (corner) spans.push(corner);
      taken = cut;
    }
    for (let count = vertex.marks ?? 0; count > 0; count--) marks.push(spans.length);
  }
  // A slide too short to drive leaves a break of under a micrometre.
  const joined = spans.map((span, i) =>
    i > 0 && !isPivot(span) ? { ...span, points: span.points.with(0, spans[i - 1].points.at(-1) as Point) } : span,
  );
  return { spans: joined, marks };
}

/** The widest clear curve round a vertex, and how much of each slide it takes. It keeps half the room that the vertex has. */
function rounded(vertex: Vertex, into: Slide, onward: Slide, room: number, { world, robot, curve }: PlanRequest) {
  const bend = apart(into.course, onward.course);
  if (room < SHORTEST.cut || bend > SHARPEST_CORNER) return undefined;
  const isClearBy = (gap: number, span: Span) => isClear(world, robot, gap, span);
  const halfway = (robot.margin + robot.preferredMargin) / 2;
  const gap = isClearBy(robot.preferredMargin, pivotSpan(vertex.at, vertex.heading, 0))
    ? halfway
    : robot.margin + (halfway - robot.margin) / 20;
  for (let tries = 0, cut = room; tries < SHRINKING.tries && cut >= SHORTEST.cut; tries++, cut *= SHRINKING.share) {
    const [from, to] = [along(vertex, into, -cut), along(vertex, onward, cut)];
    // A cubic with both inner points at the vertex has no curvature at its ends.
    const shape =
      bend < ROUNDING
        ? straightSpan(from.at, to.at)
        : FAMILIES[curve].continuity === "G2"
          ? { points: [from.at, vertex.at, vertex.at, to.at], weights: [1, 1, 1, 1] }
          : conicSpan([from.at, vertex.at, to.at], curve === "circular" ? Math.cos(bend / 2) : 1);
    const corner = withFacing(shape, from, to);
    if (isClearBy(tries < 3 ? gap : robot.margin + 1e-6, corner)) return { cut, corner };
  }
  return undefined;
}

/** A corner would cut a waypoint off, so one that is no stop gets a slide through it, with a corner at each end. */
function withWaypointsPassed(given: readonly Vertex[], slides: Slides): Vertex[] {
  const vertices: Vertex[] = [];
  for (const [i, vertex] of given.entries()) {
    const [before, after] = [vertices.at(-1), given[i + 1]];
    vertices.push(
      ...((before && after && vertex.marks && !vertex.stop && passing(before, vertex, after, slides)) || [vertex]),
    );
  }
  return vertices;
}

function passing(before: Vertex, vertex: Vertex, after: Vertex, slides: Slides): Vertex[] | undefined {
  const [into, onward] = [slideOf(before, vertex), slideOf(vertex, after)];
  const shorter = Math.min(into.length, onward.length);
  if (shorter < 10 * SHORTEST.cut || runsOn(into, onward)) return undefined;
  const through = vertex.isLined
    ? into
    : {
        course: into.course + turnBetween(into.course, onward.course) / 2,
        turning: (into.turning + onward.turning) / 2,
      };
  for (const share of [1 / 3, 1 / 8, 1 / 24]) {
    const run = [
      ...(vertex.isLined ? [] : [along(vertex, through, -share * shorter)]),
      vertex,
      along(vertex, through, share * shorter),
    ];
    if ([...run, after].every((to, i) => slides.isClear(run[i - 1] ?? before, to))) return run;
  }
  return undefined;
}
