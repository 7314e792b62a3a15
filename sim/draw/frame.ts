import { outerRadius, resolveRobot } from "../../src/model/robot.ts";
import { positionOf } from "../../src/model/scenario.ts";
import { mayBeSolid } from "../model/gap.ts";
import type { Layer } from "../model/layers.ts";
import { missionsOf, provenPlan } from "../model/scene.ts";
import { waitingForOf } from "../model/waiting.ts";
import { drawFailure, drawSelection, drawSketch } from "./marks.ts";
import { annotateMethod, drawMethod } from "./method.ts";
import type { Painter } from "./painter.ts";
import { faded } from "./palette.ts";
import { drawPath, drawSwept, drawTightestGap } from "./path.ts";
import type { Picture } from "./picture.ts";
import { drawReleased, drawWait } from "./release.ts";
import { drawBody } from "./robot.ts";
import { drawForecasts, drawSensed } from "./sensed.ts";
import { drawLanes, drawStations, drawTies, labelLanes, labelStations } from "./site.ts";
import { drawWaypoints } from "./waypoints.ts";
import { drawBand, drawGrid, drawMap, drawObstacles } from "./world.ts";
import { drawZones, labelZones } from "./zones.ts";

const STALE_OPACITY = 0.25;

const shows = ({ hidden }: Picture, layer: Layer): boolean => !hidden.includes(layer);

const robotOf = ({ scene }: Picture, robotId: string) =>
  resolveRobot(missionsOf(scene.scenario).get(robotId)?.robot ?? {});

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
  if (shows(picture, "released")) for (const robot of scene.robots.values()) drawReleased(painter, robot);
  for (const [id, { plan: other }] of scene.robots) {
    if (id !== robotId && other?.status === "ok" && shows(picture, "path"))
      drawPath(painter, other, faded(path, 0.35), 1.5);
  }
  const plan = provenPlan(scene, robotId);
  if (!plan) return;
  if (shows(picture, "swept")) drawSwept(painter, plan, robotOf(picture, robotId));
  if (shows(picture, "method")) drawMethod(painter, plan, spanGroup);
  if (shows(picture, "path")) drawPath(painter, plan, path, 3);
}

function drawMissions(painter: Painter, picture: Picture): void {
  const { scene, robotId, selected } = picture;
  const { path, muted } = painter.colours;
  const shownLast = [...missionsOf(scene.scenario)].sort(([a], [b]) => Number(a === robotId) - Number(b === robotId));
  for (const [id, mission] of shownLast) {
    const result = scene.robots.get(id)?.plan;
    if (result?.status === "failed") drawFailure(painter, scene.scenario, mission, result.error);
    if (!shows(picture, "waypoints")) continue;
    if (shows(picture, "stations")) drawTies(painter, scene.scenario, mission.waypoints);
    drawWaypoints(
      painter,
      mission.waypoints,
      id === robotId ? path : muted,
      selected?.robotId === id ? selected.id : undefined,
    );
  }
}

function drawRobots(painter: Painter, picture: Picture): void {
  const { markers, ghost, robotId } = picture;
  const { muted, failure } = painter.colours;
  if (ghost) drawBody(painter, robotOf(picture, robotId), ghost, "ghost");
  if (!shows(picture, "body")) return;
  for (const { robotId: id, pose, age } of markers) {
    const robot = robotOf(picture, id);
    drawBody(painter, robot, pose, age === undefined ? "solid" : "hollow");
    const words = [markers.length > 1 && id, age !== undefined && `no pose for ${Math.floor(age)} s`].filter(Boolean);
    const distance = Math.max(14, outerRadius(robot) * painter.camera.scale + 4);
    if (words.length > 0)
      painter.label(words.join(": "), positionOf(pose), age === undefined ? muted : failure, distance);
  }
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
  drawPlans(painter, picture);
  context.globalAlpha = 1;
  if (shows(picture, "trail"))
    painter.lines([picture.trail], { stroke: faded(painter.colours.text, 0.45), width: 1.5 });
  if (shows(picture, "stations"))
    drawStations(painter, scene.scenario, selected?.kind === "station" ? selected.id : undefined);
  drawMissions(painter, picture);
  if (shows(picture, "forecasts")) drawForecasts(painter, scene);
  drawRobots(painter, picture);
  if (shows(picture, "released")) {
    for (const [id, robot] of scene.robots)
      if (waitingForOf(robot).length > 0) drawWait(painter, robot, robotOf(picture, id));
  }
  if (shows(picture, "stations")) labelStations(painter, scene.scenario);
  annotatePlan(painter, picture);
  if (selected) drawSelection(painter, scene.scenario, selected);
  if (sketch) drawSketch(painter, sketch);
  if (shows(picture, "zones")) labelZones(painter, scene.scenario);
  if (shows(picture, "lanes")) labelLanes(painter, scene.scenario);
  painter.finish();
}
