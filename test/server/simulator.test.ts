import { expect, onTestFinished, test, vi } from "vitest";
import { CORRIDOR, openSocket, poseAt, post, startServer } from "../support/server.ts";

const ERRAND = {
  robot: { radius: 0.2, margin: 0.1 },
  waypoints: [
    [0, 0],
    [4, 0],
  ],
  events: [{ time: 0.5, ...post("pallet", 2.5) }],
};

/** A server whose simulation steps only when the test says so. */
async function stage(options = {}) {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const server = await startServer(ERRAND, options);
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

test("nothing drives until a client asks, and a pause holds the robot and the clock", async () => {
  const { client, step, poses } = await stage();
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
  const { client, step, poses } = await stage({ simulate: true, loop: true });
  for (let i = 0; i < 400 && client.of("simulation").length === 0; i++) await step();
  expect(Math.min(...poses().map(({ x, y }) => Math.hypot(x - 2.5, y)))).toBeGreaterThan(0.5);
  expect(client.of("progress").some(({ arrived }) => arrived)).toBe(true);
  expect(client.of("simulation")).toMatchObject([{ running: true, time: 0 }]);
  await step();
  expect(poses().at(-1).x).toBeLessThan(0.01);
});

test("a restart forgets the pose and the events' work, and keeps a client's edits", async () => {
  const { server, client, step } = await stage({ simulate: true });
  await step(12);
  client.send(post("mine", 0, 5));
  client.send({ type: "simulate", running: false, restart: true });
  expect(await client.next("simulation")).toMatchObject({ running: false, time: 0 });
  expect(client.of("change").map(({ message }) => message.obstacle?.id)).toContain("pallet");
  const { snapshot } = await openSocket(server);
  expect(snapshot.scenario.obstacles).toMatchObject([{ id: "mine" }]);
  expect(snapshot.robots[0].pose).toBeUndefined();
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
