import { expect, test } from "vitest";
import { turnBetween } from "../../src/geometry/angle.ts";
import { bearing } from "../../src/geometry/point.ts";
import { conicSpan, pivotSpan, straightSpan } from "../../src/geometry/span.ts";
import { certify } from "../../src/plan/certify.ts";
import { quickestProfile } from "../../src/timing/quickest.ts";
import { checkPlan } from "../support/oracle.ts";
import { requestFor } from "../support/request.ts";
import { rectangle } from "../support/scenes.ts";

const out = straightSpan([0, 0], [2, 0]);
const bend = conicSpan(
  [
    [2, 0],
    [3, 0],
    [3, 1],
  ],
  Math.SQRT1_2,
);
const home = straightSpan([3, 1], [3, 3]);
const [start, middle, goal] = [
  { x: 0, y: 0 },
  { x: 2, y: 0 },
  { x: 3, y: 3 },
];
const path = { spans: [out, bend, home], marks: [0, 1, 3] };
const scenario = {
  robot: { radius: 0.2 },
  obstacles: [{ id: "post", circle: { center: [2, 1], radius: 0.5 } }],
  waypoints: [start, middle, goal],
};

test("a sound path gets its figures", () => {
  const { plan, contact } = certify(path, requestFor(scenario));
  expect(plan).toMatchObject({ clearance: expect.closeTo(0.3, 6), maxCurvature: expect.closeTo(1, 9), warnings: [] });
  expect(plan.duration).toBeCloseTo(5 + Math.PI / 2, 9);
  expect(Math.hypot(contact().to[0] - 2, contact().to[1] - 1)).toBeCloseTo(0.5, 9);
  expect(checkPlan(scenario, plan)).toEqual([]);
});

const BROKEN = [
  ["too near obstacle post", { robot: { radius: 0.2, margin: 0.31 } }],
  ["under the minTurnRadius", { robot: { minTurnRadius: 1.01 } }],
  ["jump in its curvature", { curve: "osculating" }],
  ["does not leave from the start", { waypoints: [{ ...start, heading: 0.1 }, middle, goal] }],
  ["does not end at the last", { waypoints: [start, middle, { x: 3, y: 4 }] }],
  ["misses the place", { waypoints: [start, { x: 2, y: 0.2, tolerance: 0.1 }, goal] }],
  ["does not stop at waypoint 1", { waypoints: [start, { ...middle, stop: true }, goal] }],
  ["approach to waypoint 2", { waypoints: [start, middle, { ...goal, approach: 2.1 }] }],
  ["has a break", { closed: true }],
  ["has a kink", {}, [out, straightSpan([2, 0], [3, 1]), home]],
  ["reverses", {}, path.spans.map((span) => ({ ...span, reverse: true }))],
  ["turns on the spot", { robot: { minTurnRadius: 0.5 } }, [...path.spans, pivotSpan([3, 3], Math.PI / 2, 1)]],
];

test.each(BROKEN)("a path is refused that %s, and the oracle agrees", (words, changes, spans = path.spans) => {
  const asked = { ...scenario, ...changes };
  expect(certify({ ...path, spans }, requestFor(asked)).error.message).toContain(words);
  const { plan } = certify(path, requestFor(scenario));
  expect(checkPlan(asked, { ...plan, spans, continuity: asked.curve ? "G2" : "G1" })).not.toEqual([]);
});

test.each([
  [{}, 2],
  [{ maxAngularSpeed: 4 }, 0.5],
  [{ maxAngularSpeed: 4, trackWidth: 1 }, 1],
])("a turn on the spot of 2 rad with %j takes %d s", (robot, seconds) => {
  const waypoints = [0, 2].map((heading) => ({ ...start, heading }));
  const spin = { spans: [pivotSpan([0, 0], 0, 2)], marks: [0, 1] };
  expect(certify(spin, requestFor({ robot, waypoints })).plan.duration).toBeCloseTo(seconds, 9);
});

test("only keeps a path on the lanes, the right way, but for its ends and the junctions", () => {
  const corner = [
    [0, 0],
    [30, 0],
    [30, 30],
  ];
  const refusalOf = (places, lane = {}, useLanes = "only", refuge = undefined) => {
    const spans = places.slice(1).flatMap((to, i) => {
      const [span, before] = [straightSpan(places[i], to), i > 0 && bearing(places[i - 1], places[i])];
      return i > 0 ? [pivotSpan(places[i], before, turnBetween(before, bearing(places[i], to))), span] : span;
    });
    const [lanes, waypoints] = [[{ id: "lane", points: corner, ...lane }], [places[0], places.at(-1)]];
    const request = requestFor({ robot: { radius: 0.2 }, lanes, useLanes, waypoints });
    return certify({ spans, marks: [0, spans.length], refuge }, request).error?.message.match(/leaves the lanes|$/)[0];
  };
  const swerve = [
    [0, 0],
    [13, 0],
    [15, 1],
    [17, 0],
    [30, 0],
  ];
  const allowed = [
    refusalOf(
      [
        [0, 4],
        [2, 0],
        [28, 0],
        [30, 2],
        [30, 20],
        [35, 22],
      ],
      { oneWay: true },
    ),
    refusalOf(swerve, {}, "prefer"),
    refusalOf(swerve, {}, "only", 3),
  ];
  const refused = [
    refusalOf(swerve),
    refusalOf([
      [0, 0],
      [30, 30],
    ]),
    refusalOf([
      [0, 0],
      [20, 0],
      [30, 10],
      [30, 30],
    ]),
    refusalOf(
      [
        [30, 0],
        [0, 0],
      ],
      { oneWay: true },
    ),
  ];
  expect([allowed, refused]).toEqual([Array(3).fill(undefined), Array(4).fill("leaves the lanes")]);
});

