// The nearest places at which a robot would be out of others' way.
import FlatQueue from "flatqueue";
import { distance, type Point } from "../geometry/point.ts";
import { bodyWidth, type Robot } from "../model/robot.ts";
import type { World } from "../world/world.ts";
import { floorAheadOf, type Occupant, restingPlaceOf } from "./forecast.ts";
import { DetourLattice, type DetourNode } from "./lattice.ts";
import { Occupancy } from "./occupancy.ts";
import { REFUGE_SLICE } from "./slices.ts";

export interface Refuge {
  readonly at: Point;
  /** The metres to it, and more for each robot that must give way in turn. */
  readonly cost: number;
}

/** In metres: how much more than the margins a refuge is off the paths. A place with less is a last resort. */
const SPARE = { least: REFUGE_SLICE + 0.01, liked: 0.2, cost: 2 };

/** A metre through a place where a waiting robot stands counts as so many. */
const PUSHING = 6;

const MOST_NODES = 20_000;

/** Whether a robot that stands in the way can be asked to move. */
export const isMovable = ({ trip, robot }: Occupant): boolean => (trip && trip.hold < trip.target) || robot.makesWay;

/** The cheapest first, and well apart. A footprint is taken as a disc of its width, so not each may suit it. */
export function* refugesFor(
  robot: Robot,
  from: Point,
  yieldsTo: readonly string[],
  others: readonly Occupant[],
  world: World,
): Generator<Refuge> {
  const inflation = bodyWidth(robot) / 2 + robot.margin;
  const [walls, soft, wanted] = [0, 0, 0].map(() => new Occupancy(inflation, SPARE.liked));
  for (const other of others) {
    const goesFirst = yieldsTo.includes(other.id);
    (goesFirst || !isMovable(other) ? walls : soft).add(restingPlaceOf(other), other.robot.margin);
    if (goesFirst) wanted.add(floorAheadOf(other), other.robot.margin);
  }
  const lattice = DetourLattice.of(world, inflation);
  const costs = new Map<DetourNode, number>();
  const queue = new FlatQueue<{ node: DetourNode; cost: number; isEnd: boolean }>();
  const reach = (node: DetourNode, before: Point, sofar: number) => {
    const cost = sofar + distance(before, node.at) * (soft.isTaken(node.at, 0) ? PUSHING : 1);
    if (cost >= (costs.get(node) ?? Infinity) || walls.isTaken(node.at, 0)) return;
    costs.set(node, cost);
    queue.push({ node, cost, isEnd: false }, cost);
  };
  for (const node of lattice.around(from)) reach(node, from, 0);
  const found: Point[] = [];
  while (queue.length > 0 && costs.size < MOST_NODES) {
    const { node, cost, isEnd } = queue.pop() as { node: DetourNode; cost: number; isEnd: boolean };
    const { at } = node;
    if (isEnd) {
      if (found.some((other) => distance(other, at) < inflation * (1 + found.length / 2))) continue;
      found.push(at);
      yield { at, cost };
    } else if (cost === costs.get(node)) {
      for (const next of lattice.neighboursOf(node)) reach(next, at, cost);
      if (wanted.isTaken(at, SPARE.least) || walls.isTaken(at, SPARE.least)) continue;
      const total =
        cost + SPARE.cost * (Number(wanted.isTaken(at, SPARE.liked)) + PUSHING * Number(soft.isTaken(at, 0)));
      queue.push({ node, cost: total, isEnd: true }, total);
    }
  }
}
