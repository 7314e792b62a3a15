import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkPath } from "../../src/check/check.ts";
import { runCli } from "../support/cli.ts";
import { bytesOf, feature, inMetres, near } from "../support/formats.ts";
import { gapsAlong, solidsOf } from "../support/oracle-world.ts";
import { rectangle } from "../support/scenes.ts";
import { anyPoint, between, SEEDED, steps } from "../support/spans.ts";

const POST = { id: "post", circle: { center: [5, 1], radius: 0.5 } };
const LINE = [
  [0, 0],
  [10, 0],
];
const CORNER = [
  [0, 0],
  [4, 0],
  [4, 4],
];
const broken = (scenario, path) => checkPath(scenario, path).violations.map(({ limit }) => limit);
const arc = (radius, count) =>
  steps(count).map((t) => [radius * Math.sin(2 * t ** 1.3), radius * (1 - Math.cos(2 * t ** 1.3))]);

describe("clearance", () => {
  test("is found between the points of a path, with its place and its obstacle", () => {
    expect(checkPath({ robot: { radius: 0.3 }, obstacles: [POST] }, LINE)).toEqual({
      clear: true,
      clearance: near(0.2, 2),
      at: near([5, 0], 2),
      obstacle: "post",
      length: 10,
      violations: [],
      warnings: [],
    });
  });

  test("below the margin is not clear", () => {
    const { clear, violations } = checkPath({ robot: { radius: 0.3, margin: 0.25 }, obstacles: [POST] }, LINE);
    expect([clear, violations]).toMatchObject([
      false,
      [{ limit: "margin", allowed: 0.25, message: expect.stringContaining("obstacle post") }],
    ]);
  });

  test.each([
    [
      "a wall of no thickness",
      {
        obstacles: [
          {
            polyline: [
              [5, -1],
              [5, 1],
            ],
          },
        ],
      },
      LINE,
    ],
    ["a solid that holds the whole path", { obstacles: [{ polygon: rectangle(-5, -5, 20, 20) }] }, LINE],
    ["the outside of the boundary", { boundary: rectangle(20, 20, 5, 5) }, LINE],
    ["a path of one point", { obstacles: [POST] }, [[5, 1]]],
  ])("sees %s", (_, scenario, path) => {
    expect(broken(scenario, path)).toEqual(["margin"]);
  });

  test("is null in an empty world", () => {
    expect(checkPath({}, LINE)).toMatchObject({ clear: true, clearance: null, at: null });
  });

  test("covers what a footprint sweeps at a corner", () => {
    const scenario = {
      robot: { footprint: rectangle(-0.1, -0.1, 1.1, 0.2) },
      obstacles: [{ circle: { center: [4.6, 0.6], radius: 0.05 } }],
    };
    expect([broken(scenario, CORNER.slice(0, 2)), broken(scenario, CORNER.slice(1)), broken(scenario, CORNER)]).toEqual(
      [[], [], ["margin"]],
    );
  });

  test("is proven afresh for a plan, whatever the plan claims", () => {
    const plan = {
      status: "ok",
      clearance: 9,
      spans: [
        {
          points: [
            [0, 0],
            [5, 2],
            [10, 0],
          ],
          weights: [1, 1, 1],
        },
      ],
    };
    expect(broken({ obstacles: [POST] }, plan)).toEqual(["margin"]);
  });
});

