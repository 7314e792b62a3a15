import { expect, test } from "vitest";
import { PALETTES } from "../../sim/draw/palette.ts";
import { readAll } from "../../sim/files/open.ts";
import { scenarioText } from "../../sim/files/save.ts";
import { sweptRings } from "../../sim/model/body.ts";
import { mayBeSolid } from "../../sim/model/gap.ts";
import { barPosition, explainWeight } from "../../sim/model/span-groups.ts";
import { gapMetres } from "../../sim/model/words.ts";
import { Preferences } from "../../sim/state/preferences.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { memoryStorage } from "../support/dashboard.ts";
import { YARD } from "../support/yard.ts";

const ROS_MAP = new File(
  ["image: floor.pgm\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n"],
  "floor.yaml",
);
const IMAGE = new File(["P2 3 1 255 255 0 255\n"], "floor.pgm");

test("a map, its image and waypoints open together in any order, and keep the robot", async () => {
  const { scenario } = await readAll(parseScenario(YARD), {
    files: [IMAGE, new File(["x,y\n1,2\n3,4\n"], "tour.csv"), ROS_MAP],
  });
  expect(scenario).toMatchObject({ robot: YARD.robot, obstacles: [], map: { runs: [1, 1, 1] } });
  expect(scenario.waypoints.map(({ x }) => x)).toEqual([1, 3]);
});

test("a map without its image, or one bad file among good ones, is refused by name", async () => {
  const current = parseScenario(YARD);
  expect((await readAll(current, { files: [ROS_MAP] })).error.message).toMatch(/floor\.pgm.*together with floor\.yaml/);
  const typo = new File(['{"waypoints": [[0, 0]], "robto": {}}'], "typo.json");
  expect((await readAll(current, { files: [ROS_MAP, IMAGE, typo] })).error.message).toMatch(/typo\.json.*robto/);
});

test("a saved scenario reads back the same", () => {
  const scenario = parseScenario({
    ...YARD,
    name: 'A "yard"\n',
    events: [{ time: 1, type: "obstacle.remove", id: "post" }],
  });
  expect(parseScenario(JSON.parse(scenarioText(scenario)))).toEqual(scenario);
});

test("the swept area covers what a long body passes over, and no more", () => {
  const fork = [
    [0, -0.1],
    [2, -0.1],
    [2, 0.1],
    [0, 0.1],
  ];
  const swept = (span, point) => sweptRings(fork, span).some((ring) => encloses(ring, point));
  const [turning, backing] = [pivotSpan([0, 0], 0, Math.PI / 2), { ...straightSpan([0, 0], [5, 0]), reverse: true }];
  expect(
    [
      [1.3, 1.3],
      [1.5, 1.5],
      [1, -1],
    ].map((point) => swept(turning, point)),
  ).toEqual([true, false, false]);
  expect(
    [
      [-1.9, 0.05],
      [2.5, 0.05],
      [5.1, 0],
    ].map((point) => swept(backing, point)),
  ).toEqual([true, true, false]);
});

test("a weight is explained by what set it, on a bar with 1 in the middle", () => {
  const workings = {
    preferred: 1,
    weight: 1.924,
    segments: [{ owner: "map" }, { owner: "rack" }],
    contact: { segment: 1 },
  };
  expect(explainWeight(workings)).toBe("Raised from 1 to 1.92 to clear rack.");
  expect(explainWeight({ ...workings, weight: 0.5, contact: { segment: 0 } })).toBe(
    "Lowered from 1 to 0.5 to clear the map.",
  );
  expect([0, 1, 3, null].map(barPosition)).toEqual([0, 0.5, 0.75, 1]);
});

test("a proven gap is never rounded up", () => {
  expect([0.0499, 0.05, 0.29].map(gapMetres)).toEqual(["0.049 m", "0.050 m", "0.290 m"]);
});

test("a gap is marked only to a solid that is still there", () => {
  const scenario = parseScenario(YARD);
  expect(mayBeSolid(scenario, [1.4, 6])).toBe(true);
  expect(mayBeSolid({ ...scenario, obstacles: [] }, [1.4, 6])).toBe(false);
  expect(mayBeSolid({ ...scenario, obstacles: [] }, [0, 6])).toBe(true);
});

test("layers are remembered, and storage that is damaged or refused does no harm", () => {
  const storage = memoryStorage(new Map([["fairway.1.hidden", "{"]]));
  new Preferences(storage).show("grid", false);
  expect(new Preferences(storage).hidden.value).toEqual(["grid"]);
  const refused = new Preferences(() => {
    throw new Error("denied");
  });
  refused.show("method");
  expect(refused.shows("method")).toBe(false);
});

test.each(Object.entries(PALETTES))("the %s theme has the contrast that WCAG asks for", (_, colours) => {
  const luminance = (hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, share, i) => {
      const value = Number.parseInt(hex.slice(1 + 2 * i, 3 + 2 * i), 16) / 255;
      return sum + share * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const contrast = (name) => Math.exp(Math.abs(Math.log(luminance(colours[name]) / luminance(colours.ground))));
  for (const name of ["obstacle", "method"]) expect(contrast(name), name).toBeGreaterThan(3);
  for (const name of ["text", "muted", "path", "failure", "zone", "flow", "cost"])
    expect(contrast(name), name).toBeGreaterThan(4.5);
});
