// What scans have seen that nothing known explains: occupied cells, in tiles that are each outlined on their own.
import type { Point } from "../geometry/point.ts";
import { type Capsule, distanceToSegment } from "../geometry/segment.ts";
import { type Obstacle, SENSED_GROUP, SENSED_PREFIX } from "../model/scenario.ts";
import { capsulesAddedTo, capsulesRound, holds } from "./outlines.ts";

/** In metres. */
const CELL = 0.05;

/** Cells along a tile's side. What is seen in one place changes no outline further off than this. */
const TILE = 40;

export const TILE_RADIUS = TILE * CELL * Math.SQRT1_2;

/**
 * In metres. Fitting a tile afresh may move its outlines by more than a robot can still swerve, so within this of the
 * sensor they are only added to, until there are too many.
 */
const NEAR = 2;
const MOST_OUTLINES = 12;

export interface SensedCell {
  /** When a return last fell in it. */
  readonly seen: number;
  /** By that scan's own stamp, which tells the order of scans that overtake each other. */
  readonly measured: number;
  readonly sensor: string;
  /** Another sensor has seen through it. It is not solid, and is kept to learn whether its own sees it again. */
  readonly doubted?: boolean;
  /** It did, so the two look at different heights, and the other is not believed. */
  readonly disputed?: boolean;
}

export interface SensedOutline extends Capsule {
  readonly obstacle: Obstacle;
}

export interface Tile {
  readonly column: number;
  readonly row: number;
  readonly cells: ReadonlyMap<number, SensedCell>;
  readonly outlines: readonly SensedOutline[];
  /** No cell was last seen before this. */
  readonly oldest: number;
}

export interface Memory {
  readonly tiles: ReadonlyMap<string, Tile>;
  readonly cellCount: number;
  readonly oldest: number;
}

export const NOTHING_SEEN: Memory = { tiles: new Map(), cellCount: 0, oldest: Infinity };

export const centreOfTile = ({ column, row }: Tile): Point => [(column + 0.5) * TILE * CELL, (row + 0.5) * TILE * CELL];

export const centreOfCell = ({ column, row }: Tile, index: number): Point => [
  (column * TILE + (index % TILE) + 0.5) * CELL,
  (row * TILE + Math.floor(index / TILE) + 0.5) * CELL,
];

interface DraftTile extends Tile {
  readonly cells: Map<number, SensedCell>;
  isReshaped?: boolean;
  /** Returns that were given no cell, as an outline holds them already. */
  readonly held: [Point, SensedCell][];
}

/** Changes to a memory, which itself stays as it is. A tile is copied when it is first written to. */
export class MemoryDraft {
  cellCount: number;
  readonly #before: Memory;
  readonly #drafts = new Map<string, DraftTile>();
  #last?: DraftTile;

  constructor(before: Memory) {
    this.#before = before;
    this.cellCount = before.cellCount;
  }

  /**
   * Notes a return. `sighting` is shared by all the cells of one scan. A near one that is inside an outline fills no new
   * cell, which would stick out of that, and so make it creep towards a passing robot.
   */
  mark(point: Point, sighting: SensedCell, range = Infinity): void {
    const [x, y] = [Math.floor(point[0] / CELL), Math.floor(point[1] / CELL)];
    const tile = this.#open(Math.floor(x / TILE), Math.floor(y / TILE));
    const index = x - tile.column * TILE + (y - tile.row * TILE) * TILE;
    const old = tile.cells.get(index);
    if (old && old.measured > sighting.measured) return;
    if (!old && range <= NEAR && tile.outlines.some((outline) => holds(outline, point, 0))) {
      tile.held.push([point, sighting]);
      return;
    }
    const disputed = old?.sensor === sighting.sensor && (old.doubted || old.disputed);
    if (!old) this.cellCount++;
    tile.isReshaped ||= !old || old.doubted;
    tile.cells.set(index, disputed ? { ...sighting, disputed } : sighting);
  }

