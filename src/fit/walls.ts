// Keeps a spline's body off what is solid. At poses along it, a separating line to each side becomes a linear limit.
import { advance, cross, direction, dot, leftOf, type Point, subtract, unit } from "../geometry/point.ts";
import { type Capsule, nearestPair } from "../geometry/segment.ts";
import { bodyWidth } from "../model/robot.ts";
import type { Pose2D } from "../search/primitives.ts";
import { type ArcSpline, mix, poseOn } from "./arc-spline.ts";
import type { QuadraticProgram } from "./quadratic-program.ts";
import type { FitContext } from "./run.ts";

/** The margin is all but rigid. The preferred margin gives way to a tolerance, and in a narrow passage to the other wall. */
const MARGIN_COMPLIANCE = 1e-4;
const PREFERRED_COMPLIANCE = 0.02;

/** What is kept beyond the margin, as a share of the body's width, for what happens between two poses. */
const ALLOWANCE = 0.01;

const MOST_POSES_AN_ARC = 12;

/** One step shifts no knot further than this, so that nothing that is further off need be looked at. */
export const stepLimit = ({ robot }: FitContext, chord: number): number => Math.max(bodyWidth(robot), chord / 2);

interface Separation {
  readonly gap: number;
  /** How fast the gap closes as the body shifts to its left, and as it turns. */
  readonly byShift: number;
  readonly byTurn: number;
}

export function addWalls(program: QuadraticProgram, spline: ArcSpline, context: FitContext): void {
  const { robot, checker } = context;
  const { world, outer } = checker;
  if (world.segmentCount === 0) return;
  for (const [index, arc] of spline.arcs.entries()) {
    const { chord } = spline.biarcs[index >> 1];
    const width = bodyWidth(robot) || chord / 10;
    const lookout = robot.preferredMargin + stepLimit(context, chord);
    const bulge = Math.abs(arc.length * arc.turn) / 8;
    const near = world
      .within(arc.from, poseOn(arc, arc.length).at, outer + bulge + lookout)
      .map((id) => world.capsule(id));
    if (near.length === 0) continue;
    const count = Math.min(MOST_POSES_AN_ARC, Math.ceil(Math.max((2 * arc.length) / width, 10 * Math.abs(arc.turn))));
    const spacing = arc.length / count;
    const needed = robot.margin + ALLOWANCE * width + (Math.abs(arc.curvature) * spacing ** 2) / 8;
    const spare = robot.preferredMargin - needed;
    context.budget(count * near.length);
    for (let k = 0; k < count; k++) {
      const into = (k + 0.5) * spacing;
      const pose = poseOn(arc, into);
      const all = near.map((capsule) => separationOf(pose, spacing / 2, capsule, context));
      const { shift, turn } = spline.changesOn(index, into);
      for (const { gap, byShift, byTurn } of tightestOf(all, lookout)) {
        const row = mix(byShift, shift, byTurn, turn);
        program.addLimit(index >> 1, row, 5 / width, (5 * (gap - needed)) / width, MARGIN_COMPLIANCE);
        if (spare > 0)
          program.addLimit(
            index >> 1,
            row,
            10 / width,
            (10 * (gap - needed - spare)) / width,
            count * PREFERRED_COMPLIANCE,
          );
      }
    }
  }
}

/** The least gap to each side, at the front and at the back. */
function tightestOf(separations: readonly Separation[], within: number): Separation[] {
  const tightest: Separation[] = [];
  for (const separation of separations) {
    const quarter = Number(separation.byShift > 0) + 2 * Number(separation.byTurn > 0);
    if (separation.gap < (tightest[quarter]?.gap ?? within)) tightest[quarter] = separation;
  }
  return tightest.filter(Boolean);
}

/** Measured along the shortest line from the body's axis, which still tells the way out where the two overlap. */
function separationOf(
  { at, heading }: Pose2D,
  travel: number,
  { a, b, radius }: Capsule,
  context: FitContext,
): Separation {
  const { robot, checker } = context;
  const [back, front] = robot.footprint ? [checker.tail, checker.nose] : [-travel, travel];
  const [onAxis, onSolid] = nearestPair(advance(at, heading, back), advance(at, heading, front), a, b);
  const facing = direction(heading);
  const towards = unit(subtract(onSolid, onAxis));
  const [byShift, ahead] = [dot(towards, leftOf(facing)), dot(towards, facing)];
  const solid = dot(towards, subtract(onSolid, at)) - radius;
  const lever = subtract(onAxis, at);
  if (!robot.footprint) return { gap: solid - dot(towards, lever) - robot.radius, byShift, byTurn: 0 };
  const inBody: Point = [ahead, byShift];
  const corner = robot.footprint.reduce((most, next) => (dot(inBody, next) > dot(inBody, most) ? next : most));
  const isAbeam = Math.abs(ahead) < 1e-6;
  return {
    gap: solid - dot(inBody, corner),
    byShift,
    byTurn: isAbeam ? cross(lever, towards) : cross(corner, inBody),
  };
}