test.each([
  { facing: [0, 0], accepted: true },
  { facing: [0, 0.4, 0] },
  { facing: [0, 2 * Math.PI] },
  { facing: [0, 0], face: [20, 3] },
  { facing: [0, 0], last: [0, 1] },
  { facing: [0, 0], last: [0, 1], heading: 1, accepted: true },
])(
  "a face is verified between the turns at its leg's ends: %j",
  ({ facing, last = [0, 0], face = [20, 0], heading, accepted }) => {
    const spans = [
      { ...straightSpan([0, 0], [9, 0]), facing },
      { ...straightSpan([9, 0], [10, 0]), facing: last },
    ];
    const waypoints = [start, { x: 10, y: 0, face, heading }];
    const request = requestFor({ robot: { drive: "holonomic", radius: 0.2, maxAngularSpeed: 1 }, waypoints });
    expect(certify({ spans, marks: [0, 2] }, request).error?.message).toEqual(
      accepted ? undefined : expect.stringContaining("does not keep to the face of waypoint 1"),
    );
  },
);

test("a stop that nobody asked for is refused", () => {
  const spans = [{ ...out, stop: true }, bend, home];
  expect(certify({ ...path, spans }, requestFor(scenario)).error.message).toContain("stops for no reason");
});

test.each([
  [1, []],
  [2, ["start-too-fast"]],
  [2.5, "cannot-stop"],
  [-0.5, "cannot-stop"],
])("a start at %d m/s gives %o", (speed, expected) => {
  const { plan, error } = certify(path, requestFor(scenario, { ...start, heading: 0, speed }));
  expect(error?.code ?? plan.warnings.map(({ code }) => code)).toEqual(expected);
});

test("a robot of no size is warned only among obstacles", () => {
  expect(certify(path, requestFor({ ...scenario, robot: {} })).plan.warnings[0].code).toBe("no-size");
  expect(certify(path, requestFor({ waypoints: scenario.waypoints })).plan).toMatchObject({
    warnings: [],
    clearance: null,
  });
});

test("a refusal says whether the planner or the world is at fault, but not to the user", () => {
  const hasty = (spans, robot) => quickestProfile(spans, { ...robot, maxSpeed: 2 });
  const faults = [];
  const noting = (...given) => ({ ...requestFor(...given), faults });
  const refusals = [
    certify({ ...path, spans: [out, straightSpan([2, 0], [3, 1]), home] }, noting(scenario)),
    certify({ ...path, marks: [0, 2, 3] }, noting(scenario)),
    certify(path, noting(scenario), hasty),
    certify(path, noting({ ...scenario, robot: { minTurnRadius: 2 } })),
    certify(path, noting({ ...scenario, robot: { radius: 0.6 } })),
    certify(path, noting(scenario, { ...start, heading: 0, speed: 3 })),
  ];
  const causes = ["shape", "waypoints", "timing", "curvature", "clearance", "entry-speed"];
  expect(refusals.map(({ cause }) => cause)).toEqual(causes);
  expect(faults.map(({ cause }) => cause)).toEqual(causes.slice(0, 3));
  for (const refusal of refusals) expect(Object.keys(refusal)).toEqual(["status", "error"]);
});

test("a path that goes nowhere is proven like any other", () => {
  const footprint = rectangle(-1, -0.7, 2, 1.4);
  const stay = (robot, ...waypoints) =>
    certify({ spans: [], marks: waypoints.map(() => 0) }, requestFor({ ...scenario, robot, waypoints }));
  expect(stay({ footprint }, { x: 2, y: 1 }).error).toMatchObject({ code: "waypoint-blocked", obstacle: "post" });
  expect(stay({ radius: 0.1 }, { x: 2, y: 1 }).error.code).toBe("waypoint-blocked");
  expect(stay({ footprint }, { x: 2, y: -0.3, heading: Math.PI / 2 }).error.code).toBe("waypoint-blocked");
  expect(stay({ footprint }, { x: 2, y: -0.3 }).plan.clearance).toBeCloseTo(0.1, 9);
  expect(stay({ radius: 0.6 }, middle).plan.warnings[0].code).toBe("start-too-close");
  expect(stay({}, start, { ...start, heading: 0 }, { ...start, heading: 1 }).cause).toBe("waypoints");
});
