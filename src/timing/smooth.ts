// Timing for a robot with a limit on its jerk or its steering: each stretch from rest to rest on its own.
import { isPivot } from "../geometry/span.ts";
import type { Robot } from "../model/robot.ts";
import type { TimingCell } from "./cells.ts";
import { pivotPhases } from "./constraints.ts";
import { DoubleSChain, greatest, OVERRUN, type ProfilePoint } from "./double-s.ts";
import { brakingDistance, entryAcceleration, lengthOf, type Phase, settledSpeed, speedChange } from "./kinematics.ts";
import { type Conditions, SPEED_TOLERANCE, type TimedCell } from "./profile.ts";
import { type CellLimit, limitsOf, type Resolution, Stretch } from "./stretch.ts";

/** A plan keeps a little in hand, which a replan from a moving pose may then use. */
const USUAL: Resolution = { grain: 1.03, halvings: 7, steering: 0.9 };
const ENTRY: Resolution = { grain: 1.004, halvings: 2, steering: 1 };

/** So many braking distances from a pose are resolved finely, if its speed needs it. */
const ENTRY_REACH = 2;

/** That gains no more than this many times the speed. */
const WORTH_REFINING = 1.1;

/** Where a start's acceleration is free, these shares of the hardest braking are tried in turn. */
const BRAKING_SHARES = [0, 0.25, 0.5, 0.75, 1];

/** After a start that is too fast for a speed limit, these shares of that limit are braked to in turn. */
const BRAKED_SHARES = [1, 0.7, 0.4, 0];

const at = (along: number, speed = 0, acceleration = 0): ProfilePoint => ({ along, speed, acceleration });

export function smoothCells(cells: readonly TimingCell[], robot: Robot, conditions: Conditions): TimedCell[] {
  const { closed = false, startSpeed = 0 } = conditions;
  if (closed && !cells.some(({ rests }) => rests)) return flyingLap(cells, robot);
  const seam = closed ? cells.findLastIndex(({ rests }) => rests) + 1 : 0;
  const runs: TimingCell[][] = [[]];
  for (const cell of rotated(cells, seam)) {
    runs[runs.length - 1].push(cell);
    if (cell.rests) runs.push([]);
  }
  const timed = runs.slice(0, -1).flatMap((run, i) => {
    const { span } = run[0].context.gauge;
    if (isPivot(span)) return timedCell(run[0], pivotPhases(robot, span.turn));
    const stretch = usualStretch(run, robot);
    const entered = i === 0 && !closed && startSpeed !== 0 ? enter(stretch, robot, conditions) : undefined;
    return entered ?? timedCells(stretch, new DoubleSChain(stretch, robot).between(at(0), at(stretch.length)));
  });
  return fromPathStart(timed);
}

const rotated = <Item>(items: readonly Item[], first: number): Item[] => [
  ...items.slice(first),
  ...items.slice(0, first),
];

const fromPathStart = (timed: readonly TimedCell[]): TimedCell[] =>
  rotated(
    timed,
    timed.findIndex(({ span, from }) => span === 0 && from === 0),
  );

const usualStretch = (cells: readonly TimingCell[], robot: Robot): Stretch =>
  new Stretch(
    cells.flatMap((cell) => limitsOf(cell, robot, USUAL)),
    robot,
  );

const timedCell = ({ context, from, to, length }: TimingCell, phases: readonly Phase[]): TimedCell => ({
  span: context.span,
  from,
  to,
  length,
  phases,
});

/** Without phases the cells have none either, and `certify` refuses them. */
function timedCells(stretch: Stretch, phases: readonly Phase[] = []): TimedCell[] {
  const divided = phases.length > 0 ? stretch.divide(phases) : [];
  return stretch.limits.map(({ cell }, i) => timedCell(cell, divided[i] ?? []));
}

/** A lap is timed from its slowest cell round to the same, whose limit it can always hold. */
function flyingLap(cells: readonly TimingCell[], robot: Robot): TimedCell[] {
  const { limits } = usualStretch(cells, robot);
  const slowest = limits.reduce((least, { speed }, i) => (speed < limits[least].speed ? i : least), 0);
  const stretch = new Stretch(rotated(limits, slowest), robot);
  const { speed } = limits[slowest];
  const phases = new DoubleSChain(stretch, robot).between(at(0, speed), at(stretch.length, speed));
  return fromPathStart(timedCells(stretch, phases));
}

