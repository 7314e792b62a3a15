export type Theme = "light" | "dark";

const light = {
  ground: "#ffffff",
  text: "#1b1f24",
  obstacle: "#8a9199",
  path: "#0060c0",
  method: "#b97f00",
  failure: "#a3142b",
  zone: "#00796b",
  flow: "#5856c7",
  cost: "#8a5a2b",
  sensed: "#8e44ad",
  moving: "#b84a00",
  released: "#3fb950",
  muted: "#59636e",
  line: "#dde1e6",
  panel: "#f6f7f9",
  outside: "#e4e7eb",
  band: "#f0f2f4",
};

export type Palette = typeof light;

/** The one table of colours: the canvas reads it, and the style sheets get it as custom properties. */
export const PALETTES: Record<Theme, Palette> = {
  light,
  dark: {
    ground: "#14181d",
    text: "#e8ecf0",
    obstacle: "#667079",
    path: "#56b4e9",
    method: "#f0d442",
    failure: "#ff6b57",
    zone: "#4ec9b0",
    flow: "#a5a8ff",
    cost: "#d2a679",
    sensed: "#c792ea",
    moving: "#ffa657",
    released: "#2ea043",
    muted: "#9aa5b1",
    line: "#2c343d",
    panel: "#1a1f26",
    outside: "#2a313a",
    band: "#1f252c",
  },
};

export const faded = (colour: string, opacity: number): string =>
  `${colour}${Math.round(opacity * 255)
    .toString(16)
    .padStart(2, "0")}`;

export const FONT_FAMILY = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Inter, Arial, sans-serif';
