import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { apply } from "../../src/model/apply.ts";
import { decodeMessage } from "../../src/model/decode.ts";
import { parseMessage, parseScenario, refOf } from "../../src/model/parse.ts";
import { EMPTY_SCENARIO } from "../../src/model/scenario.ts";
import { messageSchema } from "../../src/model/schema/documents.ts";
import { isPlainMessage } from "../../src/model/schema/frames.ts";

const EVERYTHING = readFileSync("test/fixtures/version-1/scenario.json", "utf8");
const TRIANGLE = [
  [0, 0],
  [1, 0],
  [0, 1],
];
const GRID = { resolution: 1, origin: [0, 0, 0], width: 2, height: 2, runs: [4] };
const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));

test("a scenario of version 1 opens with one spelling, which opens as itself", () => {
  const scenario = parseScenario(JSON.parse(EVERYTHING));
  expect(scenario.boundary).toHaveLength(4);
  expect(scenario.obstacles[1].polyline[1]).toEqual([6, 6.5]);
  expect(scenario.obstacles[2].circle.center).toEqual([expect.closeTo(1.49, 2), expect.closeTo(6.67, 2)]);
  expect(scenario.waypoints[2]).toEqual({ id: "dock", x: 11, y: 7, heading: Math.PI / 2, approach: 1 });
  expect(parseScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
  expect(parseScenario({})).toEqual(EMPTY_SCENARIO);
});

test("generated ids avoid the given ones", () => {
  const { waypoints } = parseScenario({ waypoints: [[0, 0], [1, 0], { id: "waypoint-0", x: 2, y: 0 }, [3, 0]] });
  expect(waypoints.map(({ id }) => id)).toEqual(["waypoint-1", "waypoint-2", "waypoint-0", "waypoint-3"]);
});

test.each([
  [{ obstacle: [] }, 'The scenario has an unknown key "obstacle". Did you mean "obstacles"?'],
  [{ robot: { max_speed: 1 } }, 'robot has an unknown key "max_speed". Did you mean "maxSpeed"?'],
  [{ robot: { raduis: 1 } }, '"radius"'],
  [{ robot: { colour: 1 } }, "The keys here are radius, footprint"],
  [{ waypoints: [{ X: 1, y: 2 }] }, 'waypoints[0] has an unknown key "X". Did you mean "x"?'],
  [{ waypoints: [{ x: 1 }] }, "waypoints[0].y is missing; it should be a number."],
  [{ waypoints: [[0, 0, 0]] }, "waypoints[0] is a list of 3 items; it should be two numbers, [x, y]."],
  [{ waypoints: [[0, Number.NaN]] }, "waypoints[0][1] is NaN"],
  [{ waypoints: [{ x: 0, y: 0, heading: "90" }] }, '"90deg"'],
  [{ waypoints: [{ x: 0, y: 0, lat: 1 }] }, 'has both "x" and "lat"'],
  [{ waypoints: [{ lat: 1, lon: 1 }] }, 'needs an "origin"'],
  [{ origin: { lat: 48, lon: 11 }, waypoints: [{ lat: 11, lon: 48 }] }, "swapped"],
  [{ origin: { lat: 48, lon: 11 }, waypoints: [{ lat: -48, lon: -169 }] }, "km from the origin"],
  [{ robot: { radius: "0.3" } }, "Leave out the quotes"],
  [{ robot: { maxSpeed: 0 } }, "robot.maxSpeed is 0; it should be a number above 0"],
  [{ curve: "conics" }, 'one of conic, circular, osculating, hybrid, tension. Did you mean "conic"?'],
  [{ version: 2, lanes: [] }, "version is 2"],
  [{ obstacles: [{ id: "a" }] }, "a polygon, a polyline or a circle"],
  [{ obstacles: [{ polygon: TRIANGLE, polyline: TRIANGLE }] }, 'has both "polygon" and "polyline"'],
  [
    {
      obstacles: [
        {
          polygon: [
            [0, 0],
            [1, 1],
            [0, 0],
          ],
        },
      ],
    },
    "obstacles[0].polygon has only 2 points",
  ],
  [{ obstacles: [0, 1].map(() => ({ id: "a", polygon: TRIANGLE })) }, 'obstacles[1] has the id "a"'],
  [{ robots: [{ id: "default" }] }, "main robot"],
  [{ map: "floor.yaml" }, 'names the file "floor.yaml"'],
  [{ map: { ...GRID, runs: [3] } }, "add up to 3 cells"],
  [{ events: [{ type: "obstacle.remove", id: "a" }] }, "events[0].time is missing"],
  [{ events: [{ time: 1, type: "obstacle.delete" }] }, "events[0] has an unknown type"],
  [JSON.parse('{"robot": {"__proto__": {"radius": 1}}}'), 'unknown key "__proto__"'],
  [{ constructor: 1 }, 'unknown key "constructor"'],
  [null, "The scenario is null"],
])("bad input is explained: %j", (input, words) => {
  expect(parseScenario(input).error).toEqual({ code: "invalid-input", message: expect.stringContaining(words) });
});

test.each([
  ["100,000,000", () => ({ waypoints: [[0, 1.1e8]] })],
  ["100,000,000", () => ({ map: { ...GRID, width: 1e5, height: 1e5, runs: [1e10] } })],
  ["100,000,000", () => ({ map: { ...GRID, resolution: 6e7 } })],
  ["100,000", () => ({ waypoints: Array(100_001) })],
  ["2,000,000", () => ({ obstacles: [{ polyline: Array(2_000_002) }] })],
  ["2,000,000", () => ({ obstacles: [{ polygon: [], holes: [Array(2_000_002)] }] })],
  ["2,000,000", () => ({ robot: { footprint: Array(2_000_001) } })],
  ["1,000", () => ({ robots: Array(1001).fill({}) })],
  ["2,000,000", () => ({ map: { ...GRID, width: 1101, height: 1000, runs: Array(1_101_000).fill(1) } })],
  ["64 deep", () => ({ waypoints: nested(100_000) })],
])("the limit of %s is named", (words, input) => {
  expect(parseScenario(input()).error).toEqual({ code: "limit-exceeded", message: expect.stringContaining(words) });
});

test("a message that is far too bulky is refused before it is read", () => {
  // None of these is valid beyond its size, so reading it would give another error.
  const zone = { type: "zone.set", zone: { polygon: Array(2_000_002) } };
  expect(parseMessage(zone, EMPTY_SCENARIO).error.code).toBe("limit-exceeded");
  expect(decodeMessage("[]".repeat(10_000_001)).error.message).toContain("10,000,001 lists and objects");
  expect(decodeMessage(`{${'"a":{"b":1}'.repeat(100_001)}`).error.message).toContain("100,001 keys in one object");
  expect(decodeMessage(`[${'{"a":":"},'.repeat(100_001)}0]`).value).toHaveLength(100_002);
});

test("a long wall in a grid counts as a few segments", () => {
  const map = { ...GRID, width: 2, height: 600_000, runs: Array(1_200_000).fill(1) };
  expect(parseScenario({ map }).error).toBeUndefined();
});

test.each([[null], [{ x: 0, y: 0, z: 0 }], [{ x: 0, y: 0, tolerance: -1 }]])(
  "a list of %j is read only to its first fault",
  (item) => {
    const waypoints = [item, item];
    Object.defineProperty(waypoints, 1, { get: () => expect.unreachable("the second item was read") });
    waypoints.some = () => false;
    expect(parseScenario({ waypoints }).error.message).toContain("waypoints[0]");
  },
);

test("a ref of any depth is refused and not echoed, and so is a cycle", () => {
  const cycle = {};
  cycle.self = cycle;
  for (const ref of [nested(100_000), cycle]) {
    expect(parseMessage({ type: "robot.remove", ref }, EMPTY_SCENARIO).error.code).toBe("limit-exceeded");
    expect(refOf({ ref })).toBeUndefined();
  }
  expect(decodeMessage("[".repeat(100_000)).error.code).toBe("limit-exceeded");
  expect(decodeMessage(JSON.stringify('\\"['.repeat(100_000))).value).toHaveLength(300_000);
});

test("whatever is put anywhere in a scenario, it is refused in words or opens as itself", () => {
  const places = (value) =>
    Object.keys(value).flatMap((key) => [[value, key], ...(typeof value[key] === "object" ? places(value[key]) : [])]);
  fc.assert(
    fc.property(fc.nat(), fc.anything({ maxDepth: 2, withBigInt: true }), (index, junk) => {
      const input = JSON.parse(EVERYTHING);
      const all = places(input);
      const [holder, key] = all[index % all.length];
      holder[key] = junk;
      const scenario = parseScenario(input);
      if (scenario.error) expect(scenario.error.message).toMatch(/^\S.*[.?]$/s);
      else expect(parseScenario(scenario)).toEqual(scenario);
    }),
    { seed: 1, numRuns: 600 },
  );
});

const after = (scenario, ...inputs) =>
  inputs.reduce((before, input) => {
    const message = parseMessage(input, before);
    return message.error ? message : apply(before, message);
  }, parseScenario(scenario));

const ids = (items) => items.map(({ id }) => id);

test("waypoints are replaced by id, inserted by index and removed", () => {
  const set = (id, x, index) => ({ type: "waypoint.set", waypoint: { id, x, y: 0 }, index });
  const { waypoints } = after(
    {},
    set("a", 1),
    set("b", 2),
    set("c", 3, 0),
    set("a", 4, 0),
    { type: "waypoint.remove", id: "b" },
    set(undefined, 5),
  );
  expect(waypoints.map(({ id, x }) => [id, x])).toEqual([
    ["c", 3],
    ["a", 4],
    ["waypoint-2", 5],
  ]);
});

test("a group is replaced as a whole, and leaves other obstacles as the same objects", () => {
  const scenario = parseScenario({ obstacles: [{ id: "lidar-0", polygon: TRIANGLE }] });
  const frame = (count) => ({
    type: "obstacles.set",
    group: "lidar",
    obstacles: Array(count).fill({ polygon: TRIANGLE }),
  });
  const changed = apply(scenario, parseMessage(frame(2), scenario));
  expect(ids(changed.obstacles)).toEqual(["lidar-0", "lidar-1", "lidar-2"]);
  expect(changed.obstacles[0]).toBe(scenario.obstacles[0]);
  expect(ids(after(changed, frame(0)).obstacles)).toEqual(["lidar-0"]);
});

test.each([
  ["obstacles", { type: "obstacles.set", group: "lidar", obstacles: [{ polygon: TRIANGLE }] }],
  ["obstacles", { type: "obstacle.set", obstacle: { id: "crate", polygon: TRIANGLE } }],
  ["zones", { type: "zone.set", zone: { id: "wet", polygon: TRIANGLE, maxSpeed: 1 } }],
  ["map", { type: "map.set", map: GRID }],
  ["boundary", { type: "settings.set", settings: { boundary: TRIANGLE } }],
  ["robot", { type: "robot.set", robot: { footprint: TRIANGLE, margin: null } }],
])("a message that only repeats the %s leaves the same object", (key, message) => {
  const once = after({}, message);
  expect(once[key]).not.toEqual(EMPTY_SCENARIO[key]);
  expect(apply(once, parseMessage(message, once))[key]).toBe(once[key]);
});

test("null puts a key back to its default, and other keys stay", () => {
  const scenario = { robot: { radius: 1, margin: 2 }, curve: "hybrid", route: false, boundary: TRIANGLE, map: GRID };
  const messages = [
    { type: "robot.set", robot: { radius: null } },
    { type: "settings.set", settings: { curve: null, boundary: null } },
    { type: "map.set", map: null },
  ];
  expect(after(scenario, ...messages)).toStrictEqual({ ...EMPTY_SCENARIO, robot: { margin: 2 }, route: false });
});

test("a robotId adds, addresses and removes a robot", () => {
  const robotId = "__proto__";
  const two = after(
    {},
    { type: "robot.set", robotId, robot: { radius: 1 } },
    { type: "settings.set", robotId, settings: { closed: true } },
  );
  expect(two).toEqual({
    ...EMPTY_SCENARIO,
    robots: [{ id: robotId, robot: { radius: 1 }, waypoints: [], closed: true }],
  });
  expect(after(two, { type: "robot.remove", robotId })).toEqual(EMPTY_SCENARIO);
});

test.each([
  [{ type: "zone.remove", id: "a" }, 'no zone "a"'],
  [{ type: "pose", robotId: "b", x: 0, y: 0, heading: 0 }, 'no robot "b"'],
  [{ type: "pose", x: 0, y: 0 }, "heading is missing"],
  [{ type: "robot.remove" }, "default robot"],
  [{ type: "waypoint.set", waypoint: [0, 0], index: 1 }, "from 0 to 0"],
  [{ type: "waypoints.sett", waypoints: [] }, 'Did you mean "waypoints.set"?'],
  [{ waypoints: [] }, 'needs a "type"'],
  [{ type: "obstacles.set", group: "g", obstacles: [{ id: "a", polygon: TRIANGLE }] }, "outside group"],
  [{ type: "scenario.set", scenario: { map: "floor.yaml" } }, "only a scenario file"],
])("a bad message is explained: %j", (message, words) => {
  expect(after({ obstacles: [{ id: "a", polygon: TRIANGLE }] }, message).error.message).toContain(words);
});

test("a message that skips the schema would have passed it", () => {
  const pose = { type: "pose", x: 1, y: 2, heading: 3, speed: 1, sideSpeed: 0, acceleration: 0, following: 4 };
  const tour = { type: "waypoints.set", waypoints: [[1, 2]], ref: 1 };
  const odd = [undefined, null, "", "a", -1, 0.5, 2e8, 2e11, 2 ** 53, NaN, Infinity, true, {}, [[1]], Array(1)];
  for (const message of [{ ...pose, time: 1.7e9, robotId: "a", ref: {} }, tour]) {
    expect(isPlainMessage(message)).toBe(true);
    for (const key of [...Object.keys(message), "time", "robotId", "stray"]) {
      const plain = odd.map((value) => ({ ...message, [key]: value })).filter(isPlainMessage);
      expect(plain.filter((each) => !z.validate(messageSchema, each))).toEqual([]);
    }
  }
});

test("a message cannot take a scenario past a limit", () => {
  const full = { robots: Array(1000).fill({}) };
  expect(after(full, { type: "robot.set", robotId: "more", robot: {} }).error.code).toBe("limit-exceeded");
});
