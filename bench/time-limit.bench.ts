// Inputs that are within the limits but hard: each must be answered in about its `timeLimit`, or sooner.
import { advance, type Point } from "../src/geometry/point.ts";
import { plan } from "../src/index.ts";
import type { ScenarioInput } from "../src/model/input.ts";
import { printTable, timed } from "./support/figures.ts";

const TIME_LIMIT = 0.5;
const ZONES = 6000;

const listOf = <T>(length: number, item: (i: number) => T): T[] => Array.from({ length }, (_, i) => item(i));

const buried = (count: number): ScenarioInput => ({
  obstacles: [{ polygon: listOf(2000, (i) => advance([0, 0], (i * Math.PI) / 1000, 5)) }],
  waypoints: [[-9, 0], ...listOf(count, (i) => ({ x: Math.cos(i) / 4, y: Math.sin(i) / 4, tolerance: 6 }))],
});

function zoned(endOf: (i: number) => number): ScenarioInput {
  const strip = (from: number, to: number): Point[] => [
    [from, -1],
    [to, -1],
    [to, 1],
    [from, 1],
  ];
  return {
    zones: listOf(ZONES, (i) => ({ polygon: strip(i, endOf(i)), maxSpeed: 0.9 - i / 1e4 })),
    waypoints: [
      [0, 0],
      [2 * ZONES, 0],
    ],
  };
}

const CASES = {
  "40 waypoints inside a polygon of 2,000 corners": buried(40),
  "500 of them": buried(500),
  "One leg through 6,000 zones in a row": zoned((i) => i + 0.5),
  "The same, nested": zoned((i) => 2 * ZONES - i),
};

console.log(`Parsed and planned, cold, with a timeLimit of ${TIME_LIMIT} s:\n`);
printTable(
  Object.entries(CASES).map(([input, scenario]) => {
    const { result, ms } = timed(() => plan({ ...scenario, robot: { radius: 0.3 }, timeLimit: TIME_LIMIT }));
    return { input, answer: result.status === "ok" ? "ok" : result.error.code, ms: Math.round(ms) };
  }),
);
