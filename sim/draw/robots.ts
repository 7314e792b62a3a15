// The robots: each with its body and its name, and those in trouble marked so that they are seen first.
import { outerRadius } from "../../src/model/robot.ts";
import { positionOf } from "../../src/model/scenario.ts";
import { robotIn } from "../model/scene.ts";
import { isTrouble } from "../model/verdict.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import type { Picture, RobotMarker } from "./picture.ts";
import { drawBody } from "./robot.ts";

/** In pixels: the least radius that a robot takes up, and how far a halo stands out. */
const LEAST_RADIUS = 8;
const HALO = 7;

function colourOf({ colours }: Painter, { robotId, verdict }: RobotMarker, picture: Picture): string {
  if (isTrouble(verdict.condition)) return colours.failure;
  if (picture.markers.length === 1) return colours.text;
  if (robotId === picture.robotId) return colours.path;
  return verdict.condition === "waiting" ? colours.moving : colours.text;
}

export function drawRobots(painter: Painter, picture: Picture): void {
  const isFleet = picture.markers.length > 1;
  const placed = picture.markers.flatMap((marker) => {
    const [at, body] = [positionOf(marker.pose), robotIn(picture.scene.scenario, marker.robotId)];
    const radius = Math.max(LEAST_RADIUS, outerRadius(body) * painter.camera.scale);
    const rank = isTrouble(marker.verdict.condition) ? 0 : marker.robotId === picture.robotId ? 1 : 2;
    const colour = colourOf(painter, marker, picture);
    return painter.sees([...at, ...at], radius + HALO) ? { ...marker, at, body, radius, rank, colour } : [];
  });
  placed.sort((a, b) => b.rank - a.rank);
  for (const { at, body, pose, age, radius, rank, colour } of placed) {
    if (rank === 0 || (rank === 1 && isFleet)) painter.dot(at, radius + HALO, { fill: faded(colour, 0.18) });
    drawBody(painter, body, pose, age === undefined ? "solid" : "hollow", colour);
  }
  for (const { at, radius } of placed) painter.reserve(at, Math.min(radius, 2 * LEAST_RADIUS) - 1);
  for (const { robotId, at, radius, rank, colour, verdict } of placed.reverse()) {
    if (rank === 0) painter.insist(isFleet ? `${robotId}: ${verdict.words}` : verdict.words, at, colour, radius + 4);
    else if (rank === 1 && isFleet) painter.insist(robotId, at, colour, radius + 4);
    else if (isFleet) painter.name(robotId, at, colour, radius + 1);
  }
}

export function drawSlowPlaces(painter: Painter, { slowPlaces }: Picture): void {
  const { moving } = painter.colours;
  for (const at of slowPlaces)
    painter.dot(at, Math.max(14, 1.5 * painter.camera.scale), {
      fill: faded(moving, 0.14),
      stroke: moving,
      dash: [3, 4],
    });
}
