import { expect, test } from "vitest";
import { writePlan } from "../../src/formats/write.ts";
import { parseScenario, plan } from "../../src/index.ts";
import { leastGapAtAnyHeading, strictFactsheet } from "../support/orders.ts";
import { post } from "../support/server.ts";
import { until } from "../support/until.ts";
import { orderIds, setUp } from "../support/vda5050.ts";

/** A long body that starts and ends side on to a door, which it passes only end on. */
const DOOR = {
  robot: {
    drive: "holonomic",
    footprint: [
      [-0.6, -0.25],
      [0.6, -0.25],
      [0.6, 0.25],
      [-0.6, 0.25],
    ],
    margin: 0.08,
  },
  obstacles: [
    {
      polyline: [
        [2, -9],
        [2, -0.45],
      ],
    },
    {
      polyline: [
        [2, 0.45],
        [2, 9],
      ],
    },
  ],
  waypoints: [{ x: 8, y: 1, heading: -1.5 }],
};
const starts = { default: [0, 0, 1.5] };

test.each(["nurbs", "straight"])(
  "an exported order with %s edges is clear whenever on each the body turns",
  async (edges) => {
    const scenario = parseScenario({ ...DOOR, waypoints: [{ x: 0, y: 0, heading: 1.5 }, ...DOOR.waypoints] });
    const order = JSON.parse(await writePlan("vda5050", plan(scenario), scenario, { fields: { edges } }));
    expect(leastGapAtAnyHeading(order, scenario)).toBeGreaterThan(0.08 - 1e-6);
    expect(order.edges.length).toBeLessThan(60);
  },
);

test.each([false, true])("a holonomic vehicle turns as it drives through a door, with traffic %s", async (traffic) => {
  const { vehicle, client, drive, arrive } = await setUp({ ...DOOR, traffic }, { starts });
  const poses = [];
  client.listen(({ message }) => message?.type === "pose" && poses.push(message));
  await drive(() => vehicle.position[0] > 1);
  if (!traffic) await client.send(post("post", 6, 0.7));
  await arrive();
  expect([vehicle.position, vehicle.state.agvPosition.theta]).toEqual([[8, 1], expect.closeTo(-1.5)]);
  expect([orderIds(vehicle).length, poses.some(({ sideSpeed }) => Math.abs(sideSpeed) > 0.03)]).toEqual([1, true]);
  for (const order of vehicle.orders)
    expect(leastGapAtAnyHeading(order, client.state.scenario)).toBeGreaterThan(0.08 - 1e-6);
});

test("one that cannot be told its orientation gets no order", async () => {
  const factsheet = strictFactsheet("nodes.nodePosition.theta", "edges.orientation");
  const { vehicle, status } = await setUp(DOOR, { starts, prepare: (it) => it.tell("factsheet", factsheet) });
  await until(() => status()?.problems.join().includes("orientationType"));
  expect(vehicle.orders).toEqual([]);
});
