import { expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { plan } from "../../src/index.ts";
import { box, pose, post, set, started } from "../support/live.ts";

const area = (...place) => box("", ...place).polygon;
const body = { radius: 0.25, margin: 0.1 };

const SITE = {
  traffic: true,
  timeLimit: 0.05,
  robot: body,
  waypoints: [[1, 1], "dock"],
  stations: [{ id: "dock", x: 7, y: 1 }],
  robots: [{ id: "h", robot: { ...body, drive: "holonomic" }, waypoints: [{ x: 1, y: 4 }] }],
};

const settings = (changes) => ({ type: "settings.set", settings: changes });
const LASER = { angleMin: -0.02, angleIncrement: 0.02, rangeMin: 0.1, rangeMax: 8, ranges: [3, 3, null] };

const MESSAGES = [
  { ...pose(1, 1), time: 10, following: 1 },
  { ...pose(2, 1, 0, 0.5), time: 11, acceleration: 0.1 },
  { ...pose(1, 4), robotId: "h", sideSpeed: 0.1, following: 2 },
  { type: "scan", sensor: "laser", time: 10.5, from: { x: 1, y: 1, heading: 0 }, ...LASER },
  { type: "scan", robotId: "h", from: { x: 1, y: 4 }, points: area(3, 4, 0.2, 0.2) },
  set({ ...post("ann", 3, 2, 0.3), ttl: 2, margin: 0.1, velocity: [0, -0.5] }),
  {
    type: "obstacles.set",
    group: "carts",
    obstacles: [{ ...box("a", 5, 1, 1, 1), temporary: true }, post("b", 2, 3, 0)],
  },
  { type: "station.set", station: { id: "dock", x: 6, y: 2, heading: 1, depart: 0.5, wait: 1, actions: [] } },
  { type: "station.remove", id: "dock" },
  { type: "lane.set", lane: { id: "a", points: area(4, 2.5, 6, 3), oneWay: true, maxSpeed: 0.6 } },
  { type: "lane.remove", id: "a" },
  { type: "zone.set", zone: { ...box("a", 5, 1, 2, 3), direction: 0.1, cost: 2, keep: "right" } },
  { type: "waypoints.set", waypoints: [{ id: "a", x: 3, y: 1, leg: "straight", maxSpeed: 0.5 }, { station: "dock" }] },
  { type: "waypoint.set", robotId: "h", waypoint: { id: "a", x: 5, y: 4, face: [5, 8], leg: "follow" } },
  { type: "robot.set", robot: { maxJerk: 2, maxCurvatureRate: 2, maxReverseSpeed: 0.3, useLanes: "only" } },
  { type: "robot.set", robotId: "h", robot: { ...body, latency: 0.2, patience: 2, priority: 1, makesWay: true } },
  { type: "robot.remove", robotId: "h" },
  settings({ traffic: false, useLanes: "never", sensing: { memory: 5, mapTolerance: 0.1 } }),
  settings({ traffic: true, cover: null }),
  settings({ cover: { width: 0.8, polygon: area(2, 2, 3, 2), overlap: 0.05, angle: 0.1, headlands: 1 } }),
];

const ODD = [undefined, null, true, "", "NaN", "__proto__", "a", "nobody", [], {}, 0, -1, 1e-6, 300, 9e7, 1e308, NaN];

/** A copy with one value, at any depth, left out or swapped for an odd one. */
function mangled(value, pick) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value).filter((key) => key !== "type") : [];
  if (keys.length === 0 || pick([0, 1, 2, 3, 4, 5]) === 0) return pick(ODD);
  const [copy, key] = [structuredClone(value), pick(keys)];
  copy[key] = mangled(value[key], pick);
  if (copy[key] === undefined) delete copy[key];
  return copy;
}

test.each([1, 2, 3, 4, 5, 6])(
  "messages in any order, half of them mangled, are answered or refused whole (seed %i)",
  (seed) => {
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const planner = started(SITE);
    for (let i = 0; i < 30; i++) {
      const message = i % 2 === 0 ? pick(MESSAGES) : mangled(pick(MESSAGES), pick);
      const before = planner.state;
      const reply = planner.send(message);
      if (reply.type === "error") {
        expect(reply.error.code).toMatch(/invalid-input|limit-exceeded/);
        expect(planner.state).toBe(before);
      } else {
        expect(reply).toMatchObject({ robotId: message.robotId ?? "default", revision: before.revision + 1 });
        JSON.stringify(reply, (key, value) => {
          if (value === "internal-error" || (typeof value === "number" && !Number.isFinite(value)))
            expect.unreachable(`${key} is ${value} after ${JSON.stringify(message)}`);
          return value;
        });
      }
    }
  },
);

test("a place that is far off by a slip of the units gets its answer within the time limit", () => {
  const far = (more) => [[1, 1], { x: 1e6, y: 1, ...more }];
  const outside = plan({ robot: body, boundary: area(4, 4, 8, 8), waypoints: far({ leg: "follow" }) });
  expect(outside.error).toMatchObject({ code: "waypoint-blocked", obstacle: "boundary" });
  const facing = plan({ robot: { drive: "holonomic" }, waypoints: far({ face: [5, 8] }) });
  expect(facing.spans.length).toBeLessThan(2000);
  const points = [
    [1, 1],
    [9e7, 1],
  ];
  expect(plan({ robot: body, lanes: [{ points }], useLanes: "only", waypoints: points }).spans).toHaveLength(1);
});
