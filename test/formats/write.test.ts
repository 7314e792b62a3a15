import { describe, expect, test } from "vitest";
import { checkForeignPath } from "../../src/check/check.ts";
import { readPath } from "../../src/formats/read-path.ts";
import { formatOfName, OUTPUT_FORMATS, writePlan } from "../../src/formats/write.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { planScenario } from "../../src/stream/plan-once.ts";
import { fileOf, near } from "../support/formats.ts";
import { sampleAt, samplesOf } from "../support/oracle-path.ts";
import { apart, gapsAlong } from "../support/oracle-world.ts";
import { rectangle } from "../support/scenes.ts";
import { steps } from "../support/spans.ts";

/** The path goes round the end of a wall with nothing to spare, so any chord that cuts the corner loses the margin. */
const HALL = {
  origin: { lat: 48, lon: 11 },
  robot: { radius: 0.3, margin: 0.1, preferredMargin: 0.1 },
  boundary: rectangle(0, 0, 6, 5),
  obstacles: [
    {
      id: "wall",
      polyline: [
        [3, 0],
        [3, 3],
      ],
    },
  ],
  waypoints: [[1, 1], { id: "dock", x: 5, y: 1 }],
};

function planned(changes = {}, options = {}) {
  const scenario = parseScenario({ ...HALL, ...changes });
  const plan = planScenario(scenario, options);
  return { scenario, plan, write: (format, fields?) => writePlan(format, plan, scenario, { fields }) };
}

async function readBack({ scenario, write }, format, fields?) {
  const file = fileOf(`out${OUTPUT_FORMATS[format].endings[0]}`, await write(format, fields));
  return (await readPath(file, scenario.origin)).path;
}

const chordsOf = (points) => points.slice(1).map((point, i) => [points[i], point]);
const distanceTo = (walls, at) => gapsAlong({}, [{ at, heading: 0 }], { walls })[0];

describe.each([
  ["csv", 0.005],
  ["ros", 0.005],
  ["geojson", 0.005],
  ["qgc", 0.1],
  ["vda5050", 0.02, { edges: "straight" }],
])("%s as straight lines", (format, tolerance, fields?) => {
  test("reads back as the same curve, and keeps the margin between its samples", async () => {
    const hall = planned();
    const path = await readBack(hall, format, fields);
    const points = path.spans?.map((span) => span.points.at(-1)) ?? path.points.map(({ at }) => at);
    const chords = chordsOf(points);
    expect([points[0], points.at(-1)]).toEqual(
      near([
        [1, 1],
        [5, 1],
      ]),
    );
    expect(Math.max(...samplesOf(hall.plan.spans, 0.1).map(({ at }) => distanceTo(chords, at)))).toBeLessThanOrEqual(
      tolerance,
    );
    expect(hall.plan.clearance).toBeLessThan(0.101);
    expect(distanceTo(chords, [3, 3])).toBeGreaterThanOrEqual(0.4);
    expect(checkForeignPath(hall.scenario, path).violations).toEqual([]);
  });

  test("keeps a footprint's margin too", async () => {
    const hall = planned({
      robot: { footprint: rectangle(-0.2, -0.2, 0.7, 0.4), margin: 0.05, preferredMargin: 0.05 },
    });
    expect(checkForeignPath(hall.scenario, await readBack(hall, format, fields))).toMatchObject({
      clear: true,
      violations: [],
    });
  });
});

test("json reads back as the very same spans", async () => {
  const hall = planned();
  expect((await readBack(hall, "json")).spans).toMatchObject(
    hall.plan.spans.map(({ points, weights }) => ({ points, weights })),
  );
});

/** Cox and de Boor's recursion, straight from the definition. */
function nurbsAt({ degree, knotVector: knots, controlPoints }, u) {
  const share = (top, bottom) => (bottom === 0 ? 0 : top / bottom);
  const basis = (i, p) =>
    p === 0
      ? Number(knots[i] <= u && u < knots[i + 1])
      : share(u - knots[i], knots[i + p] - knots[i]) * basis(i, p - 1) +
        share(knots[i + p + 1] - u, knots[i + p + 1] - knots[i + 1]) * basis(i + 1, p - 1);
  const sum = (value) =>
    controlPoints.reduce((total, point, i) => total + basis(i, degree) * point.weight * value(point), 0);
  return [sum(({ x }) => x) / sum(() => 1), sum(({ y }) => y) / sum(() => 1)];
}

