// How far a robot may drive, and where and for what it waits.

import type { RobotMirror } from "../../src/client/mirror.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { advance, distance, lerp, type Point } from "../../src/geometry/point.ts";
import type { Plan } from "../../src/model/plan.ts";
import { bodyWidth, outerRadius, type Robot } from "../../src/model/robot.ts";
import { type Pose, positionOf } from "../../src/model/scenario.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { clamp, indexAt } from "../model/search.ts";
import { traceOf } from "../model/trace.ts";
import { namesOf, waitingForOf } from "../model/waiting.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

/** In pixels a metre: a wide line hides the corners of a trace this coarse. */
const CHAIN_SCALE = 20;

/** In metres. */
const GLIMPSE = 3;

/** In pixels: the least half length of the line at which a robot waits. */
const SHORTEST_BAR = 9;

const measuredOf = memoized((plan: Plan) => new MeasuredPath(plan.spans));

export function poseAlong(plan: Plan, along: number): Pose {
  const path = measuredOf(plan);
  return path.poseAt(path.placeAt(Math.min(along, path.length)));
}

/** The whole path as points, each with its distance along. */
const chainOf = memoized(({ spans, length }: Plan) => {
  const points = spans.flatMap((span) => traceOf(span, CHAIN_SCALE));
  let sum = 0;
  const chords = points.map((point, i) => (sum += distance(points[Math.max(0, i - 1)], point)));
  return { points, along: chords.map((chord) => (chord * length) / (sum || 1)) };
});

function stretchOf(plan: Plan, from: number, to: number): Point[] {
  const { points, along } = chainOf(plan);
  const [[first, start], [last, end]] = [from, to].map((at) => {
    const i = Math.min(points.length - 2, indexAt(along, Number, at));
    return [i, lerp(points[i], points[i + 1], clamp((at - along[i]) / (along[i + 1] - along[i]) || 0, 0, 1))] as const;
  });
  return [start, ...points.slice(first + 1, last + 1), end];
}

/** They lie under the path. Of another robot that nothing limits, only the next few metres are drawn, in grey. */
export function drawReleased(painter: Painter, robots: Iterable<RobotMirror>, shownId: string): void {
  const stretches = { shown: [] as Point[][], released: [] as Point[][], free: [] as Point[][] };
  for (const { robotId, plan, released, progress, pose } of robots) {
    const isShown = robotId === shownId;
    if (plan?.status !== "ok" || (released === undefined && (isShown || !pose))) continue;
    const from = progress?.distance ?? 0;
    const to = Math.min(plan.length, released ?? (isShown ? Infinity : from + GLIMPSE));
    const kind = isShown ? "shown" : released === undefined ? "free" : "released";
    if (to > from) stretches[kind].push(stretchOf(plan, from, to));
  }
  const { released, muted } = painter.colours;
  painter.lines(stretches.free, { stroke: faded(muted, 0.5), width: 4 });
  painter.lines(stretches.released, { stroke: faded(released, 0.5), width: 4 });
  painter.lines(stretches.shown, { stroke: faded(released, 0.5), width: 10 });
}

/** A stop line where the body's front will be, and if it is `worded`, what the robot waits for. */
export function drawWait(painter: Painter, mirror: RobotMirror, robot: Robot, worded: boolean): void {
  const { plan, released, waitingFor } = mirror;
  const ids = waitingForOf(mirror);
  if (plan?.status !== "ok" || ids.length === 0) return;
  const along = waitingFor?.length ? (released ?? plan.length) : plan.length;
  const pose = plan.spans.length > 0 ? poseAlong(plan, along) : mirror.pose;
  if (!pose) return;
  const { scale } = painter.camera;
  const reverses = plan.spans[measuredOf(plan).spanAt(along)]?.reverse;
  const { course = pose.heading } = pose as { course?: number };
  const front = advance(positionOf(pose), course, (reverses ? -1 : 1) * (outerRadius(robot) + 3 / scale));
  const half = Math.max(SHORTEST_BAR / scale, bodyWidth(robot) / 2);
  const ends = [1, -1].map((side): Point => advance(front, course + Math.PI / 2, side * half));
  painter.lines([ends], { stroke: painter.colours.moving, width: 3 });
  if (worded) painter.label(`waits for ${namesOf(ids)}`, front, painter.colours.moving, half * scale + 6);
}
