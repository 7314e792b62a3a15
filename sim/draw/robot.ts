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

/** The body at its true size, with an arrowhead that stays visible however small the body is. */
export function drawBody(painter: Painter, body: Body, pose: Pose, look: BodyStyle): void {
  const { text, ground } = painter.colours;
  const { scale } = painter.camera;
  const at = positionOf(pose);
  const style = {
    solid: { fill: faded(text, 0.14), stroke: text, width: 2 },
    ghost: { fill: faded(text, 0.06), stroke: faded(text, 0.55), width: 1.5 },
    hollow: { stroke: text, width: 1.5, dash: [4, 4] },
  }[look];
  const radius = outerRadius(body) * scale;
  // At rest on a waypoint the robot makes way, so that the waypoint's number can be read.
  const parked = pose.speed === 0 && painter.isReserved(at);
  const outline = body.footprint
    ? { polygon: placed(body.footprint, at, pose.heading) }
    : { circle: { center: at, radius: body.radius } };
  if (!parked || radius > MARKER_RADIUS) painter.shape(outline, style);
  const size = radius < MARKER_RADIUS ? 20 : clamp(radius, 14, 20);
  const arrow = look === "hollow" ? { fill: ground, stroke: text } : { fill: style.stroke, stroke: ground };
  const [ahead, length] = parked ? [23, 14] : [0.55 * size, size];
  painter.arrowhead(advance(at, pose.heading, ahead / scale), pose.heading, length, arrow);
}
