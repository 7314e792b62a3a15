// Bidirectional hybrid A*, at one resolution.
import { distance } from "../../geometry/point.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import { connect, type Vehicle } from "../connect.ts";
import { Lattice } from "../lattice.ts";
import type { Pose2D } from "../primitives.ts";
import type { Heuristic } from "./heuristic.ts";
import { type EndState, type LegPath, type LegQuery, moveAfter, moveBefore } from "./leg.ts";
import { Neighbourhood, roughCost } from "./neighbourhood.ts";
import { type Node, primitivesTo, Tree } from "./tree.ts";

/** What the searches of one leg share, whatever their resolution. */
export interface LegHints {
  readonly toGoal: Heuristic;
  readonly toStart: Heuristic;
  readonly doorways: readonly Pose2D[];
}

interface Side {
  readonly tree: Tree;
  readonly roots: readonly Node[];
  readonly grown: Neighbourhood<Node>;
  /** The doorways that it has not reached yet. */
  readonly doorways: Set<Pose2D>;
  count: number;
}

/** One node in so many tries an analytic expansion to a doorway, and to the far end when that is a long way off. */
const EXPANSION_INTERVAL = 3;

/**
 * Two trees at one resolution, one from each end, joined by analytic expansions. A tight spot is easy to leave and hard to hit,
 * so each tree does the part round its own end; and an end that is boxed in shows as a tree that soon stops growing.
 */
export class BidirectionalSearch {
  /** The end that could not be left, once a tree has run out of moves. */
  stuck?: "start" | "goal";
  /** The node that came nearest to the other end. */
  farthest?: Node;
  readonly #sides: readonly [Side, Side];
  readonly #vehicle: Vehicle;
  readonly #leg: LegQuery;
  /** Is handed what this one reaches, to cross the open floor beyond a tight spot. */
  readonly #coarsest?: BidirectionalSearch;
  /** How far apart two poses can be for a Dubins or Reeds-Shepp path between them to be likely to be clear. */
  readonly #range: number;

