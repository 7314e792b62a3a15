import type { Box } from "../../src/geometry/box.ts";
import type { Point } from "../../src/geometry/point.ts";
import { clamp } from "./search.ts";
import { centreOf } from "./shapes.ts";

/** A place on the canvas, in CSS pixels from its top left corner. */
export type Pixel = readonly [left: number, top: number];

export interface Camera {
  /** The place in the world that the middle of the canvas shows. */
  readonly centre: Point;
  /** Pixels a metre. */
  readonly scale: number;
  readonly width: number;
  readonly height: number;
}

/** The least and most pixels a metre. */
const SCALES = [1e-6, 1e5] as const;
/** How much of the map a fitted floor fills. The rest is room for labels. */
const FILLED_SHARE = 0.86;
/** On all but a narrow map, the tools float over its left edge. */
const TOOLBAR_PIXELS = 72;
const NARROW_PIXELS = 450;

export const toPixel = ({ centre, scale, width, height }: Camera, p: Point): Pixel => [
  width / 2 + (p[0] - centre[0]) * scale,
  height / 2 - (p[1] - centre[1]) * scale,
];

export const toWorld = ({ centre, scale, width, height }: Camera, [left, top]: Pixel): Point => [
  centre[0] + (left - width / 2) / scale,
  centre[1] - (top - height / 2) / scale,
];

/** Rounds a place to as many decimals as the pointer can tell apart. */
export function rounded({ scale }: Camera, p: Point): Point {
  const decimals = Math.max(0, Math.ceil(Math.log10(scale)));
  return [Number(p[0].toFixed(decimals)) + 0, Number(p[1].toFixed(decimals)) + 0];
}

export function visibleBox(camera: Camera, padding = 0): Box {
  const [minX, minY] = toWorld(camera, [-padding, camera.height + padding]);
  const [maxX, maxY] = toWorld(camera, [camera.width + padding, -padding]);
  return [minX, minY, maxX, maxY];
}

/** The camera that shows `place` at `pixel`. */
export function holding(camera: Camera, place: Point, pixel: Pixel, scale = camera.scale): Camera {
  const zoomed = { ...camera, scale: clamp(scale, ...SCALES) };
  const shown = toWorld(zoomed, pixel);
  return { ...zoomed, centre: [camera.centre[0] + place[0] - shown[0], camera.centre[1] + place[1] - shown[1]] };
}

export const zoomedAt = (camera: Camera, pixel: Pixel, factor: number): Camera =>
  holding(camera, toWorld(camera, pixel), pixel, camera.scale * factor);

export function fitted(camera: Camera, box: Box): Camera {
  const width = camera.width > NARROW_PIXELS ? camera.width - 2 * TOOLBAR_PIXELS : camera.width * FILLED_SHARE;
  const [across, up] = [box[2] - box[0], box[3] - box[1]];
  const scale = across + up > 0 ? Math.min(width / across, (camera.height * FILLED_SHARE) / up) : 100;
  return { ...camera, centre: centreOf(box), scale: clamp(scale, ...SCALES) };
}
