import { curvatureAt, headingAt, parameterAtLength, pointAt } from "../geometry/bezier.ts";
import { isPivot, type Span } from "../geometry/span.ts";
import type { TrajectorySample } from "../model/plan.ts";
import type { Robot } from "../model/robot.ts";
import type { Zone } from "../model/scenario.ts";
import { cellsOf } from "./cells.ts";
import { type Drive, type Phase, SPEED_TOLERANCE } from "./drive.ts";
import { speedAfter } from "./limits.ts";
import { quickestDrive } from "./refine.ts";

export interface Conditions {
  readonly zones?: readonly Zone[];
  /** Its sign is ignored: the first span has the gear. */
  readonly startSpeed?: number;
  /** One flying lap, which ends at the speed it starts with. */
  readonly closed?: boolean;
}

export interface State extends TrajectorySample {
  /** Along the path. */
  readonly distance: number;
  /** The index of the span, and the parameter on it. */
  readonly span: number;
  readonly parameter: number;
}

/** How a path is driven: as quickly as the robot's limits allow, and within them at every instant. */
export class Profile {
  readonly duration: number;
  readonly length: number;
  /** The start is too fast for `maxSpeed` or a zone, so the drive begins by braking as hard as it may. */
  readonly tooFast: boolean;
  /** The start is too fast for a bend or a stop. The drive then begins at `safeEntry` instead. */
  readonly cannotStop: boolean;
  readonly safeEntry: number;
  private readonly drive: Drive;
  private knownPhases?: readonly Phase[];

  constructor(spans: readonly Span[], robot: Robot, { zones = [], startSpeed = 0, closed = false }: Conditions = {}) {
    const speed = spans.length > 0 ? Math.abs(startSpeed) : 0;
    const drive = quickestDrive(cellsOf(spans, robot, zones, closed), robot, closed ? "lap" : speed);
    this.drive = drive;
    this.duration = drive.duration;
    this.length = drive.distances[drive.cells.length];
    this.tooFast = drive.tooFast;
    this.safeEntry = drive.safeEntry;
    this.cannotStop = !closed && speed > drive.safeEntry * SPEED_TOLERANCE;
  }

  /** How far along and when the robot is just before a span. One past the last span is the path's end. */
  before(span: number): { readonly distance: number; readonly time: number } {
    const { cells, distances, times } = this.drive;
    const first = countWhile(cells, (cell) => cell.stretch.index < span);
    return { distance: distances[first], time: times[first] };
  }

  /** Times outside the drive give its ends. The path must have a span. */
  atTime(time: number): State {
    const phase = this.phases[Math.max(0, countWhile(this.phases, (next) => next.time <= time) - 1)];
    return this.stateIn(phase, time >= this.duration ? phase.duration : Math.max(0, time - phase.time));
  }

  /** Where the robot turns on the spot, this is the state before the turn. The path must have a span. */
  atDistance(distance: number): State {
    const phase =
      this.phases[Math.max(0, countWhile(this.phases, (next) => next.cellDistance + next.offset < distance) - 1)];
    const length = Math.max(0, distance - phase.cellDistance - phase.offset);
    const meanSpeed = (phase.speed + speedAfter(phase.speed, phase.acceleration, length)) / 2;
    return this.stateIn(phase, length > 0 ? Math.min(phase.duration, length / meanSpeed) : 0);
  }

  private get phases(): readonly Phase[] {
    this.knownPhases ??= this.drive.phases();
    return this.knownPhases;
  }

  private stateIn(phase: Phase, elapsed: number): State {
    const { cell, acceleration } = phase;
    const { span, index } = cell.stretch;
    const reached = phase.speed + acceleration * elapsed;
    const speed = reached > 1e-12 * phase.speed ? reached : 0;
    const along = Math.min(cell.length, phase.offset + ((phase.speed + speed) / 2) * elapsed);
    const ended = along >= cell.length * (1 - 1e-12);
    const driven = ended ? cell.to : parameterAtLength(span, along, cell.from, cell.to);
    const parameter = isPivot(span) ? elapsed / phase.duration || 0 : driven;
    const [x, y] = pointAt(span, parameter);
    const geared = (value: number) => (span.reverse ? 0 - value : value);
    return {
      time: phase.time + elapsed,
      x,
      y,
      heading: headingAt(span, parameter),
      speed: geared(speed),
      acceleration: geared(acceleration),
      curvature: geared(curvatureAt(span, parameter)),
      distance: phase.cellDistance + along,
      span: index,
      parameter,
    };
  }
}

/** How many items at the start pass the test, where none passes after one has failed. */
function countWhile<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
