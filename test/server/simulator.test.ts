import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { CORRIDOR, openSocket, poseAt, post, scratchFolder, startServer, tryServer } from "../support/server.ts";

const MISSION = {
  robot: { radius: 0.2, margin: 0.1 },
  waypoints: [
    [0, 0],
    [4, 0],
  ],
  events: [{ time: 0.5, ...post("pallet", 2.5) }],
};

/** A server whose simulation steps only when the test says so. */
async function steppedServer(options = {}) {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const server = await startServer(MISSION, options);
  const client = await openSocket(server);
  /** Resolves once the planner has answered all that the steps sent. */
  const step = async (count = 1) => {
    for (let i = 0; i < count; i++) {
      vi.advanceTimersByTime(50);
      client.send({ type: "subscribe" });
      await client.next("subscribed");
      const revision = client.of("change").at(-1)?.revision ?? 0;
      await client.next("plan", (reply) => reply.revision >= revision);
    }
  };
  const poses = () => client.of("change").flatMap(({ message }) => (message.type === "pose" ? message : []));
  return { server, client, step, poses };
}

const obstaclesOn = async (server) => (await openSocket(server)).snapshot.scenario.obstacles.map(({ id }) => id);

test("nothing drives until a client asks, and a pause holds the robot and the clock", async () => {
  const { client, step, poses } = await steppedServer();
  await step(3);
  expect(poses()).toEqual([]);
  client.send({ type: "simulate", running: true, ref: 1 });
  expect(await client.next("simulation")).toEqual({ type: "simulation", running: true, time: 0, ref: 1 });
  await step(8);
  client.send({ type: "simulate", running: false });
  expect((await client.next("simulation")).time).toBeCloseTo(0.4);
  await step(3);
  expect(poses()).toHaveLength(8);
  expect(poses().at(-1).x).toBeGreaterThan(0.03);
  expect(client.of("change").every(({ simulated }) => simulated)).toBe(true);
});

test("the robot drives round an event's obstacle and arrives, and a loop starts it again", async () => {
  const { client, step, poses } = await steppedServer({ simulate: true, loop: true });
  for (let i = 0; i < 400 && client.of("simulation").length === 0; i++) await step();
  expect(Math.min(...poses().map(({ x, y }) => Math.hypot(x - 2.5, y)))).toBeGreaterThan(0.5);
  expect(client.of("progress").some(({ arrived }) => arrived)).toBe(true);
  expect(client.of("simulation")).toMatchObject([{ running: true, time: 0 }]);
  await step();
  expect(poses().at(-1).x).toBeLessThan(0.01);
});

test("a restart forgets the pose and the events' work, and keeps a client's edits", async () => {
  const { server, client, step } = await steppedServer({ simulate: true });
  await step(12);
  client.send(post("mine", 0, 5));
  client.send({ type: "simulate", running: false, restart: true });
  expect(await client.next("simulation")).toMatchObject({ running: false, time: 0 });
  expect(client.of("change").map(({ message }) => message.obstacle?.id)).toContain("pallet");
  const { snapshot } = await openSocket(server);
  expect(snapshot.scenario.obstacles).toMatchObject([{ id: "mine" }]);
  expect(snapshot.robots[0].pose).toBeUndefined();
});

test("the robots are as imperfect as asked, and their stamps start again with the simulation", async () => {
  const { client, step, poses } = await steppedServer({ simulate: true, imperfections: { lag: 0.1, frames: 10 } });
  await step(6);
  client.send({ type: "simulate", running: true, restart: true });
  await client.next("simulation");
  await step(4);
  const stamps = poses().map(({ time }) => time);
  expect([...stamps.slice(0, 4), stamps.at(-1)]).toEqual([0.05, 0.1, 0.15, 0.2, 0.1]);
  expect(client.of("change").filter(({ message }) => message.type === "obstacles.set")).toHaveLength(3);
  expect((await tryServer(MISSION, { imperfections: { lag: -1 } })).error.message).toMatch(/lag should be/);
  expect((await tryServer(MISSION, { imperfections: { delay: 1 } })).error.message).toMatch(/no imperfection "delay"/);
});

