// What is on the floor only for now: what scans have seen, what a simulation hides from the planner, and what moves.
import { add, bearing, norm, scale } from "../../src/geometry/point.ts";
import { hasVelocity, movedOn, stays } from "../../src/model/moving.ts";
import { isSensed, type Obstacle } from "../../src/model/scenario.ts";
import { isThere } from "../../src/model/simulation.ts";
import type { Scene } from "../model/scene.ts";
import { boxOf, centreOf } from "../model/shapes.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";

/** A forecast is drawn where it will be after each of so many seconds. */
const FORECAST_SECONDS = [1, 2, 3];

/** In pixels, so that an outline shows at any zoom. */
const THINNEST = 2.5;

/** An obstacle's own margin, as a band round it. */
export function drawMargin(painter: Painter, obstacle: Obstacle, colour: string): void {
  if (obstacle.margin) painter.shape(obstacle, { stroke: colour, width: 2 * obstacle.margin * painter.camera.scale });
}

export function drawSensed(painter: Painter, { scenario, simulation }: Scene): void {
  const { sensed, muted } = painter.colours;
  for (const thing of scenario.simulation?.unmapped ?? []) {
    if (isThere(thing, simulation.time))
      painter.shape(thing, { fill: faded(muted, 0.08), stroke: muted, dash: [2, 4] });
  }
  for (const obstacle of scenario.obstacles) {
    if (!isSensed(obstacle) || !painter.sees(boxOf(obstacle))) continue;
    const width = Math.max(THINNEST, 2 * (obstacle.margin ?? 0) * painter.camera.scale);
    painter.shape(obstacle, { stroke: sensed, width });
  }
}

export function drawForecasts(painter: Painter, { scenario }: Scene): void {
  const { moving } = painter.colours;
  for (const obstacle of scenario.obstacles) {
    if (!hasVelocity(obstacle) || stays(obstacle)) continue;
    const { velocity } = obstacle;
    const from = centreOf(boxOf(obstacle));
    const to = add(from, scale(velocity, Math.max(...FORECAST_SECONDS)));
    if (!painter.sees(boxOf(obstacle), 50 + norm(velocity) * FORECAST_SECONDS.length * painter.camera.scale)) continue;
    for (const seconds of FORECAST_SECONDS) {
      painter.shape(movedOn(obstacle, seconds), { stroke: faded(moving, 0.7 - 0.15 * seconds), width: 1.5 });
    }
    painter.lines([[from, to]], { stroke: moving, dash: [3, 4] });
    painter.arrowhead(to, bearing(from, to), 8, { fill: moving });
    drawMargin(painter, obstacle, faded(moving, 0.2));
    painter.shape(obstacle, { fill: moving, stroke: moving, width: 2 });
    painter.reserve(from, 8);
  }
}