describe("a VDA 5050 order", () => {
  test.each(["conic", "osculating", "hybrid", "tension"])("carries the %s curve exactly", async (curve) => {
    const hall = planned({ curve });
    const { nodes, edges } = JSON.parse(await hall.write("vda5050"));
    const spans = hall.plan.spans.filter(({ points }) => points.length > 1);
    expect(edges.filter(({ trajectory }) => trajectory).length).toBeGreaterThan(0);
    expect(nodes.map(({ nodePosition: { x, y } }) => [x, y])).toEqual([
      [1, 1],
      ...spans.map(({ points }) => points.at(-1)),
    ]);
    edges.forEach(({ trajectory, sequenceId, startNodeId, endNodeId }, i) => {
      expect([sequenceId, startNodeId, endNodeId]).toEqual([
        nodes[i].sequenceId + 1,
        nodes[i].nodeId,
        nodes[i + 1].nodeId,
      ]);
      expect(trajectory?.knotVector.length ?? 4).toBe(2 * spans[i].points.length);
      if (trajectory)
        for (const u of steps(7).slice(0, -1))
          expect(nurbsAt(trajectory, u)).toEqual(near(sampleAt(spans[i], u).at, 10));
    });
    expect(checkForeignPath(hall.scenario, await readBack(hall, "vda5050"))).toMatchObject({
      clear: true,
      length: near(hall.plan.length, 4),
    });
  });

  test("is slow in a zone, and only there", async () => {
    const zones = [{ polygon: rectangle(2, 0, 1, 5), maxSpeed: 0.25 }];
    const { edges } = JSON.parse(await planned({ obstacles: [], zones }).write("vda5050"));
    expect(edges.map(({ length, maxSpeed }) => [length, maxSpeed])).toEqual(
      near([
        [1, 1],
        [1, 0.25],
        [2, 1],
      ]),
    );
  });

  test("says how to face after a turn on the spot, and when to reverse", async () => {
    const line = (from, to) => ({ points: [from, to], weights: [1, 1] });
    const spans = [
      line([1, 1], [2, 1]),
      { points: [[2, 1]], weights: [1], heading: 0, turn: -Math.PI / 2 },
      { ...line([2, 1], [2, 2]), reverse: true },
    ];
    const { plan, scenario } = planned();
    const { nodes, edges } = JSON.parse(await writePlan("vda5050", { ...plan, spans, waypoints: [] }, scenario));
    expect(nodes.map(({ nodePosition }) => nodePosition.theta)).toEqual(near([0, -Math.PI / 2, -Math.PI / 2]));
    expect(edges.map(({ orientation }) => orientation)).toEqual([undefined, Math.PI]);
  });

  test("takes its header from settings, which are checked", async () => {
    const { write } = planned();
    const order = JSON.parse(
      await write("vda5050", {
        serialNumber: "A7",
        headerId: "4",
        timestamp: "2030-01-31T13:00:00+01:00",
        mapId: "hall",
      }),
    );
    expect(order).toMatchObject({
      serialNumber: "A7",
      headerId: 4,
      timestamp: "2030-01-31T12:00:00.000Z",
      version: "2.1.0",
      orderUpdateId: 0,
    });
    expect(order.nodes.at(-1)).toMatchObject({ nodeDescription: "dock", nodePosition: { mapId: "hall" } });
    expect((await write("vda5050", { serial: "A7" })).error.message).toContain('"serialNumber"');
    expect((await write("vda5050", { headerId: "-1" })).error.message).toContain("whole number");
  });
});

test("a table with a time step keeps every step, and adds rows only to keep the margin", async () => {
  const hall = planned({}, { dt: 0.5 });
  const { points } = await readBack(hall, "csv");
  expect(points.map(({ time }) => time)).toEqual(expect.arrayContaining(hall.plan.trajectory.map(({ time }) => time)));
  expect(distanceTo(chordsOf(points.map(({ at }) => at)), [3, 3])).toBeGreaterThan(0.4 - 1e-8);
  const open = planned({ obstacles: [] }, { dt: 0.5 });
  expect((await readBack(open, "csv")).points).toHaveLength(open.plan.trajectory.length);
});

test("a table's times and speeds are the plan's", async () => {
  const { points } = await readBack(planned({ obstacles: [] }), "csv");
  expect([0, 2, 20, 40].map((row) => [points[row].time, points[row].speed])).toEqual(
    near(
      [
        [0, 0],
        [0.4 ** 0.5, 0.4 ** 0.5],
        [2.5, 1],
        [5, 0],
      ],
      2,
    ),
  );
});

test("a ROS path has a frame on every pose, and poses no further apart than asked", async () => {
  const { header, poses } = JSON.parse(await planned().write("ros", { frameId: "site", spacing: "0.2" }));
  const points = poses.map(({ pose: { position } }) => [position.x, position.y]);
  expect(new Set([header, ...poses.map((pose) => pose.header)].map((each) => JSON.stringify(each)))).toEqual(
    new Set(['{"frame_id":"site"}']),
  );
  expect(Math.max(...chordsOf(points).map(([a, b]) => apart(a, b)))).toBeLessThanOrEqual(0.2 + 1e-9);
});

test("without an origin, GeoJSON is in marked metres and a mission is refused", async () => {
  const hall = planned({ origin: undefined });
  expect((await readBack(hall, "geojson")).points[0].at).toEqual([1, 1]);
  expect((await hall.write("qgc")).error.message).toContain("origin");
});

