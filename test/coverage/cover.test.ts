import { expect, test } from "vitest";
import { rowOrder } from "../../src/coverage/rows.ts";
import { loadScenario } from "../../src/files/load.ts";
import { endOf, startOf } from "../../src/geometry/span.ts";
import { plan } from "../../src/index.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { coveredBy, LAWN, rectangle, soundCover } from "../support/cover.ts";

const rowsOf = ({ spans }, least) =>
  spans.filter(({ working, points: [a, b, c] }) => working && b && !c && Math.hypot(b[0] - a[0], b[1] - a[1]) > least);

const slantOf = ({ points: [a, b] }) => Math.atan((b[1] - a[1]) / (b[0] - a[0]));

test.each([
  ["garden.yaml", 0.95, 1.45],
  ["field.yaml", 0.98, 1.4],
])("%s is covered, as far as its plan says, and with little driving besides", async (name, share, effort) => {
  const { scenario } = await loadScenario(`scenarios/${name}`);
  const result = soundCover(scenario);
  const { covered, size } = coveredBy(result.spans, scenario);
  expect(result.warnings).toEqual([]);
  expect(covered).toBeGreaterThan(share);
  expect(result.covered).toBeCloseTo(covered, 1.7);
  expect(result.length).toBeLessThan((effort * size) / scenario.cover.width);
});

test("rows run the long way of a strip, or at the angle and the spacing that are asked for", () => {
  const strip = {
    ...LAWN,
    boundary: [
      [0, 0],
      [8, 6],
      [6.5, 8],
      [-1.5, 2],
    ],
    waypoints: [],
  };
  for (const row of rowsOf(soundCover(strip), 3)) expect(slantOf(row)).toBeCloseTo(Math.atan(6 / 8), 3);

  const rows = rowsOf(soundCover({ ...LAWN, cover: { width: 0.6, overlap: 0.1, angle: "90deg", headlands: 0 } }), 1);
  const xs = rows.map((row) => startOf(row)[0]).sort((a, b) => a - b);
  for (const row of rows) expect(Math.abs(slantOf(row))).toBeCloseTo(Math.PI / 2, 6);
  expect(xs).toHaveLength(12);
  // The last row overlaps more, at one side or the other.
  for (let i = 2; i < 11; i++) expect(xs[i] - xs[i - 1]).toBeCloseTo(0.5, 6);
});

test("the tool works only inside its polygon, and further waypoints come afterwards", () => {
  const polygon = [
    [1, 1],
    [5, 1],
    [5, 2.4],
    [3, 2.4],
    [3, 3.6],
    [1, 3.6],
  ];
  const scenario = { ...LAWN, cover: { width: 0.5, polygon }, waypoints: [[0.5, 0.5], { id: "shed", x: 5.5, y: 3.5 }] };
  const result = soundCover(scenario);
  expect(result.waypoints.at(-1).id).toBe("shed");
  expect(endOf(result.spans.at(-1))).toEqual([5.5, 3.5]);
  expect(coveredBy(result.spans, scenario).covered).toBeGreaterThan(0.95);
  expect(coveredBy(result.spans, { ...LAWN, obstacles: [{ polygon, margin: 0.01 }] }).covered).toBe(0);
});

test("a room of a map that is walled off is warned of, and counts as missed", () => {
  // 12 by 6 cells, with a wall in the ninth column.
  const map = {
    resolution: 0.5,
    origin: [0, 0, 0],
    width: 12,
    height: 6,
    runs: [8, ...Array(5).fill([1, 11]).flat(), 1, 3],
  };
  const result = soundCover({ robot: LAWN.robot, cover: LAWN.cover, map, waypoints: [[1, 1]] });
  expect(result.covered).toBeCloseTo(8 / 11, 1.4);
  expect(result.warnings).toEqual([
    { code: "not-covered", message: expect.stringMatching(/^4\.5\d* m² at \(5\.25, 1\.5\)/) },
  ]);
});

test("a tractor that has no headlands shortens its rows, in latitude and longitude too", () => {
  const corners = rectangle(0.0008, 0.0004).map(([east, north]) => ({ lat: 52 + north, lon: 5 + east }));
  const scenario = parseScenario({
    origin: { lat: 52, lon: 5 },
    robot: { radius: 1, minTurnRadius: 4, canReverse: true },
    boundary: corners,
    cover: { width: 3, headlands: 0, polygon: corners },
  });
  expect(parseScenario(scenario)).toEqual(scenario);
  const result = soundCover(scenario);
  expect(result.covered).toBeGreaterThan(0.8);
  expect(result.covered).toBeCloseTo(coveredBy(result.spans, scenario).covered, 1.4);
});

test("what cannot be got to is left out, and the rest is done", () => {
  const wall = {
    polyline: [
      [4, 0],
      [4, 4],
    ],
    temporary: true,
  };
  const result = soundCover({ ...LAWN, obstacles: [wall] });
  expect(result.covered).toBeGreaterThan(0.58);
  expect(result.covered).toBeLessThan(4 / 6);
  expect(result.warnings).toEqual([{ code: "not-covered", message: expect.stringMatching(/No way was found/) }]);
});

test("each row is driven once, and far enough from the one before", () => {
  for (let skip = 1; skip < 6; skip++) {
    for (let count = 1; count < 40; count++) {
      const order = rowOrder(count, skip);
      expect(order.toSorted((a, b) => a - b)).toEqual([...order.keys()]);
      const steps = order.slice(1).map((row, i) => Math.abs(row - order[i]));
      if (count > 2 * skip) expect(Math.min(...steps)).toBeGreaterThanOrEqual(skip);
    }
  }
});

test.each([
  [{ cover: { width: 0 } }, "invalid-input", /cover\.width/],
  [{ cover: { width: 1, overlap: 1 } }, "invalid-input", /less than the width/],
  [
    {
      cover: {
        width: 1,
        polygon: [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      },
    },
    "invalid-input",
    /empty/,
  ],
  [
    {
      cover: {
        width: 1,
        polygon: [
          [20, 0],
          [30, 0],
          [30, 9],
        ],
      },
    },
    "invalid-input",
    /nothing to cover/,
  ],
  [{ boundary: undefined }, "invalid-input", /no area/],
  [{ closed: true }, "invalid-input", /closed/],
  [{ boundary: rectangle(1e5, 1e5) }, "limit-exceeded", /waypoints; the limit is 100,000/],
  [{ waypoints: [[-1, 1]] }, "waypoint-blocked", /outside the boundary/],
])("%j is refused", (changes, code, message) => {
  expect(plan({ ...LAWN, ...changes }).error).toMatchObject({ code, message: expect.stringMatching(message) });
});
