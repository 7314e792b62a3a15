import { courseAt, curvatureAt, headingAt, parameterAtLength, pointAt } from "../geometry/bezier.ts";
import { turningAt } from "../geometry/facing.ts";
import { countWhile } from "../geometry/sorted.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import type { TrajectorySample } from "../model/plan.ts";
import type { Zone } from "../model/scenario.ts";
import { accelerationAt, lengthOver, type Phase, speedAt, timeOver } from "./kinematics.ts";
import { isWait, withWaits } from "./waits.ts";

/** A pose at up to this many times what the path allows is taken to be at that speed: it is within any odometer's error. */
export const SPEED_TOLERANCE = 1.005;

export interface Conditions {
  readonly zones?: readonly Zone[];
  /** The first span has the gear, whatever the sign of this. */
  readonly startSpeed?: number;
  /** The rate of change of `startSpeed`. Without it, a robot with a `maxJerk` starts with the gentlest braking that serves. */
  readonly startAcceleration?: number;
  /** One flying lap, which ends at the speed it starts with. */
  readonly closed?: boolean;
}

/** How a span is driven between two parameters. A turn on the spot is one cell. */
export interface TimedCell {
  readonly span: number;
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly phases: readonly Phase[];
}

export const turnOver = ({ turning }: Phase, elapsed: number): number => (turning ? lengthOver(turning, elapsed) : 0);

export interface ProfileState extends TrajectorySample {
  readonly turnRate: number;
  readonly span: number;
  /** Along the path. */
  readonly distance: number;
  /** On the span. */
  readonly parameter: number;
}

/** How a path is driven, at every instant. */
export class SpeedProfile {
  /** The driving alone. The spans say where the robot waits. */
  readonly cells: readonly TimedCell[];
  readonly duration: number = 0;
  readonly length: number = 0;
  readonly #spans: readonly Span[];
  readonly #timeline: readonly TimedCell[];
  /** At each cell's start, and at the path's end. */
  readonly #times = [0];
  readonly #distances = [0];

  constructor(spans: readonly Span[], cells: readonly TimedCell[]) {
    this.#spans = spans;
    this.cells = cells;
    this.#timeline = withWaits(spans, cells);
    for (const { length, phases } of this.#timeline) {
      for (const { duration } of phases) this.duration += duration;
      this.length += length;
      this.#times.push(this.duration);
      this.#distances.push(this.length);
    }
  }

  get entrySpeed(): number {
    return this.cells[0]?.phases[0]?.speed ?? 0;
  }

  /** Whether a robot that starts at this speed can drive it. */
  admits(speed: number): boolean {
    return Math.abs(speed) <= this.entrySpeed * SPEED_TOLERANCE;
  }

  /** How far along and when the robot is just before a span. One past the last span is the path's end. */
  before(span: number): { readonly distance: number; readonly time: number } {
    const first = countWhile(this.#timeline, (cell) => cell.span < span && !(isWait(cell) && cell.from === 1));
    return { distance: this.#distances[first], time: this.#times[first] };
  }

  /** Times outside the drive give its ends. The path must have a span. */
  atTime(time: number): ProfileState {
    const cell = this.#cellAfter(countWhile(this.#times, (start) => start <= time));
    return this.#stateIn(cell, (_, start) => (time >= this.duration ? Infinity : Math.max(0, time - start)));
  }

  /** Where the robot turns on the spot or waits, this is the state before it does. The path must have a span. */
  atDistance(distance: number): ProfileState {
    const cell = this.#cellAfter(countWhile(this.#distances, (start) => start < distance));
    return this.#stateIn(cell, (phase, _, start) => {
      const length = Math.max(0, distance - start);
      return length > lengthOver(phase, phase.duration) ? Infinity : timeOver(phase, length);
    });
  }

  /** Only a holonomic robot has one. In a turn on the spot, it is the way that it will set off, or else has arrived. */
  #courseAt(index: number, t: number): number | undefined {
    const span = this.#spans[index];
    if (!isPivot(span)) return span.facing && courseAt(span, t);
    const [before, after] = [this.#spans[index - 1], this.#spans[index + 1]];
    return after?.facing ? courseAt(after, 0) : before?.facing && courseAt(before, 1);
  }

  #cellAfter(starts: number): number {
    return Math.min(this.#timeline.length - 1, Math.max(0, starts - 1));
  }

  /** `elapsedIn` gives the time into a phase that starts at a time and a distance. Past its end, the next is tried. */
  #stateIn(index: number, elapsedIn: (phase: Phase, time: number, distance: number) => number): ProfileState {
    const cell = this.#timeline[index];
    const span = this.#spans[cell.span];
    let [phase, time, offset] = [cell.phases[0], this.#times[index], 0];
    let turned = 0;
    let elapsed = elapsedIn(phase, time, this.#distances[index]);
    for (let next = 1; next < cell.phases.length && elapsed >= phase.duration; next++) {
      turned += turnOver(phase, phase.duration);
      [phase, time, offset] = [cell.phases[next], time + phase.duration, offset + lengthOver(phase, phase.duration)];
      elapsed = elapsedIn(phase, time, this.#distances[index] + offset);
    }
    elapsed = Math.min(elapsed, phase.duration);
    const reached = speedAt(phase, elapsed);
    const along = Math.min(cell.length, offset + lengthOver(phase, elapsed));
    const ended = along >= cell.length * (1 - 1e-12);
    const driven = ended ? cell.to : parameterAtLength(span, along, cell.from, cell.to);
    const parameter =
      isPivot(span) && !isWait(cell)
        ? Math.min(1, (turned + turnOver(phase, elapsed)) / Math.abs(span.turn)) || 0
        : driven;
    const [x, y] = pointAt(span, parameter);
    const geared = (value: number) => (span.reverse ? 0 - value : value);
    const speed = reached > 1e-12 * phase.speed + (phase.jerk ? 1e-12 : 0) ? reached : 0;
    const curvature = curvatureAt(span, parameter);
    return {
      time: time + elapsed,
      x,
      y,
      heading: headingAt(span, parameter),
      speed: geared(speed),
      acceleration: geared(accelerationAt(phase, elapsed)),
      curvature: geared(curvature),
      turnRate:
        (phase.turning
          ? Math.sign(span.turn ?? 0) * speedAt(phase.turning, elapsed)
          : speed * (span.facing ? turningAt(span, parameter) : curvature)) || 0,
      course: this.#courseAt(cell.span, parameter),
      distance: this.#distances[index] + along,
      span: cell.span,
      parameter,
    };
  }
}
