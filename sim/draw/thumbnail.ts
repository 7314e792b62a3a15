import { positionOf, type Scenario } from "../../src/model/scenario.ts";
import { fitted } from "../model/camera.ts";
import { extentOf } from "../model/extent.ts";
import { EMPTY_SCENE, missionsOf } from "../model/scene.ts";
import { painterOn } from "./painter.ts";
import type { Palette } from "./palette.ts";
import { drawLanes } from "./site.ts";
import { drawMap, drawObstacles } from "./world.ts";
import { drawZones } from "./zones.ts";

/** A scenario's world and waypoints, before anything is planned. */
export function drawThumbnail(canvas: HTMLCanvasElement, scenario: Scenario, colours: Palette): void {
  const frame = { centre: [0, 0], scale: 1, width: canvas.clientWidth, height: canvas.clientHeight } as const;
  const painter = painterOn(canvas, fitted(frame, extentOf({ ...EMPTY_SCENE, scenario })), colours);
  if (!painter) return;
  for (const draw of [drawMap, drawZones, drawLanes, drawObstacles]) draw(painter, scenario);
  for (const { waypoints } of missionsOf(scenario).values()) {
    for (const waypoint of waypoints) painter.dot(positionOf(waypoint), 3, { fill: colours.path });
  }
}
