// The oracle's gap between a body and an obstacle with a velocity, at one instant.
import { cornersAt, gapsAlong, solidsOf, surrounds } from "./oracle-world.ts";

const solids = new WeakMap();

/** The obstacle stays where it was seen, and the body is moved the other way. It is 0 or less where they overlap. */
export function gapToMover(robot, { at, heading }, obstacle, seconds) {
  const { velocity, margin = 0, polygon, polyline, circle } = obstacle;
  if (!solids.has(obstacle)) solids.set(obstacle, solidsOf({ obstacles: [obstacle] }));
  const sample = { at: at.map((value, axis) => value - velocity[axis] * seconds), heading };
  const corners = robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at];
  const [point] = polygon ?? polyline ?? [circle.center];
  if (corners.some(solids.get(obstacle).holds) || (robot.footprint && surrounds(corners, point))) return -1;
  return gapsAlong(robot, [sample], solids.get(obstacle))[0] - margin;
}
