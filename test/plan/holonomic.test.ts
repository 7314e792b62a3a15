import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { straightSpan } from "../../src/geometry/span.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { certify } from "../../src/plan/certify.ts";
import { plan } from "../../src/stream/plan-once.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { proveClearance } from "../../src/verify/clearance.ts";
import { verifyProfile } from "../../src/verify/speed-profile.ts";
import { World } from "../../src/world/world.ts";
import { CARRIER, DOOR, holonomicMission } from "../support/holonomic.ts";
import { box, post } from "../support/live.ts";
import { holonomicDriveFrom } from "../support/manoeuvres.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { pivotsOf, resultOf, soundPlan } from "../support/planning.ts";
import { requestFor } from "../support/request.ts";

const NORTH = Math.PI / 2;
const drive = (waypoints, more = {}, pose = undefined) =>
  soundPlan({ robot: CARRIER, waypoints, ...more }, { dt: 0.1, pose });
const stopsOf = ({ spans }) => spans.slice(0, -1).filter((span) => span.stop).length;

test("a step sideways is one straight, with the heading held", () => {
  const { spans, duration, trajectory } = drive([
    { x: 0, y: 0, heading: 0 },
    { x: 0, y: 2, heading: 0 },
  ]);
  expect(spans).toMatchObject([
    {
      points: [
        [0, 0],
        [0, 2],
      ],
      facing: [0, 0],
    },
  ]);
  expect(duration).toBeCloseTo(3, 9);
  expect(trajectory[15]).toMatchObject({ heading: 0, course: NORTH, speed: 1, turnRate: 0 });
});

test("a turn costs no time on a long leg, and sets the pace on a short one", () => {
  const turnOver = (x) =>
    drive([
      { x: 0, y: 0, heading: 0 },
      { x, y: 0, heading: NORTH },
    ]);
  expect(turnOver(5).duration).toBeCloseTo(6, 9);
  expect(turnOver(0.2).duration).toBeCloseTo(NORTH + 0.2 / NORTH, 6);
  expect([0.2, 0.02, 0].map((x) => pivotsOf(turnOver(x)).length)).toEqual([0, 1, 1]);
});

test("a long body goes end on through a door without stopping, rather than the long way round", () => {
  const wall = [box("north", 0, 5.5, 0.1, 10), box("south", 0, -5.5, 0.1, 10)];
  const through = drive(
    [
      { x: -4, y: 2, heading: NORTH },
      { x: 4, y: -2, heading: NORTH },
    ],
    { obstacles: wall },
  );
  expect([stopsOf(through), through.length < 11]).toEqual([0, true]);
});

test("it slides sideways into a slot that it could not turn in", () => {
  const obstacles = [box("west", -3.1, -0.5, 4, 1), box("east", 3.1, -0.5, 4, 1), box("back", 0, -1, 10, 0.2)];
  const { trajectory } = drive(
    [
      { x: -4, y: 2, heading: 1 },
      { x: 0, y: -0.5, heading: 0 },
    ],
    { obstacles },
  );
  expect(Math.sin(trajectory.at(-1).course)).toBeLessThan(-0.9);
});

test("it faces a point along a whole leg, and on a lap round it", () => {
  const face = [0, 0];
  const lap = drive(
    [
      [3, 0],
      [0, 3],
      [-3, 0],
      [0, -3],
    ].map(([x, y]) => ({ x, y, face })),
    { closed: true, robot: { ...CARRIER, maxAngularAcceleration: 1 } },
  );
  const leg = drive([
    { x: -3, y: 1, heading: 3 },
    { x: 3, y: 1, face },
  ]);
  const moving = [...lap.trajectory, ...leg.trajectory].filter(({ speed }) => speed > 0);
  expect(Math.min(...moving.map(({ x, y, heading }) => Math.cos(heading - Math.atan2(-y, -x))))).toBeGreaterThan(
    Math.cos(0.005),
  );
  expect([lap.spans.some(({ stop }) => stop), pivotsOf(leg).length]).toEqual([false, 1]);
});

test("a start within the margin first gets away, at rest or on the move", () => {
  const obstacles = [box("wall", 0, -0.83, 20, 1)];
  for (const speed of [0, 0.3]) {
    const { warnings } = drive([{ x: 3, y: 2, heading: NORTH }], { obstacles }, { x: 0, y: 0, heading: 0, speed });
    expect(warnings.map(({ code }) => code)).toEqual(["start-too-close"]);
  }
});

test("it keeps to a lane through a door, and to a one-way zone by its travel and not its heading", () => {
  const ends = [
    { x: -5, y: 0, heading: 3 },
    { x: 5, y: 0, heading: NORTH },
  ];
  const zones = [{ ...box("east", 0, 0, 4, 8), direction: 0 }];
  expect(
    drive(ends, {
      ...DOOR,
      zones,
      lanes: [
        {
          points: [
            [-5, 0],
            [5, 0],
          ],
        },
      ],
      useLanes: "only",
    }).length,
  ).toBeCloseTo(10, 6);
  expect(resultOf({ robot: CARRIER, ...DOOR, zones, waypoints: ends.toReversed() }).error.message).toMatch(
    /one-way zone east/,
  );
});

