// A coarse roadmap of the free floor for one size of disc, made as it is explored. It only ever proposes.
import { distanceToBox } from "../geometry/box.ts";
import { advance, distance, type Point } from "../geometry/point.ts";
import { nearestWall } from "../world/walls.ts";
import type { World } from "../world/world.ts";

export interface DetourNode {
  readonly column: number;
  readonly row: number;
  /** Its place in the lattice, moved off a wall that is too near, so that narrow aisles have nodes too. */
  at: Point;
  /** Its distance from anything solid, as far as that matters. NaN until it is known. */
  room: number;
  neighbours: DetourNode[] | undefined;
  /** The distance to each. */
  lengths: number[];
  /** What the search with this number has noted of it, and the metres to that one's goal with nobody in the way. */
  search: number;
  toGo: number;
  note: number;
}

/** The sixteen ways from a node, which overstate no distance by more than 3%. */
const STEPS = [-2, -1, 0, 1, 2]
  .flatMap((x) => [-2, -1, 0, 1, 2].map((y) => [x, y]))
  .filter(([x, y]) => x % 2 !== 0 || y % 2 !== 0);

/** In metres. */
const LEAST_SPACING = 0.25;
const SPARE = 0.005;

const MOST_NODES = 300_000;
const MOST_LATTICES = 8;
const ROWS = 2 ** 15;

const lattices = new WeakMap<World, Map<number, DetourLattice>>();

export class DetourLattice {
  readonly world: World;
  /** How near the robot's origin may come to anything solid, and how near it likes to. */
  readonly inflation: number;
  readonly preferred: number;
  readonly spacing: number;
  searches = 0;
  readonly #nodes = new Map<number, DetourNode>();
  #revision: number;

  private constructor(world: World, inflation: number) {
    this.world = world;
    this.inflation = inflation + SPARE / 2;
    this.preferred = 1.25 * inflation + SPARE;
    this.spacing = Math.max(LEAST_SPACING, 1.25 * inflation);
    this.#revision = world.changes.revision;
  }

  /** The world's lattice for this inflation radius, brought up to date. */
  static of(world: World, inflation: number): DetourLattice {
    const known = lattices.get(world) ?? new Map<number, DetourLattice>();
    if (!known.has(inflation) && known.size >= MOST_LATTICES) known.clear();
    const lattice = known.get(inflation) ?? new DetourLattice(world, inflation);
    lattices.set(world, known.set(inflation, lattice));
    lattice.#catchUp();
    return lattice;
  }

  /** The nodes near a point that can be reached from it in a straight line. */
  around(at: Point): DetourNode[] {
    const [column, row] = at.map((value) => Math.round(value / this.spacing));
    const least = Math.min(this.inflation, (nearestWall(this.world, at, this.inflation)?.distance ?? Infinity) - 1e-6);
    return [[0, 0], ...STEPS]
      .map(([x, y]) => this.#nodeAt(column + x, row + y))
      .filter((node) => node.room >= this.inflation && this.world.blocker(at, node.at, least) === undefined);
  }

  neighboursOf(node: DetourNode): readonly DetourNode[] {
    if (node.neighbours) return node.neighbours;
    node.neighbours = STEPS.map(([x, y]) => this.#nodeAt(node.column + x, node.row + y)).filter((other) => {
      const room = Math.min(node.room, other.room);
      if (room < this.inflation) return false;
      const isRoomy = room ** 2 >= this.inflation ** 2 + distance(node.at, other.at) ** 2 / 4;
      return isRoomy || this.world.blocker(node.at, other.at, this.inflation) === undefined;
    });
    node.lengths = node.neighbours.map((other) => distance(node.at, other.at));
    return node.neighbours;
  }

  #nodeAt(column: number, row: number): DetourNode {
    // Far apart, two nodes may share a key, and the later takes the place of the earlier.
    const key = (column % ROWS) * ROWS + (row % ROWS);
    let node = this.#nodes.get(key);
    if (!node || node.column !== column || node.row !== row) {
      node = { column, row, at: [0, 0], room: NaN, neighbours: undefined, lengths: [], search: 0, toGo: NaN, note: 0 };
      this.#nodes.set(key, node);
    }
    if (Number.isNaN(node.room)) this.#place(node);
    return node;
  }

  #place(node: DetourNode): void {
    const { world, spacing, inflation, preferred } = this;
    const enough = inflation + 1.2 * spacing;
    const home: Point = [node.column * spacing, node.row * spacing];
    const wall = nearestWall(world, home, enough);
    [node.at, node.room] = [home, wall?.distance ?? enough];
    for (const wanted of [preferred, inflation + SPARE]) {
      if (!wall || node.room >= wanted - SPARE / 2 || wanted - wall.distance > 0.75 * spacing) continue;
      const at = advance(home, wall.away, wanted - wall.distance);
      const room = nearestWall(world, at, enough)?.distance ?? enough;
      if (room > node.room) [node.at, node.room] = [at, room];
    }
  }

  #catchUp(): void {
    const { changes } = this.world;
    if (this.#nodes.size > MOST_NODES) this.#nodes.clear();
    if (this.#revision === changes.revision) return;
    const [placing, linking] = [this.inflation + 3 * this.spacing, this.inflation + 7 * this.spacing];
    for (const node of this.#nodes.values()) {
      const isTouched = (reach: number) => changes.since(this.#revision, (box) => distanceToBox(node.at, box) < reach);
      if (!isTouched(linking)) continue;
      node.neighbours = undefined;
      if (isTouched(placing)) node.room = NaN;
    }
    this.#revision = changes.revision;
  }
}
