import { expect, test } from "vitest";
import { pose, post, remove, set } from "../support/live.ts";
import { startServer } from "../support/server.ts";
import { until } from "../support/until.ts";

test("a robot is told unasked when its release changes, and a late client finds it in the snapshot", async () => {
  const server = await startServer({ robots: [{ id: "cart", robot: { radius: 0.3 }, waypoints: [[20, 0]] }] });
  const [controller, tracker] = [server.connect(), server.connect()];
  await Promise.all([controller.ready(), tracker.ready()]);
  const cart = (client = controller) => client.state.robots.get("cart");
  await controller.send({ ...pose(0, 0), robotId: "cart", time: 0 });
  await until(() => cart().plan?.length > 19);
  expect(cart().released).toBeUndefined();

  await tracker.send(set({ ...post("ann", 2, -4, 0.25), velocity: [0, 1] }));
  await until(() => cart().released !== undefined);
  expect(cart()).toMatchObject({ released: expect.closeTo(1.1, 0), waitingFor: ["ann"] });
  const late = server.connect();
  await late.ready();
  expect(cart(late).released).toBe(cart().released);

  await tracker.send(remove("ann"));
  await until(() => cart().released === undefined);
});
