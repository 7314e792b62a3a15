// Shapes a G2 path for a robot that steers at a limited rate. A family follows an arc with ramps of curvature that are as
// short as it can draw, and such a robot would have to crawl through them. Here they are spread to suit its speed.

import type { Path, PathSpan } from "../../curves/path.ts";
import { partOf, pointAt, spanLength, splitSpan } from "../../geometry/bezier.ts";
import type { Range } from "../../geometry/conic-gauge.ts";
import { bearing, cross, direction, distance, type Point, subtract } from "../../geometry/point.ts";
import { countWhile } from "../../geometry/sorted.ts";
import { isPivot } from "../../geometry/span.ts";
import { hasLine, positionOf, type Waypoint } from "../../model/scenario.ts";
import { restsBetween } from "../../timing/cells.ts";
import { MeasuredPath, type PlaceOnPath, START } from "../../timing/progress.ts";
import { type Ramp, steepRamps } from "./ramps.ts";
import { type Pin, REACH, redraw, type SteeringContext } from "./window.ts";

export interface SteeringTask extends SteeringContext {
  /** Those that the path's marks stand for. */
  readonly waypoints: readonly Waypoint[];
  /** In metres: how much more of a `follow` leg's line a swerve may take at each end, to steer off it and back on. */
  readonly lead: number;
  /** The curvature that a moving robot begins with. */
  readonly entry?: number;
  /** Nothing changes before the first of these distances along the path, and no ramp beyond the second is spread. */
  readonly within?: readonly [from: number, to: number];
}

/** Where the scale that the ramps need finds no room, these shares of it are tried. */
const SCALES = [1, 0.5, 0.2];

/** In metres. A window that would end this near a join ends at it. */
const SLIVER = 1e-3;

/** The share of what is left of a waypoint's tolerance that its knot may use. */
const TOLERANCE_SHARE = 0.9;

/** The path with gentler ramps wherever they are clear. Its waypoints, approaches, stops and escape stay as they are. */
export function withGentleSteering(path: Path, task: SteeringTask): Path {
  const { spans, marks } = path;
  if (!task.around.closed || task.within || restsBetween(spans[spans.length - 1], spans[0]))
    return smoothed(path, task);
  // A lap's seam is in a bend, so the lap is opened in the middle of its longest span instead.
  const isFree = (i: number) => !task.waypoints[marks.indexOf((i + 1) % spans.length)]?.approach && !isPivot(spans[i]);
  const lengths = spans.map((span, i) => (isFree(i) ? spanLength(span) : 0));
  const cut = lengths.reduce((longest, length, i) => (length > lengths[longest] ? i : longest), 0);
  const [head, tail] = splitSpan(spans[cut], 0.5);
  const opened = {
    spans: [tail, ...spans.slice(cut + 1), ...spans.slice(0, cut), head],
    marks: marks.map((mark) => (mark > cut ? mark - cut : mark + spans.length - cut)),
  };
  const lap = smoothed(opened, task);
  if (lap === opened) return path;
  const [seam, count] = [lap.marks[0], lap.spans.length];
  return {
    ...path,
    spans: [...lap.spans.slice(seam), ...lap.spans.slice(0, seam)],
    marks: lap.marks.map((mark, i) => (marks[i] === spans.length ? count : (mark - seam + count) % count)),
  };
}

/** What must stay straight, by distances along the path and in order: approaches, ways back out, and the lines of legs. */
function fixedParts({ spans, marks }: Path, starts: readonly number[], { waypoints, lead }: SteeringTask): Range[] {
  const parts: Range[] = [];
  for (const [i, mark] of marks.entries()) {
    const { approach, depart, leg } = waypoints[i];
    if (approach) parts.push([starts[mark] - approach, starts[mark]]);
    if (depart) parts.push([starts[mark], starts[mark] + depart]);
    if (!hasLine(waypoints[i])) continue;
    const previous = marks.at(i - 1) ?? 0;
    const first = previous > mark ? 0 : previous;
    const isOnLine = (k: number) => isInLineWith(spans[k], positionOf(waypoints[i]));
    const swerves = (k: number) => leg === "follow" && k >= first && k < mark && !isPivot(spans[k]) && !isOnLine(k);
    for (let k = first; k < mark; k++) {
      if (!isOnLine(k)) continue;
      const given = Math.min(lead, (starts[k + 1] - starts[k]) / 3);
      parts.push([starts[k] + (swerves(k - 1) ? given : 0), starts[k + 1] - (swerves(k + 1) ? given : 0)]);
    }
  }
  return parts.sort((a, b) => a[0] - b[0]);
}

