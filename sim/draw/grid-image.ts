// An occupancy grid is painted once into an image, so that a frame costs the same however many cells it has.

import { memoized } from "../../src/geometry/memo.ts";
import type { Grid } from "../../src/model/scenario.ts";
import { toPixel } from "../model/camera.ts";
import type { Painter } from "./painter.ts";

/** In pixels a side: what every browser can hold in a canvas. */
const LARGEST_IMAGE = 4096;
/** The band's round corners need more pixels than the square cells do. */
const BAND = { pixelsACell: 4, largestImage: 2048 };

function forEachSolidRun({ runs, width }: Grid, visit: (column: number, row: number, length: number) => void): void {
  let cell = 0;
  runs.forEach((run, index) => {
    const end = cell + run;
    while (index % 2 === 1 && cell < end) {
      const length = Math.min(end - cell, width - (cell % width));
      visit(cell % width, Math.floor(cell / width), length);
      cell += length;
    }
    cell = end;
  });
}

function paint(grid: Grid, colour: string, inflationRadius: number): OffscreenCanvas {
  const side = Math.max(grid.width, grid.height);
  const zoom =
    inflationRadius > 0 ? Math.min(BAND.pixelsACell, BAND.largestImage / side) : Math.min(1, LARGEST_IMAGE / side);
  const image = new OffscreenCanvas(Math.ceil(grid.width * zoom), Math.ceil(grid.height * zoom));
  const context = image.getContext("2d");
  if (!context) return image;
  const grown = (inflationRadius / grid.resolution) * zoom;
  context.fillStyle = context.strokeStyle = colour;
  forEachSolidRun(grid, (column, row, length) => {
    if (grown > 0) {
      context.beginPath();
      context.roundRect(column * zoom - grown, row * zoom - grown, length * zoom + 2 * grown, zoom + 2 * grown, grown);
      context.fill();
    } else {
      // Whole pixels, so that a thin wall does not fade when a huge grid is shrunk.
      context.fillRect(Math.floor(column * zoom), Math.floor(row * zoom), Math.ceil(length * zoom), 1);
    }
  });
  context.lineWidth = 2 * grown;
  if (grown > 0) context.strokeRect(0, 0, image.width, image.height);
  return image;
}

const imagesOf = memoized((_: Grid) => new Map<boolean, { key: string; image: OffscreenCanvas }>());

/** Draws the solid cells, grown by `inflationRadius` metres. */
export function drawCells({ context, camera }: Painter, grid: Grid, colour: string, inflationRadius = 0): void {
  const [grown, key] = [inflationRadius > 0, `${colour} ${inflationRadius}`];
  const known = imagesOf(grid).get(grown);
  const image = known?.key === key ? known.image : paint(grid, colour, inflationRadius);
  imagesOf(grid).set(grown, { key, image });

  const [x, y, yaw] = grid.origin;
  const cell = grid.resolution * camera.scale;
  context.save();
  context.translate(...toPixel(camera, [x, y]));
  context.rotate(-yaw);
  context.scale(cell, -cell);
  context.imageSmoothingEnabled = grown || cell * grid.width < 2 * image.width;
  context.drawImage(image, 0, 0, grid.width, grid.height);
  context.restore();
}
