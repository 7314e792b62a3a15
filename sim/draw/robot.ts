import { advance } from "../../src/geometry/point.ts";
import { placed } from "../../src/geometry/sweep.ts";
import { type Body, outerRadius } from "../../src/model/robot.ts";
import { type Pose, positionOf } from "../../src/model/scenario.ts";
import { clamp } from "../model/search.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { MARKER_RADIUS } from "./waypoints.ts";

/** A ghost marks the cursor; a hollow body has sent no pose of late. */
export type BodyStyle = "solid" | "ghost" | "hollow";

/** In pixels. A body of a smaller radius has no room for an outline round its arrowhead, and is a dot. */
const SMALL = 11;
const LEAST_DOT = 6.5;

/** The body at its true size, with an arrowhead that stays visible however small the body is. */
export function drawBody(
  painter: Painter,
  body: Body,
  pose: Pose,
  look: BodyStyle,
  colour = painter.colours.text,
): void {
  const { ground } = painter.colours;
  const { scale } = painter.camera;
  const at = positionOf(pose);
  const style = {
    solid: { fill: faded(colour, 0.14), stroke: colour, width: 2 },
    ghost: { fill: faded(colour, 0.06), stroke: faded(colour, 0.55), width: 1.5 },
    hollow: { stroke: colour, width: 1.5, dash: [4, 4] },
  }[look];
  const radius = outerRadius(body) * scale;
  // At rest on a waypoint the robot makes way, so that the waypoint's number can be read.
  const parked = pose.speed === 0 && painter.isReserved(at);
  if (look === "solid" && !parked && radius < SMALL) {
    painter.dot(at, Math.max(LEAST_DOT, radius), { fill: colour, stroke: ground });
    painter.arrowhead(advance(at, pose.heading, 4.5 / scale), pose.heading, 8.5, { fill: ground });
    return;
  }
  const outline = body.footprint
    ? { polygon: placed(body.footprint, at, pose.heading) }
    : { circle: { center: at, radius: body.radius } };
  if (!parked || radius > MARKER_RADIUS) painter.shape(outline, style);
  const size = clamp(1.2 * radius, 14, 20);
  const arrow = look === "hollow" ? { fill: ground, stroke: colour } : { fill: style.stroke, stroke: ground };
  const [ahead, length] = parked ? [23, 14] : [0.55 * size, size];
  painter.arrowhead(advance(at, pose.heading, ahead / scale), pose.heading, length, arrow);
}
