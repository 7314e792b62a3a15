// Plans one scenario with every curve, with and without fairing, for the table in docs/benchmarks-planning.md.
// With `--picture FILE` it draws the picture of docs/curves.md too.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { pairsOf } from "../src/curves/knot.ts";
import { curvatureAt } from "../src/geometry/bezier.ts";
import { parseScenario } from "../src/model/parse.ts";
import { isFailure, type Plan } from "../src/model/plan.ts";
import { CURVES, type Scenario } from "../src/model/scenario.ts";
import { planScenario } from "../src/stream/plan-once.ts";
import { picture } from "./support/curves-picture.ts";
import { median, printTable, type Row, timed } from "./support/figures.ts";

const FLOOR = {
  robot: { radius: 0.3, maxSpeed: 1.5 },
  boundary: [
    [0, 0],
    [16, 0],
    [16, 7],
    [0, 7],
  ],
  obstacles: [
    {
      id: "rack",
      polygon: [
        [3.6, 0],
        [5, 0],
        [5, 4],
        [3.6, 4],
      ],
    },
    { id: "pillar", circle: { center: [8.3, 4.6], radius: 0.9 } },
    {
      id: "bench",
      polygon: [
        [9, 0],
        [14, 0],
        [14, 1.05],
        [9, 1.05],
      ],
    },
    {
      id: "crate",
      polygon: [
        [11, 3],
        [12.6, 3],
        [12.6, 4.6],
        [11, 4.6],
      ],
    },
  ],
  waypoints: [
    [1, 1],
    [4, 5.4],
    [7.5, 2],
    [13, 1.8],
    [14.5, 5.8],
  ],
};

const RUNS = 300;

function planned(scenario: Scenario): Plan {
  const result = planScenario(scenario);
  if (isFailure(result)) throw new Error(`${scenario.curve}: ${result.error.message}`);
  return result;
}

function rowOf(scenario: Scenario): Row {
  const { spans, length, duration, maxCurvature } = planned(scenario);
  const jumps = pairsOf(spans).map(([before, after]) => Math.abs(curvatureAt(after, 0) - curvatureAt(before, 1)));
  const times = Array.from({ length: 2 * RUNS }, () => timed(() => planned(scenario)).ms).slice(RUNS);
  return {
    Curve: `\`${scenario.curve}\``,
    Fairing: scenario.fairing ? "on" : "off",
    Spans: String(spans.length),
    "Length (m)": length.toFixed(2),
    "Drive time (s)": duration.toFixed(2),
    "Peak curvature (1/m)": maxCurvature.toFixed(2),
    "Largest jump (1/m)": Math.max(...jumps).toFixed(2),
    "Planning (ms)": median(times).toFixed(1),
  };
}

const floor = parseScenario(FLOOR);
if (isFailure(floor)) throw new Error(floor.error.message);
const [faired, plain] = [true, false].map((fairing) => CURVES.map((curve) => ({ ...floor, curve, fairing })));
const { values } = parseArgs({ options: { picture: { type: "string" } } });
if (values.picture) writeFileSync(values.picture, picture(floor, faired.map(planned), plain.map(planned)));
printTable([...faired, ...plain].map(rowOf));
