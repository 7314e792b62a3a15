// The quickest arc spline within a run's tolerances, the turning limit and the walls, by sequential quadratic programming.
import { QUARTER_TURN } from "../geometry/angle.ts";
import { advance } from "../geometry/point.ts";
import { bodyWidth } from "../model/robot.ts";
import { radiusForSpeed } from "../timing/constraints.ts";
import { type ArcKnot, ArcSpline, poseOn, type SplineArc } from "./arc-spline.ts";
import { addShapeCost, addSpeeds, curvatureAllowedByEntry, speedsOn, timeOn } from "./drive-time.ts";
import { QuadraticProgram, UNKNOWNS } from "./quadratic-program.ts";
import { type FitContext, isExact, type WaypointRun } from "./run.ts";
import type { Seed } from "./seed.ts";
import { missOf, parameterOf, type Visit, visitsOn } from "./visits.ts";
import { addWalls, stepLimit } from "./walls.ts";

export interface Fit {
  readonly spline: ArcSpline;
  readonly visits: readonly Visit[];
  /** The waypoints that it misses, or beside which it cannot be driven, in order. None if it is sound. */
  readonly faults: readonly number[];
}

const MOST_ROUNDS = 20;

/** A fit that is still unsound after this many rounds is given up, unless it is mending. */
const PATIENCE = 6;

/** A round that saves less than this share of the time, and gains less than this share of speed at every knot, is the last. */
const WORTHWHILE = { time: 4e-3, speed: 0.1 };

/** The shares of a tolerance and of the turning limit that a step aims for. The rest absorbs what a linear model misses. */
const AIM = { tolerance: 0.97, curvature: 0.995 };

/** The share of its tolerance within which a waypoint counts as met. */
export const MET = 0.995;

/** How closely each step is solved: in the first rounds, and after them. */
const GAP = { rough: 1e-2, fine: 1e-3 };

const COMPLIANCE = { tolerance: 1e-5, curvature: 1e-4 };

/** The most that one arc may turn, and that one step may turn a knot or a chord, in radians. */
const WIDEST_ARC = QUARTER_TURN;
const WIDEST_STEP = 0.5;

const MICROSECONDS_A_ROUND = { knot: 8, waypoint: 2 };

export function optimise(seed: Seed, run: WaypointRun, context: FitContext): Fit {
  const { waypoints } = run;
  let spline = new ArcSpline(seed.knots);
  let visits = visitsOn(spline, waypoints, seed.guesses);
  let best: (Fit & { time: number; excess: number }) | undefined;
  let speeds: readonly number[] | undefined;
  let lastGain = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const step = programFor(spline, visits, speeds, round, run, context).solve(round < 2 ? GAP.rough : GAP.fine);
    const guesses = visits.map((visit) => parameterOf(spline, visit));
    spline = new ArcSpline(moved(spline, step, context));
    if (!Number.isFinite(spline.length)) break;
    if (round < MOST_ROUNDS / 2) spline = evened(spline);
    visits = visitsOn(spline, waypoints, guesses);
    const before = speeds;
    speeds = speedsOn(spline, run, context);
    const time = timeOn(spline, speeds);
    const fit = { spline, visits, time, ...faultsOf(spline, visits, run, context) };
    const last = best;
    if (!last || fit.excess < last.excess || (fit.excess === 0 && time < last.time)) best = fit;
    if (!last || fit.excess < 0.8 * last.excess) lastGain = round;
    const isGaining = speeds.some((speed, i) => speed > (1 + WORTHWHILE.speed) * (before?.[i] ?? 0));
    const hasSettled = last?.excess === 0 && Math.abs(time - last.time) < WORTHWHILE.time * time && !isGaining;
    const isHopeless = best?.excess !== 0 && round - lastGain >= PATIENCE;
    const work = MICROSECONDS_A_ROUND.knot * seed.knots.length + MICROSECONDS_A_ROUND.waypoint * waypoints.length;
    if (!context.budget(work) || hasSettled || isHopeless) break;
  }
  return best ?? { spline, visits, faults: waypoints.map((_, i) => i) };
}

/** A smoother turn would need a radius under a tenth of the body's width, and then a turn on the spot is better. */
const leastRadius = ({ robot }: FitContext): number => robot.minTurnRadius || bodyWidth(robot) / 10;

