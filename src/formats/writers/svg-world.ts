import type { Obstacle, Scenario } from "../../model/scenario.ts";
import { cornersOfGrid } from "../extent.ts";
import { KEEP_OUT } from "../grid-obstacles.ts";
import { circleData, element, freeCellsData, gridTransform, lineData, ringData, type Viewport } from "./svg-shapes.ts";
import { drawZones } from "./svg-site.ts";
import { COLOURS, stroked, title } from "./svg-style.ts";

function outlineData(view: Viewport, obstacle: Obstacle): string {
  if ("polyline" in obstacle) return lineData(view, obstacle.polyline);
  if ("circle" in obstacle) return circleData(view, obstacle.circle.center, obstacle.circle.radius);
  return [obstacle.polygon, ...(obstacle.holes ?? [])].map((ring) => ringData(view, ring)).join("");
}

function drawObstacle(view: Viewport, obstacle: Obstacle, blamed: boolean): string {
  const stroke = blamed ? COLOURS.failure : COLOURS.wall;
  const [d, name] = [outlineData(view, obstacle), title(obstacle.id)];
  if ("polyline" in obstacle) return element("path", { d, fill: "none", stroke, "stroke-width": 1.5 }, name);
  if ("circle" in obstacle) return element("path", { d, stroke }, name);
  if (obstacle.group === KEEP_OUT && !blamed)
    return element("path", { d, fill: COLOURS.keepOut, "fill-opacity": 0.3, "shape-rendering": "crispEdges" }, name);
  return element("path", { d, stroke, "fill-rule": obstacle.holes?.length ? "evenodd" : "nonzero" }, name);
}

/** An obstacle's own margin, as a band round it. What a laser has seen is little else. */
function drawMargin(view: Viewport, obstacle: Obstacle): string | undefined {
  if (!obstacle.margin) return undefined;
  const width = 2 * obstacle.margin * view.pixelsPerMetre;
  return stroked(outlineData(view, obstacle), COLOURS.solid, width, {
    "stroke-linecap": "round",
    "stroke-opacity": 0.5,
  });
}

/** The floor and all that is solid on it. `blamed` is the id of the obstacle that a failure names. */
export function drawWorld(view: Viewport, { boundary, map, obstacles, zones }: Scenario, blamed?: string): string[] {
  const page = `M0 0H${view.width}V${view.height}H0Z`;
  const fence = boundary && ringData(view, boundary);
  return [
    element("path", { d: page, fill: map ? COLOURS.outside : COLOURS.floor }),
    map && element("path", { d: ringData(view, cornersOfGrid(map)), fill: COLOURS.wall }),
    map && element("path", { d: freeCellsData(map), transform: gridTransform(view, map), fill: COLOURS.floor }),
    ...drawZones(view, zones),
    ...obstacles.map((one) => drawMargin(view, one)),
    element(
      "g",
      { fill: COLOURS.solid },
      obstacles.map((one) => drawObstacle(view, one, one.id === blamed)).join("\n"),
    ),
    fence && element("path", { d: page + fence, fill: COLOURS.outside, "fill-rule": "evenodd" }),
    fence && stroked(fence, COLOURS.wall, 2),
  ].filter((markup) => markup !== undefined);
}
