// The simulated robot's obstacle detector. It sees all round, and through walls.

import { distanceToBox } from "../geometry/box.ts";
import { type Point, subtract } from "../geometry/point.ts";
import { placed } from "../geometry/sweep.ts";
import type { Message } from "../model/message.ts";
import { movedObstacle } from "../model/moving.ts";
import { isSensed, type Obstacle, type Pose, positionOf } from "../model/scenario.ts";
import { boxOf } from "../world/world.ts";

/** In metres: about as far as an indoor laser tells one object from another. */
const RANGE = 5;

const GROUP_PREFIX = "simulated sensor of ";

export const isSimulatedSensor = (group?: string): boolean => group?.startsWith(GROUP_PREFIX) === true;

/** Whether the obstacle is only a sensor's report of one, and so can be neither hit nor seen. */
export const isReport = (obstacle: Obstacle): boolean => isSimulatedSensor(obstacle.group) || isSensed(obstacle);

const frameBy = (sensor: string, obstacles: readonly Obstacle[]): Message => {
  const group = GROUP_PREFIX + sensor;
  return { type: "obstacles.set", group, obstacles: obstacles.map((obstacle) => ({ ...obstacle, group })) };
};

/** The obstacles in range, each misplaced as it is by a robot that is at `truth` and believes itself at `sensed`. */
export function frameOf(robotId: string, obstacles: readonly Obstacle[], truth: Pose, sensed: Pose): Message {
  const from = positionOf(truth);
  const misplace = (at: Point) => placed([subtract(at, from)], positionOf(sensed), sensed.heading - truth.heading)[0];
  const seen = obstacles
    .filter((obstacle) => distanceToBox(from, boxOf(obstacle)) <= RANGE)
    .map((obstacle, index) => ({ ...movedObstacle(obstacle, misplace), id: `${GROUP_PREFIX}${robotId}, ${index}` }));
  return frameBy(robotId, seen);
}

/** What a tracker that overlooks the whole floor reports. */
export const trackerFrameOf = (walkers: readonly Obstacle[]): Message => frameBy("walkers", walkers);

/** Takes back all that a robot's sensor has reported. */
export const emptyFrameOf = (robotId: string): Message => frameBy(robotId, []);