  /** Puts what `next` gives in the place of each of a tile's cells. Undefined forgets it. */
  revise(tile: Tile, next: (cell: SensedCell, index: number) => SensedCell | undefined): void {
    for (const [index, cell] of (this.#drafts.get(keyOf(tile)) ?? tile).cells) {
      const revised = next(cell, index);
      if (revised === cell) continue;
      const draft = this.#open(tile.column, tile.row);
      draft.isReshaped = true;
      if (revised) draft.cells.set(index, revised);
      else if (draft.cells.delete(index)) this.cellCount--;
    }
  }

  /** Forgets the cells of the outlines that an edit has taken out of the scenario. */
  forget(removed: ReadonlySet<string>): void {
    for (const tile of this.#before.tiles.values()) {
      for (const { a, b, radius, obstacle } of tile.outlines) {
        if (!removed.has(obstacle.id)) continue;
        this.revise(tile, (cell, i) => (distanceToSegment(centreOfCell(tile, i), a, b) <= radius ? undefined : cell));
        const draft = this.#open(tile.column, tile.row);
        Object.assign(draft, { isReshaped: true, outlines: draft.outlines.filter((one) => one.obstacle !== obstacle) });
      }
    }
  }

  /** The new memory, the ids of the outlines that went, and those that came. `sensor` is where a scan was from. */
  finish(sensor?: Point): { memory: Memory; gone: string[]; come: Obstacle[] } {
    const [gone, come]: [string[], Obstacle[]] = [[], []];
    if (this.#drafts.size === 0) return { memory: this.#before, gone, come };
    const tiles = new Map(this.#before.tiles);
    for (const [key, draft] of this.#drafts) {
      const { column, row, cells } = draft;
      const outlines = draft.isReshaped ? this.#outline(draft, sensor) : draft.outlines;
      for (const old of draft.outlines) if (!outlines.includes(old)) gone.push(old.obstacle.id);
      for (const fresh of outlines) if (!draft.outlines.includes(fresh)) come.push(fresh.obstacle);
      let oldest = Infinity;
      for (const { seen } of cells.values()) oldest = Math.min(oldest, seen);
      if (cells.size > 0) tiles.set(key, { column, row, cells, outlines, oldest });
      else tiles.delete(key);
    }
    let oldest = Infinity;
    for (const tile of tiles.values()) oldest = Math.min(oldest, tile.oldest);
    return { memory: { tiles, cellCount: this.cellCount, oldest }, gone, come };
  }

  #outline(tile: DraftTile, sensor?: Point): SensedOutline[] {
    const outlines = outlinesOf(tile, sensor);
    if (tile.held.every(([point]) => outlines.some((outline) => holds(outline, point, 0)))) return outlines;
    for (const [point, sighting] of tile.held) this.mark(point, sighting);
    return outlinesOf(tile, sensor);
  }

  #open(column: number, row: number): DraftTile {
    if (this.#last?.column === column && this.#last.row === row) return this.#last;
    const key = keyOf({ column, row });
    this.#last = this.#drafts.get(key);
    if (this.#last) return this.#last;
    const { cells, outlines = [], oldest = Infinity } = this.#before.tiles.get(key) ?? {};
    this.#last = { column, row, cells: new Map(cells), outlines, oldest, isReshaped: false, held: [] };
    this.#drafts.set(key, this.#last);
    return this.#last;
  }
}

const keyOf = ({ column, row }: Pick<Tile, "column" | "row">): string => `${column},${row}`;

/** Each holds its cells whole, and so every return that fell in them. */
function outlinesOf(tile: Tile, sensor?: Point): SensedOutline[] {
  const points: Point[] = [];
  for (const [index, { doubted }] of tile.cells) if (!doubted) points.push(centreOfCell(tile, index));
  const isFar = sensor && tile.outlines.every(({ a, b }) => distanceToSegment(sensor, a, b) > NEAR);
  const enclose = isFar || tile.outlines.length > MOST_OUTLINES ? capsulesRound : capsulesAddedTo;
  const capsules = enclose(points, CELL * Math.SQRT1_2, tile.outlines);
  const taken = new Set(capsules.map((capsule) => "obstacle" in capsule && capsule.obstacle.id));
  let number = 0;
  return capsules.map((capsule) => {
    if ("obstacle" in capsule) return capsule;
    let id: string;
    do id = `${SENSED_PREFIX}${keyOf(tile)}:${number++}`;
    while (taken.has(id));
    const { a, b, radius } = capsule;
    return { a, b, radius, obstacle: { id, group: SENSED_GROUP, polyline: [a, b], temporary: true, margin: radius } };
  });
}