test.each([
  [
    "waypoint-blocked",
    /Waypoint 1 .* too near obstacle (north|south)/,
    { waypoints: [[-4, 0], { x: 0, y: 0, heading: NORTH }] },
  ],
  ["no-route", /no gap/, { obstacles: [...DOOR.obstacles, post("post", 0, 0, 0.1)] }],
  ["too-tight", /without its face/, { waypoints: [[-4, 0], { x: 4, y: 0, face: [0, 30] }] }],
])("%s says why", (code, message, changes) => {
  const { error } = resultOf({
    robot: CARRIER,
    ...DOOR,
    waypoints: [
      [-4, 0],
      [4, 0],
    ],
    ...changes,
  });
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([
  { minTurnRadius: 1 },
  { canReverse: false },
  { maxReverseSpeed: 1 },
  { trackWidth: 0.5 },
  { maxCurvatureRate: 1 },
])("%o contradicts the drive", (keys) => {
  const { error } = plan({ robot: { ...CARRIER, ...keys }, waypoints: [[0, 0]] });
  expect(error).toMatchObject({ code: "invalid-input", message: expect.stringContaining(Object.keys(keys)[0]) });
});

test("a face needs the drive, and may be written as any point", () => {
  const input = {
    origin: { lat: 50, lon: 8 },
    stations: [{ id: "s", x: 1, y: 0, face: { lat: 50, lon: 8 } }],
    waypoints: ["s"],
  };
  expect(parseScenario(input).error.message).toMatch(/"s" has a face.*holonomic/);
  const parsed = parseScenario({ ...input, robot: CARRIER });
  expect(parsed.waypoints[0].face).toEqual([expect.closeTo(0, 6), expect.closeTo(0, 6)]);
  expect(parseScenario(parsed)).toEqual(parsed);
});

test("seeded missions with every key are sound", () => {
  for (const seed of [0, 1, 2, 3, 4, 5, 42]) {
    const { scenario, pose } = holonomicMission(seed);
    soundPlan(scenario, { dt: 0.1, pose });
  }
});

test("seeded drives in clutter are solved and sound", () => {
  for (let seed = 0; seed < 6; seed++) soundPlan(holonomicDriveFrom(seed), { dt: 0.1 });
});

describe("the proof", () => {
  test("bounds the true sweep from below, and closely", () => {
    const random = seededRandom(5);
    const point = (reach) => [reach * (2 * random() - 1), reach * (2 * random() - 1)];
    const robot = { radius: 0, footprint: box("", 0.4, 0.1, 1.6, 0.5).polygon };
    for (let i = 0; i < 40; i++) {
      const points = Array.from({ length: 2 + (i % 3) }, () => point(1));
      const span = {
        points,
        weights: points.map(() => 0.5 + random()),
        facing: Array.from({ length: 2 + (i % 4) }, () => 4 * random()),
      };
      const floor = {
        obstacles: [
          post("post", 2.6, point(2)[0], 0.2),
          {
            id: "wall",
            polyline: [
              [-2.5, -3],
              [-2.8, 3],
            ],
          },
        ],
      };
      const least = Math.min(...gapsAlong(robot, samplesOf([span], 0.005), solidsOf(floor)));
      const { bound } = proveClearance(new World(floor), robot, 0, [span]);
      expect(least - bound).toBeGreaterThanOrEqual(-1e-9);
      expect(least - bound).toBeLessThan(0.002 + 0.01 * least);
    }
  });

  const slide = (from, to, facing) => ({ ...straightSpan(from, to), facing });
  const refusalOf = (spans, more = {}, pose = undefined) => {
    const waypoints = [spans[0].points[0], spans.at(-1).points[1]];
    return certify({ spans, marks: [0, spans.length] }, requestFor({ robot: CARRIER, waypoints, ...more }, pose)).error
      ?.message;
  };

  test("refuses a swing that only the middle of a span has", () => {
    const obstacles = [post("post", 2, 0.9, 0.1)];
    expect(refusalOf([slide([0, 0], [4, 0], [0, 0])], { obstacles })).toBeUndefined();
    expect(refusalOf([slide([0, 0], [4, 0], [0, 3, 0])], { obstacles })).toMatch(/too near obstacle post/);
  });

  test("refuses what the robot cannot do", () => {
    const [east, robot] = [slide([0, 0], [2, 0], [0, 1]), { ...CARRIER, maxAngularAcceleration: 1 }];
    expect(refusalOf([east, slide([2, 0], [2, 2], [1, 2])])).toMatch(/course without a stop/);
    expect(refusalOf([{ ...east, stop: true }, slide([2, 0], [2, 2], [1, 2])])).toBeUndefined();
    expect(refusalOf([east, slide([2, 0], [4, 0], [1, 1])], { robot })).toMatch(/jump in its rate of turn/);
    expect(refusalOf([east], { robot: { radius: 1 } })).toMatch(/faces off its path/);
    expect(refusalOf([straightSpan([0, 0], [2, 0])])).toMatch(/how the body faces/);
    expect(refusalOf([east], {}, { x: 0, y: 0, heading: 0, speed: 0.2, course: 1 })).toMatch(/can be entered/);
  });

  test.each(["maxAngularSpeed", "maxAngularAcceleration"])("refuses a timing that was made for a higher %s", (key) => {
    const spans = [
      {
        points: [
          [0, 0],
          [2, 0],
          [2, 2],
        ],
        weights: [1, 2, 1],
        facing: [0, 0, 3, 3],
      },
    ];
    const [slow, quick] = [0.5, 2].map((limit) => resolveRobot({ drive: "holonomic", [key]: limit }));
    expect(verifyProfile(spans, quickestProfile(spans, slow), slow, {})).toEqual({ tooFast: false });
    expect(verifyProfile(spans, quickestProfile(spans, quick), slow, {}).what).toMatch(
      /rate of turn|angular acceleration/,
    );
  });
});
