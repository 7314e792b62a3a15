import { advance } from "../../src/geometry/point.ts";
import { placed } from "../../src/geometry/sweep.ts";
import { type Body, outerRadius } from "../../src/scenario/robot.ts";
import { type Pose, positionOf } from "../../src/scenario/scenario.ts";
import { clamp } from "../model/search.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

/** A ghost marks the cursor; a hollow body has sent no pose of late. */
export type Look = "solid" | "ghost" | "hollow";

/** The body at its true size, with an arrowhead that stays visible however small the body is. */
export function drawBody(painter: Painter, body: Body, pose: Pose, look: Look): void {
  const { text, ground } = painter.colours;
  const { scale } = painter.camera;
  const at = positionOf(pose);
  const ink = {
    solid: { fill: faded(text, 0.14), stroke: text, width: 2 },
    ghost: { fill: faded(text, 0.06), stroke: faded(text, 0.55), width: 1.5 },
    hollow: { stroke: text, width: 1.5, dash: [4, 4] },
  }[look];
  if (body.footprint) painter.rings([placed(body.footprint, at, pose.heading)], ink);
  else painter.dot(at, body.radius * scale, ink);
  const size = clamp(outerRadius(body) * scale, 14, 20);
  const arrow = look === "hollow" ? { fill: ground, stroke: text } : { fill: ink.stroke, stroke: ground };
  // At rest on a waypoint the arrowhead steps aside, so that the waypoint's number can be read.
  const [ahead, length] = pose.speed === 0 && painter.isReserved(at) ? [23, 14] : [0.55 * size, size];
  painter.arrowhead(advance(at, pose.heading, ahead / scale), pose.heading, length, arrow);
}
