// Geometry as SVG path data, in pixels.

import type { Box } from "../../geometry/box.ts";
import type { Point } from "../../geometry/point.ts";
import type { Grid } from "../../model/scenario.ts";
import { blocksOf } from "../grid-obstacles.ts";

/** Maps metres to pixels. Viewers compute in 32 bits, so coordinates far from the origin must not reach them. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly pixelsPerMetre: number;
  readonly place: (point: Point) => Point;
}

const SIZE = { longSide: 1100, leastWidth: 720, padding: 36, caption: 44 };

export function viewOf([minX, minY, maxX, maxY]: Box, captionLines: number): Viewport {
  const pixelsPerMetre = SIZE.longSide / Math.max(maxX - minX, maxY - minY, 0.01);
  const width = Math.ceil(Math.max(SIZE.leastWidth, (maxX - minX) * pixelsPerMetre + 2 * SIZE.padding));
  const top = SIZE.caption + 18 * captionLines;
  return {
    width,
    height: Math.ceil(top + (maxY - minY) * pixelsPerMetre + SIZE.padding + 24),
    pixelsPerMetre,
    place: ([x, y]) => [width / 2 + (x - (minX + maxX) / 2) * pixelsPerMetre, top + (maxY - y) * pixelsPerMetre],
  };
}

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that XML shows as it is. Control characters have no spelling in XML at all. */
export const escaped = (text: string): string =>
  text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ESCAPES[character] ?? " ");

const rounded = (pixels: number): number => Math.round(pixels * 100) / 100;

/** `inner` is markup already. */
export function element(name: string, attributes: Readonly<Record<string, string | number>>, inner = ""): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${inner ? `>${inner}</${name}>` : "/>"}`;
}

export const lineData = (view: Viewport, points: readonly Point[]): string =>
  `M${points.map((point) => view.place(point).map(rounded).join(" ")).join("L")}`;

export const ringData = (view: Viewport, ring: readonly Point[]): string => `${lineData(view, ring)}Z`;

export function circleData(view: Viewport, center: Point, radius: number): string {
  const [x, y] = view.place(center);
  const r = rounded(Math.max(0.5, radius * view.pixelsPerMetre));
  return `M${rounded(x - r)} ${rounded(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`;
}

/** The free cells as rectangles, in the grid's own axes. */
export const freeCellsData = (grid: Grid): string =>
  blocksOf(grid, false)
    .map(({ left, right, bottom, top }) => `M${left} ${bottom}h${right - left}v${top - bottom}h${left - right}z`)
    .join("");

export function gridTransform(view: Viewport, { origin: [x, y, yaw], resolution }: Grid): string {
  const size = resolution * view.pixelsPerMetre;
  return `translate(${view.place([x, y]).join(" ")}) scale(${size} ${-size}) rotate(${(yaw * 180) / Math.PI})`;
}
