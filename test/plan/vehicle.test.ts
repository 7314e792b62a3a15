import { describe, expect, test } from "vitest";
import { CURVES } from "../../src/model/scenario.ts";
import { planPath } from "../../src/plan/pipeline.ts";
import { present } from "../../src/plan/present.ts";
import { manoeuvreFrom } from "../support/manoeuvres.ts";
import { checkPlan } from "../support/oracle.ts";
import { requestFor } from "../support/request.ts";

const rectangle = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const block = (id, ...corners) => ({ id, polygon: rectangle(...corners) });
const facing = (x, y, degrees, more = {}) => ({ x, y, heading: (degrees * Math.PI) / 180, ...more });

const CART = { footprint: rectangle(-0.6, -0.3, 0.6, 0.3) };
const TRUCK = { footprint: rectangle(-0.3, -0.3, 1, 0.3), minTurnRadius: 1 };

function attempt(scenario, pose?) {
  const request = requestFor(scenario, pose);
  return present(planPath(request), request, { dt: 0.1 });
}

function drive(scenario, pose?) {
  const plan = attempt(scenario, pose);
  expect(checkPlan(scenario, plan, pose)).toEqual([]);
  return plan;
}

const gearChanges = ({ spans }) => spans.filter((span, i) => i > 0 && !span.reverse !== !spans[i - 1].reverse).length;
const pivots = ({ spans }) => spans.filter((span) => span.points.length === 1);

test.each([0, 1, 2, 3, 4, 5, 6, 7])("random manoeuvre %d is solved", (seed) => {
  expect(drive(manoeuvreFrom(seed)).status).toBe("ok");
});

test.each(["osculating", "hybrid", "tension"])("%s spans ease into a manoeuvre at nearly full lock", (curve) => {
  const scenario = { ...manoeuvreFrom(60), curve };
  expect(drive(scenario).maxCurvature * scenario.robot.minTurnRadius).toBeGreaterThan(0.9);
});

test("a bend that only full lock gets round tells a curvature-continuous family what to try", () => {
  const bend = { robot: { minTurnRadius: 1 }, boundary: rectangle(-0.1, -0.1, 1.1, 1.1) };
  const waypoints = [facing(0, 0, 0), facing(1, 1, 90)];
  expect(attempt({ ...bend, waypoints, curve: "hybrid" }).error.message).toContain("try the conic curve");
  expect(drive({ ...bend, waypoints }).length).toBeCloseTo(Math.PI / 2, 6);
});

describe("a robot that passes over its goal at speed", () => {
  const pose = { x: 0, y: 0, heading: 0, speed: 1 };

  test.each([{ radius: 0.3 }, TRUCK, { ...TRUCK, canReverse: true }])("has to come back to it: %j", (robot) => {
    expect(drive({ robot, waypoints: [[0, 0]] }, pose).length).toBeGreaterThan(0.5);
  });

  test("is told if it cannot miss the wall beyond", () => {
    const obstacles = [block("wall", 1.1, -5, 2, 5)];
    expect(attempt({ robot: TRUCK, obstacles, waypoints: [[0, 0]] }, pose).error.code).toBe("cannot-stop");
  });
});

describe("turning round in a street", () => {
  const street = { boundary: rectangle(0, 0, 8, 2.4), waypoints: [facing(4, 0.6, 0), facing(2, 1.6, 180)] };

  test.each(CURVES)("takes few gear changes with %s spans", (curve) => {
    expect(gearChanges(drive({ ...street, curve, robot: { ...TRUCK, canReverse: true } }))).toBeLessThan(4);
  });

  test("works at map coordinates", () => {
    const far = ([x, y]) => [x + 500_000, y + 5_400_000];
    const waypoints = street.waypoints.map((w) => ({ ...w, x: w.x + 500_000, y: w.y + 5_400_000 }));
    expect(
      gearChanges(drive({ boundary: street.boundary.map(far), waypoints, robot: { ...TRUCK, canReverse: true } })),
    ).toBe(2);
  });

  test("is too tight without a reverse gear", () => {
    expect(attempt({ ...street, robot: TRUCK }).error).toMatchObject({
      code: "too-tight",
      waypoint: 1,
      at: expect.any(Array),
    });
  });
});

test("it backs up to a goal just behind, but turns round for one far behind", () => {
  const robot = { ...TRUCK, canReverse: true };
  expect(drive({ robot, waypoints: [facing(0, 0, 0), facing(-2, 0, 0)] }).spans).toMatchObject([{ reverse: true }]);
  expect(drive({ robot, waypoints: [facing(0, 0, 0), [-50, 0]] }).spans.some((span) => span.reverse)).toBe(false);
});

test("a shuttle in a corridor drives straight there and backs straight home", () => {
  const scenario = { robot: { ...TRUCK, canReverse: true }, boundary: rectangle(0, -0.7, 10, 0.7), closed: true };
  expect(
    drive({
      ...scenario,
      waypoints: [
        [2, 0],
        [8, 0],
      ],
    }).spans.map(({ points }) => points.length),
  ).toEqual([2, 2]);
});

test("a jittery recording in an aisle becomes one smooth drive", () => {
  const waypoints = Array.from({ length: 80 }, (_, i) => ({
    x: 1 + i / 10,
    y: 0.03 * Math.sin(7 * i),
    tolerance: 0.1,
  }));
  expect(drive({ robot: TRUCK, boundary: rectangle(0, -0.6, 12, 0.6), waypoints }).length).toBeLessThan(8);
});

