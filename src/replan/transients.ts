// What comes and goes with no edit of its own: what scans see, and obstacles whose time is up.
import { advance } from "../geometry/point.ts";
import { checkCount, checkSegments, LIMITS } from "../model/limits.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import type { Failure } from "../model/plan.ts";
import { DEFAULT_SENSING, isSensed, type Obstacle, positionOf, type Scenario } from "../model/scenario.ts";
import type { Presence } from "../sensing/explain.ts";
import { type Memory, MemoryDraft, NOTHING_SEEN } from "../sensing/memory.ts";
import { forgetUpTo, observe } from "../sensing/observe.ts";
import { difference } from "./change.ts";
import type { Clock } from "./clock.ts";
import {
  type Expiries,
  elapsedAt,
  expire,
  NO_EXPIRIES,
  obstaclesSetBy,
  restarted,
  stoppedFor,
  type Timer,
} from "./expiry.ts";
import { type Tracked, trackedAmong } from "./moving/tracked.ts";
import { bodyOf } from "./plan-cache.ts";
import type { Site } from "./site.ts";
import type { RobotState, State } from "./state.ts";

export interface Transients {
  readonly timer: Timer;
  readonly expiries: Expiries;
  readonly tracked: readonly Tracked[];
  /** Its outlines are among the scenario's obstacles. */
  readonly memory: Memory;
}

/** In seconds. A robot is taken to have driven on from its last pose, but for no longer than this. */
const LONGEST_EXTRAPOLATION = 0.5;

/** In seconds: how far from a scan's time a pose may be, where either has no stamp. */
const UNSTAMPED_AGE = 0.1;

const sensingOf = ({ sensing }: Scenario) => ({
  memory: sensing?.memory ?? DEFAULT_SENSING.memory,
  mapTolerance: sensing?.mapTolerance ?? DEFAULT_SENSING.mapTolerance,
});

export const startingTransients = (scenario: Scenario): Transients => ({
  timer: { elapsed: 0 },
  expiries: restarted(NO_EXPIRIES, scenario.obstacles, 0, sensingOf(scenario).memory),
  tracked: trackedAmong(scenario.obstacles, [], scenario.obstacles, { time: 0 }),
  memory: NOTHING_SEEN,
});

export const hasLifetimes = ({ expiries, tracked, memory }: Transients): boolean =>
  expiries.size + tracked.length + memory.cellCount > 0;

export interface Passage {
  readonly scenario: Scenario;
  readonly transients: Transients;
  /** The edits that take a client's copy of the scenario the rest of the way, after the message itself. */
  readonly derived: readonly Message[];
}

/** A message, with the scenario and the clock as it leaves them. A recording knows what the timer read. */
interface Applied {
  readonly message: Message;
  readonly scenario: Scenario;
  readonly clock: Clock;
  readonly elapsed?: number;
  /** When it arrived. */
  readonly now: number;
}

export function afterTransients(state: State, applied: Applied, site: Site): Passage | Failure {
  const { message, scenario: edited, clock, elapsed, now } = applied;
  const isNew = message.type === "scenario.set";
  const before = isNew ? startingTransients(edited) : state.transients;
  const stampedAt = message.time === undefined ? before.timer.stampedAt : now;
  const timer = { elapsed: elapsed ?? elapsedAt(before.timer, clock), read: clock, stampedAt };
  const measured = timer.elapsed - (clock.now - (message.time ?? clock.now));
  const { memory: lifetime, mapTolerance } = sensingOf(edited);
  // Lifetimes count from the timer, or all that a sender whose clock is behind reports would be gone as it came.
  const running = restarted(before.expiries, obstaclesSetBy(message), timer.elapsed, lifetime);
  const [left, expiries] = expire(edited, running, timer.elapsed);
  const isQuiet = left === state.scenario && obstaclesSetBy(message).length === 0;
  const tracked = isQuiet
    ? before.tracked
    : trackedAmong(left.obstacles, before.tracked, obstaclesSetBy(message), {
        time: measured,
        stopped: stoppedFor(timer, now),
      });
  if (message.type !== "scan" && before.memory.cellCount === 0) {
    return {
      scenario: left,
      transients: { timer, expiries, tracked, memory: before.memory },
      derived: editsTo(left, edited),
    };
  }

  const draft = new MemoryDraft(before.memory);
  const removed = [...difference(state.scenario.obstacles, left.obstacles).gone.keys()].filter(isSensed);
  if (removed.length > 0) draft.forget(new Set(removed.map(({ id }) => id)));
  forgetUpTo(draft, before.memory, timer.elapsed - lifetime);
  if (message.type === "scan") {
    const sighting = { seen: timer.elapsed, measured, sensor: message.sensor ?? message.robotId ?? DEFAULT_ROBOT };
    const robots = state.robots.flatMap((robot) => presenceOf(robot, message.time) ?? []);
    const { world } = site.update(state.scenario);
    const forecasts = tracked.map(({ obstacle, time }) => ({ obstacle, age: measured - time }));
    observe(draft, before.memory, message, sighting, { world, robots, forecasts, mapTolerance });
  }
  const tooMany = checkCount(draft.cellCount, LIMITS.sensedCells, "sensed cells to remember with this scan");
  if (tooMany) return tooMany;
  const { memory, gone, come } = draft.finish(message.type === "scan" ? positionOf(message.from) : undefined);
  const scenario = withOutlines(left, gone, come);
  const fault = message.type === "scan" && scenario !== left ? checkSegments(scenario) : undefined;
  return fault ?? { scenario, transients: { timer, expiries, tracked, memory }, derived: editsTo(scenario, edited) };
}

/** A robot that has sent no pose stands at its first waypoint. */
function presenceOf(robot: RobotState, time?: number): Presence | undefined {
  const place = robot.pose ?? robot.mission.waypoints[0];
  if (!place) return undefined;
  const { heading = 0 } = place;
  const speed = robot.pose?.speed ?? 0;
  const age = time === undefined || robot.seen?.time === undefined ? undefined : time - robot.seen.time;
  const driven = speed * Math.max(-LONGEST_EXTRAPOLATION, Math.min(age ?? 0, LONGEST_EXTRAPOLATION));
  const doubt = Math.abs(age === undefined ? speed * UNSTAMPED_AGE : driven / 2);
  const course = robot.pose?.course ?? heading;
  return { body: bodyOf(robot), at: advance(positionOf(place), course, driven), heading, doubt };
}

function withOutlines(scenario: Scenario, gone: readonly string[], come: readonly Obstacle[]): Scenario {
  if (gone.length + come.length === 0) return scenario;
  const dropped = new Set([...gone, ...come.map(({ id }) => id)]);
  return { ...scenario, obstacles: scenario.obstacles.filter(({ id }) => !dropped.has(id)).concat(come) };
}

/** What comes goes first, so that a client's floor is never emptier than either. */
function editsTo(after: Scenario, before: Scenario): Message[] {
  if (before === after) return [];
  const { gone, come } = difference(before.obstacles, after.obstacles);
  const replaced = new Set(come.map(({ id }) => id));
  const removed = [...gone.keys()].filter(({ id }) => !replaced.has(id));
  return [
    ...come.map((obstacle): Message => ({ type: "obstacle.set", obstacle })),
    ...removed.map(({ id }): Message => ({ type: "obstacle.remove", id })),
  ];
}