describe("the turning radius", () => {
  const car = (minTurnRadius) => ({ robot: { minTurnRadius } });

  test("is proven for a curve", () => {
    const plan = {
      spans: [
        {
          points: [
            [0, 0],
            [2, 0],
            [2, 2],
          ],
          weights: [1, Math.SQRT1_2, 1],
        },
      ],
    };
    expect(checkPath(car(2), plan)).toMatchObject({ clear: true, warnings: [] });
    expect(checkPath(car(2.01), plan).violations).toMatchObject([{ limit: "minTurnRadius", value: near(2) }]);
  });

  test.each([8, 300])("is estimated, and said to be, for %i uneven samples of a curve", (count) => {
    expect(checkPath(car(2), arc(2, count))).toMatchObject({ clear: true, warnings: [{ code: "radius-estimated" }] });
    expect(checkPath(car(2.1), arc(2, count)).violations).toMatchObject([
      { limit: "minTurnRadius", value: near(2, 1) },
    ]);
  });

  test("is 0 at a corner, which only a robot that turns on the spot can take", () => {
    expect(checkPath(car(0.1), CORNER).violations).toMatchObject([{ limit: "minTurnRadius", at: [4, 0], value: 0 }]);
    expect(broken(car(0), CORNER)).toEqual([]);
  });

  test("is not broken by a change of gear, but a robot that cannot reverse is", () => {
    const path = [0, 2, 1].map((x) => ({ x, y: 0, heading: 0 }));
    expect(broken({ robot: { minTurnRadius: 1, canReverse: true } }, path)).toEqual([]);
    expect(checkPath(car(1), path).violations).toMatchObject([{ limit: "canReverse", at: [2, 0], value: 1 }]);
  });
});

test("headings that do not follow the path are ignored, with a warning", () => {
  const poses = [
    [4, 0],
    [0, 0],
    [0, 4],
  ].map(([x, y]) => ({ pose: { position: { x, y }, orientation: { w: 1 } } }));
  expect(checkPath({}, { poses })).toMatchObject({ clear: true, warnings: [{ code: "headings-ignored" }] });
});

describe("speeds", () => {
  const driven = (...speeds) => speeds.map((speed, x) => ({ x, y: 0, speed }));
  const timed = (...times) => times.map((time, x) => ({ x, y: 0, time }));
  const spin = (seconds) => [0, 1].map((share) => ({ x: 0, y: 0, heading: 3 * share, time: share * seconds }));
  const shunt = (seconds) => [0, 1].map((share) => ({ x: 0, y: 0, speed: 1 - 2 * share, time: share * seconds }));
  const slowStrip = { zones: [{ polygon: rectangle(0.4, -1, 0.2, 2), maxSpeed: 0.5 }] };
  const bend = arc(1, 20).map(([x, y]) => ({ x, y, speed: 1 }));

  test.each([
    [{}, driven(0, 1, 1, 0), []],
    [{}, driven(1, 1.2, 1), ["maxSpeed"]],
    [{ robot: { maxAcceleration: 0.4, maxDeceleration: 1 } }, driven(0, 1, 0), ["maxAcceleration"]],
    [{ robot: { maxDeceleration: 0.4 } }, driven(0, 1, 0), ["maxDeceleration"]],
    [{ zones: [{ polygon: rectangle(0.5, -1, 1, 2), maxSpeed: 0.5 }] }, driven(1, 1, 1), ["zone"]],
    [{}, bend, []],
    [slowStrip, driven(1, 1), ["zone"]],
    [slowStrip, driven(0.5, 0), []],
    [slowStrip, timed(0, 1), ["zone"]],
    [slowStrip, timed(0, 1.2), []],
    [{}, timed(0, 0.6, 1.2), ["maxSpeed"]],
    [{}, timed(0, 0.3), ["maxSpeed"]],
    [{}, timed(0, 1, 2, 2.1), ["maxSpeed"]],
    [{}, timed(0, 0, 0), []],
    [{ robot: { maxAngularSpeed: 0.5 } }, spin(4), ["maxAngularSpeed"]],
    [{ robot: { maxAngularSpeed: 0.5 } }, spin(6), []],
    [{ robot: { canReverse: true } }, shunt(1.5), ["maxAcceleration", "maxDeceleration"]],
    [{ robot: { canReverse: true } }, shunt(2), []],
    [
      { robot: { maxLateralAcceleration: 0.9, maxAngularSpeed: 0.9, trackWidth: 0.5 } },
      bend,
      ["maxLateralAcceleration", "maxAngularSpeed", "trackWidth"],
    ],
  ])("are held against %j", (scenario, path, limits) => {
    expect(broken(scenario, path)).toEqual(limits);
  });

  test("cannot be read from times that run backwards", () => {
    expect(checkPath({}, timed(0, 5, 1)).error).toMatchObject({
      code: "invalid-input",
      message: expect.stringContaining("from 5 to 1 s"),
    });
  });
});

