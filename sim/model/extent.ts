import { type Box, boxAround } from "../../src/geometry/box.ts";
import { advance, type Point } from "../../src/geometry/point.ts";
import { outerRadius, resolveRobot } from "../../src/model/robot.ts";
import { type Grid, positionOf } from "../../src/model/scenario.ts";
import { missionsOf, provenPlans, type Scene } from "./scene.ts";
import { boxOf, cornersOf } from "./shapes.ts";
import { traceOf } from "./trace.ts";

const BLANK_SHEET: Box = [0, 0, 12, 8];

export function gridCorners({ origin: [x, y, yaw], width, height, resolution }: Grid): Point[] {
  const across = advance([x, y], yaw, width * resolution);
  const up = (from: Point) => advance(from, yaw + Math.PI / 2, height * resolution);
  return [[x, y], across, up(across), up([x, y])];
}

/** The box round everything that there is to see. */
export function extentOf(scene: Scene): Box {
  const { scenario, robots } = scene;
  const bodies = [...missionsOf(scenario).values()].flatMap(({ waypoints, robot }) =>
    waypoints.length > 0 ? cornersOf(boxAround(waypoints.map(positionOf), outerRadius(resolveRobot(robot)))) : [],
  );
  const points = [
    ...(scenario.boundary ?? []),
    ...(scenario.map ? gridCorners(scenario.map) : []),
    ...[...scenario.obstacles, ...scenario.zones].flatMap((shape) => cornersOf(boxOf(shape))),
    ...(scenario.lanes ?? []).flatMap(({ points }) => points),
    ...(scenario.stations ?? []).map(positionOf),
    ...bodies,
    ...[...missionsOf(scenario).values()].flatMap(({ cover }) => cover?.polygon ?? []),
    ...provenPlans(scene).flatMap(({ spans }) => spans.flatMap((span) => traceOf(span))),
    ...[...robots.values()].flatMap(({ pose }) => (pose ? [positionOf(pose)] : [])),
  ];
  return points.length > 0 ? boxAround(points) : BLANK_SHEET;
}
