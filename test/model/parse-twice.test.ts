import { copyFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseMessage, parseScenario } from "../../src/model/parse.ts";
import { plan } from "../../src/stream/plan-once.ts";
import { openSocket, scratchFolder, startServer } from "../support/server.ts";

const ORIGIN = { lat: 48, lon: 11 };

// So few places that rings repeat their points in every way.
const coordinate = fc.constantFrom(0, 1);
const point = fc.oneof(
  fc.tuple(coordinate, coordinate),
  fc.record({ x: coordinate, y: coordinate }),
  fc.constantFrom({ ...ORIGIN }, { lat: 48.0001, lon: 11 }),
);
const some = (item, most = 3) => fc.array(item, { maxLength: most });
const partial = (shape, ...requiredKeys) => fc.record(shape, { requiredKeys, noNullPrototype: true });
const ring = fc.array(point, { minLength: 3, maxLength: 6 });
const angle = fc.oneof(
  fc.integer({ min: -999, max: 999 }).map((whole) => `${whole}deg`),
  fc.constantFrom(7, -40, 2 * Math.PI),
);
const id = fc.constantFrom("a", "b", "obstacle-1", "waypoint-0", "zone-0", "g-0");
const waypoint = fc.oneof(point, partial({ x: coordinate, y: coordinate, id, heading: angle }, "x", "y"));
const obstacle = fc.oneof(
  partial({ id, polygon: ring, holes: some(ring, 2) }, "polygon"),
  partial({ id, polyline: ring }, "polyline"),
  partial({ id, circle: fc.record({ center: point, radius: coordinate }) }, "circle"),
);
const zone = partial({ id, polygon: ring, maxSpeed: fc.constant(1) }, "polygon", "maxSpeed");
const robot = partial({ footprint: fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 6 }) });
const map = angle.map((yaw) => ({ resolution: 1, origin: [0, 0, yaw], width: 2, height: 1, runs: [1, 1] }));
const floor = {
  origin: fc.constant(ORIGIN),
  boundary: ring,
  map,
  robot,
  obstacles: some(obstacle),
  zones: some(zone, 2),
  waypoints: some(waypoint),
  robots: some(partial({ robot, waypoints: some(waypoint) }), 2),
};
const message = fc.oneof(
  ...Object.entries({
    "scenario.set": { scenario: partial(floor, "origin") },
    "settings.set": { settings: partial({ boundary: ring }) },
    "map.set": { map },
    "robot.set": { robot },
    "waypoints.set": { waypoints: some(waypoint) },
    "waypoint.set": { waypoint },
    "obstacle.set": { obstacle },
    "obstacles.set": { group: fc.constant("g"), obstacles: some(obstacle) },
    "zone.set": { zone },
    pose: { x: coordinate, y: coordinate, heading: angle },
  }).map(([type, fields]) => fc.record({ type: fc.constant(type), ...fields })),
);
const scenario = partial(
  {
    ...floor,
    events: some(
      message.map((event) => ({ time: 1, ...event })),
      2,
    ),
  },
  "origin",
);

const stored = (value) => JSON.parse(JSON.stringify(value));
const start = parseScenario({ origin: ORIGIN, obstacles: [{ circle: { center: [0, 0], radius: 1 } }] });

test.each([
  ["scenario", scenario, parseScenario],
  ["message", message, (input) => parseMessage(input, start)],
])("parsing a %s that was parsed and stored changes nothing", (_, arbitrary, parse) => {
  const accepted = fc
    .sample(arbitrary, { seed: 1, numRuns: 600 })
    .map((input) => stored(parse(stored(input))))
    .filter(({ error }) => !error);
  expect(accepted.length).toBeGreaterThan(200);
  for (const once of accepted) expect(stored(parse(once))).toEqual(once);
});

test("a recording of version 1.0 resumes with its rings of one and two points, and they are solid", async () => {
  const record = join(scratchFolder(), "site.jsonl");
  copyFileSync("test/fixtures/recordings/collapsed-rings-1.0.jsonl", record);
  const client = await openSocket(await startServer({}, { record }));
  const { scenario: resumed } = client.snapshot;
  expect(resumed.obstacles.map(({ polygon }) => polygon.join(" "))).toEqual(["4,0 4,0 4,0", "6,-1 6,1 6,1"]);
  expect(resumed.zones).toHaveLength(1);
  const { length, clearance } = plan({ ...resumed, robot: { radius: 0.2 } });
  expect(length).toBeGreaterThan(Math.hypot(6, 1.2) + Math.hypot(2, 1.2));
  expect(clearance).toBeGreaterThanOrEqual(0);
});
