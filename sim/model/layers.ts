/** The map's layers, from the bottom up. */
export const LAYERS = {
  grid: "Grid",
  map: "Map",
  zones: "Zones (hatched: costly)",
  lanes: "Lanes (arrows: one way)",
  obstacles: "Obstacles and boundary",
  sensed: "Sensed (dotted: unmapped)",
  forecasts: "Moving obstacles and forecasts",
  band: "Band of radius and margin",
  cover: "Covered (red: missed)",
  swept: "Swept area",
  method: "Method: triangles and weights",
  released: "Released stretch and waits",
  path: "Path (dashed in reverse)",
  stations: "Stations",
  waypoints: "Waypoints",
  body: "Robot",
  trail: "Trail",
  gap: "Tightest gap",
} as const;

export type Layer = keyof typeof LAYERS;
