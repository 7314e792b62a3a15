// The time to drive a spline, and its quadratic model. Each knot has a speed, which holds on the two arcs that meet there.
import { radiusForSpeed, speedLimit } from "../timing/constraints.ts";
import { speedAfter } from "../timing/kinematics.ts";
import { type ArcSpline, mix } from "./arc-spline.ts";
import type { LinearForm, QuadraticProgram } from "./quadratic-program.ts";
import type { FitContext, WaypointRun } from "./run.ts";

/** On time alone, a bend that needs no braking could weave freely. An arc at full grip costs this share of its time more. */
const STEERING_COST = 0.04;

const SPEED_COMPLIANCE = 1e-4;

const SPEED_CHANGES: readonly LinearForm[] = [
  [0, 0, 1, 0, 0, 0],
  [0, 0, 0, 0, 0, 1],
];

/** The quickest speeds at the knots, by a forward and a backward pass. */
export function speedsOn({ knots, arcs, biarcs }: ArcSpline, run: WaypointRun, context: FitContext): number[] {
  const { robot } = context;
  const speeds = knots.map((_, i) => {
    const curvature = Math.max(Math.abs(arcs[2 * i - 1]?.curvature ?? 0), Math.abs(arcs[2 * i]?.curvature ?? 0));
    return Math.min(speedLimit(robot, curvature), ceilingAt(i, { knots, arcs }, run, context));
  });
  for (let i = 1; i < speeds.length; i++)
    speeds[i] = Math.min(speeds[i], speedAfter(speeds[i - 1], robot.maxAcceleration, biarcs[i - 1].length));
  for (let i = speeds.length - 2; i >= 0; i--)
    speeds[i] = Math.min(speeds[i], speedAfter(speeds[i + 1], robot.maxDeceleration, biarcs[i].length));
  return speeds;
}

/** The speed that a knot may have however straight the path. At rest, it is the mean speed over the arc beside it. */
function ceilingAt(
  i: number,
  { knots, arcs }: Pick<ArcSpline, "knots" | "arcs">,
  run: WaypointRun,
  { robot }: FitContext,
) {
  const { waypoint } = knots[i];
  const rests = (i === knots.length - 1 && run.endsAtRest) || (waypoint !== undefined && run.waypoints[waypoint].stop);
  const speed = rests ? 0 : i === 0 ? (run.startSpeed ?? Infinity) : Infinity;
  const { length } = arcs[2 * i] ?? arcs[2 * i - 1];
  return Math.min(robot.maxSpeed, speedAfter(speed, robot.maxAcceleration, length / 4));
}

export const timeOn = ({ arcs }: ArcSpline, speeds: readonly number[]): number =>
  arcs.reduce((sum, { length }, i) => sum + length / speeds[(i + 1) >> 1], 0);

/** The sharpest curvature that a robot can take at a length from its start, braking as hard as it may. */
export function curvatureAllowedByEntry(
  along: number,
  { startSpeed }: WaypointRun,
  { robot, sharpening }: FitContext,
): number {
  const speed = speedAfter(startSpeed ?? 0, -robot.maxDeceleration, along);
  return 1 / (radiusForSpeed(robot, speed) * sharpening);
}

/** The cost of length and of bending, where each biarc takes `paces[i]` a metre and bending is measured against `radii[i]`. */
export function addShapeCost(program: QuadraticProgram, spline: ArcSpline, paces: number[], radii: number[]): void {
  for (const [i, biarc] of spline.biarcs.entries()) {
    const { chord, length, leave, arrive } = biarc;
    const weight = paces[i] * chord;
    // A biarc is longer than its chord by (13·leave² − 6·leave·arrive + 13·arrive²) / 96 of it.
    program.addCost(i, biarc.chordChange, (paces[i] * length) / chord, 0);
    program.addCost(i, biarc.chordTurn, 0, weight);
    program.addCost(i, biarc.leaveChange, (weight * (13 * leave - 3 * arrive)) / 48, weight / 3);
    program.addCost(i, biarc.arriveChange, (weight * (13 * arrive - 3 * leave)) / 48, weight / 3);
    for (const arc of [spline.arcs[2 * i], spline.arcs[2 * i + 1]]) {
      const bend = 2 * STEERING_COST * paces[i] * arc.length * radii[i] ** 2;
      program.addCost(i, arc.curvatureChange, bend * arc.curvature, bend);
      program.addCost(i, biarc.chordChange, (bend * arc.curvature ** 2) / (2 * chord), 0);
    }
  }
}

/** Makes the speeds unknowns too: the time that they save, and the limits that tie them to each other and to the bends. */
export function addSpeeds(
  program: QuadraticProgram,
  spline: ArcSpline,
  speeds: readonly number[],
  unitTime: number,
  run: WaypointRun,
  context: FitContext,
): void {
  const { robot } = context;
  for (const [index, { length, curvature, curvatureChange }] of spline.arcs.entries()) {
    const [biarc, knot, speedChange] = [index >> 1, (index + 1) >> 1, SPEED_CHANGES[index % 2]];
    const speed = speeds[knot];
    const time = length / speed / unitTime;
    program.addCost(biarc, speedChange, -time / 2, 0.75 * time);
    // The curvature that a speed allows is convex in its square, so the tangent errs on the safe side.
    const scale = speed ** 2 / robot.maxLateralAcceleration;
    const limitBend = (allowed: number, fall: number) => {
      for (const side of [1, -1]) {
        const row = mix(side * scale, curvatureChange, scale * fall, speedChange);
        program.addLimit(biarc, row, 1, scale * (allowed - side * curvature), SPEED_COMPLIANCE);
      }
    };
    const byRate = (robot.maxAngularSpeed ?? Infinity) / speed;
    if (byRate * scale < 1) limitBend(byRate, byRate / 2);
    else limitBend(1 / scale, 1 / scale);
    if (robot.trackWidth) {
      const headroom = robot.maxSpeed / speed;
      limitBend((2 * (headroom - 1)) / robot.trackWidth, headroom / robot.trackWidth);
    }
    if (index % 2 === 0 || knot === speeds.length - 1) {
      const headroom = (ceilingAt(knot, spline, run, context) / speed) ** 2 - 1;
      if (headroom < 1) program.addLimit(biarc, speedChange, 1, headroom, SPEED_COMPLIANCE);
    }
  }
  for (const [i, { length, chordChange }] of spline.biarcs.entries()) {
    const [before, after] = [speeds[i] ** 2, speeds[i + 1] ** 2];
    const gain: LinearForm = [0, 0, -before, 0, 0, after];
    for (const side of [1, -1]) {
      const rate = 2 * (side > 0 ? robot.maxAcceleration : robot.maxDeceleration);
      const scale = 1 / Math.min(rate * length, before + after);
      const row = mix(side * scale, gain, -rate * scale, chordChange);
      program.addLimit(i, row, 1, scale * (rate * length - side * (after - before)), SPEED_COMPLIANCE);
    }
  }
}
