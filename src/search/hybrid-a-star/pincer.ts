import { distance } from "../../geometry/point.ts";
import type { Glide } from "../../geometry/sweep.ts";
import type { Stance } from "./glide.ts";
import type { Guide } from "./guide.ts";
import { Lattice } from "./lattice.ts";
import { type Berth, type Leg, type Passage, pieceAfter, pieceBefore } from "./leg.ts";
import { link, type Vehicle } from "./link.ts";
import { awkwardness, Neighbourhood } from "./meeting.ts";
import { glidesTo, type Node, Tree } from "./tree.ts";

/** What the searches of one leg share, whatever their resolution. */
export interface Terrain {
  readonly toGoal: Guide;
  readonly toStart: Guide;
  readonly doorways: readonly Stance[];
}

interface Side {
  readonly tree: Tree;
  readonly roots: readonly Node[];
  readonly grown: Neighbourhood<Node>;
  /** The doorways that it has not reached yet. */
  readonly doorways: Set<Stance>;
  count: number;
}

/** One node in so many shoots at the far end when that is a long way off, and at a doorway. */
const SHOT_INTERVAL = 3;

/**
 * Two trees at one resolution, one from each end, that shoot at each other. A tight spot is easy to leave and hard to hit,
 * so each tree does the part round its own end; and an end that is boxed in shows as a tree that soon stops growing.
 */
export class Pincer {
  /** The end that could not be left, once a tree has run out of moves. */
  stuck?: "start" | "goal";
  /** The node that came nearest to the other end. */
  farthest?: Node;
  private readonly sides: readonly [Side, Side];
  private readonly vehicle: Vehicle;
  private readonly leg: Leg;
  /** Is handed what this one reaches, to cross the open floor beyond a tight spot. */
  private readonly coarsest?: Pincer;
  /** How far apart two stances can be for a shot between them to be likely to be clear. */
  private readonly range: number;

  constructor(vehicle: Vehicle, leg: Leg, terrain: Terrain, level: number, coarsest?: Pincer) {
    const lattice = new Lattice(vehicle.handling, level);
    this.vehicle = vehicle;
    this.leg = leg;
    this.coarsest = coarsest;
    this.range = 2 * vehicle.handling.usual + vehicle.handling.size;
    const sideOf = (berths: readonly Berth[], guide: Guide, way: number): Side => {
      const roots = berths.map((berth, root): Node => {
        const { at, heading, speed, cost } = berth;
        return {
          at,
          heading,
          root,
          glides: [],
          neighbour: way > 0 ? pieceBefore(berth) : pieceAfter(berth),
          speed,
          cost,
        };
      });
      const grown = new Neighbourhood<Node>(roots[0].at, this.range / 2);
      const tree = new Tree(vehicle, lattice, guide, roots, way);
      return { tree, roots, grown, doorways: new Set(terrain.doorways), count: 0 };
    };
    this.sides = [sideOf(leg.starts, terrain.toGoal, 1), sideOf(leg.goals, terrain.toStart, -1)];
  }

  /** Grows each tree by a node, and returns any passage that this finds for less than `affordable`. */
  advance(affordable: number): Passage | undefined {
    const [ahead, behind] = this.sides;
    const found = this.growSide(ahead, behind, affordable);
    return this.growSide(behind, ahead, found?.cost ?? affordable) ?? found;
  }

  private growSide(side: Side, other: Side, affordable: number): Passage | undefined {
    const { way } = side.tree;
    const node = side.tree.grow();
    if (!node) {
      this.stuck ??= endOf(way);
      return undefined;
    }
    const wayLeft = side.tree.wayLeft(node);
    side.grown.add(node);
    this.coarsest?.adopt(node, way);
    if (way > 0 && !(this.farthest && side.tree.wayLeft(this.farthest) <= wayLeft)) this.farthest = node;
    if (node.cost + wayLeft >= affordable) return undefined;
    const due = side.count++ % SHOT_INTERVAL === 0;
    if (due) this.enterDoorway(side, node);
    const score = (partner: Node) => partner.cost / 2 + this.awkwardness(node, partner, way);
    const near = other.grown.best(node.at, score);
    const found = near && this.join(node, near, way, affordable);
    const aims = !node.parent || (!node.landmark?.next && (due || wayLeft < 2 * this.range));
    if (!aims) return found;
    const root = other.roots.reduce((best, each) => (score(each) < score(best) ? each : best));
    return this.join(node, root, way, found?.cost ?? affordable) ?? found;
  }

  private adopt(node: Node, way: number): void {
    const adopted = this.sides[way > 0 ? 0 : 1].tree.adopt(node);
    if (adopted && this.stuck === endOf(way)) this.stuck = undefined;
  }

  private awkwardness(node: Stance, other: Stance, way: number): number {
    return way > 0 ? awkwardness(this.vehicle.handling, node, other) : awkwardness(this.vehicle.handling, other, node);
  }

  private join(node: Node, partner: Node, way: number, affordable: number): Passage | undefined {
    const { handling } = this.vehicle;
    const [from, to] = way > 0 ? [node, partner] : [partner, node];
    const goal = this.leg.goals[to.root];
    const drivable = (glides: readonly Glide[]) => {
      if (from.speed === 0) return true;
      const left = handling.speedLeft(from.speed, [...glides, ...glidesTo(to, -1), ...goal.lead]);
      return this.leg.rests ? left === 0 : !Number.isNaN(left);
    };
    const thorough = !from.parent && !to.parent;
    const found = this.shoot(from, to, affordable - from.cost - to.cost, drivable, thorough);
    if (!found) return undefined;
    const glides = [...glidesTo(from, 1), ...found.glides, ...glidesTo(to, -1)];
    return { start: this.leg.starts[from.root], goal, glides, cost: from.cost + found.cost + to.cost };
  }

  private shoot(from: Waystation, to: Waystation, affordable: number, drivable: Drivable, thorough: boolean) {
    const { handling } = this.vehicle;
    const { radii, usual, tightest, pivots } = handling;
    const few = pivots || usual > tightest ? radii.filter((radius) => radius <= usual) : [usual];
    const fast = handling.radiusFor(from.speed ?? 0);
    return link(this.vehicle, {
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

  private enterDoorway({ tree, doorways }: Side, node: Node): void {
    const { way } = tree;
    const { handling } = this.vehicle;
    let nearest: Stance | undefined;
    let least = 3 * this.range;
    for (const doorway of doorways) {
      const cost = distance(node.at, doorway.at) < least ? this.awkwardness(node, doorway, way) : Infinity;
      if (cost < least) [nearest, least] = [doorway, cost];
    }
    if (!nearest) return;
    const speedAfter = (glides: readonly Glide[]) => handling.speedLeft(node.speed, glides);
    const [from, to] = way > 0 ? [node, nearest] : [nearest, node];
    const found = this.shoot(from, to, 2 * least, (glides) => !Number.isNaN(speedAfter(glides)), false);
    if (!found) return;
    doorways.delete(nearest);
    const { glides } = found;
    const { root, landmark } = node;
    const neighbour = glides.at(way > 0 ? -1 : 0) ?? node.neighbour;
    const cost = node.cost + found.cost;
    tree.add({ ...nearest, root, parent: node, glides, neighbour, speed: speedAfter(glides), cost, landmark });
  }
}

const endOf = (way: number) => (way > 0 ? "start" : "goal");

type Waystation = Stance & Partial<Pick<Node, "neighbour" | "speed">>;

type Drivable = (glides: readonly Glide[]) => boolean;
