// A way that a random search found is made short, gentle and roomy, by dropping and moving its poses.
import { apart, FULL_TURN } from "../../geometry/angle.ts";
import { advance, bearing, distance } from "../../geometry/point.ts";
import { seededRandom } from "../../geometry/random.ts";
import type { Pose2D } from "../primitives.ts";
import { poseBetween, type Slides } from "./slides.ts";

/** In reaches of the body: what each pose costs, and each squared radian by which the course changes there. */
const CORNER_COST = { each: 0.1, bend: 0.5 };

/** The sizes of the moves that are tried in each sweep, as shares of the body's reach. */
const MOVES = [0.6, 0.4, 0.3, 0.2, 0.1, 0.05];

/** `before` and `after` are the poses beyond the way's two ends, if it runs on there. */
export function straightened(way: readonly Pose2D[], slides: Slides, before?: Pose2D, after?: Pose2D): Pose2D[] {
  const { outer, budget } = slides.checker;
  const random = seededRandom(1);
  const poses = [...way];
  const costs = poses.slice(1).map((to, i) => slides.costOf(poses[i], to));
  const cornersOf = (first: number, inner: readonly Pose2D[], last: number) => {
    const run = [poses[first - 1] ?? before, poses[first], ...inner, poses[last], poses[last + 1] ?? after];
    let sum = CORNER_COST.each * inner.length;
    for (let i = 2; i < run.length; i++) sum += CORNER_COST.bend * bendAt(run[i - 2], run[i - 1], run[i]) ** 2;
    return outer * sum;
  };
  /** Puts other poses between two, if that is cheaper. */
  const replace = (first: number, inner: readonly Pose2D[], last: number): boolean => {
    const run = [poses[first], ...inner, poses[last]];
    const plain = run.slice(1).map((to, i) => slides.between(run[i], to));
    let gain = cornersOf(first, poses.slice(first + 1, last), last) - cornersOf(first, inner, last) - 1e-3 * outer;
    for (const cost of costs.slice(first, last)) gain += cost;
    for (const cost of plain) gain -= cost;
    const found: number[] = [];
    for (let i = 0; i < plain.length && gain > 0; i++) {
      found.push(slides.costOf(run[i], run[i + 1], plain[i] + gain));
      gain -= found[i] - plain[i];
    }
    if (!(gain > 0)) return false;
    poses.splice(first + 1, last - first - 1, ...inner);
    costs.splice(first, last - first, ...found);
    return true;
  };
  for (let first = 0; first < poses.length - 2; first++) {
    let skipped = poses.length - first - 2;
    while (skipped > 0 && !replace(first, [], first + skipped + 1)) skipped = Math.floor(0.7 * skipped);
  }
  for (const size of MOVES) {
    for (let i = 1; i < poses.length - 1 && budget(0); i++) {
      if (replace(i - 1, [], i + 1)) continue;
      if (i < poses.length - 2) replace(i - 1, [poseBetween(poses[i], poses[i + 1], 0.5)], i + 2);
      const move = (to: Pose2D) => replace(i - 1, [to], i + 1);
      const [back, ahead] = [slides.between(poses[i - 1], poses[i]), slides.between(poses[i], poses[i + 1])];
      const even = poseBetween(poses[i - 1], poses[i + 1], back / (back + ahead));
      move(poseBetween(poses[i], even, 0.5)) ||
        move({ at: poseBetween(poses[i], even, 0.3).at, heading: poses[i].heading });
      const [towards, { at, heading }] = [FULL_TURN * random(), poses[i]];
      [1, -1].some((side) => move({ at: advance(at, towards, side * size * outer), heading }));
      [1, -1].some((side) => move({ at: poses[i].at, heading: heading + (side * size) / 2 }));
    }
  }
  return poses;
}

/** A turn on the spot is a stop, and counts as a right angle. */
function bendAt(from: Pose2D | undefined, at: Pose2D | undefined, to: Pose2D | undefined): number {
  if (!from || !at || !to) return 0;
  const moves = distance(from.at, at.at) > 0 && distance(at.at, to.at) > 0;
  return moves ? apart(bearing(from.at, at.at), bearing(at.at, to.at)) : Math.PI / 2;
}
