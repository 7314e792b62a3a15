// A manoeuvre as chains of turning circles: one for each stretch between its gear changes and turns on the spot.
import type { Primitive } from "../geometry/sweep.ts";
import type { Vehicle } from "../search/connect.ts";
import { type LegPath, moveAfter, moveBefore } from "../search/hybrid-a-star/leg.ts";
import { divided, merged, type Pose2D, poseAfter, poseBefore, retraced, spins } from "../search/primitives.ts";
import { waypointAt } from "../search/waypoint.ts";
import { Corridor } from "./corridor.ts";
import { fair } from "./fair.ts";
import { legsOf } from "./legs.ts";
import { chainOf } from "./tangents.ts";
import { Anchor, biarc, type Chain } from "./turning-circles.ts";

/** In metres. Between two circles that touch, rounding leaves a straight of less than this. */
const NO_TANGENT = 1e-10;

/** Fairs each stretch between its end poses. `rests`: the vehicle must be able to rest at the goal. */
export function fairStretches(vehicle: Vehicle, leg: LegPath, rests: boolean): LegPath {
  const { model, checker } = vehicle;
  const { start, goal } = leg;
  const stretches = stretchesOf(leg.primitives);
  for (const [i, stretch] of stretches.entries()) {
    const faired = fairStretch(stretch, vehicle, i === 0 ? Math.abs(start.speed) : 0);
    if (!faired?.every((each) => !spins(each) && model.survivesRounding(each))) continue;
    if (!model.canDrive(start.speed, [...stretches.with(i, faired).flat(), ...goal.lead], rests)) continue;
    // A chain knows nothing of what is driven before and after it.
    const [before, after] = [stretches[i - 1]?.at(-1) ?? moveBefore(start), stretches[i + 1]?.[0] ?? moveAfter(goal)];
    const costOf = (path: readonly Primitive[]) => model.costOf(path, before, after) + checker.crowding(path);
    if (costOf(faired) < costOf(stretch)) stretches[i] = faired;
  }
  return { ...leg, primitives: stretches.flat() };
}

function stretchesOf(primitives: readonly Primitive[]): Primitive[][] {
  const stretches: Primitive[][] = [];
  for (const primitive of primitives) {
    const last = stretches.at(-1);
    if (last && last[0].length * primitive.length > 0) last.push(primitive);
    else stretches.push([primitive]);
  }
  return stretches;
}

/** A stretch in reverse sweeps the same floor as its retracing, which runs forwards. */
function fairStretch(stretch: readonly Primitive[], vehicle: Vehicle, speed: number): Primitive[] | undefined {
  if (stretch.length < 2) return undefined;
  const { model, checker } = vehicle;
  const reverses = stretch[0].length < 0;
  const turned = (path: readonly Primitive[]) => (reverses ? path.map(retraced).reverse() : path);
  const initial = chainAlong(turned(stretch), vehicle);
  const driving = { model, closed: false, entrySpeed: reverses ? 0 : speed, costs: checker.costs };
  const chain = initial && fair(initial, driving, checker.budget);
  const path = chain && legsOf(chain, false).flatMap(({ primitives }) => primitives);
  return path && merged(turned(path.filter(({ length, turn }) => turn !== 0 || length > NO_TANGENT)));
}

/** The end poses are fixed. Each arc between them rests on nothing, and may move by a body's size or go. */
function chainAlong(path: readonly Primitive[], { model, checker }: Vehicle): Chain | undefined {
  const [first, last] = [path[0], path[path.length - 1]];
  const corridor = new Corridor(checker, model.robot.preferredMargin - model.robot.margin, [], [first.from]);
  const leg = { length: path.reduce((sum, { length }) => sum + length, 0), corridor, straight: false };
  const radiusOf = ({ length, turn }: Primitive) => (turn === 0 ? 0 : length / turn);
  const fixed = ({ at, heading }: Pose2D, radiusIn: number, radiusOut: number) =>
    biarc(new Anchor(at, 0, waypointAt(at, heading), leg, leg), at, heading, radiusIn, radiusOut);
  const optional = (arc: Primitive) => {
    const { at, heading } = poseAfter(divided(arc, 2)[0]);
    const anchor = new Anchor(at, 0, { ...waypointAt(at), tolerance: model.size }, leg, leg);
    anchor.isOptional = true;
    return biarc(anchor, at, heading, radiusOf(arc), radiusOf(arc));
  };
  const arcs = path.slice(1, -1).filter(({ turn }) => turn !== 0);
  return chainOf([
    fixed(poseBefore(first), 0, radiusOf(first)),
    ...arcs.map(optional),
    fixed(poseAfter(last), radiusOf(last), 0),
  ]);
}
