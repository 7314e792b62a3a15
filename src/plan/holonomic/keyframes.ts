// What the pose and the waypoints ask of the body's heading along a path, and a smooth heading through all of it.
import { apart, turnBetween } from "../../geometry/angle.ts";
import { courseAt } from "../../geometry/bezier.ts";
import { type Facing, facingBetween } from "../../geometry/facing.ts";
import { bearing, cross, direction, distance, type Point, subtract } from "../../geometry/point.ts";
import { countWhile } from "../../geometry/sorted.ts";
import type { Robot } from "../../model/robot.ts";
import { positionOf } from "../../model/scenario.ts";
import { pivotRate } from "../../timing/constraints.ts";
import { brakingDistance } from "../../timing/kinematics.ts";
import type { MeasuredPath } from "../../timing/progress.ts";
import { exitLeft } from "../legs/line.ts";
import type { PlanRequest } from "../request.ts";

/** Two at one place make a turn on the spot. */
export interface Keyframe {
  readonly along: number;
  /** Not wrapped: the body turns by the difference from one keyframe to the next. */
  readonly heading: number;
  /** In radians a metre. Without it, it follows from the neighbours. */
  readonly turning?: number;
  /** The heading is prescribed all the way from the keyframe before. */
  readonly isHeld?: boolean;
}

/** In radians a metre. A steeper turn is made on the spot, as a centimetre's error in place would be 9° in heading. */
const STEEPEST = 15;

/** In radians. A robot at rest that faces this nearly towards a point sets off at once. */
const NEARLY_FACING = 0.1;

/** In metres: the least that is driven while the body turns to a point or from it. */
const SHORTEST_BLEND = 0.5;

/** The metres in which the body turns so far at full speed, gently at either end. */
export const blendLength = (robot: Robot, turn: number): number =>
  Math.max(SHORTEST_BLEND, (1.5 * turn * robot.maxSpeed) / pivotRate(robot));

/** Keyframes towards a point lie this share of its distance apart, within these metres. Nearer than the least, it has no bearing. */
const FACE_STEP = { share: 0.25, least: 0.05, most: 0.5 };

/** Far from the point its bearing hardly changes, and they lie this share of the distance apart. */
const FAR_FACE_STEP = 0.01;

/** With `brakesFirst`, a moving robot does not begin to turn until it could be at rest. */
export function keyframesAlong(
  { way, marks }: { readonly way: MeasuredPath; readonly marks: readonly number[] },
  request: PlanRequest,
  brakesFirst: boolean,
): Keyframe[] {
  const { robot, pose, behind, closed } = request;
  if (way.spans.length === 0) return [];
  const stops = way.spans.flatMap(({ stop }, i) => (stop ? way.starts[i + 1] : []));
  const rests = new Set([...stops, ...(closed ? [] : [way.length]), ...(closed || pose?.speed ? [] : [0])]);
  const keyframes: Keyframe[] = [];
  if (pose) {
    const isGradual = pose.speed > 0 && robot.maxAngularAcceleration !== undefined;
    keyframes.push({ along: 0, heading: pose.heading, turning: isGradual ? (pose.turning ?? 0) : undefined });
    const left = behind?.exit ? Math.min(way.length, exitLeft(behind.exit, pose, robot)) : 0;
    if (left > 0) keyframes.push({ along: left, heading: pose.heading, turning: 0, isHeld: true });
  }
  const visits = request.waypoints.map((waypoint, i) => ({ ...waypoint, join: marks[i] }));
  // A waypoint of the planner's own lies on the leg to the next of the user's.
  for (let i = visits.length - 2; i >= 0; i--) {
    if (visits[i + 1].face && request.numberOf(request.waypoints[i]) < 0) visits[i].face = visits[i + 1].face;
  }
  if (closed) visits.push({ ...visits[0], join: way.spans.length });
  for (const [i, { join, face, approach = 0, depart = 0, heading: given }] of visits.entries()) {
    const along = way.starts[join];
    const arrival =
      join > 0
        ? courseAt(way.spans[join - 1], 1)
        : closed
          ? courseAt(way.spans[way.spans.length - 1], 1)
          : courseAt(way.spans[0], 0) + (depart ? Math.PI : 0);
    const heading = given ?? (approach || depart ? arrival : undefined);
    const lined = Math.max(0, along - approach);
    if (face && closed && i === 0 && heading === undefined)
      keyframes.push({ along, heading: bearing(positionOf(visits[0]), face) });
    if (face) {
      const last = keyframes.at(-1);
      const from = Math.max(way.starts[visits[i - 1]?.join ?? 0], last?.along ?? 0);
      const blend = (at: number, other: number | undefined) => {
        const turn = apart(other, bearing(positionOf(way.poseAlong(at)), face));
        if (turn < 1e-7 || (rests.has(at) && turn > NEARLY_FACING)) return 0;
        return Math.min((lined - from) / 3, blendLength(robot, turn));
      };
      const begins = Math.max(from, (last?.along ?? 0) + blend(last?.along ?? from, last?.heading));
      if (lined > from) keyframes.push(...towards(face, way, begins, lined - blend(lined, heading)));
    }
    if (heading === undefined) continue;
    if (lined < along)
      keyframes.push({ along: lined, heading, turning: 0 }, { along, heading, turning: 0, isHeld: true });
    else keyframes.push({ along, heading });
    if (depart && along < way.length)
      keyframes.push({ along: Math.min(way.length, along + depart), heading, turning: 0, isHeld: true });
  }
  keyframes.sort((a, b) => a.along - b.along);
  if (pose && brakesFirst) {
    const along = Math.min(
      1.05 * brakingDistance(robot, pose.speed, pose.acceleration),
      keyframes[1]?.along ?? way.length,
    );
    keyframes.splice(1, 0, {
      along,
      heading: pose.heading + ((keyframes[0].turning ?? 0) * along) / 2,
      turning: 0,
      isHeld: true,
    });
  }
  if (keyframes.length === 0)
    return closed ? seamed([{ along: 0, heading: courseAt(way.spans[0], 0) }], way.length) : [];
  return unwound(closed ? seamed(keyframes, way.length) : easedOut(keyframes, way.length), rests);
}

