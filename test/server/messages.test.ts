import { once } from "node:events";
import { expect, test } from "vitest";
import { CORRIDOR, openSocket, poseAt, post, startServer } from "../support/server.ts";

const PAIR = {
  ...CORRIDOR,
  robots: [
    {
      id: "tug",
      robot: { radius: 0.4 },
      waypoints: [
        [0, 5],
        [10, 5],
      ],
    },
  ],
};

test("a new client first gets the scenario, and each robot's plan, pose and progress", async () => {
  const server = await startServer(PAIR);
  const driver = await openSocket(server);
  driver.send(poseAt(0));
  driver.send(post("aside", 5, -9));
  await driver.next("planned");
  driver.send(poseAt(2, { ref: "b" }));
  const { distance } = await driver.next("progress", ({ ref }) => ref === "b");

  const { all, snapshot } = await openSocket(server);
  expect(all[0]).toBe(snapshot);
  expect(snapshot).toMatchObject({ protocol: 1, revision: 3, planning: false, maySteer: true, scenario: CORRIDOR });
  expect(snapshot.simulation).toEqual({ running: false, time: 0 });
  expect(snapshot.robots).toMatchObject([
    {
      robotId: "default",
      plan: { status: "ok" },
      pose: { x: 2 },
      simulated: false,
      progress: { next: "goal", distance },
    },
    { robotId: "tug", plan: { status: "ok", length: 10 } },
  ]);
});

test("every client sees a change and its plan, and only the sender its ref", async () => {
  const server = await startServer();
  const [sender, other] = [await openSocket(server), await openSocket(server)];
  sender.send({ type: "obstacle.set", ref: { mine: 1 }, obstacle: { circle: { center: { x: 5, y: 0 }, radius: 1 } } });
  for (const client of [sender, other]) {
    const ref = client === sender ? { mine: 1 } : undefined;
    const obstacle = { id: expect.any(String), circle: { center: [5, 0], radius: 1 } };
    expect(await client.next("change")).toEqual({
      type: "change",
      ref,
      revision: 1,
      message: { type: "obstacle.set", obstacle },
    });
    const reply = await client.next("plan");
    expect(reply).toEqual({
      type: "plan",
      ref,
      robotId: "default",
      revision: 1,
      planId: 2,
      plan: reply.plan,
      others: [],
    });
    expect(reply.plan.length).toBeGreaterThan(10.2);
    expect((await client.next("planned")).planningTime).toBeGreaterThan(0);
  }
});

test("another robot gets a plan only when a change touches its path", async () => {
  const client = await openSocket(await startServer(PAIR));
  const plannedFor = async (message) => {
    client.send(message);
    const { revision } = await client.next("planned");
    return client.of("plan").flatMap((reply) => (reply.revision === revision ? reply.robotId : []));
  };
  expect(await plannedFor(post("far", 5, -20))).not.toContain("tug");
  expect(await plannedFor(post("near", 5, 5))).toContain("tug");
});

test.each([
  ["{not json", /not JSON/],
  ["null", /should be/],
  ['{"type": "obstacle.remove", "id": "ghost"}', /no obstacle "ghost"/],
  ['{"type": "subscribe", "dt": 0}', /dt is 0/],
  ['{"type": "subscribe", "explian": true}', /explain/],
  ['{"type": "simulate"}', /running is missing/],
  ['{"type": "scenario.set", "scenario": {"map": "package.json"}}', /map/],
  ['{"type": "scenario.set", "scenario": {"map": {"file": "package.json"}}}', /map/],
  [`{"type": "robot.remove", "ref": ${"[".repeat(20_000)}${"]".repeat(20_000)}}`, /nested/],
])("bad message %# is refused, changes nothing, and the socket goes on", async (text, complaint) => {
  const client = await openSocket(await startServer());
  client.socket.send(text);
  expect((await client.next("error")).error.message).toMatch(complaint);
  client.send(post("next"));
  expect((await client.next("change")).revision).toBe(1);
});

test("a burst loses no message, and one plan with the last ref answers it", async () => {
  const server = await startServer();
  const { workers } = server;
  const client = await openSocket(server);
  workers.hold();
  client.send(post("first", 0, 9, 0));
  await once(workers, "task");
  for (let i = 1; i <= 200; i++) client.send(post(`post-${i}`, i, i < 200 ? 20 : -20, i));
  client.send(post("last", 5, 0, "last"));
  await client.next("change", ({ ref }) => ref === "last");
  expect((await openSocket(server)).snapshot.planning).toBe(true);
  workers.release();
  await client.next("planned", ({ revision }) => revision === 202);

  expect(client.of("change").map(({ revision }) => revision)).toEqual(Array.from({ length: 202 }, (_, i) => i + 1));
  // The plan that was under way runs through the last post, so it is never sent.
  expect(client.of("plan")).toMatchObject([{ ref: "last", revision: 202 }]);
  expect(client.of("plan")[0].plan.length).toBeGreaterThan(10);
  expect((await openSocket(server)).snapshot.scenario.obstacles).toHaveLength(202);
});

