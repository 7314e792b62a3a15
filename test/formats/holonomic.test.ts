import { expect, test } from "vitest";
import { checkForeignPath, checkPath } from "../../src/check/check.ts";
import { readFiles } from "../../src/formats/read.ts";
import { readPath } from "../../src/formats/read-path.ts";
import { writePlan } from "../../src/formats/write.ts";
import { plan } from "../../src/stream/plan-once.ts";
import { fileOf, near, parsed, read, refusalOf } from "../support/formats.ts";
import { CARRIER, DOOR } from "../support/holonomic.ts";
import { post, scenarioOf } from "../support/live.ts";

const NORTH = Math.PI / 2;
const THROUGH = scenarioOf({
  robot: { ...CARRIER, maxAngularAcceleration: 2 },
  ...DOOR,
  waypoints: [
    { x: -5, y: 2, heading: NORTH },
    { x: 5, y: -2, heading: NORTH },
  ],
});

const anchor = (x, linkedName = null) => ({
  anchor: { x, y: 0 },
  prevControl: { x: x - 1, y: 0 },
  nextControl: { x: x + 1, y: 0 },
  linkedName,
});
const PATH = {
  version: "2025.0",
  waypoints: [anchor(0, "start"), anchor(3), anchor(6)],
  rotationTargets: [{ waypointRelativePos: 0.5, rotationDegrees: 90 }],
  pointTowardsZones: [
    { fieldPosition: { x: 3, y: 9 }, rotationOffset: 0, minWaypointRelativePos: 1, maxWaypointRelativePos: 1.5 },
  ],
  constraintZones: [{ minWaypointRelativePos: 1.5, maxWaypointRelativePos: 2, constraints: { maxVelocity: 0.5 } }],
  idealStartingState: { velocity: 0, rotation: 0 },
  goalEndState: { velocity: 0, rotation: 180 },
  reversed: false,
};

test.each(["json", "csv", "ros"])(
  "a holonomic plan passes the check as %s, and not for a robot that faces its travel",
  async (format) => {
    const text = await writePlan(format, plan(THROUGH, { dt: format === "json" ? 0.05 : undefined }), THROUGH);
    const { path } = await readPath(fileOf(format === "csv" ? "a.csv" : "a.json", text));
    expect(checkForeignPath(THROUGH, path)).toMatchObject({ clear: true, violations: [] });
    const { violations, warnings } = checkForeignPath({ ...THROUGH, robot: { footprint: CARRIER.footprint } }, path);
    expect([...violations.map(({ limit }) => limit), ...warnings.map(({ code }) => code)]).toContain(
      format === "json" ? "drive" : "headings-ignored",
    );
  },
);

test("poses are proven at their own headings alone", () => {
  const poses = (heading) => [-3, 3].map((y) => ({ x: 0, y, heading }));
  const scenario = { robot: CARRIER, obstacles: [post("beside", 0.9, 0, 0.1), post("beyond", 0, 3.9, 0.1)] };
  expect([0, NORTH].map((heading) => checkPath(scenario, poses(heading)).obstacle)).toEqual(["beside", "beyond"]);
  expect(checkPath({ ...scenario, obstacles: scenario.obstacles.slice(1) }, poses(0)).clear).toBe(true);
});

const planOf = (...spans) => ({ status: "ok", spans });
const faced = (from, to, facing) => ({ points: [from, to].map((x) => [x, 0]), facing });

test.each([[[0, 2 * Math.PI]], [[0, 4, 0]], [[0, -4]], [[NORTH, NORTH]]])(
  "a span that goes nowhere is still proven under its facing %j",
  (facing) => {
    const check = (x) =>
      checkPath({ robot: CARRIER, obstacles: [post("post", x, 0.9, 0.1)] }, planOf(faced(0, 0, facing)));
    expect([check(0).clear, check(2).clear]).toEqual([false, true]);
  },
);

test("a facing that leaves the path only between its ends and its middle needs a holonomic robot", () => {
  const { violations } = checkPath({ robot: { footprint: CARRIER.footprint } }, planOf(faced(0, 4, [0, 1, -1, 0])));
  expect(violations).toMatchObject([{ limit: "drive" }]);
});

test("a PathPlanner path gives its rotations to a holonomic robot, and its tangents to any other", async () => {
  const { waypoints } = parsed(
    await readFiles({ scenario: fileOf("a.json", { robot: CARRIER }), waypoints: fileOf("a.path", PATH) }),
  );
  expect(waypoints).toMatchObject([
    { id: "start", x: 0, heading: 0 },
    { x: near(1.5), heading: NORTH },
    { x: 3, heading: NORTH },
    { x: near(4.5), face: [3, 9] },
    { x: 6, heading: Math.PI, maxSpeed: 0.5 },
  ]);
  const other = await read("a.path", PATH);
  expect([other.waypoints.map(({ heading }) => heading), other.said]).toEqual([
    [0, undefined, undefined, 0],
    expect.stringContaining("rotations are not used"),
  ]);
  expect(
    await refusalOf("a.path", { ...PATH, rotationTargets: [{ waypointRelativePos: 3, rotationDegrees: 0 }] }),
  ).toMatch(/rotationTargets\[0\].waypointRelativePos must be from 0 to 2/);
});

test("a PathPlanner path is checked with the body turning as it says", () => {
  const obstacles = [post("post", 1.5, 0.9, 0.1)];
  expect(checkPath({ robot: CARRIER, obstacles }, PATH)).toMatchObject({
    clear: false,
    obstacle: "post",
    length: near(6),
  });
  expect(checkPath({ robot: { footprint: CARRIER.footprint }, obstacles }, PATH)).toMatchObject({
    clear: true,
    clearance: near(0.5, 2),
  });
});

test("WPILib's states face their travel, follow from each other, and carry the body's rotation", async () => {
  const write = (waypoints) => {
    const scenario = scenarioOf({ robot: CARRIER, waypoints });
    return writePlan("wpilib", plan(scenario), scenario);
  };
  const states = JSON.parse(
    await write([
      { x: 0, y: 0, heading: 0 },
      { x: 0, y: 2, heading: "-30deg" },
    ]),
  );
  expect(states.at(-1)).toEqual({
    time: near(3),
    velocity: 0,
    acceleration: 0,
    pose: { translation: { x: 0, y: 2 }, rotation: { radians: NORTH } },
    curvature: 0,
    holonomicRotation: near(-30),
  });
  for (const [i, { time, velocity, acceleration, pose }] of states.slice(0, -1).entries()) {
    const dt = states[i + 1].time - time;
    expect(pose.translation.y + velocity * dt + (acceleration * dt * dt) / 2).toBeCloseTo(
      states[i + 1].pose.translation.y,
      3,
    );
  }
  expect((await write([[0, 0], { x: 2, y: 0, wait: 1 }, [4, 0]])).error.message).toMatch(/cannot wait/);
});
