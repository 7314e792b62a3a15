// A row for each curve: its two paths on the floor, and the curvature along each.
import { element, lineData, type Viewport } from "../../src/formats/writers/svg-shapes.ts";
import { COLOURS, label } from "../../src/formats/writers/svg-style.ts";
import { drawWorld } from "../../src/formats/writers/svg-world.ts";
import { curvatureAt, lengthBetween, pointAt, spanLength } from "../../src/geometry/bezier.ts";
import type { Point } from "../../src/geometry/point.ts";
import type { Plan } from "../../src/model/plan.ts";
import { positionOf, type Scenario } from "../../src/model/scenario.ts";

const PANEL = { width: 352, height: 154, gap: 44, header: 40, footer: 20 };
const FLOOR_METRES = 16;
/** The plots' axes: metres along the path, and curvature either way in 1/m. */
const AXES = { distance: 24, curvature: 2 };
const [FAIRED, PLAIN] = [COLOURS.path, COLOURS.zone];
const PARAMETERS = Array.from({ length: 33 }, (_, i) => (1 - Math.cos((Math.PI * i) / 32)) / 2);

const viewWith = (pixelsPerMetre: number, place: Viewport["place"]): Viewport => ({ ...PANEL, pixelsPerMetre, place });

const scale = PANEL.width / FLOOR_METRES;
const floorView = viewWith(scale, ([x, y]) => [x * scale, PANEL.height - y * scale]);
const plotView = viewWith(1, ([along, curvature]) => [
  (along / AXES.distance) * PANEL.width,
  ((1 - curvature / AXES.curvature) * PANEL.height) / 2,
]);

const line = (view: Viewport, points: readonly Point[], stroke: string, width: number): string =>
  element("path", {
    d: lineData(view, points),
    fill: "none",
    stroke,
    "stroke-width": width,
    "stroke-linejoin": "round",
  });

const trace = ({ spans }: Plan): Point[] => spans.flatMap((span) => PARAMETERS.map((t) => pointAt(span, t)));

function floorPanel(scenario: Scenario, faired: Plan, plain: Plan): string[] {
  const waypoints = scenario.waypoints.map((waypoint) => floorView.place(positionOf(waypoint)));
  return [
    ...drawWorld(floorView, scenario),
    line(floorView, trace(plain), PLAIN, 2),
    line(floorView, trace(faired), FAIRED, 1.5),
    ...waypoints.map(([cx, cy]) => element("circle", { cx, cy, r: 3, fill: COLOURS.waypoint })),
  ];
}

/** Each span is its own line, so a jump in curvature is a gap. A thin line crosses it. */
function plotPanel({ spans }: Plan, colour: string): string[] {
  let driven = 0;
  const pieces = spans.map((span) => {
    const points = PARAMETERS.map((t): Point => [driven + lengthBetween(span, 0, t), curvatureAt(span, t)]);
    driven += spanLength(span);
    return points;
  });
  const levels = [-1, -0.5, 0, 0.5, 1].map((share) => share * AXES.curvature);
  const marks = [0, 5, 10, 15, 20].map((metres) => [metres, plotView.place([metres, 0])[0]]);
  return [
    ...levels.map((level) =>
      line(
        plotView,
        [
          [0, level],
          [AXES.distance, level],
        ],
        level ? COLOURS.outside : COLOURS.solid,
        1,
      ),
    ),
    ...levels.map((level) => label(`${level}`, -6, plotView.place([0, level])[1] + 4, COLOURS.wall, "end")),
    ...marks.map(([metres, x]) => label(`${metres} m`, x, PANEL.height + 14, COLOURS.wall)),
    line(plotView, pieces.flat(), COLOURS.solid, 0.6),
    ...pieces.map((points) => line(plotView, points, colour, 1.8)),
  ];
}

export function picture(scenario: Scenario, faired: readonly Plan[], plain: readonly Plan[]): string {
  const [across, down] = [PANEL.width + PANEL.gap, PANEL.header + PANEL.height + PANEL.footer];
  const panels = faired.flatMap((plan, row) =>
    [
      [label(`${plan.curve} (${plan.continuity})`, 0, -12, COLOURS.text), ...floorPanel(scenario, plan, plain[row])],
      [label("fairing off: curvature (1/m)", 0, -12, PLAIN), ...plotPanel(plain[row], PLAIN)],
      [label("fairing on: curvature (1/m)", 0, -12, FAIRED), ...plotPanel(plan, FAIRED)],
    ].map((parts, column) => {
      const transform = `translate(${PANEL.gap / 2 + column * across} ${PANEL.header + row * down})`;
      return element("g", { transform }, parts.join("\n"));
    }),
  );
  const [width, height] = [3 * across, faired.length * down + PANEL.footer / 2];
  const page = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "sans-serif",
    "font-size": 13,
  };
  return `${element("svg", page, [element("rect", { width, height, fill: COLOURS.floor }), ...panels].join("\n"))}\n`;
}