describe("a VDA 5050 order", () => {
  const order = (edge, [x, y] = [4, 0]) => ({
    nodes: [
      { sequenceId: 2, nodePosition: { x, y } },
      { sequenceId: 0, nodePosition: { x: 0, y: 0 } },
    ],
    edges: [edge],
  });
  const halfCircle = {
    degree: 2,
    knotVector: [0, 0, 0, 0.5, 1, 1, 1],
    controlPoints: [
      { x: 0, y: 0 },
      { x: 0, y: 2, weight: 0.5 },
      { x: 4, y: 2, weight: 0.5 },
      { x: 4, y: 0 },
    ],
  };

  test("is followed along its NURBS", () => {
    const scenario = { robot: { minTurnRadius: 2 }, obstacles: [{ circle: { center: [2, 0], radius: 1.5 } }] };
    expect(checkPath(scenario, order({ trajectory: halfCircle }))).toMatchObject({
      clear: true,
      length: near(2 * Math.PI),
      clearance: near(0.5, 2),
    });
    expect(broken(scenario, order({}))).toEqual(["margin"]);
  });

  test("must meet its nodes", () => {
    expect(checkPath({}, order({ trajectory: halfCircle }, [5, 0])).violations).toMatchObject([
      { limit: "continuity", value: near(1) },
    ]);
  });

  test("must slow the vehicle for a zone", () => {
    const zones = [{ polygon: rectangle(1, -1, 1, 2), maxSpeed: 0.5 }];
    expect([broken({ zones }, order({})), broken({ zones }, order({ maxSpeed: 0.5 }))]).toEqual([["zone"], []]);
  });

  test.each([
    [{ trajectory: { ...halfCircle, knotVector: [0, 0, 1, 1] } }, /must have 7 knots/],
    [{ orientation: 1.57 }, /at an angle/],
  ])("that cannot be checked is refused: %#", (edge, message) => {
    expect(checkPath({}, order(edge)).error.message).toMatch(message);
  });
});

test.each([
  [[]],
  [{}],
  [null],
  [
    [
      [0, 0],
      [1e9, 0],
    ],
  ],
  [{ status: "failed" }],
])("%j is no path", (path) => {
  expect(checkPath({}, path).status).toBe("failed");
});

/** Runs `fairway check` on a scenario and a path, each given as a file's name and content. */
function checkFiles(files, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "fairway-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const names = Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), bytesOf(content));
    return join(folder, name);
  });
  return runCli(["check", ...names, ...flags]);
}

test("fairway check exits with 0, 1 or 2, and says why", async () => {
  const hall = { "hall.json": { obstacles: [POST] } };
  const files = { ...hall, "path.csv": "x;y\n0;0\n10;0\n" };
  const clear = await checkFiles(files, "--radius", "0.3", "--json");
  expect([clear.code, JSON.parse(clear.stdout)]).toMatchObject([0, { clear: true, obstacle: "post" }]);
  expect(await checkFiles(files, "--radius", "0.6")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("runs into obstacle post at (5, 0)"),
  });
  expect(await checkFiles({ ...hall, "places.csv": "lat,lon\n1,2\n" })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs an origin"),
  });
});

const ACROSS = feature("LineString", [
  [5, -1],
  [5, 1],
]);
const lap = steps(20)
  .slice(0, -1)
  .map((t) => [5 * Math.cos(2 * Math.PI * t), 5 * Math.sin(2 * Math.PI * t)]);
const onClosingLine = { circle: { center: [4.88, -0.77], radius: 0.1 } };
const echoed = LINE.map(([x, y]) => `- pose: {position: {x: ${x}, y: ${y}}}\n`).join("");

