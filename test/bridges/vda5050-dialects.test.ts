import { expect, test } from "vitest";
import { factsheetFault, leastGap, strictFactsheet } from "../support/orders.ts";
import { post } from "../support/server.ts";
import { until } from "../support/until.ts";
import { HALL, orderIds, setUp, WITH_POST } from "../support/vda5050.ts";

const BOX = {
  footprint: [
    [-0.3, -0.2],
    [0.6, -0.2],
    [0.6, 0.2],
    [-0.3, 0.2],
  ],
  margin: 0.1,
};

const strictly = (factsheet) => ({
  retryMs: 200,
  prepare: (it) => Object.assign(it, { factsheet, refuses: (order) => factsheetFault(order, factsheet) }),
});
const ofVersion = (version, more = {}) => ({
  prepare: (it) => Object.assign(it, more, { state: { ...it.state, version } }),
});
const edgesOf = ({ orders }) => orders.flatMap(({ edges }) => edges);

test.each([[[]], [["edges.trajectory", "edges.maxSpeed", "nodes.nodePosition.allowedDeviationXy"]]])(
  "a vehicle that takes only short numbers, short messages and the fields %j refuses nothing",
  async (fields) => {
    const factsheet = strictFactsheet(...fields);
    const { vehicle, arrive } = await setUp(WITH_POST, strictly(factsheet));
    await arrive();
    expect(vehicle.orders.map((order) => factsheetFault(order, factsheet)).filter(Boolean)).toEqual([]);
    expect(vehicle.actions.filter(({ actionId }) => !/^\d{8}$/.test(actionId))).toEqual([]);
    for (const field of fields) expect(JSON.stringify(vehicle.orders)).toContain(`"${field.split(".").at(-1)}"`);
    expect(leastGap(vehicle.track, WITH_POST)).toBeGreaterThanOrEqual(0.1);
  },
);

test("an order of an earlier run is known by its number, and another master control's is left alone", async () => {
  const first = await setUp(HALL, strictly(strictFactsheet()));
  const order = await until(() => first.vehicle.orders[0]);
  for (const [orderId, words] of [
    [order.orderId, "left from earlier"],
    ["12345678", "another master control"],
  ]) {
    const prepare = (it) => {
      it.tell("factsheet", strictFactsheet());
      it.receive("order", { ...order, orderId });
    };
    const { logged } = await setUp(HALL, { prepare });
    await logged(words);
  }
  expect(order.orderId).toMatch(/^\d{8}$/);
});

const OMNI = { typeSpecification: { agvKinematic: "OMNI" } };

test.each([
  [
    "field maxSpeed",
    {
      zones: [
        {
          polygon: [
            [4, -9],
            [5, -9],
            [5, 9],
            [4, 9],
          ],
          maxSpeed: 0.3,
        },
      ],
    },
    {},
  ],
  ["field theta", { waypoints: [{ x: 5, y: 0, heading: 1 }] }, {}],
  ["field orientation", { robot: BOX }, OMNI],
  ["limit of 300 bytes", {}, { protocolLimits: { maxStringLens: { msgLen: 300 } } }],
])("no order goes out that would lose what the plan relies on: %s", async (words, changes, more) => {
  const { vehicle, status } = await setUp({ ...HALL, ...changes }, strictly({ ...strictFactsheet(), ...more }));
  await until(() => status()?.problems.join().includes(words));
  expect(vehicle.orders).toEqual([]);
});

test("fields that a vehicle requires are on every edge and node", async () => {
  const names = ["order.edges.trajectory", "order.edges.orientation", "order.nodes.nodePosition.allowedDeviationXY"];
  const factsheet = {
    protocolFeatures: { optionalParameters: names.map((parameter) => ({ parameter, support: "REQUIRED" })) },
  };
  const { vehicle, arrive } = await setUp(HALL, { prepare: (it) => it.tell("factsheet", factsheet) });
  await arrive();
  for (const edge of edgesOf(vehicle)) expect(edge).toMatchObject({ orientation: 0, trajectory: { degree: 1 } });
  expect(vehicle.orders[0].nodes.map(({ nodePosition }) => nodePosition.allowedDeviationXY).slice(0, 2)).toEqual([
    0.25, 0,
  ]);
});

test.each([
  ["2.1.0", { rotationAllowed: false }],
  ["3.0.0", { reachOrientationBeforeEntering: true }],
])("in %s, a footprint is told to face along every edge and to turn only on nodes", async (version, turning) => {
  const { vehicle, arrive } = await setUp({ ...WITH_POST, robot: BOX }, ofVersion(version));
  await arrive();
  for (const edge of edgesOf(vehicle)) expect(edge).toMatchObject({ orientation: 0, ...turning });
});

test("a vehicle with no factsheet that refuses those fields drives without them", async () => {
  const refuses = ({ edges }) => "orientation" in edges[0] && "order.edges.orientation";
  const { vehicle, arrive } = await setUp({ ...HALL, robot: BOX }, ofVersion("2.1.0", { refuses }));
  await arrive();
  expect(vehicle.orders.at(-1).edges[0]).not.toHaveProperty("rotationAllowed");
});

test("a vehicle of version 3 is driven, refuses, cancels and tidies up in that version's words", async () => {
  const factsheet = {
    protocolLimits: { maximumStringLengths: { maximumIdLength: 6 }, maximumArrayLengths: { "order.nodes": 4 } },
  };
  const refuses = ({ edges }) => ["trajectory", "length"].find((field) => edges.some((edge) => edge[field]));
  const { vehicle, client, drive, arrive, logged } = await setUp(
    HALL,
    ofVersion("3.0.0", { factsheet, refuses, refusalType: "UNSUPPORTED_PARAMETER" }),
  );
  await until(() => vehicle.actions.some(({ actionType }) => actionType === "clearInstantActions"));
  const [{ orderId, nodes, edges, version }] = vehicle.orders;
  expect([version, orderId.length, nodes.length]).toEqual(["3.0.0", 6, 4]);
  expect(nodes[0].nodePosition.allowedDeviationXY).toEqual({ a: 0.25, b: 0.25, theta: 0 });
  expect(Object.keys(edges[0]).sort().join(" ")).toBe("actions edgeId length maximumSpeed released sequenceId");
  await client.send(post("post", 1.5));
  await until(() => orderIds(vehicle).length > 1);
  await drive(() => vehicle.position[0] > 4);
  vehicle.report({ errors: [{ errorType: "NODE_UNREACHABLE", errorLevel: "CRITICAL" }] });
  await logged("cannot go on with it, for NODE_UNREACHABLE");
  await arrive();
  await logged("no trajectory from now on");
  expect(new Set(vehicle.cancels.map(({ blockingType }) => blockingType))).toEqual(new Set(["NONE"]));
  expect(leastGap(vehicle.track, client.state.scenario)).toBeGreaterThanOrEqual(0.1);
});

test("a paused vehicle is shown as that, keeps its order, and is asked nothing", async () => {
  const { vehicle, arrive, status, linger } = await setUp();
  await until(() => vehicle.state.orderId);
  vehicle.report({ paused: true });
  await until(() => status().state === "paused");
  await linger();
  const asked = vehicle.actions.length;
  await linger();
  expect(vehicle.actions).toHaveLength(asked);
  vehicle.report({ paused: false });
  await arrive();
  expect(orderIds(vehicle)).toHaveLength(1);
});
