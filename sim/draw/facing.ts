// A holonomic robot's body as it turns along its path, and the points that it is told to face.
import { advance } from "../../src/geometry/point.ts";
import { placed } from "../../src/geometry/sweep.ts";
import type { Plan } from "../../src/model/plan.ts";
import { outerRadius, type Robot } from "../../src/model/robot.ts";
import { positionOf, type Waypoint } from "../../src/model/scenario.ts";
import { fractions } from "../model/trace.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { poseAlong } from "./release.ts";

/** In pixels: the least room between two outlines, and how far the arrow reaches out of one. */
const SPACING = 56;
const ARROW = 12;
const MOST_OUTLINES = 200;

export function drawFacing(painter: Painter, plan: Plan, robot: Robot): void {
  if (!plan.spans.some(({ facing }) => facing)) return;
  const [{ scale }, radius, colour] = [painter.camera, outerRadius(robot), faded(painter.colours.path, 0.55)];
  const count = Math.min(MOST_OUTLINES, Math.ceil(plan.length / Math.max(SPACING / scale, 2.2 * radius)));
  for (const share of fractions(count).slice(1, -1)) {
    const pose = poseAlong(plan, share * plan.length);
    const at = positionOf(pose);
    if (!painter.sees([...at, ...at], radius * scale + ARROW)) continue;
    const tip = advance(at, pose.heading, 0.6 * radius + ARROW / scale);
    const outline = robot.footprint
      ? { polygon: placed(robot.footprint, at, pose.heading) }
      : { circle: { center: at, radius } };
    painter.shape(outline, { stroke: colour });
    painter.lines([[at, tip]], { stroke: colour, width: 1.5 });
    painter.arrowhead(tip, pose.heading, 8, { fill: colour });
  }
}

export function drawFaced(painter: Painter, waypoints: readonly Waypoint[]): void {
  const { path } = painter.colours;
  for (const [index, waypoint] of waypoints.entries()) {
    const { face } = waypoint;
    if (!face) continue;
    painter.lines([[positionOf(waypoint), face]], { stroke: faded(path, 0.6), dash: [2, 4] });
    painter.dot(face, 6, { stroke: path, width: 1.5 });
    painter.dot(face, 2, { fill: path });
    painter.name(`faced up to ${index}`, face, path, 8);
  }
}
