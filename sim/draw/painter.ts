import { FULL_TURN } from "../../src/geometry/angle.ts";
import { type Box, boxesMeet } from "../../src/geometry/box.ts";
import { advance, dot, type Point } from "../../src/geometry/point.ts";
import type { Ring } from "../../src/geometry/ring.ts";
import type { Shape } from "../../src/model/scenario.ts";
import { anticlockwise } from "../model/body.ts";
import { type Camera, toPixel, visibleBox } from "../model/camera.ts";
import { FONT_FAMILY, faded, type Palette } from "./palette.ts";

export interface PaintStyle {
  readonly fill?: string;
  readonly stroke?: string;
  /** In pixels, like the dashes. */
  readonly width?: number;
  readonly dash?: readonly number[];
}

const UP: Point = [0, 1];
const SIDES: readonly Point[] = [UP, [1, 0], [0, -1], [-1, 0]];
/** In pixels. */
const LABEL_HEIGHT = 18;
const CHEVRON_ARM = 9;
/** In characters. A longer name would hide the map. */
const LONGEST_LABEL = 44;
/** The canvas makes every dash of a circle, in view or not. */
const LARGEST_DASHED_RADIUS = 4000;

/** Of texts, in pixels. Measuring one takes longer than drawing it. */
const widths = new Map<string, number>();
const MOST_WIDTHS = 5000;

/**
 * Draws one frame, given places in metres and sizes in pixels. It projects points itself,
 * since the canvas's own transform has single precision and would shake at UTM coordinates.
 */
export class Painter {
  readonly context: CanvasRenderingContext2D;
  readonly camera: Camera;
  readonly colours: Palette;
  readonly #labels: { text: string; box: Box; colour: string; plain: boolean }[] = [];
  readonly #taken: Box[] = [];
  /** The context may hold a dash pattern. */
  #dashed = true;

