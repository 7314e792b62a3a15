// What comes and goes with no edit of its own: obstacles whose time is up.
import type { Message } from "../model/message.ts";
import type { Scenario } from "../model/scenario.ts";
import { difference } from "./change.ts";
import type { Clock } from "./clock.ts";
import { advanceTimer, type Expiries, expire, NO_EXPIRIES, obstaclesSetBy, restarted, type Timer } from "./expiry.ts";

export interface Transients {
  readonly timer: Timer;
  readonly expiries: Expiries;
}

export const startingTransients = (obstacles: Scenario["obstacles"]): Transients => ({
  timer: { elapsed: 0 },
  expiries: restarted(NO_EXPIRIES, obstacles, 0),
});

export const hasLifetimes = ({ expiries }: Transients): boolean => expiries.size > 0;

export interface Passage {
  readonly scenario: Scenario;
  readonly transients: Transients;
  /** The edits that take a client's copy of the scenario the rest of the way, after the message itself. */
  readonly derived: readonly Message[];
}

/** `edited` and `clock` are as the message leaves them. A recording knows the `elapsed` that it was accepted at. */
export function afterTime(
  before: Transients,
  message: Message,
  edited: Scenario,
  clock: Clock,
  elapsed?: number,
): Passage {
  const start = message.type === "scenario.set" ? startingTransients([]) : before;
  const timer = elapsed === undefined ? advanceTimer(start.timer, clock) : { elapsed, read: clock };
  const measured = timer.elapsed - (clock.now - (message.time ?? clock.now));
  const running = restarted(start.expiries, obstaclesSetBy(message), measured);
  const [scenario, expiries] = expire(edited, running, timer.elapsed);
  return { scenario, transients: { timer, expiries }, derived: editsBetween(edited, scenario) };
}

function editsBetween(before: Scenario, after: Scenario): Message[] {
  if (before === after) return [];
  const { gone, come } = difference(before.obstacles, after.obstacles);
  const replaced = new Set(come.map(({ id }) => id));
  const removed = [...gone.keys()].filter(({ id }) => !replaced.has(id));
  return [
    ...come.map((obstacle): Message => ({ type: "obstacle.set", obstacle })),
    ...removed.map(({ id }): Message => ({ type: "obstacle.remove", id })),
  ];
}