/** The first stretch, from a moving pose. If that is too fast for a bend or a stop, it begins more slowly. */
function enter(
  usual: Stretch,
  robot: Robot,
  { startSpeed = 0, startAcceleration }: Conditions,
): TimedCell[] | undefined {
  const speed = Math.abs(startSpeed);
  const wanted =
    startAcceleration === undefined && robot.maxJerk !== undefined
      ? BRAKING_SHARES.map((share) => -share * robot.maxDeceleration)
      : [Math.sign(startSpeed) * (startAcceleration ?? 0)];
  const startsAt = (entry: number) => wanted.map((rate) => at(0, entry, entryAcceleration(robot, entry, rate)));
  const lawful = (stretch: Stretch, entry: number) => {
    const chain = new DoubleSChain(stretch, robot);
    const start = startsAt(entry).find(
      (each) => canBrake(stretch, each, robot) && chain.connects(each, at(stretch.length)),
    );
    return start && (() => chain.between(start, at(stretch.length)));
  };
  const exact = lawful(usual, speed);
  if (exact) return timedCells(usual, exact());

  const brakesFrom = (stretch: Stretch, entry: number) =>
    startsAt(entry).some((start) => canBrake(stretch, start, robot));
  const reach = ENTRY_REACH * brakingDistance(robot, speed, robot.maxAcceleration);
  const stretch = brakesFrom(usual, speed / WORTH_REFINING) ? refinedNear(usual, reach, robot) : usual;
  const isNearlyLawful = speed <= robot.maxSpeed && lawful(stretch, speed / SPEED_TOLERANCE) !== undefined;
  const excused = (entry: number) => {
    for (const start of isNearlyLawful ? [] : startsAt(entry)) {
      const drive = canBrake(stretch, start, robot) && brakingFirst(stretch, start, robot);
      if (drive) return drive;
    }
    return undefined;
  };
  const driveFrom = (entry: number) => lawful(stretch, entry) ?? excused(entry);
  const least = isNearlyLawful ? speed / SPEED_TOLERANCE : 0;
  const most = greatest(least, speed, (entry) => brakesFrom(stretch, entry), 12);
  const entry = greatest(least, most, (each) => driveFrom(each) !== undefined, isNearlyLawful ? 2 : 6);
  return entry > 0 ? timedCells(stretch, driveFrom(entry)?.()) : undefined;
}

/** Whether the hardest braking is in time for the bends and for the end. It is quick to ask, and no drive does better. */
function canBrake(stretch: Stretch, start: ProfilePoint, robot: Robot): boolean {
  const phases = speedChange(start, 0, robot.maxDeceleration, robot.maxJerk ?? Infinity);
  return lengthOf(phases) <= stretch.length + OVERRUN && stretch.isSlowEnoughForBends(phases);
}

/** The stretch with its first so many metres resolved finely. */
function refinedNear({ limits }: Stretch, reach: number, robot: Robot): Stretch {
  let along = 0;
  const refined = (limit: CellLimit) => {
    const isNear = along <= reach;
    along += limit.cell.length;
    return isNear ? limitsOf(limit.cell, robot, ENTRY) : limit;
  };
  return new Stretch(limits.flatMap(refined), robot);
}

/** A drive that first brakes, as hard as it may, to under the speed limits that it is too late to keep. */
function brakingFirst(stretch: Stretch, start: ProfilePoint, robot: Robot): (() => Phase[]) | undefined {
  const chain = new DoubleSChain(stretch, robot);
  const end = at(stretch.length);
  const jerk = robot.maxJerk ?? Infinity;
  const efforts = robot.maxAngularAcceleration === undefined ? [1] : [1, 0.7, 0.5, 0.3];
  for (const effort of efforts) {
    const braking = (speed: number) => speedChange(start, speed, effort * robot.maxDeceleration, jerk);
    const breach = stretch.lowestBreach(braking(0), 0);
    if (!breach && effort === 1) return undefined;
    if (!breach || breach.isEffort) continue;
    const { limit } = breach;
    for (const share of BRAKED_SHARES) {
      const speed = Math.min(share * limit, settledSpeed(start, jerk));
      const phases = braking(speed);
      const braked = at(lengthOf(phases), speed);
      if (braked.along > end.along || stretch.lowestBreach(phases, 0, "bendSpeed")) continue;
      if (chain.connects(braked, end)) return () => [...phases, ...(chain.between(braked, end) ?? [])];
    }
  }
  return undefined;
}
