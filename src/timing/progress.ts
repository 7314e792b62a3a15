// Where along a path a robot is.

import { apart, positiveAngle, turnBetween } from "../geometry/angle.ts";
import {
  courseAt,
  headingAt,
  lengthBetween,
  nearestParameter,
  parameterAtLength,
  pointAt,
  spanLength,
  tangentAt,
} from "../geometry/bezier.ts";
import { type Box, boxAround, boxesMeet } from "../geometry/box.ts";
import { distance, dot, subtract } from "../geometry/point.ts";
import { countWhile } from "../geometry/sorted.ts";
import { changesGear, isPivot, type Pivot, type Span } from "../geometry/span.ts";
import { type Pose, positionOf } from "../model/scenario.ts";

/** A point of a path: the parameter `t` of one span, `distance` metres from the start. */
export interface PlaceOnPath {
  readonly span: number;
  readonly t: number;
  readonly distance: number;
}

export const START: PlaceOnPath = { span: 0, t: 0, distance: 0 };

/** What is known of a robot before it is looked for. All are distances in metres. */
export interface SearchWindow {
  /** The part of the path that it can be on. */
  readonly from: number;
  readonly to: number;
  /** How far along it would be if it had simply driven on. */
  readonly expected: number;
  /** How far to the side of the path it may be. */
  readonly within: number;
}

/** A robot that faces more than so many radians off the path is not on it. */
const MOST_TURNED = Math.PI / 4;

/** Being so many metres to the side counts as much as being a metre further along than expected. */
const LAG_WEIGHT = 0.05;

/** A path with what it takes to find places on it quickly. */
export class MeasuredPath {
  readonly spans: readonly Span[];
  readonly boxes: readonly Box[];
  /** The distance to the start of each span, and last to the end of the path. */
  readonly starts: readonly number[];

  constructor(spans: readonly Span[]) {
    let length = 0;
    this.spans = spans;
    this.boxes = spans.map((span) => boxAround(span.points));
    this.starts = [0, ...spans.map((span) => (length += spanLength(span)))];
  }

  get length(): number {
    return this.starts[this.spans.length];
  }

  /** The first span that ends at or beyond a distance; the last, if none does. */
  spanAt(along: number): number {
    return Math.max(
      0,
      Math.min(
        this.spans.length,
        countWhile(this.starts, (start) => start < along),
      ) - 1,
    );
  }

  place(span: number, t: number): PlaceOnPath {
    if (t <= 0 || t >= 1 || isPivot(this.spans[span])) return { span, t, distance: this.starts[span + Math.floor(t)] };
    return { span, t, distance: this.starts[span] + lengthBetween(this.spans[span], 0, t) };
  }

  /** The place at a distance along the path. One that is within `snap` of a join is moved to the join. */
  placeAt(along: number, snap = 0): PlaceOnPath {
    const span = this.spanAt(along);
    const [behind, ahead] = [along - this.starts[span], this.starts[span + 1] - along];
    if (Math.min(behind, ahead) <= snap) return this.place(span, behind < ahead ? 0 : 1);
    return { span, t: parameterAtLength(this.spans[span], behind), distance: along };
  }

  /** The pose of a robot that is exactly on the path. `speed` is not signed: the span gives the gear. */
  poseAt(place: Pick<PlaceOnPath, "span" | "t">, speed = 0): Pose {
    const span = this.spans[place.span];
    const [x, y] = pointAt(span, place.t);
    const pose = { x, y, heading: headingAt(span, place.t), speed: span.reverse ? -speed : speed };
    return span.facing ? { ...pose, course: courseAt(span, place.t) } : pose;
  }

  poseAlong(along: number): Pose {
    return this.poseAt(this.placeAt(along));
  }

  /**
   * The place of a robot, or undefined if it is off the path. Where the path crosses itself or doubles back, the
   * nearest point may belong to another pass, so heading, gear and the way driven so far all have a say.
   */
  locate(pose: Pose, { from, to, expected, within }: SearchWindow): PlaceOnPath | undefined {
    const around = boxAround([positionOf(pose)], within);
    let best: PlaceOnPath | undefined;
    let least = Infinity;
    for (let span = this.spanAt(from); span < this.spans.length && this.starts[span] <= to; span++) {
      const fit = boxesMeet(this.boxes[span], around) ? this.#fit(span, pose, within) : undefined;
      if (!fit) continue;
      const place = this.place(span, fit.t);
      const cost = fit.misfit + LAG_WEIGHT * Math.abs(place.distance - expected);
      if (cost < least && place.distance <= to) [best, least] = [place, cost];
    }
    return best;
  }

  #fit(index: number, pose: Pose, within: number): { t: number; misfit: number } | undefined {
    const span = this.spans[index];
    const at = positionOf(pose);
    const t = isPivot(span) ? fractionTurned(span, pose.heading) : nearestParameter(span, at);
    const foot = this.poseAt({ span: index, t });
    const offset = distance(at, positionOf(foot));
    const turned = Math.abs(turnBetween(foot.heading, pose.heading));
    if (offset > within || turned > MOST_TURNED || this.#belongsToNeighbour(index, t, pose)) return undefined;
    const onward = pose.speed * Math.cos(apart(pose.course, foot.course));
    const wrongGear = !isPivot(span) && (span.reverse ? onward > 0 : onward < 0);
    return { t, misfit: offset + within * (turned + Number(wrongGear)) };
  }

  /** Whether the robot is past one end of a span, where the path runs on smoothly into another. */
  #belongsToNeighbour(index: number, t: number, pose: Pose): boolean {
    if (t > 1e-9 && t < 1 - 1e-9) return false;
    const way = t < 0.5 ? -1 : 1;
    const [span, neighbour] = [this.spans[index], this.spans[index + way]];
    if (!neighbour || isPivot(span) || isPivot(neighbour) || changesGear(span, neighbour)) return false;
    if (span.facing && (way > 0 ? span : neighbour).stop) return false;
    return way * dot(subtract(positionOf(pose), pointAt(span, t)), tangentAt(span, t)) > 1e-6;
  }
}

function fractionTurned({ heading, turn }: Pivot, facing: number): number {
  const turned = positiveAngle(Math.sign(turn) * (facing - heading));
  if (turned <= Math.abs(turn)) return turned / Math.abs(turn);
  return turned - Math.abs(turn) < positiveAngle(-turned) ? 1 : 0;
}
