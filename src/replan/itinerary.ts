import { turnBetween } from "../geometry/angle.ts";
import { distance, lerp, type Point } from "../geometry/point.ts";
import { nearestOnSegment } from "../geometry/segment.ts";
import type { Robot } from "../model/robot.ts";
import { type Mission, type Pose, positionOf, type Waypoint } from "../model/scenario.ts";
import { REST_SPEED } from "../timing/limits.ts";

/** How nearly, in radians, a robot must face a stop's heading. */
export const ARRIVAL_ANGLE = 0.1;

type Errand = Pick<Mission, "waypoints" | "closed">;

/** Which of a robot's waypoints it has reached. On a closed path that means: on this lap. */
export class Itinerary {
  #errand: Errand;
  #reached: Set<string>;
  /** The index of the first waypoint that is not reached. */
  #next = 0;
  #ticked = 0;

  constructor(errand: Errand, reached: Iterable<string> = []) {
    this.#errand = errand;
    this.#reached = new Set(reached);
    this.#findNext();
  }

  get reached(): string[] {
    return [...this.#reached];
  }

  get next(): Waypoint | undefined {
    return this.#errand.waypoints[this.#next];
  }

  /** Whether nothing is left to visit, or a lap has come back to the waypoint that it began with. */
  get isDone(): boolean {
    return !this.next || (this.#errand.closed && this.#ticked > this.#errand.waypoints.length);
  }

  /** The waypoints still to visit, in order. A lap has them all, starting with the next. */
  get ahead(): readonly Waypoint[] {
    const { waypoints, closed } = this.#errand;
    if (this.#reached.size === 0) return waypoints;
    if (closed) return [...waypoints.slice(this.#next), ...waypoints.slice(0, this.#next)];
    return waypoints.filter(({ id }) => !this.#reached.has(id));
  }

  /** The itinerary after an edit that keeps progress. */
  revised(errand: Errand): Itinerary {
    const { waypoints, closed } = errand;
    if (waypoints === this.#errand.waypoints && closed === this.#errand.closed) return this;
    if (this.#reached.size === 0) return new Itinerary(errand);
    // What is inserted behind a robot on a lap waits for the next lap.
    const behind = closed ? waypoints.findLastIndex(({ id }) => this.#reached.has(id)) : -1;
    const reached = waypoints.filter(({ id }, index) => index <= behind || this.#reached.has(id));
    const goal = waypoints.at(-1);
    const goalMoved = !this.next && goal !== undefined && !this.#errand.waypoints.includes(goal);
    if (goalMoved && reached.at(-1) === goal) reached.pop();
    return new Itinerary(
      errand,
      reached.map(({ id }) => id),
    );
  }

  /** Ticks off what the robot reached, in order, on the line from one pose to the next. Returns how many. */
  travel(from: Pose, to: Pose, robot: Robot): number {
    const end = positionOf(to);
    let start: Point | undefined = positionOf(from);
    let count = 0;
    while (this.next && count < this.#errand.waypoints.length) {
      const { next } = this;
      if (this.#mustRestAt(next)) start = hasArrived(to, next, robot) ? end : undefined;
      else start = entry(start, end, positionOf(next), robot.reachDistance + (next.tolerance ?? 0));
      if (!start) break;
      this.#reached.add(next.id);
      this.#findNext();
      count++;
    }
    this.#ticked += count;
    return count;
  }

  #mustRestAt(waypoint: Waypoint): boolean {
    const { waypoints, closed } = this.#errand;
    return waypoint.stop === true || (!closed && this.#reached.size === waypoints.length - 1);
  }

  #findNext(): void {
    while (this.next && this.#reached.has(this.next.id)) this.#next++;
    if (this.next || !this.#errand.closed) return;
    this.#reached.clear();
    this.#next = 0;
  }
}

function hasArrived(pose: Pose, waypoint: Waypoint, { arriveDistance }: Robot): boolean {
  return (
    Math.abs(pose.speed) < REST_SPEED &&
    distance(positionOf(pose), positionOf(waypoint)) <= arriveDistance + (waypoint.tolerance ?? 0) &&
    Math.abs(turnBetween(pose.heading, waypoint.heading ?? pose.heading)) <= ARRIVAL_ANGLE
  );
}

/** The first point of a segment that lies in a disc. */
function entry(start: Point, end: Point, center: Point, radius: number): Point | undefined {
  if (distance(start, center) <= radius) return start;
  const nearest = nearestOnSegment(center, start, end);
  const miss = distance(nearest, center);
  if (miss > radius) return undefined;
  return lerp(nearest, start, Math.min(1, Math.sqrt(radius ** 2 - miss ** 2) / distance(nearest, start)));
}
