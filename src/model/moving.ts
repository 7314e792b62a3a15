// Obstacles with a `velocity`.
import { add, norm, type Point, scale } from "../geometry/point.ts";
import type { Obstacle, ObstacleTraits } from "./scenario.ts";

export type MovingObstacle = Obstacle & { readonly velocity: Point };

/** An obstacle that goes on in a straight line. It was where its shape says `age` seconds ago. */
export interface Forecast {
  readonly obstacle: MovingObstacle;
  readonly age: number;
}

/** In m/s. A tracker gives someone who stands still a speed of up to about this. */
const STANDING_SPEED = 0.1;

export const hasVelocity = (obstacle: Obstacle): obstacle is MovingObstacle => obstacle.velocity !== undefined;

/** Whether a live robot's path must go round it. Anything else will soon be elsewhere, and only limits releases. */
export const stays = ({ velocity }: ObstacleTraits): boolean => !velocity || norm(velocity) < STANDING_SPEED;

/** The obstacle, so many seconds on. */
export const movedOn = <Moving extends MovingObstacle>(obstacle: Moving, seconds: number): Moving =>
  movedObstacle(obstacle, (point) => add(point, scale(obstacle.velocity, seconds)));

export function movedObstacle<Moved extends Obstacle>(obstacle: Moved, move: (point: Point) => Point): Moved {
  const shape: Obstacle = obstacle;
  if ("circle" in shape) return { ...obstacle, circle: { ...shape.circle, center: move(shape.circle.center) } };
  if ("polyline" in shape) return { ...obstacle, polyline: shape.polyline.map(move) };
  const holes = shape.holes?.map((hole) => hole.map(move));
  return { ...obstacle, polygon: shape.polygon.map(move), ...(holes && { holes }) };
}
