// A second opinion on the quickest way: Dijkstra's search on a fine grid, with moves in 48 directions. It reads the
// zones by itself. Its `keep` zones must be rectangles along the axes.
import FlatQueue from "flatqueue";
import { type Box, boxAround } from "../../src/geometry/box.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import type { Robot } from "../../src/model/robot.ts";
import type { Zone } from "../../src/model/scenario.ts";
import type { World } from "../../src/world/world.ts";

const RANGE = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
const divisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : divisor(b, a % b));
const MOVES = RANGE.flatMap((i) => RANGE.filter((k) => divisor(i, k) === 1).map((k) => [i, k]));

export class FineGrid {
  readonly #columns: number;
  readonly #rows: number;
  readonly #box: Box;
  readonly #cell: number;
  readonly #robot: Robot;
  readonly #zones: readonly Zone[];
  /** Undefined where the robot does not fit. */
  readonly #zonesIn: (readonly Zone[] | undefined)[];

  constructor(world: World, zones: readonly Zone[], robot: Robot, box: Box, cell: number) {
    [this.#box, this.#cell, this.#robot, this.#zones] = [box, cell, robot, zones];
    this.#columns = Math.ceil((box[2] - box[0]) / cell);
    this.#rows = Math.ceil((box[3] - box[1]) / cell);
    this.#zonesIn = Array.from({ length: this.#columns * this.#rows }, (_, i) => {
      const at = this.#centreOf(i);
      const fits = world.blocker(at, at, robot.radius + robot.margin) === undefined && !world.solidAt(at);
      return fits ? zones.filter(({ polygon }) => encloses(polygon, at)) : undefined;
    });
  }

  /** The seconds that a line of points counts for, with no thought for its bends or for rest at its ends. */
  timeAlong(points: readonly Point[]): number {
    const zonesAt = (at: Point) => this.#zones.filter(({ polygon }) => encloses(polygon, at));
    return points.slice(1).reduce((sum, to, i) => {
      const from = points[i];
      return sum + this.#step(to, to[0] - from[0], to[1] - from[1], zonesAt(from), zonesAt(to));
    }, 0);
  }

  /** The least such time between two places. */
  quickest(from: Point, to: Point): number {
    const [start, goal] = [this.#cellAt(from), this.#cellAt(to)];
    const times = new Float64Array(this.#zonesIn.length).fill(Infinity).fill(0, start, start + 1);
    const done = new Uint8Array(times.length);
    const queue = new FlatQueue<number>();
    for (let i: number | undefined = start; i !== undefined && i !== goal; i = queue.pop()) {
      if (done[i]++) continue;
      const column = i % this.#columns;
      for (const [dx, dy] of MOVES) {
        const next = i + dy * this.#columns + dx;
        if (column + dx < 0 || column + dx >= this.#columns || done[next] !== 0) continue;
        const time = times[i] + this.#move(i, dx, dy);
        if (time >= times[next]) continue;
        times[next] = time;
        queue.push(next, time + distance(this.#centreOf(next), to) / this.#robot.maxSpeed);
      }
    }
    return times[goal];
  }

  #move(from: number, dx: number, dy: number): number {
    const count = Math.max(Math.abs(dx), Math.abs(dy));
    let [time, before] = [0, this.#zonesIn[from] ?? []];
    for (let k = 1; k <= count; k++) {
      const i = from + Math.round((dy * k) / count) * this.#columns + Math.round((dx * k) / count);
      const zones = this.#zonesIn[i];
      if (!zones) return Infinity;
      time += this.#step(this.#centreOf(i), (dx * this.#cell) / count, (dy * this.#cell) / count, before, zones);
      before = zones;
    }
    return time;
  }

  #step(at: Point, dx: number, dy: number, before: readonly Zone[], zones: readonly Zone[]): number {
    const { maxSpeed, maxAcceleration } = this.#robot;
    const length = Math.sqrt(dx * dx + dy * dy);
    if (zones.length + before.length === 0) return length / maxSpeed;
    const [was, speed] = [before, zones].map((each) => Math.min(maxSpeed, ...each.map((zone) => zone.maxSpeed)));
    let time = (length / speed) * Math.max(1, ...zones.map(({ cost = 1 }) => cost));
    time += Math.abs((maxSpeed - speed) ** 2 - (maxSpeed - was) ** 2) / (2 * maxAcceleration * maxSpeed);
    for (const zone of zones) {
      const { direction } = zone;
      const isAgainst = direction !== undefined && dx * Math.cos(direction) + dy * Math.sin(direction) < -1e-3 * length;
      if (isAgainst && before.includes(zone)) return Infinity;
      if (zone.keep) time += (2 * this.#progressOnWrongSide(zone, at, dx, dy)) / maxSpeed;
    }
    return time;
  }

  #progressOnWrongSide({ polygon, keep }: Zone, [x, y]: Point, dx: number, dy: number): number {
    const [left, bottom, right, top] = boxAround(polygon);
    const [progress, toTheRight] =
      right - left > top - bottom ? [dx, (top + bottom) / 2 - y] : [dy, x - (left + right) / 2];
    const onOwnSide = toTheRight * Math.sign(progress) * (keep === "right" ? 1 : -1);
    return onOwnSide < this.#robot.radius + this.#robot.margin ? Math.abs(progress) : 0;
  }

  #centreOf(i: number): Point {
    const [column, row] = [i % this.#columns, Math.floor(i / this.#columns)];
    return [this.#box[0] + (column + 0.5) * this.#cell, this.#box[1] + (row + 0.5) * this.#cell];
  }

  #cellAt([x, y]: Point): number {
    return Math.floor((y - this.#box[1]) / this.#cell) * this.#columns + Math.floor((x - this.#box[0]) / this.#cell);
  }
}
