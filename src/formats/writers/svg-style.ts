import { element, escaped, type Viewport } from "./svg-shapes.ts";

export const COLOURS = {
  floor: "#ffffff",
  outside: "#e9edf2",
  solid: "#8794a6",
  wall: "#334155",
  zone: "#d97706",
  oneWay: "#0891b2",
  cost: "#be123c",
  keep: "#65a30d",
  lane: "#94a3b8",
  station: "#4338ca",
  keepOut: "#dc2626",
  path: "#0b63d6",
  swept: "#d3efd9",
  missed: "#f87171",
  working: "#166534",
  reverse: "#9333ea",
  waypoint: "#047857",
  failure: "#dc2626",
  text: "#0f172a",
} as const;

export const title = (text: string): string => element("title", {}, escaped(text));

/** Text with a pale rim, so that it can be read over anything. */
export const label = (text: string, x: number, y: number, fill: string, anchor = "start"): string =>
  element(
    "text",
    { x, y, fill, "text-anchor": anchor, stroke: COLOURS.floor, "stroke-width": 3, "paint-order": "stroke" },
    escaped(text),
  );

/** A label beside a mark, on its left where the picture's edge is near. */
export function labelBeside(view: Viewport, text: string, x: number, y: number, fill: string): string {
  return x > view.width - 120 ? label(text, x - 8, y, fill, "end") : label(text, x + 8, y, fill);
}

export const stroked = (d: string, stroke: string, width: number, more: Record<string, string | number> = {}): string =>
  element("path", { d, fill: "none", stroke, "stroke-width": width, ...more });