test("a body may dock flush against a wall", () => {
  const waypoints = [facing(1, 1, 0), facing(7, 3, 0, { approach: 1 })];
  expect(drive({ robot: TRUCK, boundary: rectangle(0, 0, 8, 5), waypoints }).clearance).toBeCloseTo(0, 5);
});

describe("a wall with a door", () => {
  const withDoor = (width, more = {}) => ({
    robot: TRUCK,
    boundary: rectangle(0, 0, 12, 10),
    obstacles: [block("south", 5, 0, 7, 4), block("north", 5, 4 + width, 7, 10)],
    waypoints: [facing(1, 1, 90), facing(10, 8, 90)],
    ...more,
  });

  test("is passed in the middle with a centimetre to spare on each side", () => {
    expect(drive(withDoor(0.62)).clearance).toBeGreaterThan(0.005);
  });

  test("is no route where the body is wider", () => {
    expect(attempt(withDoor(0.59)).error.code).toBe("no-route");
  });

  test("is no route either for a body whose origin is on its edge", () => {
    const robot = { footprint: rectangle(0, -0.3, 1, 0.3) };
    expect(attempt(withDoor(0.59, { robot })).error.code).toBe("no-route");
  });

  test("blocks the leg without routing", () => {
    expect(attempt(withDoor(0.7, { route: false })).error).toMatchObject({ code: "leg-blocked", obstacle: "south" });
  });

  test("is taken rather than a long way round that the body's circle fits", () => {
    expect(
      drive(
        withDoor(0.8, {
          boundary: rectangle(-2, -3, 14, 30),
          waypoints: [
            [2, 4],
            [10, 5],
          ],
        }),
      ).length,
    ).toBeLessThan(9);
  });
});

test("it turns on the spot only where a smooth turn has no room", () => {
  const corridor = (width) => ({
    robot: CART,
    boundary: rectangle(0, -width / 2, 8, width / 2),
    waypoints: [facing(5, 0, 0), facing(0.65, 0, 180)],
  });
  expect(pivots(drive(corridor(1.36)))).toHaveLength(1);
  expect(pivots(drive(corridor(2.4)))).toHaveLength(0);
});

test("a body that overlaps is blocked, though its origin is free, and is told where it fits", () => {
  const scenario = { robot: TRUCK, obstacles: [{ id: "pillar", circle: { center: [5.8, 0], radius: 0.01 } }] };
  const { error } = attempt({ ...scenario, waypoints: [[0, 0], facing(5, 0, 0)] });
  expect(error).toMatchObject({ code: "waypoint-blocked", waypoint: 1, obstacle: "pillar" });
  drive({ ...scenario, waypoints: [[0, 0], facing(...error.nearestFree, 0)] });
  drive({ ...scenario, waypoints: [[0, 0], facing(5, 0, 0, { tolerance: 0.5 })] });
  expect(attempt({ ...scenario, waypoints: [[0, 0]] }, facing(5, 0, 0, { speed: 0 })).error.code).toBe(
    "waypoint-blocked",
  );
});

describe("among walls that are nearer than the body is long", () => {
  const ring = { robot: TRUCK, boundary: rectangle(0, 0, 10, 8), obstacles: [block("island", 1.6, 1.6, 8.4, 6.4)] };
  const sides = [
    [5, 0.8],
    [9.2, 4],
    [5, 7.2],
    [0.8, 4],
  ];

  test("a lap with free headings is smooth across its seam", () => {
    expect(drive({ ...ring, closed: true, waypoints: sides }).length).toBeLessThan(30);
  });

  test("a tour keeps its stops and approaches", () => {
    const waypoints = [
      sides[0],
      { x: 9.2, y: 4, stop: true },
      facing(5, 7.2, 180, { approach: 2 }),
      facing(4.5, 7.2, 180, { approach: 1 }),
    ];
    expect(drive({ ...ring, waypoints }).spans.filter((span) => span.stop)).toHaveLength(1);
  });

  test("a waypoint is met facing the way that the next leg needs", () => {
    expect(drive({ ...ring, waypoints: [sides[0], sides[1], facing(6, 0.8, 180)] }).length).toBeLessThan(30);
  });

  test("a moving start drives on, or cannot stop", () => {
    const scenario = { ...ring, robot: { ...TRUCK, maxSpeed: 4 }, waypoints: [sides[1]] };
    expect(drive(scenario, facing(3, 0.8, 0, { speed: 2 })).trajectory[0].speed).toBe(2);
    expect(drive(scenario, facing(3, 0.8, 0, { speed: -0.5 })).spans[0].reverse).toBe(true);
    expect(attempt(scenario, facing(6, 0.8, 0, { speed: 4 })).error.code).toBe("cannot-stop");
  });

  test("a start within the margin leaves it", () => {
    const plan = drive({ ...ring, robot: { ...TRUCK, margin: 0.1 }, waypoints: [facing(3, 0.37, 5), sides[1]] });
    expect(plan.warnings).toMatchObject([{ code: "start-too-close" }]);
  });

  test("a search that runs out of time says so", () => {
    expect(attempt({ ...ring, timeLimit: 1e-4, waypoints: [sides[0], sides[2]] }).error.code).toBe("timeout");
  });
});

test("a leg of 100 km is shortcut in few enough pieces to be planned", () => {
  const waypoints = [
    { x: 0, y: 1e5, heading: 2 },
    { x: 0, y: 0, heading: -1.57 },
    { x: 0, y: 9, heading: 0 },
  ];
  const obstacles = [{ circle: { center: [0, 5], radius: 1 } }];
  const { plan } = planPath(requestFor({ robot: { radius: 0.2, minTurnRadius: 1 }, obstacles, waypoints }));
  expect(plan.length / 1e5).toBeCloseTo(1, 2);
});
