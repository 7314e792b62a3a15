// Obstacles with a `ttl`, and the timer that everything with a lifetime is held against.
import type { Message } from "../model/message.ts";
import { isSensed, type Obstacle, type Scenario } from "../model/scenario.ts";
import type { Clock } from "./clock.ts";

/** Runs with the planner's clock, but never back, and does not jump when the first stamp brings a new epoch. */
export interface Timer {
  /** Seconds since the scenario's first message. */
  readonly elapsed: number;
  /** The clock when it was last read. */
  readonly read?: Clock;
  /** When the last message with a stamp arrived, by this process's clock. */
  readonly stampedAt?: number;
}

/** The seconds that the timer has missed, because only stamps move it and none has come. */
export const stoppedFor = ({ stampedAt }: Timer, now: number): number => Math.max(0, now - (stampedAt ?? now));

export function elapsedAt({ elapsed, read }: Timer, clock: Clock): number {
  const isSameEpoch = read !== undefined && !read.stamped === !clock.stamped;
  return elapsed + (isSameEpoch ? Math.max(0, clock.now - read.now) : 0);
}

/** By obstacle id: the timer's reading at which it goes. */
export type Expiries = ReadonlyMap<string, number>;

export const NO_EXPIRIES: Expiries = new Map();

/**
 * Starts the lifetimes of obstacles that were set at this time, be they new or repeated. A sensed outline that is set,
 * as from a saved scenario, has no cells that a scan could clear, and lasts for `memory`.
 */
export function restarted(before: Expiries, obstacles: readonly Obstacle[], time: number, memory: number): Expiries {
  const ttlOf = (obstacle: Obstacle) => obstacle.ttl ?? (isSensed(obstacle) ? memory : undefined);
  if (!obstacles.some((obstacle) => ttlOf(obstacle) !== undefined || before.has(obstacle.id))) return before;
  const expiries = new Map(before);
  for (const obstacle of obstacles) {
    const [id, ttl] = [obstacle.id, ttlOf(obstacle)];
    if (ttl === undefined) expiries.delete(id);
    else expiries.set(id, time + ttl);
  }
  return expiries;
}

export function obstaclesSetBy(message: Message): readonly Obstacle[] {
  if (message.type === "obstacle.set") return [message.obstacle];
  if (message.type === "scenario.set") return message.scenario.obstacles;
  return message.type === "obstacles.set" ? message.obstacles : [];
}

/** Takes out the obstacles whose time is up. */
export function expire(scenario: Scenario, expiries: Expiries, now: number): [Scenario, Expiries] {
  let isDue = false;
  for (const time of expiries.values()) isDue ||= time <= now;
  if (!isDue) return [scenario, expiries];
  const obstacles = scenario.obstacles.filter(({ id }) => (expiries.get(id) ?? Infinity) > now);
  const left = new Map(obstacles.flatMap(({ id }) => (expiries.has(id) ? [[id, expiries.get(id) as number]] : [])));
  return [obstacles.length < scenario.obstacles.length ? { ...scenario, obstacles } : scenario, left];
}