  constructor(context: CanvasRenderingContext2D, camera: Camera, colours: Palette) {
    this.context = context;
    this.camera = camera;
    this.colours = colours;
    context.lineCap = context.lineJoin = "round";
    // Setting a font is slow, and the context keeps it until the canvas changes size.
    if (context.textAlign === "center") return;
    context.font = `600 11px ${FONT_FAMILY}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
  }

  sees(box: Box, padding = 50): boolean {
    return boxesMeet(box, visibleBox(this.camera, padding));
  }

  /** All in one stroke, so that a translucent colour does not darken where they overlap. */
  lines(chains: readonly (readonly Point[])[], style: PaintStyle): void {
    this.context.beginPath();
    for (const chain of chains) this.#trace(chain);
    this.#apply(style);
  }

  rings(rings: readonly Ring[], style: PaintStyle): void {
    this.context.beginPath();
    for (const ring of rings) this.#trace(ring, true);
    this.#apply(style);
  }

  shape(shape: Shape, style: PaintStyle): void {
    if ("circle" in shape) this.dot(shape.circle.center, shape.circle.radius * this.camera.scale, style);
    else if ("polyline" in shape) this.lines([shape.polyline], { ...style, fill: undefined });
    else if (!shape.holes) this.rings([shape.polygon], style);
    else
      this.rings([anticlockwise(shape.polygon), ...shape.holes.map((hole) => anticlockwise(hole).toReversed())], style);
  }

  dot(at: Point, radius: number, style: PaintStyle): void {
    this.context.beginPath();
    this.context.arc(...toPixel(this.camera, at), radius, 0, FULL_TURN);
    this.#apply(radius > LARGEST_DASHED_RADIUS ? { ...style, dash: [] } : style);
  }

  /** Many alike, at the cost of one. */
  dots(places: readonly Point[], radius: number, style: PaintStyle): void {
    this.context.beginPath();
    for (const at of places) {
      const [left, top] = toPixel(this.camera, at);
      this.context.moveTo(left + radius, top);
      this.context.arc(left, top, radius, 0, FULL_TURN);
    }
    this.#apply(style);
  }

  square(at: Point, half: number, style: PaintStyle): void {
    const [left, top] = toPixel(this.camera, at);
    this.context.beginPath();
    this.context.roundRect(left - half, top - half, 2 * half, 2 * half, half / 4);
    this.#apply(style);
  }

  cross(at: Point, half: number, style: PaintStyle): void {
    const arm = (heading: number) => advance(at, heading, half / this.camera.scale);
    const diagonals = [1, 3].map((eighth) => [arm((eighth * Math.PI) / 4), arm(((eighth + 4) * Math.PI) / 4)]);
    this.lines(diagonals, { stroke: this.colours.ground, width: (style.width ?? 1) + 3 });
    this.lines(diagonals, style);
  }

  arrowhead(tip: Point, heading: number, size: number, style: PaintStyle): void {
    const back = (turn: number, share: number) => advance(tip, heading + turn, (-size * share) / this.camera.scale);
    this.rings([[tip, back(0.5, 1), back(0, 0.65), back(-0.5, 1)]], style);
  }

  /** An open arrow, centred on a place. */
  chevron(at: Point, heading: number, style: PaintStyle): void {
    const tip = advance(at, heading, CHEVRON_ARM / 3 / this.camera.scale);
    const arm = (turn: number) => advance(tip, heading + turn, -CHEVRON_ARM / this.camera.scale);
    if (this.sees([...at, ...at])) this.lines([[arm(0.75), tip, arm(-0.75)]], style);
  }

  /** Of what `draw` draws, only the part inside the ring shows. */
  inside(ring: Ring, draw: () => void): void {
    this.context.save();
    this.rings([ring], {});
    this.context.clip();
    draw();
    this.context.restore();
    this.#dashed = true;
  }

  text(text: string, at: Point, colour: string): void {
    const [left, top] = toPixel(this.camera, at);
    this.context.fillStyle = colour;
    this.context.fillText(text, left, top + 0.5);
  }

  isReserved(at: Point): boolean {
    const pixel = toPixel(this.camera, at);
    return this.#taken.some((box) => boxesMeet(box, [...pixel, ...pixel]));
  }

  /** Keeps labels off a mark. */
  reserve(at: Point, half: number): void {
    const [left, top] = toPixel(this.camera, at);
    this.#taken.push([left - half, top - half, left + half, top + half]);
  }

  /**
   * Sets a label beside a place, on the free side that is most nearly `toward` (a direction in the world).
   * Where all sides are taken it is left out and the answer is false, so ask first for what matters most.
   */
  label(text: string, at: Point, colour: string, distance = 8, toward: Point = UP): boolean {
    return this.#place(text, at, colour, distance, toward, false);
  }

  /** The same without a frame, for what is one of many. */
  name(text: string, at: Point, colour: string, distance = 8, toward: Point = UP): boolean {
    return this.#place(text, at, colour, distance, toward, true);
  }

  /** A label that is set even where it covers another. */
  insist(text: string, at: Point, colour: string, distance: number): void {
    if (!this.label(text, at, colour, distance)) this.#place(text, at, colour, distance, UP, false, true);
  }

  /** Labels go on last, above every layer. */
  finish(): void {
    const { context, colours } = this;
    const plain = this.#labels.filter((label) => label.plain);
    context.fillStyle = faded(colours.ground, 0.7);
    for (const { box } of plain) context.fillRect(box[0], box[1], box[2] - box[0], box[3] - box[1]);
    let ink = "";
    for (const label of [...plain, ...this.#labels.filter((label) => !label.plain).reverse()]) {
      const { text, box, colour } = label;
      if (!label.plain) {
        context.beginPath();
        context.roundRect(box[0], box[1], box[2] - box[0], LABEL_HEIGHT, 5);
        this.#apply({ fill: faded(colours.ground, 0.92), stroke: colour });
        context.fillStyle = colours.text;
      } else if (colour !== ink) context.fillStyle = ink = colour;
      context.fillText(text, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2 + 0.5);
    }
  }

  #place(full: string, at: Point, colour: string, distance: number, toward: Point, plain: boolean, covers = false) {
    if (!this.sees([...at, ...at], 0)) return false;
    const text = full.length > LONGEST_LABEL ? `${full.slice(0, LONGEST_LABEL - 1)}…` : full;
    const [left, top] = toPixel(this.camera, at);
    const [halfWidth, halfHeight] = [this.#widthOf(text) / 2 + (plain ? 2 : 6), LABEL_HEIGHT / 2 - (plain ? 3 : 0)];
    for (const [right, up] of toward === UP ? SIDES : SIDES.toSorted((a, b) => dot(b, toward) - dot(a, toward))) {
      const [x, y] = [left + right * (halfWidth + distance), top - up * (halfHeight + distance)];
      const box: Box = [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
      const inside = box[0] >= 0 && box[1] >= 0 && box[2] <= this.camera.width && box[3] <= this.camera.height;
      if (!inside || (!covers && this.#taken.some((other) => boxesMeet(box, other)))) continue;
      this.#taken.push(box);
      this.#labels.push({ text, box, colour, plain });
      return true;
    }
    return false;
  }

  #widthOf(text: string): number {
    if (widths.size > MOST_WIDTHS) widths.clear();
    const width = widths.get(text) ?? this.context.measureText(text).width;
    widths.set(text, width);
    return width;
  }

  #trace(points: readonly Point[], closed = false): void {
    if (points.length === 0) return;
    const { centre, scale, width, height } = this.camera;
    this.context.moveTo(...toPixel(this.camera, points[0]));
    for (const p of points)
      this.context.lineTo(width / 2 + (p[0] - centre[0]) * scale, height / 2 - (p[1] - centre[1]) * scale);
    // closePath takes longer the more rings the path holds, and a fill closes them anyway.
    if (closed) this.context.lineTo(...toPixel(this.camera, points[0]));
  }

  #apply({ fill, stroke, width = 1, dash = [] }: PaintStyle): void {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke && width > 0) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      if (dash.length > 0 || this.#dashed) context.setLineDash(dash);
      this.#dashed = dash.length > 0;
      context.stroke();
    }
  }
}

/** Sizes the canvas to the camera, at the screen's own resolution, and clears it. */
export function painterOn(canvas: HTMLCanvasElement, camera: Camera, colours: Palette): Painter | undefined {
  const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) return undefined;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = colours.ground;
  context.fillRect(0, 0, camera.width + 1, camera.height + 1);
  return new Painter(context, camera, colours);
}