test("a simulation resets a clock that a client had set, and its robot says which plan it follows", async () => {
  const { server, client, step, poses } = await steppedServer();
  client.send({ ...post("mine", 0, 5), time: 1.7e9 });
  client.send({ type: "simulate", running: true });
  await client.next("simulation");
  await step(5);
  expect(server.log.join()).not.toContain("refused");
  expect(poses().at(-1)).toMatchObject({ time: 0.25, following: expect.any(Number) });
});

test("a real pose stops the simulation, which cannot start while real poses come", async () => {
  const client = await openSocket(await startServer(CORRIDOR, { simulate: true }));
  await client.next("change", ({ simulated }) => simulated);
  client.send(poseAt(1));
  client.send({ type: "simulate", running: true });
  expect((await client.next("notice")).code).toBe("simulation-stopped");
  expect((await client.next("simulation")).running).toBe(false);
  expect((await client.next("error")).error.message).toContain("real poses");
});

test("a real pose undoes the events before it is taken, and a refused one ends nothing", async () => {
  const { server, client, step } = await steppedServer({ simulate: true });
  await step(12);
  client.send(poseAt(1, { robotId: "nobody" }));
  await client.next("error");
  expect(await obstaclesOn(server)).toEqual(["pallet"]);
  client.send(poseAt(1, { time: 1.7e9 }));
  await client.next("notice");
  const { snapshot } = await openSocket(server);
  expect(snapshot).toMatchObject({ scenario: { obstacles: [] }, robots: [{ pose: { x: 1 } }] });
});

test("a server that was stopped in the middle of a simulation resumes without its events", async () => {
  const record = join(scratchFolder(), "site.jsonl");
  const { server, client, step } = await steppedServer({ simulate: true, loop: true, record });
  await step(12);
  client.send(post("mine", 0, 5));
  await step();
  expect(await obstaclesOn(server)).toEqual(["pallet", "mine"]);
  await server.close();
  const resumed = await startServer(MISSION, { record });
  const { snapshot } = await openSocket(resumed);
  expect(snapshot.scenario.obstacles).toMatchObject([{ id: "mine" }]);
  expect(snapshot.robots[0].pose).toBeUndefined();
  await resumed.close();
  expect((await openSocket(await startServer(MISSION, { record }))).snapshot.revision).toBe(snapshot.revision);
});

const simulated = (message) => ({ simulated: true, message });
const withPallet = { ...MISSION, obstacles: [post("pallet", 2.5).obstacle] };

test.each([
  ["loses them, though a restart had kept them", simulated({ type: "scenario.set", scenario: withPallet }), []],
  ["keeps them once a real robot has driven among them", { message: poseAt(1) }, ["pallet"]],
])("a version 1 recording whose events were never undone %s", async (_, last, obstacles) => {
  const record = join(scratchFolder(), "site.jsonl");
  const entries = [{ message: { type: "scenario.set", scenario: MISSION } }, simulated(post("pallet", 2.5)), last];
  const lines = [{ format: "fairway-recording", version: 1 }, ...entries.map((entry, time) => ({ time, ...entry }))];
  writeFileSync(record, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  expect(await obstaclesOn(await startServer(MISSION, { record }))).toEqual(obstacles);
});

test("a silent robot holds the simulation off until its controller leaves", async () => {
  const server = await startServer(CORRIDOR);
  const [controller, watcher] = [await openSocket(server), await openSocket(server)];
  controller.send(poseAt(1));
  await controller.next("change");
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 6000);
  onTestFinished(() => clock.mockRestore());
  watcher.send({ type: "simulate", running: false, restart: true });
  expect((await watcher.next("error")).error.message).toContain("real poses");
  controller.socket.close();
  await controller.closed;
  await vi.waitFor(() => {
    watcher.send({ type: "simulate", running: false, restart: true });
    expect(watcher.of("simulation")).not.toEqual([]);
  }, 10_000);
});