test.each([
  ["a floor's only line", inMetres(ACROSS), "p.json", LINE, ["margin"]],
  ["a line beside a marker", { obstacles: [POST] }, "p.json", inMetres(ACROSS, feature("Point", [0, 0])), ["margin"]],
  ["the line that closes a lap", { obstacles: [onClosingLine] }, "p.csv", `# x_m,y_m\n${lap.join("\n")}`, ["margin"]],
  ["a speed in km/h", {}, "p.csv", "x,y,Speed (km/h)\n0,0,4\n1,0,4", ["maxSpeed"]],
  ["units under the header", {}, "p.csv", "t,x,y,velocity\nms,m,m,km/h\n0,0,0,3\n1200,1,0,3", []],
  ["both parts of a velocity", {}, "p.csv", "x,y,vx,vy\n0,0,-0.8,0.8\n-1,1,-0.8,0.8", ["maxSpeed"]],
  ["clock times", {}, "p.csv", "time,x,y,speed\n12:00:00,0,0,2\n12:00:01,2,0,2", ["maxSpeed"]],
  ["an echoed ROS topic", {}, "p.yaml", `poses:\n${echoed}---\n`, []],
])("fairway check reads %s", async (_, scenario, name, path, limits) => {
  const { stdout } = await checkFiles({ "s.json": scenario, [name]: path }, "--json");
  expect(JSON.parse(stdout).violations.map(({ limit }) => limit)).toEqual(limits);
});

describe("stated headings", () => {
  const robot = { footprint: rectangle(-0.6, -0.3, 1.2, 0.6) };
  const postAt = (x, y) => ({ robot, obstacles: [{ id: "post", circle: { center: [x, y], radius: 0.05 } }] });
  const north = (heading) => [0, 6].map((y) => ({ x: 0, y, heading }));

  test.each([
    ["sideways", 0],
    ["crabbing", 0.9],
    ["crabbing in reverse", 0.9 + Math.PI],
  ])("are proven between the points: %s", (_, heading) => {
    expect(checkPath(postAt(0.55, 3), north(Math.PI / 2)).clear).toBe(true);
    expect(checkPath(postAt(0.55, 3), north(heading))).toMatchObject({
      obstacle: "post",
      clearance: expect.closeTo(-0.05, 6),
    });
    expect(checkPath(postAt(1, 3), north(heading)).violations.map(({ limit }) => limit)).not.toContain("margin");
  });

  test("are proven where they are only a little to the side of a long straight", () => {
    const scenario = {
      robot: { footprint: rectangle(-2, -0.5, 4, 1) },
      obstacles: [{ id: "post", circle: { center: [10, 0.6], radius: 0.05 } }],
    };
    const east = (heading) => [0, 20, 40].map((x) => ({ x, y: 0, heading }));
    expect(broken(scenario, east(0))).toEqual([]);
    expect(broken(scenario, east(0.04))).toEqual(["margin"]);
  });

  test("that may be filler do not excuse the body facing along the path", () => {
    expect(broken(postAt(0, 6.5), north(0))).toEqual(["margin"]);
  });

  test("give a clearance that no pose on the way undercuts", () => {
    const anyPose = fc.record({ x: between(-2, 2), y: between(-2, 2), heading: between(-1.5, 1.5) });
    fc.assert(
      fc.property(anyPose, anyPose, anyPoint, (from, to, at) => {
        const { clearance, warnings } = checkPath(postAt(...at), [from, to]);
        fc.pre(warnings.length > 0);
        const mix = (key, t) => from[key] + t * (to[key] - from[key]);
        const poses = steps(300).map((t) => ({ at: [mix("x", t), mix("y", t)], heading: mix("heading", t) }));
        const gap = Math.min(...gapsAlong(robot, poses, solidsOf(postAt(...at))));
        expect(clearance).toBeLessThanOrEqual(Math.max(0, gap) + 1e-9);
      }),
      SEEDED,
    );
  });
});

test("times show wheels that run too fast in a turn on the spot", () => {
  const spin = [0, 1].map((time) => ({ x: 0, y: 0, heading: 3 * time, time }));
  expect([0.6, 1].map((trackWidth) => broken({ robot: { trackWidth } }, spin))).toEqual([[], ["trackWidth"]]);
});