test("a plan for a scenario that has since been replaced is never sent", async () => {
  const server = await startServer();
  const { workers } = server;
  const client = await openSocket(server);
  workers.hold();
  client.send(post("old"));
  await once(workers, "task");
  client.send({
    type: "scenario.set",
    scenario: {
      waypoints: [
        [0, 0],
        [3, 4],
      ],
    },
  });
  await client.next("change", ({ revision }) => revision === 2);
  workers.release();
  expect(await client.next("plan")).toMatchObject({ revision: 2, plan: { length: 5 } });
});

test("a subscription adds the trajectory and the workings for that client alone", async () => {
  const server = await startServer();
  const [curious, plain] = [await openSocket(server), await openSocket(server)];
  curious.send({ type: "subscribe", dt: 0.5, explain: true, ref: 1 });
  expect(await curious.next("subscribed")).toEqual({ type: "subscribed", ref: 1 });
  expect((await curious.next("plan")).plan.trajectory[1].time).toBe(0.5);
  plain.send(post("post"));
  const { trajectory, workings, ...rest } = (await curious.next("plan")).plan;
  expect(trajectory.length).toBeGreaterThan(20);
  expect(workings.segmentCount).toBe(1);
  await plain.next("planned");
  expect(plain.of("plan").map(({ plan }) => plan)).toEqual([rest]);
});

test("a time step too fine costs the trajectory, and says so", async () => {
  const client = await openSocket(await startServer());
  client.send({ type: "subscribe", dt: 1e-5 });
  const { plan } = await client.next("plan");
  expect(plan).toMatchObject({ status: "ok", warnings: [{ code: "trajectory-too-long" }] });
  expect(plan.trajectory).toBeUndefined();
});

test.each([undefined, 0.5])("a client that follows one robot hears of no other unless it asks (dt %s)", async (dt) => {
  const server = await startServer(PAIR);
  const [tug, other] = [await openSocket(server), await openSocket(server)];
  tug.send({ type: "subscribe", robots: ["tug"], dt });
  await tug.next("plan");
  other.send(poseAt(1));
  other.send(post("post"));
  await tug.next("planned");
  expect(tug.of("change").map(({ message }) => message.type)).toEqual(["obstacle.set"]);
  expect([...tug.of("plan"), ...tug.of("progress")].map(({ robotId }) => robotId)).toEqual(["tug"]);
  tug.send(post("post", 6, 0, "asked"));
  expect(await tug.next("plan")).toMatchObject({ robotId: "default", ref: "asked" });
});

test("a removed robot's last plan is empty, and it leaves the snapshot", async () => {
  const server = await startServer(PAIR);
  const client = await openSocket(server);
  client.send({ type: "robot.remove", robotId: "tug", ref: 1 });
  expect(await client.next("plan")).toMatchObject({ robotId: "tug", ref: 1, plan: { spans: [] } });
  expect((await openSocket(server)).snapshot.robots).toMatchObject([{ robotId: "default" }]);
});

test("when a way opens for a whole fleet, every robot has it by the time that the edit counts as planned", async () => {
  const robots = Array.from({ length: 60 }, (_, i) => ({
    robot: CORRIDOR.robot,
    waypoints: [
      [0, i / 100],
      [10, 0],
    ],
  }));
  const client = await openSocket(
    await startServer({
      robots,
      obstacles: [
        {
          id: "wall",
          polyline: [
            [5, -9],
            [5, 9],
          ],
        },
      ],
    }),
  );
  client.send({ type: "obstacle.remove", id: "wall" });
  await client.next("planned");
  const early = client.all.slice(0, client.all.indexOf(client.of("planned")[0]));
  expect(early.filter(({ plan }) => plan?.length >= 10 && plan.length < 10.1)).toHaveLength(60);
});

test("an edit that leaves a docking robot on its path is answered by kept, after the progress of its poses", async () => {
  const dock = { id: "dock", x: 9, y: 0, heading: 0, approach: 2 };
  const server = await startServer({ ...CORRIDOR, waypoints: [[0, 0], dock] });
  const driver = await openSocket(server);
  const { workers } = server;
  workers.hold();
  driver.send(poseAt(0));
  driver.send(poseAt(8, { y: 0.01, speed: 0.8, ref: "pose" }));
  driver.send(post("far", 0, 9, "edit"));
  await driver.next("change", ({ ref }) => ref === "edit");
  workers.release();
  expect(await driver.next("kept")).toEqual({ type: "kept", ref: "edit", robotId: "default", revision: 3, planId: 1 });
  expect(driver.of("progress").at(-1)).toMatchObject({ ref: "pose", next: "dock", distance: expect.closeTo(8) });
  expect(driver.of("plan")).toEqual([]);
});

test("a client with a focus gets that robot's plans in detail, and the others' plain", async () => {
  const client = await openSocket(await startServer(PAIR));
  const detail = () =>
    Object.fromEntries(client.of("plan").map(({ robotId, plan }) => [robotId, "trajectory" in plan]));
  client.send({ type: "subscribe", dt: 0.5, focus: "tug" });
  await client.next("plan", () => client.of("plan").length === 2);
  expect(detail()).toEqual({ default: false, tug: true });
  client.send({
    type: "obstacle.set",
    obstacle: {
      polygon: [
        [5, -1],
        [6, -1],
        [6, 6],
        [5, 6],
      ],
    },
  });
  await client.next("planned");
  expect([client.of("plan").length, detail()]).toEqual([4, { default: false, tug: true }]);
});