  constructor(vehicle: Vehicle, leg: LegQuery, hints: LegHints, level: number, coarsest?: BidirectionalSearch) {
    const lattice = new Lattice(vehicle.model, level);
    this.#vehicle = vehicle;
    this.#leg = leg;
    this.#coarsest = coarsest;
    this.#range = 2 * vehicle.model.usual + vehicle.model.size;
    const sideOf = (states: readonly EndState[], heuristic: Heuristic, way: number): Side => {
      const roots = states.map((state, root): Node => {
        const { at, heading, speed, cost } = state;
        return {
          at,
          heading,
          root,
          primitives: [],
          neighbour: way > 0 ? moveBefore(state) : moveAfter(state),
          speed,
          cost,
        };
      });
      const grown = new Neighbourhood<Node>(roots[0].at, this.#range / 2);
      const tree = new Tree(vehicle, lattice, heuristic, roots, way);
      return { tree, roots, grown, doorways: new Set(hints.doorways), count: 0 };
    };
    this.#sides = [sideOf(leg.starts, hints.toGoal, 1), sideOf(leg.goals, hints.toStart, -1)];
  }

  /** Grows each tree by a node, and returns any path that this finds for less than `affordable`. */
  advance(affordable: number): LegPath | undefined {
    const [ahead, behind] = this.#sides;
    // While an end seems boxed in, there is nothing for the other tree to meet.
    const boxedIn = this.#coarsest?.stuck;
    if (boxedIn === "start") return this.#growSide(ahead, behind, affordable);
    if (boxedIn === "goal") return this.#growSide(behind, ahead, affordable);
    const found = this.#growSide(ahead, behind, affordable);
    return this.#growSide(behind, ahead, found?.cost ?? affordable) ?? found;
  }

  #growSide(side: Side, other: Side, affordable: number): LegPath | undefined {
    const { way } = side.tree;
    const node = side.tree.grow();
    if (!node) {
      this.stuck ??= endOf(way);
      return undefined;
    }
    const wayLeft = side.tree.wayLeft(node);
    side.grown.add(node);
    if (this.#coarsest) this.#coarsest.#adopt(node, way);
    if (way > 0 && !(this.farthest && side.tree.wayLeft(this.farthest) <= wayLeft)) this.farthest = node;
    if (node.cost + wayLeft >= affordable) return undefined;
    const due = side.count++ % EXPANSION_INTERVAL === 0;
    if (due) this.#enterDoorway(side, node);
    const score = (partner: Node) => partner.cost / 2 + this.#costBetween(node, partner, way);
    const near = other.grown.best(node.at, score);
    const found = near && this.#join(node, near, way, affordable);
    const aims = !node.parent || (!node.landmark?.next && (due || wayLeft < 2 * this.#range));
    if (!aims) return found;
    const root = other.roots.reduce((best, each) => (score(each) < score(best) ? each : best));
    return this.#join(node, root, way, found?.cost ?? affordable) ?? found;
  }

  #adopt(node: Node, way: number): void {
    const adopted = this.#sides[way > 0 ? 0 : 1].tree.adopt(node);
    if (adopted && this.stuck === endOf(way)) this.stuck = undefined;
  }

  #costBetween(node: Pose2D, other: Pose2D, way: number): number {
    return way > 0 ? roughCost(this.#vehicle.model, node, other) : roughCost(this.#vehicle.model, other, node);
  }

  #join(node: Node, partner: Node, way: number, affordable: number): LegPath | undefined {
    const { model } = this.#vehicle;
    const [from, to] = way > 0 ? [node, partner] : [partner, node];
    const goal = this.#leg.goals[to.root];
    const drivable = (primitives: readonly Primitive[]) =>
      from.speed === 0 ||
      model.canDrive(from.speed, [...primitives, ...primitivesTo(to, -1), ...goal.lead], this.#leg.rests);
    const thorough = !from.parent && !to.parent;
    const found = this.#expand(from, to, affordable - from.cost - to.cost, drivable, thorough);
    if (!found) return undefined;
    const primitives = [...primitivesTo(from, 1), ...found.primitives, ...primitivesTo(to, -1)];
    return { start: this.#leg.starts[from.root], goal, primitives, cost: from.cost + found.cost + to.cost };
  }

  #expand(from: Junction, to: Junction, affordable: number, drivable: Drivable, thorough: boolean) {
    const { model } = this.#vehicle;
    const { radii, usual, tightest, pivots } = model;
    const few = pivots || usual > tightest ? radii.filter((radius) => radius <= usual) : [usual];
    const fast = model.radiusFor(from.speed ?? 0);
    return connect(this.#vehicle, {
      from,
      to,
      radii: [...(thorough ? radii : few), ...(fast > tightest ? [fast] : [])],
      before: from.neighbour,
      after: to.neighbour,
      affordable,
      tries: thorough ? 12 : 1 + few.length,
      drivable,
    });
  }

  #enterDoorway({ tree, doorways }: Side, node: Node): void {
    const { way } = tree;
    const { model } = this.#vehicle;
    let nearest: Pose2D | undefined;
    let least = 3 * this.#range;
    for (const doorway of doorways) {
      const cost = distance(node.at, doorway.at) < least ? this.#costBetween(node, doorway, way) : Infinity;
      if (cost < least) [nearest, least] = [doorway, cost];
    }
    if (!nearest) return;
    const speedAfter = (primitives: readonly Primitive[]) => model.speedLeft(node.speed, primitives);
    const [from, to] = way > 0 ? [node, nearest] : [nearest, node];
    const found = this.#expand(from, to, 2 * least, (primitives) => !Number.isNaN(speedAfter(primitives)), false);
    if (!found) return;
    doorways.delete(nearest);
    const { primitives } = found;
    const { root, landmark } = node;
    const neighbour = primitives.at(way > 0 ? -1 : 0) ?? node.neighbour;
    const cost = node.cost + found.cost;
    tree.add({ ...nearest, root, parent: node, primitives, neighbour, speed: speedAfter(primitives), cost, landmark });
  }
}

const endOf = (way: number) => (way > 0 ? "start" : "goal");

type Junction = Pose2D & Partial<Pick<Node, "neighbour" | "speed">>;

type Drivable = (primitives: readonly Primitive[]) => boolean;
