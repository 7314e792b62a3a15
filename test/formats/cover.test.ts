import { expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import { writePlan } from "../../src/formats/write.ts";
import { distance } from "../../src/geometry/point.ts";
import { plan } from "../../src/index.ts";
import { toLocal } from "../../src/model/geo.ts";
import { coveredBy, LAWN, rectangle } from "../support/cover.ts";
import { scenarioOf } from "../support/live.ts";

const scenario = scenarioOf({
  ...LAWN,
  origin: { lat: 48, lon: 11 },
  robot: { radius: 0.25, preferredMargin: 0.05, maxSpeed: 1.2 },
  boundary: rectangle(12, 4),
  timeLimit: 60,
});
const result = plan(scenario);
const worked = result.spans.filter(({ working }) => working);
const passes = result.spans.filter(({ working }, i) => working && !result.spans[i - 1]?.working).length;

const fileOf = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });

test("a table and a GeoJSON file say where the tool works", async () => {
  const [titles, ...rows] = (await writePlan("csv", result, scenario))
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(titles.at(-1)).toBe("working");
  expect(rows.filter((row, i) => row.at(-1) === "1" && rows[i - 1]?.at(-1) !== "1")).toHaveLength(passes);

  const { features } = JSON.parse(await writePlan("geojson", result, scenario));
  expect(features.filter(({ properties }) => properties.working)).toHaveLength(passes);
  expect(features.filter(({ geometry }) => geometry.type === "Point")).toHaveLength(1);
  expect(await writePlan("svg", result, scenario)).toMatch(/id="swept" d="M.*id="missed" d="M/s);
});

test("a mission has few items, switches the tool, slows for the turns, and is the same in both files", async () => {
  const fields = { tool: "relay2" };
  const text = await writePlan("qgc-plan", result, scenario, { fields });
  const { items } = JSON.parse(text).mission;
  const legs = [];
  let [at, working, speed] = [undefined, false, undefined];
  for (const { command, params } of items) {
    if (command === 181 && params[0] === 2) working = params[1] === 1;
    if (command === 178) speed = params[1];
    if (command !== 16) continue;
    const to = toLocal(scenario.origin, { lat: params[4], lon: params[5] });
    if (at) legs.push({ points: [at, to], weights: [1, 1], working, speed });
    at = to;
  }
  expect(working).toBe(false);
  expect(legs.length).toBeLessThan(5 * passes + 10);
  expect(coveredBy(legs, scenario).covered).toBeCloseTo(coveredBy(worked, scenario).covered, 1.4);
  for (const leg of legs) {
    if (distance(...leg.points) > 8) expect(leg.speed).toBe(1.2);
    else if (!leg.working) expect(leg.speed).toBeLessThan(0.8);
  }

  const rows = (await writePlan("qgc", result, scenario, { fields })).trim().split("\n").slice(2);
  expect(rows.map((row) => Number(row.split("\t")[3]))).toEqual(items.map(({ command }) => command));
  const read = await readFiles({ scenario: fileOf("lawn.plan", text) });
  expect(read.scenario.waypoints).toHaveLength(legs.length + 1);
  expect((await writePlan("qgc", result, scenario, { fields: { tool: "blade" } })).error.message).toMatch(/relay0/);
});

const area = (type, [left, bottom, right, top], properties = {}) => ({
  id: `${type}-${left}`,
  properties: { type, ...properties },
  outline: rectangle(right - left, top - bottom).map(([x, y]) => ({ x: left + x, y: bottom + y })),
});

const readMower = (map, cover?) => readFiles({ scenario: fileOf("map.json", JSON.stringify(map)), cover });

test("OpenMower's lawns are mown, its path between them is only driven, and its dock is a station", async () => {
  const areas = [
    area("mow", [0, 0, 4, 3]),
    area("mow", [7, 0, 10, 3]),
    area("nav", [3.5, 1, 7.5, 2]),
    area("obstacle", [1.5, 1.2, 2.5, 1.8], { name: "bed" }),
    area("mow", [0, 3, 4, 6], { active: false }),
  ];
  const read = await readMower(
    { areas, docking_stations: [{ id: "d", position: { x: 1, y: 0.5 }, heading: 1.5 }] },
    0.4,
  );
  expect(read.scenario.stations).toEqual([{ id: "dock", x: 1, y: 0.5, heading: 1.5 }]);
  expect(read.scenario.obstacles.map(({ id }) => id)).toEqual(["bed"]);
  expect(read.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/inactive area "mow-0"/)]);
  const mown = plan({ ...read.scenario, robot: { radius: 0.2 }, timeLimit: 60 });
  expect(mown.covered).toBeGreaterThan(0.97);
  expect(mown.spans.filter(({ working, points }) => working && points.some(([x]) => x > 4 && x < 7))).toEqual([]);
});

test("OpenMower's areas that do not touch have solid ground between them, and a type that is unknown is refused", async () => {
  const { scenario: apart } = await readMower({ areas: [area("mow", [0, 0, 2, 2]), area("mow", [3, 0, 5, 2])] });
  expect(
    plan({
      ...apart,
      waypoints: [
        [1, 1],
        [4, 1],
      ],
    }).error.code,
  ).toBe("no-route");
  expect((await readMower({ areas: [area("pond", [0, 0, 2, 2])] })).error.message).toMatch(
    /areas\[0\]\.properties\.type/,
  );
  expect((await readMower({ areas: [area("draft", [0, 0, 2, 2])] })).error.message).toMatch(/no active "mow"/);
});

test("OpenMower's paths and unmowable lawns are never mown, even where nothing else is", async () => {
  const [lawn, meadow] = [area("mow", [0, 0, 2, 2], { angle: 1 }), area("mow", [2, 0, 5, 2], { mowable: false })];
  const { scenario, notes } = await readMower({ areas: [lawn, meadow] }, 0.4);
  const widthOf = (ring) => Math.max(...ring.map(([x]) => x));
  expect([widthOf(scenario.boundary), widthOf(scenario.cover.polygon)]).toEqual([5, 2]);
  expect(notes.join()).toMatch(/Not used: an area's own angle/);
  for (const only of [meadow, area("nav", [0, 0, 2, 2])]) {
    expect((await readMower({ areas: [only] }, 0.4)).error.message).toMatch(/nothing to cover/);
    expect((await readMower({ areas: [only] })).scenario.boundary).toHaveLength(4);
  }
});