test("users' names stay text", async () => {
  const id = '=1+2,"<script>&';
  const { write } = planned({
    name: id,
    obstacles: [{ id, circle: { center: [3, 4], radius: 0.2 } }],
    waypoints: [{ id, x: 1, y: 1 }, [2, 1]],
  });
  expect(await write("csv")).toContain(`,"'=1+2,""<script>&"\n`);
  const svg = await write("svg");
  expect(svg).toContain("=1+2,&quot;&lt;script&gt;&amp;");
  expect(svg).not.toContain("<script");
});

test("a picture has the path in pixels, however far from the origin the world is", async () => {
  const far = {
    boundary: undefined,
    obstacles: [],
    robot: {},
    waypoints: [
      [5e7, 5e7],
      [5e7 + 10, 5e7 + 5],
    ],
  };
  const [, ...ends] = /id="path" d="M(\S+) (\S+)L(\S+) (\S+)"/.exec(await planned(far).write("svg")).map(Number);
  expect([ends[2] - ends[0], ends[3] - ends[1]]).toEqual([1100, -550]);
});

test("a picture shows an obstacle's own margin, to scale", async () => {
  const svg = await planned({ obstacles: [{ ...HALL.obstacles[0], margin: 0.3 }] }).write("svg");
  expect(svg).toContain(`stroke-width="${(0.6 * 1100) / 6}" stroke-linecap="round"`);
});

test("a picture of a grid fills its free cells", async () => {
  const map = { resolution: 2, origin: [0, 0, 0], width: 3, height: 3, runs: [5, 1, 2, 1] };
  expect(await planned({ map, obstacles: [] }).write("svg")).toContain('d="M0 0h3v1h-3zM0 1h2v2h-2z"');
});

test("a failure is drawn at its place, and is no file for a robot", async () => {
  const { write, plan } = planned({
    waypoints: [
      [1, 1],
      [3, 1],
    ],
  });
  expect(await write("svg")).toMatch(/id="failure"[\s\S]*waypoint-blocked/);
  expect(await write("ros")).toBe(plan);
});

test.each(Object.keys(OUTPUT_FORMATS))("%s can hold a start that is already the goal", async (format) => {
  const text = await planned({ waypoints: [[1.25, 1]] }).write(format);
  expect(text).toMatch(/^(csv|ros|vda5050)$/.test(format) ? "1.25" : /^.{9}/);
  // A mission's eighth cell is its yaw, which is NaN on purpose.
  expect(text.replace(/^((?:\S+\t){7})NaN/m, "$1")).not.toMatch(/NaN|undefined/);
});

test("a file's ending picks its format", () => {
  expect(["a.JSON", "a.ros.json", "a.order.json", "a.geojson", "a.txt"].map(formatOfName)).toEqual([
    "json",
    "ros",
    "vda5050",
    "geojson",
    undefined,
  ]);
});

test("a reversing car keeps its gear in each format that can say so", async () => {
  const robot = { footprint: rectangle(-0.2, -0.2, 0.7, 0.4), minTurnRadius: 2, canReverse: true };
  const hall = planned({
    robot,
    obstacles: [],
    waypoints: [
      { x: 3, y: 1, heading: 0 },
      { x: 1, y: 1.3, heading: 0 },
    ],
  });
  for (const format of ["json", "csv", "ros", "geojson", "vda5050"]) {
    const path = await readBack(hall, format);
    const forwardsOnly = { ...hall.scenario, robot: { ...robot, canReverse: false } };
    expect(
      checkForeignPath(forwardsOnly, path).violations.map(({ limit }) => limit),
      format,
    ).toEqual(["canReverse"]);
  }
  expect((await hall.write("qgc")).error.message).toContain("backwards");
});

test("a path far from its origin is not written as degrees", async () => {
  const { write } = planned({
    boundary: undefined,
    waypoints: [
      [5e5, 5e6],
      [5e5, 5e6 + 9],
    ],
  });
  expect((await write("geojson")).error.message).toContain("km from the origin");
});

test("a timed table keeps the margin once it has left a start that is too close", async () => {
  const hall = planned(
    {
      waypoints: [
        [0.2, 1],
        [5, 1],
      ],
    },
    { dt: 30 },
  );
  const { points } = await readBack(hall, "csv");
  const pastStart = points.filter(({ at }) => at[0] > 0.4);
  expect(hall.plan.clearance).toBeLessThan(0);
  expect(checkForeignPath(hall.scenario, { points: pastStart }).violations).toEqual([]);
  expect(pastStart[0].at[0]).toBeLessThan(3);
});

test("a plan that is at its goal already is checked where it stands", async () => {
  const hall = planned({ waypoints: [[1, 2]] });
  expect(checkForeignPath(hall.scenario, await readBack(hall, "json"))).toMatchObject({ clear: true, at: [1, 2] });
});