function towards(target: Point, way: MeasuredPath, from: number, to: number): Keyframe[] {
  const keyframes: Keyframe[] = [];
  for (let along = from, isLast = false; !isLast; ) {
    isLast = along >= to;
    // At a stop, the course is that of the leg's own side.
    const place = way.placeAt(along === from ? along + 1e-9 : along);
    const at = positionOf(way.poseAt(place));
    const away = distance(at, target);
    const turning = cross(direction(courseAt(way.spans[place.span], place.t)), subtract(target, at)) / away ** 2;
    if (away >= FACE_STEP.least)
      keyframes.push({ along, heading: bearing(at, target), turning, isHeld: keyframes.length > 0 });
    const most = Math.max(FACE_STEP.most, FAR_FACE_STEP * away);
    const step = Math.min(most, Math.max(FACE_STEP.least, FACE_STEP.share * away));
    along = along + 1.5 * step < to ? along + step : to;
  }
  return keyframes;
}

/** Before the first keyframe and after the last the heading is held, so a turn there must build up or die away. */
function easedOut(keyframes: readonly Keyframe[], length: number): Keyframe[] {
  const beyond = ({ along, heading, turning }: Keyframe, to: number) =>
    turning && to !== along ? [{ along: to, heading: heading + (turning * (to - along)) / 2, turning: 0 }] : [];
  const [first, last] = [keyframes[0], keyframes[keyframes.length - 1]];
  return [
    ...beyond(first, Math.max(0, first.along - SHORTEST_BLEND)),
    ...keyframes,
    ...beyond(last, Math.min(length, last.along + SHORTEST_BLEND)),
  ];
}

/** A lap ends as it begins. */
function seamed(keyframes: readonly Keyframe[], length: number): Keyframe[] {
  const [first, last] = [keyframes[0], keyframes[keyframes.length - 1]];
  const { heading } = first.along === 0 ? first : last;
  const turning = (last.along === length && last.turning) || 0;
  return [{ along: 0, heading, turning }, ...keyframes, { along: length, heading, turning }];
}

/** Each turn goes the shorter way, repeats are one, and a turn that is too steep is made at a rest beside it. */
function unwound(keyframes: readonly Keyframe[], rests: ReadonlySet<number>): Keyframe[] {
  const result = [keyframes[0]];
  for (const next of keyframes.slice(1)) {
    const last = result[result.length - 1];
    const turn = turnBetween(last.heading, next.heading);
    const heading = last.heading + turn;
    if (next.along === last.along && Math.abs(turn) < 1e-7) {
      result[result.length - 1] = { ...last, turning: last.turning ?? next.turning };
      continue;
    }
    const isSteep = next.along > last.along && !next.isHeld && Math.abs(turn) > STEEPEST * (next.along - last.along);
    if (isSteep && rests.has(last.along)) result.push({ along: last.along, heading });
    else if (isSteep && rests.has(next.along)) result.push({ along: next.along, heading: last.heading });
    result.push({ ...next, heading });
  }
  return result;
}

/**
 * A cubic from each keyframe to the next, which overshoots none (Fritsch and Butland, 1984). Between two alone it turns
 * evenly, which is quickest. The heading is held before the first and after the last.
 */
export class FacingSpline {
  readonly #keyframes: readonly (Keyframe & Facing)[];

  constructor(keyframes: readonly Keyframe[], length: number) {
    const meanOf = (from?: Keyframe, to?: Keyframe) =>
      from && to && to.along > from.along ? (to.heading - from.heading) / (to.along - from.along) : undefined;
    this.#keyframes = keyframes.map((each, i) => {
      const before = i === 0 && each.along > 0 ? 0 : meanOf(keyframes[i - 1], each);
      const after = i === keyframes.length - 1 && each.along < length ? 0 : meanOf(each, keyframes[i + 1]);
      const [a, b] = [before ?? after ?? 0, after ?? before ?? 0];
      return { ...each, turning: each.turning ?? (a === b ? a : a * b > 0 ? (2 * a * b) / (a + b) : 0) };
    });
  }

  /** The two sides differ only at a turn on the spot. */
  at(along: number, side: "before" | "after" = "after"): Facing {
    const next = countWhile(
      this.#keyframes,
      (each) => each.along < along || (side === "after" && each.along === along),
    );
    const [from, to] = [this.#keyframes[next - 1], this.#keyframes[next]];
    if (!from || !to) return { heading: (from ?? to).heading, turning: 0 };
    return facingBetween(from, to, to.along - from.along, (along - from.along) / (to.along - from.along));
  }

  between(from: number, to: number): readonly Keyframe[] {
    const [first, end] = [from, to].map((along) => countWhile(this.#keyframes, (each) => each.along <= along));
    return this.#keyframes.slice(first, end);
  }
}
