// RRT-Connect (Kuffner and LaValle, 2000) over places and headings. A holonomic robot can slide straight from any pose to
// any other, so the trees need no steering, and no lattice has to be as fine as the tightest spot. The samples are seeded.
import { FULL_TURN } from "../../geometry/angle.ts";
import { advance, distance, lerp, type Point } from "../../geometry/point.ts";
import { seededRandom } from "../../geometry/random.ts";
import type { Pose2D } from "../primitives.ts";
import { poseBetween, type Slides } from "./slides.ts";

export interface SlideQuery {
  readonly starts: readonly Pose2D[];
  readonly goals: readonly Pose2D[];
  /** The shortest way of a disc within the body, and poses that are lined up with the narrow passages on it. */
  readonly route: readonly Point[];
  readonly doorways: readonly Pose2D[];
  /** The most rounds. */
  readonly effort: number;
}

interface TreePose extends Pose2D {
  readonly parent?: TreePose;
}

/** The shares of the samples that lie beside a node, which is how a tree leaves a tight spot, and in a doorway. */
const SAMPLES = { beside: 0.45, doorway: 0.1 };

/** The others lie along the route, and further from it by the body's reach after each so many rounds. */
const WIDENING_ROUNDS = 150;

/** Shares of the body's reach by which a tree tries to grow. */
const STEPS = [1, 0.3];

/** Straight slides between the ends are tried first, the shortest so many. */
const MOST_DIRECT = 24;

/** Rough microseconds. */
const WORK_PER_NODE = 0.02;

/** The poses of a way from a start to a goal, or else the place nearest to the goal that was reached. */
export function slidesBetween(slides: Slides, query: SlideQuery): Pose2D[] | { readonly nearest: Point } {
  const { starts, goals, route, doorways, effort } = query;
  const { outer, budget } = slides.checker;
  const pairs = starts.flatMap((start) =>
    goals.map((goal) => ({ way: [start, goal], length: slides.between(start, goal) })),
  );
  const direct = pairs
    .sort((a, b) => a.length - b.length)
    .slice(0, MOST_DIRECT)
    .find(({ way }) => slides.isClear(way[0], way[1]));
  if (direct) return direct.way;

  const random = seededRandom(1);
  const any = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const near = (at: Point, reach: number) => advance(at, FULL_TURN * random(), reach * random());
  const trees: TreePose[][] = [[...starts], [...goals]];
  const nearestIn = (side: number, to: Pose2D): TreePose => {
    let [best, least] = [trees[side][0], Infinity];
    for (const node of trees[side]) {
      if (Math.abs(node.at[0] - to.at[0]) >= least || Math.abs(node.at[1] - to.at[1]) >= least) continue;
      const apart = slides.between(node, to);
      if (apart < least) [best, least] = [node, apart];
    }
    return best;
  };
  const sample = (side: number, round: number): Pose2D => {
    const kind = random();
    if (kind < SAMPLES.beside) {
      const [{ at, heading }, size] = [any(trees[side]), random()];
      return { at: near(at, 2 * size * outer), heading: heading + (random() < 0.3 ? 0 : size * (2 * random() - 1)) };
    }
    if (kind < SAMPLES.beside + SAMPLES.doorway && doorways.length > 0) return any(doorways);
    const leg = Math.floor(random() * (route.length - 1));
    const at = near(lerp(route[leg], route[leg + 1], random()), outer * (1 + (random() * round) / WIDENING_ROUNDS));
    return { at, heading: FULL_TURN * random() };
  };
  /** Adds a node on the way to a pose. The goals' tree is driven towards its root. */
  const grow = (side: number, parent: TreePose, to: Pose2D): TreePose | undefined => {
    const apart = slides.between(parent, to);
    for (const step of apart > 0 ? STEPS : []) {
      const { at, heading } =
        apart <= outer && step === 1 ? to : poseBetween(parent, to, step * Math.min(1, outer / apart));
      const node = { at, heading, parent };
      if (!(side === 0 ? slides.isClear(parent, node) : slides.isClear(node, parent))) continue;
      trees[side].push(node);
      return node;
    }
    return undefined;
  };

  for (let round = 0; round < effort && budget(WORK_PER_NODE * (trees[0].length + trees[1].length)); round++) {
    // The smaller tree is the one in a tight spot, and gets most of the turns.
    const side = Number(trees[1].length < trees[0].length !== (round % 4 === 0));
    const target = sample(side, round);
    const grown = grow(side, nearestIn(side, target), target);
    if (!grown) continue;
    let other: TreePose | undefined = nearestIn(1 - side, grown);
    for (let gain = outer; other && other.at !== grown.at && gain > outer / 2; ) {
      const next: TreePose | undefined = grow(1 - side, other, grown);
      gain = next ? slides.between(other, next) : 0;
      other = next;
    }
    if (other?.at !== grown.at || other.heading !== grown.heading) continue;
    const [ahead, behind] = side === 0 ? [grown, other] : [other, grown];
    return [...towardsRoot(ahead).reverse(), ...towardsRoot(behind).slice(1)];
  }
  const [stuck, far] = trees[1].length < trees[0].length ? [trees[1], starts[0]] : [trees[0], goals[0]];
  return { nearest: stuck.reduce((a, b) => (distance(b.at, far.at) < distance(a.at, far.at) ? b : a)).at };
}

function towardsRoot(node: TreePose): Pose2D[] {
  const poses: Pose2D[] = [];
  for (let each: TreePose | undefined = node; each; each = each.parent)
    poses.push({ at: each.at, heading: each.heading });
  return poses;
}
