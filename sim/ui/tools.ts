import type { Tool } from "../state/view-state.ts";

const BY_CORNERS = "Click each corner, then press Enter. Or drag a rectangle. Esc cancels.";

export const TOOLS: Record<Tool, { readonly name: string; readonly key: string; readonly hint?: string }> = {
  select: { name: "Select", key: "V" },
  waypoint: { name: "Waypoint", key: "W", hint: "Click to add a waypoint. Drag to give it a heading." },
  rectangle: { name: "Rectangle", key: "R", hint: "Drag from corner to corner." },
  circle: { name: "Circle", key: "O", hint: "Drag from the centre to the rim." },
  wall: { name: "Wall", key: "L", hint: "Drag a straight wall. Or click each corner, then press Enter." },
  polygon: { name: "Polygon", key: "P", hint: BY_CORNERS },
  zone: { name: "Zone", key: "Z", hint: "Drag, or click each corner. Then type its limit." },
  lane: { name: "Lane", key: "N", hint: "Click each point, then press Enter. A point on another lane joins it." },
  station: { name: "Station", key: "S", hint: "Click to add a station. Drag to give it a heading." },
  cover: {
    name: "Cover",
    key: "C",
    hint: "Drag over the area to cover, or click each corner. Then type the tool's width.",
  },
  boundary: { name: "Boundary", key: "B", hint: BY_CORNERS },
};

export const TOOL_NAMES = Object.keys(TOOLS) as Tool[];
