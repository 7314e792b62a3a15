import { mayBeSolid } from "../model/gap.ts";
import type { Layer } from "../model/layers.ts";
import { missionsOf, provenPlan, robotIn } from "../model/scene.ts";
import { drawCover } from "./cover.ts";
import { drawFaced, drawFacing } from "./facing.ts";
import { drawFailure, drawSelection, drawSketch } from "./marks.ts";
import { annotateMethod, drawMethod } from "./method.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { drawPath, drawSwept, drawTightestGap } from "./path.ts";
import type { Picture } from "./picture.ts";
import { drawReleased, drawWait } from "./release.ts";
import { drawBody } from "./robot.ts";
import { drawRobots, drawSlowPlaces } from "./robots.ts";
import { drawForecasts, drawSensed } from "./sensed.ts";
import { drawLanes, drawStations, drawTies, labelLanes, labelStations } from "./site.ts";
import { drawWaypoints } from "./waypoints.ts";
import { drawBand, drawGrid, drawMap, drawObstacles } from "./world.ts";
import { drawZones, labelZones } from "./zones.ts";

const STALE_OPACITY = 0.25;

const shows = ({ hidden }: Picture, layer: Layer): boolean => !hidden.includes(layer);

const robotOf = ({ scene }: Picture, robotId: string) => robotIn(scene.scenario, robotId);

function drawWorld(painter: Painter, picture: Picture): void {
  const { scenario } = picture.scene;
  // The band is opaque, so that its overlaps do not darken, and therefore lies under the rest.
  if (shows(picture, "band")) drawBand(painter, scenario, robotOf(picture, picture.robotId));
  if (shows(picture, "grid")) drawGrid(painter);
  if (shows(picture, "map")) drawMap(painter, scenario);
  if (shows(picture, "zones")) drawZones(painter, scenario);
  if (shows(picture, "lanes")) drawLanes(painter, scenario);
  if (shows(picture, "obstacles")) drawObstacles(painter, scenario);
  if (shows(picture, "sensed")) drawSensed(painter, picture.scene);
}

function drawPlans(painter: Painter, picture: Picture): void {
  const { scene, robotId, spanGroup } = picture;
  const { path } = painter.colours;
  if (shows(picture, "released")) drawReleased(painter, scene.robots.values(), robotId);
  const plan = provenPlan(scene, robotId);
  if (!plan) return;
  const isCover = plan.covered !== undefined;
  if (shows(picture, "swept")) drawSwept(painter, plan, robotOf(picture, robotId));
  if (shows(picture, "swept")) drawFacing(painter, plan, robotOf(picture, robotId));
  if (shows(picture, "method")) drawMethod(painter, plan, spanGroup);
  if (shows(picture, "path")) drawPath(painter, plan, path, isCover ? 1.5 : 3);
}

/** Of the robot on show alone: a fleet's would hide the robots. */
function drawMission(painter: Painter, picture: Picture): void {
  const { scene, robotId, selected } = picture;
  const [mission, result] = [missionsOf(scene.scenario).get(robotId), scene.robots.get(robotId)?.plan];
  if (!mission) return;
  if (result?.status === "failed") drawFailure(painter, scene.scenario, mission, result.error);
  if (!shows(picture, "waypoints")) return;
  if (shows(picture, "stations")) drawTies(painter, scene.scenario, mission.waypoints);
  drawFaced(painter, mission.waypoints);
  drawWaypoints(
    painter,
    mission.waypoints,
    painter.colours.path,
    selected?.robotId === robotId ? selected.id : undefined,
  );
}

function annotatePlan(painter: Painter, picture: Picture): void {
  const plan = provenPlan(picture.scene, picture.robotId);
  if (!plan || picture.stale) return;
  const { scenario, robots } = picture.scene;
  const tightest = plan.workings?.tightest;
  const gone = tightest && robots.get(picture.robotId)?.pose && !mayBeSolid(scenario, tightest.to);
  if (shows(picture, "gap") && !gone) drawTightestGap(painter, plan, robotOf(picture, picture.robotId));
  if (shows(picture, "method")) annotateMethod(painter, plan, picture.spanGroup, picture.litSegment);
}

/** Draws the whole map, from the bottom layer up. */
export function drawFrame(painter: Painter, picture: Picture): void {
  const { context } = painter;
  const { scene, selected, sketch } = picture;
  drawWorld(painter, picture);
  context.globalAlpha = picture.stale ? STALE_OPACITY : 1;
  if (shows(picture, "cover")) drawCover(painter, picture);
  drawPlans(painter, picture);
  context.globalAlpha = 1;
  if (shows(picture, "trail"))
    painter.lines([picture.trail], { stroke: faded(painter.colours.text, 0.45), width: 1.5 });
  if (shows(picture, "stations"))
    drawStations(painter, scene.scenario, picture.robotId, selected?.kind === "station" ? selected.id : undefined);
  drawMission(painter, picture);
  if (shows(picture, "forecasts")) drawForecasts(painter, scene);
  drawSlowPlaces(painter, picture);
  if (picture.ghost) drawBody(painter, robotOf(picture, picture.robotId), picture.ghost, "ghost");
  if (shows(picture, "body")) drawRobots(painter, picture);
  for (const [id, robot] of shows(picture, "released") ? scene.robots : []) {
    const isShown = id === picture.robotId;
    if (isShown || scene.waitingSince.has(id)) drawWait(painter, robot, robotOf(picture, id), isShown);
  }
  if (shows(picture, "stations")) labelStations(painter, scene.scenario, picture.robotId);
  annotatePlan(painter, picture);
  if (selected) drawSelection(painter, scene.scenario, selected);
  if (sketch) drawSketch(painter, sketch);
  if (shows(picture, "zones")) labelZones(painter, scene.scenario);
  if (shows(picture, "lanes")) labelLanes(painter, scene.scenario);
  painter.finish();
}
