// One half of a hybrid A* search (Dolgov, Thrun, Montemerlo and Diebel, 2008): exact poses, at most one to a cell.
import FlatQueue from "flatqueue";
import { FULL_TURN, positiveAngle, wrapAngle } from "../../geometry/angle.ts";
import { bearing, distance, type Point } from "../../geometry/point.ts";
import type { Primitive } from "../../geometry/sweep.ts";
import type { Vehicle } from "../connect.ts";
import type { Lattice } from "../lattice.ts";
import { REVERSE_COST } from "../motion-model.ts";
import { type Move, type Pose2D, poseAfter, primitiveFrom } from "../primitives.ts";
import type { Heuristic, Landmark } from "./heuristic.ts";

/** Trusting the estimate this much over the cost so far finds a way far sooner, and shortcutting wins back most of the loss. */
const HEURISTIC_WEIGHT = 1.7;

/**
 * Before a bend that the heuristic thinks easy, a tree fills every cell. So once it has this many nodes, each one makes others
 * in its region wait (soft duplicate detection: Du, Kim, Salzman and Likhachev, 2019). They are put off, and never dropped.
 */
const STALLED = 150;

/** A region's width, and the wait for each node in it, in the lattice's steps; and the regions to a full turn. */
const REGION = { width: 3, wait: 4, headings: 8 };

/** A node is queued afresh once its region has grown by this factor. */
const STALE = 1.3;

export interface Node extends Pose2D {
  /** Which of the leg's starts or goals it stems from. */
  readonly root: number;
  readonly parent?: Node;
  /** What joins it to its parent, in the order of driving. */
  readonly primitives: readonly Primitive[];
  /** The piece that is driven next to it, on its root's side. */
  readonly neighbour?: Move;
  /** The signed speed that braking has not yet taken off a moving start. */
  readonly speed: number;
  cost: number;
  landmark?: Landmark;
  /** The move that made it, while that has not been tried against the world. */
  untried?: Move;
  /** How many nodes its region had when it was queued. */
  rivals?: number;
}

export class Tree {
  /** 1 for a tree that grows from the start, −1 for one that grows back from the goal. */
  readonly way: number;
  readonly #open = new FlatQueue<Node>();
  readonly #taken = new Set<number>();
  readonly #nodesByRegion = new Map<number, number>();
  readonly #vehicle: Vehicle;
  readonly #lattice: Lattice;
  readonly #heuristic: Heuristic;
  readonly #origin: Point;

  constructor(vehicle: Vehicle, lattice: Lattice, heuristic: Heuristic, roots: readonly Node[], way: number) {
    this.#vehicle = vehicle;
    this.#lattice = lattice;
    this.#heuristic = heuristic;
    this.way = way;
    this.#origin = roots[0].at;
    for (const root of roots) this.add({ ...root, landmark: heuristic.landmarkFrom(root) });
  }

  /** Queues a node that is known to be clear. The copy has the fields of every other, in their order, which keeps V8 quick. */
  add({ at, heading, root, parent, primitives, neighbour, speed, cost, landmark }: Node): void {
    const untried = undefined;
    this.#push({ at, heading, root, parent, primitives, neighbour, speed, cost, landmark, untried, rivals: 0 });
  }

