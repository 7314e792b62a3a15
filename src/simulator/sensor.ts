// The simulated robot's obstacle detector. It sees all round, and through walls.
import { distanceToBox } from "../geometry/box.ts";
import { type Point, subtract } from "../geometry/point.ts";
import { placed } from "../geometry/sweep.ts";
import type { Message } from "../model/message.ts";
import { isSensed, type Obstacle, type Pose, positionOf } from "../model/scenario.ts";
import { boxOf } from "../world/world.ts";

/** In metres: about as far as an indoor laser tells one object from another. */
const RANGE = 5;

const GROUP_PREFIX = "simulated sensor of ";

export const isSimulatedSensor = (group?: string): boolean => group?.startsWith(GROUP_PREFIX) === true;

/** Whether the obstacle is only a sensor's report of one, and so can be neither hit nor seen. */
export const isReport = (obstacle: Obstacle): boolean => isSimulatedSensor(obstacle.group) || isSensed(obstacle);

/** The obstacles in range, each misplaced as it is by a robot that is at `truth` and believes itself at `sensed`. */
export function frameOf(robotId: string, obstacles: readonly Obstacle[], truth: Pose, sensed: Pose): Message {
  const [from, group] = [positionOf(truth), GROUP_PREFIX + robotId];
  const misplace = (points: readonly Point[]) =>
    placed(
      points.map((point) => subtract(point, from)),
      positionOf(sensed),
      sensed.heading - truth.heading,
    );
  const detect = (obstacle: Obstacle, index: number): Obstacle => {
    const names = { id: `${group}, ${index}`, group };
    if ("polygon" in obstacle) return { ...obstacle, ...names, polygon: misplace(obstacle.polygon) };
    if ("polyline" in obstacle) return { ...obstacle, ...names, polyline: misplace(obstacle.polyline) };
    return { ...obstacle, ...names, circle: { ...obstacle.circle, center: misplace([obstacle.circle.center])[0] } };
  };
  const inRange = obstacles.filter((obstacle) => distanceToBox(from, boxOf(obstacle)) <= RANGE);
  return { type: "obstacles.set", robotId, group, obstacles: inRange.map(detect) };
}

/** What a tracker that overlooks the whole floor reports. */
export const trackerFrameOf = (walkers: readonly Obstacle[]): Message => {
  const group = `${GROUP_PREFIX}walkers`;
  return { type: "obstacles.set", group, obstacles: walkers.map((walker) => ({ ...walker, group })) };
};

/** Takes back all that a robot's sensor has reported. */
export const emptyFrameOf = (robotId: string): Message => ({
  type: "obstacles.set",
  group: GROUP_PREFIX + robotId,
  obstacles: [],
});