/** A leg's line leads to its waypoint, which the straights of a swerve do not. */
const isInLineWith = ({ points }: PathSpan, target: Point): boolean =>
  points.length === 2 &&
  Math.abs(cross(direction(bearing(points[0], points[1])), subtract(target, points[0]))) <= SLIVER;

function smoothed(path: Path, task: SteeringTask): Path {
  const { spans, marks, escape: escaping = 0 } = path;
  const met = new Map<number, Waypoint[]>();
  for (const [i, mark] of marks.entries()) met.set(mark, [...(met.get(mark) ?? []), task.waypoints[i]]);
  const drawn: PathSpan[] = [];
  const joins: number[] = [];
  const { starts } = new MeasuredPath(spans);
  const fixed = fixedParts(path, starts, task);
  const fixedWithin = (from: number, to: number) =>
    fixed.flatMap(([begins, ends]): Range[] => (ends > from && begins < to ? [[begins - from, ends - from]] : []));
  const isOpenEnd = (join: number) => {
    if (join > 0 && join < spans.length) return restsBetween(spans[join - 1], spans[join]);
    return task.around.closed ? restsBetween(spans[spans.length - 1], spans[0]) : join > 0 || task.entry === undefined;
  };
  for (let first = 0, last = 1; first < spans.length; first = last++) {
    while (last < spans.length && last !== escaping && !isOpenEnd(last)) last++;
    const run = new Run(spans.slice(first, last), (join) => met.get(first + join) ?? [], task);
    const [from, to] = (task.within ?? [0, Infinity]).map((along) => along - starts[first]);
    if (first >= escaping && !isPivot(spans[first]))
      run.smooth(
        from,
        to,
        fixedWithin(starts[first], starts[last]),
        [isOpenEnd(first), isOpenEnd(last)],
        first === 0 ? task.entry : undefined,
      );
    run.finish();
    for (const [join, index] of run.joins) joins[first + join] = drawn.length + index;
    for (const span of run.drawn) drawn.push(span);
  }
  if (drawn.length === spans.length && drawn.every((span, i) => span.points === spans[i].points)) return path;
  return { ...path, spans: drawn, marks: marks.map((mark) => joins[mark] ?? drawn.length) };
}

/** The spans from one rest to the next, copied from first to last with some windows drawn anew. */
class Run {
  readonly drawn: PathSpan[] = [];
  /** For a join of the given spans, the index in `drawn` of the span after it. */
  readonly joins = new Map<number, number>();
  readonly #measured: MeasuredPath;
  readonly #metAt: (join: number) => readonly Waypoint[];
  readonly #task: SteeringTask;
  #copied = START;

  constructor(spans: readonly PathSpan[], metAt: (join: number) => readonly Waypoint[], task: SteeringTask) {
    this.#measured = new MeasuredPath(spans);
    this.#metAt = metAt;
    this.#task = task;
  }