  #push(node: Node): void {
    node.rivals = this.#rivalsOf(node);
    const wait = REGION.wait * this.#lattice.step * node.rivals;
    this.#open.push(node, node.cost + HEURISTIC_WEIGHT * this.#estimate(node) + wait);
  }

  /** The length of the disc's way from a node to the far end. */
  wayLeft(node: Node): number {
    return node.landmark ? distance(this.#heuristic.routes.centreAt(node), node.landmark.at) + node.landmark.rest : 0;
  }

  /** Carries on from a finer tree's node, if that has reached a cell which this one has not. */
  adopt(node: Node): boolean {
    const cell = this.#cellOf(node);
    if (this.#taken.has(cell)) return false;
    this.#taken.add(cell);
    this.add(node);
    return true;
  }

  /** Takes the most promising node that is clear, and queues its moves. Undefined once every cell in reach is taken. */
  grow(): Node | undefined {
    for (let node = this.#open.pop(); node; node = this.#open.pop()) {
      const { untried, parent } = node;
      const cell = this.#cellOf(node);
      if (untried && parent) {
        if (this.#taken.has(cell)) continue;
        if (this.#rivalsOf(node) > STALE * (node.rivals ?? 0)) {
          this.#push(node);
          continue;
        }
        node.cost += this.#vehicle.checker.crowding(node.primitives);
        if (node.cost === Infinity) {
          if (this.#lattice.halves(untried))
            this.#queue(parent, { length: untried.length / 2, turn: untried.turn / 2 });
          continue;
        }
      }
      this.#taken.add(cell);
      if (this.#taken.size > STALLED) this.#nodesByRegion.set(this.#regionOf(node), this.#rivalsOf(node) + 1);
      node.landmark = this.#heuristic.landmarkFrom(node, node.landmark);
      for (const move of this.#lattice.movesAt(node.speed)) this.#queue(node, move);
      return node;
    }
    return undefined;
  }

  /** Moves are tried against the world only when their turn comes, which for most of them is never. */
  #queue(parent: Node, move: Move): void {
    const { model } = this.#vehicle;
    const { at, heading } = poseAfter(primitiveFrom(parent, this.way * move.length, this.way * move.turn));
    const primitives = [primitiveFrom(this.way > 0 ? parent : { at, heading }, move.length, move.turn)];
    const speed = model.speedLeft(parent.speed, primitives);
    if (Number.isNaN(speed)) return;
    const { root, landmark, neighbour } = parent;
    const [before, after] = this.way > 0 ? [neighbour, undefined] : [undefined, neighbour];
    const node: Node = {
      at,
      heading,
      root,
      parent,
      primitives,
      neighbour: move,
      speed,
      cost: parent.cost,
      landmark,
      untried: move,
      rivals: 0,
    };
    if (this.#taken.has(this.#cellOf(node))) return;
    node.cost += model.costOf(primitives, before, after);
    this.#push(node);
  }

  #rivalsOf(node: Node): number {
    return this.#taken.size > STALLED ? (this.#nodesByRegion.get(this.#regionOf(node)) ?? 0) : 0;
  }

  #regionOf(node: Node): number {
    return this.#cellOf(node, REGION.width * this.#lattice.step, REGION.headings);
  }

  #cellOf({ at, heading, neighbour, speed }: Node, width = this.#lattice.cell, headings = this.#lattice.headings) {
    const column = Math.round((at[0] - this.#origin[0]) / width);
    const row = Math.round((at[1] - this.#origin[1]) / width);
    const sector = Math.round((positiveAngle(heading) / FULL_TURN) * headings) % headings;
    const gear = (neighbour && neighbour.length < 0 ? 1 : 0) + (speed === 0 ? 0 : 2);
    return ((column * 2 ** 19 + row) * headings + sector) * 4 + gear;
  }

  /** The disc's way from here, and the turn that it takes to set off along it. */
  #estimate(node: Node): number {
    const { heading, landmark } = node;
    if (!landmark) return 0;
    const at = this.#heuristic.routes.centreAt(node);
    const { model } = this.#vehicle;
    const { usual } = model;
    const ahead = distance(at, landmark.at);
    const left = this.#heuristic.routes.costBetween(at, landmark.at) + landmark.rest;
    const off = Math.abs(wrapAngle(bearing(at, landmark.at) - heading + (this.way > 0 ? 0 : Math.PI)));
    const turning = (angle: number) => this.#lattice.costPerRadian * angle - usual * Math.sin(angle);
    const backwards = model.robot.canReverse
      ? turning(Math.PI - off) + Math.min((REVERSE_COST - 1) * left, turning(Math.PI))
      : Infinity;
    return left + Math.min(turning(off), backwards) * Math.min(1, (landmark.next ? ahead : Infinity) / usual);
  }
}

/** The primitives between a node and its root, in the order of driving. */
export function primitivesTo(node: Node, way: number): Primitive[] {
  const chain: (readonly Primitive[])[] = [];
  for (let link: Node | undefined = node; link; link = link.parent) chain.push(link.primitives);
  return (way > 0 ? chain.reverse() : chain).flat();
}
