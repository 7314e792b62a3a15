// Floors made from a seed, the same on every run.
import { runsOf } from "../../src/formats/grid.ts";
import type { Grid } from "../../src/model/scenario.ts";

/** Gives numbers from 0 up to 1, by Lehmer's generator. */
export function randomFrom(seed: number): () => number {
  let state = 123_456_789 + seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** A square of cells to draw on, in metres. */
class Canvas {
  readonly side: number;
  readonly resolution: number;
  readonly cells: Uint8Array;

  constructor(metres: number, resolution: number) {
    this.side = Math.round(metres / resolution);
    this.resolution = resolution;
    this.cells = new Uint8Array(this.side ** 2);
  }

  paint(x: number, y: number, width: number, height: number, solid = 1): void {
    const cell = (metres: number) => Math.max(0, Math.min(this.side, Math.round(metres / this.resolution)));
    for (let row = cell(y); row < cell(y + height); row++) {
      this.cells.fill(solid, row * this.side + cell(x), row * this.side + cell(x + width));
    }
  }

  /** Grows solids by a cell here and there, as a scanned map's walls are ragged. */
  roughen(random: () => number): void {
    const { cells, side } = this;
    const smooth = cells.slice();
    for (let i = side; i < cells.length - side; i++) {
      if (smooth[i - 1] + smooth[i + 1] + smooth[i - side] + smooth[i + side] > 0 && random() < 0.1) cells[i] = 1;
    }
  }

  grid(): Grid {
    const { side, resolution, cells } = this;
    const runs = runsOf(side, (row) => cells.subarray(row * side, (row + 1) * side), Uint8Array.of(0, 1));
    return { resolution, origin: [0, 0, 0], width: side, height: side, runs };
  }
}

/** Crates of many sizes, one to each 12 m². */
export function yard(metres: number): Grid {
  const [canvas, random] = [new Canvas(metres, 0.1), randomFrom(1)];
  for (let i = 0; i < metres ** 2 / 12; i++) {
    canvas.paint(metres * random(), metres * random(), 0.3 + 1.5 * random(), 0.3 + 1.5 * random());
  }
  return canvas.grid();
}

/** Rows of racks with ragged sides, and cross aisles. */
export function racks(metres: number): Grid {
  const canvas = new Canvas(metres, 0.05);
  for (let y = 2; y < metres - 3; y += 3.2) for (let x = 2; x < metres - 9; x += 10) canvas.paint(x, y, 8, 1.2);
  canvas.roughen(randomFrom(2));
  return canvas.grid();
}

/** Rooms with ragged walls. Some walls have no door, so that a few rooms are shut. */
export function offices(metres: number): Grid {
  const [canvas, random] = [new Canvas(metres, 0.1), randomFrom(3)];
  for (let y = 0; y < metres; y += 5) {
    for (let x = 0; x < metres; x += 5) {
      canvas.paint(x, y, 5, 0.2);
      canvas.paint(x, y, 0.2, 5);
      if (random() < 0.7) canvas.paint(x + 0.5 + 3 * random(), y, 1.2, 0.2, 0);
      if (random() < 0.7) canvas.paint(x, y + 0.5 + 3 * random(), 0.2, 1.2, 0);
      canvas.paint(x + 1.5 + random(), y + 1.5 + random(), 1.2, 0.7);
    }
  }
  canvas.roughen(random);
  return canvas.grid();
}

/** Each cell is solid with the chance `share`. */
export function speckle(metres: number, resolution: number, share: number): Grid {
  const [canvas, random] = [new Canvas(metres, resolution), randomFrom(4)];
  for (let i = 0; i < canvas.cells.length; i++) if (random() < share) canvas.cells[i] = 1;
  return canvas.grid();
}