  /** At an end that is `open` the robot is at rest, and may steer as it likes. */
  smooth(from: number, to: number, fixed: readonly Range[], open: readonly boolean[], entry?: number): void {
    const { length } = this.#measured;
    const ramps = steepRamps(this.#measured, this.#task.robot, entry).filter(({ along }) => along <= to);
    let free = Math.max(0, from);
    for (const [begins, ends] of [...fixed, [length, length]]) {
      const between = (limit: number) => countWhile(ramps, ({ along }) => along < limit);
      for (const group of groupsOf(ramps.slice(between(free - SLIVER), between(begins + SLIVER)))) {
        const [start, end] = [Math.max(free, group.from), Math.min(begins, group.to)];
        this.#window(start, end, group.ramps, open, entry);
      }
      free = Math.max(free, ends);
    }
  }

  finish(): void {
    const { spans } = this.#measured;
    this.#copyTo(this.#measured.place(spans.length - 1, 1));
    this.joins.set(spans.length, this.drawn.length);
    const last = this.drawn.length - 1;
    if (spans[spans.length - 1].stop) this.drawn[last] = { ...this.drawn[last], stop: true };
  }

  #window(start: number, end: number, ramps: readonly Ramp[], open: readonly boolean[], entry?: number): void {
    const run = this.#measured;
    const snap = Math.min(SLIVER, (end - start) / 4);
    const [from, to] = [run.placeAt(Math.max(start, this.#copied.distance), snap), run.placeAt(end, snap)];
    if (!(from.distance < to.distance)) return;
    const endPin = (place: PlaceOnPath, isOpen: boolean) => ({
      place,
      slack: 0,
      holdsHeading: true,
      holdsCurvature: !isOpen,
    });
    const pins: Pin[] = [endPin(from, from.distance === 0 && open[0])];
    if (from.distance === 0 && entry !== undefined) pins[0] = { ...pins[0], curvature: entry };
    for (let join = from.span + 1; join <= to.span; join++) {
      const place = run.place(join, 0);
      const isInside = place.distance > from.distance && place.distance < to.distance;
      if (isInside && this.#metAt(join).length > 0) pins.push(this.#pinAt(place));
    }
    pins.push(endPin(to, to.distance === run.length && open[1]));
    for (const share of SCALES) {
      const scaled = ramps.map((ramp) => ({ ...ramp, scale: share * ramp.scale }));
      const parts = redraw(run, pins, scaled, this.#task);
      if (!parts) continue;
      this.#copyTo(from);
      for (const [i, spans] of parts.entries()) {
        const { span, t } = pins[i].place;
        if (t % 1 === 0) this.joins.set(span + t, this.drawn.length);
        for (const each of spans) this.drawn.push(each);
      }
      this.#copied = to;
      return;
    }
  }

  #pinAt(place: PlaceOnPath): Pin {
    const waypoints = this.#metAt(place.span);
    const at = pointAt(this.#measured.spans[place.span], 0);
    const spare = Math.min(...waypoints.map((each) => (each.tolerance ?? 0) - distance(at, positionOf(each))));
    const holdsHeading = waypoints.some(({ heading }) => heading !== undefined);
    return { place, slack: spare > 1e-3 ? TOLERANCE_SHARE * spare : 0, holdsHeading, holdsCurvature: false };
  }

  #copyTo(to: PlaceOnPath): void {
    const from = this.#copied;
    for (let i = from.span; i <= to.span; i++) {
      const [low, high] = [i === from.span ? from.t : 0, i === to.span ? to.t : 1];
      if (low >= high) continue;
      if (low === 0) this.joins.set(i, this.drawn.length);
      this.drawn.push(partOf(this.#measured.spans[i], low, high));
    }
    this.#copied = to;
  }
}

/** Ramps whose smoothing would overlap are smoothed together. */
function groupsOf(ramps: readonly Ramp[]): { from: number; to: number; ramps: Ramp[] }[] {
  const groups: ReturnType<typeof groupsOf> = [];
  for (const ramp of ramps) {
    let group = { from: ramp.along - REACH * ramp.scale, to: ramp.along + REACH * ramp.scale, ramps: [ramp] };
    for (let last = groups.at(-1); last && last.to + ramp.scale >= group.from; last = groups.at(-1)) {
      groups.pop();
      for (const each of group.ramps) last.ramps.push(each);
      group = { from: Math.min(last.from, group.from), to: Math.max(last.to, group.to), ramps: last.ramps };
    }
    groups.push(group);
  }
  return groups;
}
