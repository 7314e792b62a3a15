// Analytic paths from one pose to another in open space: Dubins paths (1957), and with each part also driven backwards,
// the three-part Reeds-Shepp paths (1990). At radius 0 the arcs are turns on the spot.
import { FULL_TURN, positiveAngle, QUARTER_TURN } from "../geometry/angle.ts";
import { advance, bearing, distance, type Point } from "../geometry/point.ts";
import type { Primitive } from "../geometry/sweep.ts";
import { type Move, type OpenPose, type Pose2D, poseAfter, primitiveFrom } from "./primitives.ts";

export interface AnalyticPath {
  /** The heading that it starts with. */
  readonly heading: number;
  readonly moves: readonly Move[];
}

/** A piece smaller than this, in metres and radians, is rounding. */
const NOTHING = 1e-8;

/** A turning circle. Its radius is positive where its centre is on the body's left. */
interface Circle {
  readonly centre: Point;
  readonly radius: number;
}

const circleBeside = ({ at, heading }: OpenPose, radius: number): Circle =>
  heading === undefined ? { centre: at, radius: 0 } : { centre: advance(at, heading + QUARTER_TURN, radius), radius };

/** The ways round a circle from one heading to another. */
function arcs(from: number | undefined, to: number | undefined, radius: number, reverses: boolean): Move[] {
  const left = from === undefined || to === undefined ? 0 : positiveAngle(to - from + NOTHING) - NOTHING;
  if (left < NOTHING) return [{ length: 0, turn: 0 }];
  const anticlockwise = { length: left * radius, turn: left };
  const clockwise = { length: (left - FULL_TURN) * radius, turn: left - FULL_TURN };
  if (radius === 0) return [anticlockwise, clockwise];
  const [forwards, backwards] = radius > 0 ? [anticlockwise, clockwise] : [clockwise, anticlockwise];
  if (!reverses) return [forwards];
  // Most of a circle backwards is never worth it, where the rest of it forwards will do.
  return Math.abs(backwards.turn) < 1.25 * Math.PI ? [forwards, backwards] : [forwards];
}

const isMove = ({ length, turn }: Move): boolean => length !== 0 || turn !== 0;

export function analyticPaths(from: OpenPose, to: OpenPose, radius: number, reverses: boolean): AnalyticPath[] {
  const sidesOf = (end: OpenPose) => (radius > 0 && end.heading !== undefined ? [radius, -radius] : [0]);
  const paths: AnalyticPath[] = [];
  const add = (heading: number, firsts: Move[], middles: Move[], lasts: Move[]) => {
    for (const first of firsts) {
      for (const middle of middles)
        for (const last of lasts) paths.push({ heading, moves: [first, middle, last].filter(isMove) });
    }
  };
  for (const first of sidesOf(from).map((side) => circleBeside(from, side))) {
    for (const last of sidesOf(to).map((side) => circleBeside(to, side))) {
      const leaving = (heading: number) => arcs(from.heading, heading, first.radius, reverses);
      const arriving = (heading: number) => arcs(heading, to.heading, last.radius, reverses);
      for (const { heading, length } of tangents(first, last, reverses, from.heading ?? to.heading ?? 0)) {
        add(
          from.heading ?? heading,
          leaving(heading),
          [{ length: Math.abs(length) < NOTHING ? 0 : length, turn: 0 }],
          arriving(heading),
        );
      }
      for (const [enters, leaves] of middleCircles(first, last)) {
        add(from.heading ?? enters, leaving(enters), arcs(enters, leaves, -first.radius, reverses), arriving(leaves));
      }
    }
  }
  return paths;
}

/** From centre to centre is the straight along the heading, plus the change in signed radius to its left. */
function tangents(first: Circle, last: Circle, reverses: boolean, anyHeading: number) {
  const apart = distance(first.centre, last.centre);
  const offset = last.radius - first.radius;
  if (apart < Math.abs(offset)) return [];
  if (apart < NOTHING) return [{ heading: anyHeading, length: 0 }];
  const length = Math.sqrt(apart * apart - offset * offset);
  const towards = bearing(first.centre, last.centre);
  return (reverses ? [length, -length] : [length]).map((signed) => ({
    heading: towards - Math.atan2(offset, signed),
    length: signed,
  }));
}

/** The headings at which a third circle, on the other side, touches two that are on one side. */
function middleCircles(first: Circle, last: Circle): (readonly [number, number])[] {
  const apart = distance(first.centre, last.centre);
  const { radius } = first;
  if (radius === 0 || radius !== last.radius || apart < NOTHING || apart > 4 * Math.abs(radius)) return [];
  const aside = Math.acos(apart / (4 * Math.abs(radius)));
  const across = bearing(first.centre, last.centre) + Math.sign(radius) * QUARTER_TURN;
  return [aside, -aside].map((angle) => [across + angle, across + Math.PI - angle]);
}

export function primitivesOf({ heading, moves }: AnalyticPath, from: Point): Primitive[] {
  const primitives: Primitive[] = [];
  let pose: Pose2D = { at: from, heading };
  for (const { length, turn } of moves) {
    const primitive = primitiveFrom(pose, length, turn);
    primitives.push(primitive);
    pose = poseAfter(primitive);
  }
  return primitives;
}
