// How far a robot may drive, and where and for what it waits.
import type { RobotMirror } from "../../src/client/mirror.ts";
import { advance, type Point } from "../../src/geometry/point.ts";
import type { Plan } from "../../src/model/plan.ts";
import { bodyWidth, outerRadius, type Robot } from "../../src/model/robot.ts";
import { type Pose, positionOf } from "../../src/model/scenario.ts";
import { MeasuredPath } from "../../src/timing/progress.ts";
import { memoised } from "../model/memoise.ts";
import { fractions } from "../model/trace.ts";
import { namesOf, waitingForOf } from "../model/waiting.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

const CHORDS = 40;

/** In pixels: the least half length of the line at which a robot waits. */
const SHORTEST_BAR = 9;

const measuredOf = memoised((plan: Plan) => new MeasuredPath(plan.spans));

function poseAlong(plan: Plan, along: number): Pose {
  const path = measuredOf(plan);
  return path.poseAt(path.placeAt(Math.min(along, path.length)));
}

/** It lies under the path. */
export function drawReleased(painter: Painter, { plan, released, progress }: RobotMirror): void {
  if (plan?.status !== "ok" || plan.spans.length === 0 || released === undefined) return;
  const [from, to] = [progress?.distance ?? 0, released ?? plan.length];
  if (to <= from) return;
  const chain = fractions(CHORDS).map((share) => positionOf(poseAlong(plan, from + share * (to - from))));
  painter.lines([chain], { stroke: faded(painter.colours.released, 0.55), width: 11 });
}

/** A stop line where the body's front will be, and what the robot waits for. */
export function drawWait(painter: Painter, mirror: RobotMirror, robot: Robot): void {
  const { plan, released, waitingFor } = mirror;
  const ids = waitingForOf(mirror);
  if (plan?.status !== "ok" || ids.length === 0) return;
  const along = waitingFor?.length ? (released ?? plan.length) : plan.length;
  const pose = plan.spans.length > 0 ? poseAlong(plan, along) : mirror.pose;
  if (!pose) return;
  const { scale } = painter.camera;
  const reverses = plan.spans[measuredOf(plan).spanAt(along)]?.reverse;
  const front = advance(positionOf(pose), pose.heading, (reverses ? -1 : 1) * (outerRadius(robot) + 3 / scale));
  const half = Math.max(SHORTEST_BAR / scale, bodyWidth(robot) / 2);
  const ends = [1, -1].map((side): Point => advance(front, pose.heading + Math.PI / 2, side * half));
  painter.lines([ends], { stroke: painter.colours.moving, width: 3 });
  painter.label(`waits for ${namesOf(ids)}`, front, painter.colours.moving, half * scale + 6);
}