function programFor(
  spline: ArcSpline,
  visits: readonly Visit[],
  speeds: readonly number[] | undefined,
  round: number,
  run: WaypointRun,
  context: FitContext,
) {
  const { robot, sharpening } = context;
  const { knots, biarcs, arcs } = spline;
  const program = new QuadraticProgram(knots.length);
  if (!speeds) {
    // The seed's bends are mostly noise, and the speeds that they allow mean nothing. So the first step only smooths.
    const chord = spline.length / biarcs.length;
    const radius = 5 * Math.max(3 * chord, leastRadius(context));
    addShapeCost(
      program,
      spline,
      biarcs.map(() => 1 / chord),
      biarcs.map(() => radius),
    );
  } else {
    const unitTime = timeOn(spline, speeds) / biarcs.length;
    const paces = biarcs.map((_, i) => (1 / speeds[i] + 1 / speeds[i + 1]) / (2 * unitTime));
    // Time alone likes a sharp bend at a crawl, so bending is never measured against less than this.
    const roundest = Math.max(bodyWidth(robot), radiusForSpeed(robot, spline.length / biarcs.length / unitTime) / 2);
    const radii = speeds.map((speed) => Math.max(roundest, radiusForSpeed(robot, speed)));
    addShapeCost(program, spline, paces, radii);
    addSpeeds(program, spline, speeds, unitTime, run, context);
  }
  // Ever shorter steps end where the linear model is true.
  const damping = 0.05 * 1.6 ** round;
  for (const [i, { chordTurn, chordChange, chord }] of biarcs.entries()) {
    program.addCost(i, chordTurn, 0, damping);
    program.addCost(i, chordChange, 0, (1 + damping) / chord ** 2);
    program.addCost(i, [1, 0, 0, 0, 0, 0], 0, 1e-4 / chord ** 2);
  }
  for (const [i, { waypoint }] of knots.entries()) {
    if (waypoint === undefined) continue;
    if (isExact(run.waypoints[waypoint])) program.hold(i, 0);
    if (run.waypoints[waypoint].heading !== undefined) program.hold(i, 1);
  }
  for (const [i, { curvature, curvatureChange, length, start }] of arcs.entries()) {
    const limit = Math.min(
      1 / (leastRadius(context) * sharpening),
      WIDEST_ARC / length,
      curvatureAllowedByEntry(start, run, context),
    );
    for (const side of [1, -1]) {
      const used = (side * curvature) / limit;
      if (round === 0 || used > 0.1 || start === 0)
        program.addLimit(i >> 1, curvatureChange, side / limit, AIM.curvature - used, COMPLIANCE.curvature);
    }
  }
  for (const [i, { arc, into, ahead, aside }] of visits.entries()) {
    if (isExact(run.waypoints[i])) continue;
    const { tolerance } = run.waypoints[i];
    const room = Math.sqrt(Math.max(AIM.tolerance ** 2 - (ahead / tolerance) ** 2, 0.01));
    const { shift } = spline.changesOn(arc, into);
    for (const side of [1, -1])
      program.addLimit(arc >> 1, shift, side / tolerance, room + (side * aside) / tolerance, COMPLIANCE.tolerance);
  }
  addWalls(program, spline, context);
  return program;
}

/** The knots after a step, which is cut short where it would outrun the linear model. */
function moved({ knots, biarcs }: ArcSpline, step: Float64Array, context: FitContext): ArcKnot[] {
  let excess = 1;
  for (const [i, { chord, chordTurn, chordChange }] of biarcs.entries()) {
    const [here, next] = [UNKNOWNS * i, UNKNOWNS * (i + 1)];
    const turn = Math.max(Math.abs(step[here + 1]), Math.abs(chordTurn[0] * step[here] + chordTurn[3] * step[next]));
    const shrinkage = -(chordChange[0] * step[here] + chordChange[3] * step[next]) / chord;
    const shift = context.checker.world.segmentCount > 0 ? Math.abs(step[here]) / stepLimit(context, chord) : 0;
    excess = Math.max(excess, turn / WIDEST_STEP, 2 * shrinkage, shift);
  }
  return knots.map(({ at, heading, waypoint }, i) => ({
    at: advance(at, heading + QUARTER_TURN, step[UNKNOWNS * i] / excess),
    heading: heading + step[UNKNOWNS * i + 1] / excess,
    waypoint,
  }));
}

/** Knots move only sideways, so they crowd on the inside of a bend. This slides them apart. */
function evened(spline: ArcSpline): ArcSpline {
  const { knots, biarcs, arcs } = spline;
  const slid = knots.map((knot, i) => {
    if (knot.waypoint !== undefined || i === 0 || i === biarcs.length) return knot;
    const [before, after] = [biarcs[i - 1].length, biarcs[i].length];
    if (Math.max(before / after, after / before) < 2.5) return knot;
    const along = spline.startOf(i) + (after - before) / 4;
    const arc = arcs[spline.arcAt(along, 2 * i)];
    return poseOn(arc, along - arc.start);
  });
  return slid.some((knot, i) => knot !== knots[i]) ? new ArcSpline(slid) : spline;
}

function faultsOf({ arcs }: ArcSpline, visits: readonly Visit[], run: WaypointRun, context: FitContext) {
  const { checker } = context;
  const excessOn = (arc: SplineArc): number => {
    const curvature = Math.abs(arc.curvature);
    const sharpness = Math.max(
      curvature * leastRadius(context),
      curvature / curvatureAllowedByEntry(arc.start, run, context),
      Math.abs(arc.turn) / (1.1 * WIDEST_ARC),
    );
    if (sharpness > 1) return sharpness - 1;
    return checker.world.segmentCount > 0 && checker.gapOver(arc, checker.needed, checker.needed) < checker.needed
      ? 0.1
      : 0;
  };
  const excesses = visits.map((visit, i) =>
    isExact(run.waypoints[i]) ? 0 : Math.max(0, missOf(visit) / run.waypoints[i].tolerance - MET),
  );
  let next = 0;
  for (const [i, arc] of arcs.entries()) {
    while (next < visits.length - 1 && visits[next].arc <= i) next++;
    const excess = excessOn(arc);
    excesses[next] += excess;
    excesses[Math.max(0, next - 1)] += excess;
  }
  const faults: number[] = [];
  for (const [i, excess] of excesses.entries()) if (excess > 0) faults.push(i);
  return { faults, excess: excesses.reduce((sum, excess) => sum + excess, 0) };
}
