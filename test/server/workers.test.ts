import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { spawnThread } from "../../src/pool/thread.ts";
import { StandingPlan } from "../../src/replan/standing-plan.ts";
import { CORRIDOR, get, openSocket, poseAt, post, startServer, tryServer } from "../support/server.ts";

const isOk = ({ plan }) => plan.status === "ok";
const sendOff = (robotId) => ({
  type: "waypoints.set",
  robotId,
  ref: robotId,
  waypoints: [
    [0, 9],
    [5, 9],
  ],
});

test("a thread that crashes costs only its job, and one that spins delays no other robot", async () => {
  const waypoints = [[0, 0], { id: "passed", x: 2, y: 0 }, { id: "goal", x: 10, y: 0 }];
  const spawn = () => spawnThread(undefined, new URL("./faulty-worker.ts", import.meta.url));
  const robots = [{ id: "crash" }, { id: "spin" }];
  const server = await startServer({ ...CORRIDOR, waypoints, robots, timeLimit: 1000 }, { parts: { spawn } });
  const client = await openSocket(server);
  for (const x of [0, 1, 3]) client.send(poseAt(x));
  client.send(sendOff("crash"));
  expect(await client.next("notice")).toMatchObject({
    code: "planner-replaced",
    message: expect.stringContaining("made to crash"),
  });
  expect((await client.next("plan", ({ ref }) => ref === "crash")).plan.error.code).toBe("internal-error");
  client.send({ type: "robot.remove", robotId: "crash" });
  client.send(sendOff("spin"));
  client.send(post("post", 6, 0, "edit"));
  const { plan } = await client.next("plan", ({ ref }) => ref === "edit");
  expect(plan.spans[0].points[0]).toEqual([3, 0]);
  expect(plan.waypoints.map(({ id }) => id)).toEqual(["goal"]);
  expect(plan.length).toBeGreaterThan(7.05);
  expect(client.of("plan").filter((reply) => !isOk(reply))).toMatchObject([{ robotId: "crash" }]);
  expect((await get(server, "/metrics")).body).toMatch(/\nfairway_planners_replaced_total [1-9]/);
  expect(await get(server, "/healthz")).toMatchObject({ status: 200, body: "ok\n" });
  expect((await openSocket(server)).snapshot).toMatchObject({ revision: 7, planning: true });
}, 60_000);

test("a thread's answer can be taken without a turn of the event loop", () => {
  const [thread, heard] = [spawnThread(), []];
  onTestFinished(async () => void (await thread.terminate()));
  thread.on("message", (response) => heard.push(response));
  const asleep = new Int32Array(new SharedArrayBuffer(4));
  for (let tries = 0; tries < 5000 && heard.length === 0; tries++) {
    Atomics.wait(asleep, 0, 0, 10);
    thread.poll();
  }
  expect(heard).toEqual([{ type: "ready" }]);
}, 60_000);

test("a worker that hangs is ended, and its job is tried again in the whole world", async () => {
  const server = await startServer(CORRIDOR, { workers: 1 });
  const client = await openSocket(server);
  const { workers } = server;
  const terminate = vi.spyOn(workers.threads[0], "terminate");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  workers.hold();
  client.send(post("post"));
  await once(workers, "task");
  vi.advanceTimersByTime(19_999);
  expect(terminate).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  vi.useRealTimers();
  expect(terminate).toHaveBeenCalled();
  expect((await client.next("notice")).message).toContain("no answer for 20 s");
  workers.release();
  expect((await client.next("plan")).plan.error.code).toBe("internal-error");
  expect((await client.next("plan", isOk)).plan.length).toBeGreaterThan(10);
});

test("a worker that dies between jobs is replaced, and costs no robot its path", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  server.workers.threads[0].emit("exit");
  await client.next("notice");
  expect(server.workers.threads).toHaveLength(3);
  client.send(poseAt(0));
  await client.next("progress");
  expect(client.of("plan")).toEqual([]);
});

test("a bug in a check costs neither the server nor the edit, and the path is made again", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  const check = vi.spyOn(StandingPlan.prototype, "isSpoiltBy").mockImplementation(() => {
    throw new Error("made to throw");
  });
  onTestFinished(() => check.mockRestore());
  server.workers.hold();
  client.send(post("post"));
  await once(server.workers, "task");
  client.send(post("aside", 5, 9));
  await client.next("change", ({ revision }) => revision === 2);
  server.workers.release();
  expect((await client.next("plan")).plan.error.code).toBe("internal-error");
  expect((await client.next("plan", isOk)).plan.length).toBeGreaterThan(10);
  expect(server.log.filter((line) => line.includes("made to throw"))).toHaveLength(1);
  expect((await get(server, "/metrics")).body).toContain("\nfairway_planner_faults_total 2\n");
});

test("a server whose workers cannot start says so", async () => {
  const spawn = () => spawnThread(undefined, new URL("./no-such-worker.js", import.meta.url));
  const server = await startServer(CORRIDOR, { parts: { spawn } });
  expect((await openSocket(server)).snapshot.robots[0].plan.error.code).toBe("internal-error");
  expect((await get(server, "/healthz")).status).toBe(503);
});

test.each([0, 1.5, 1000])("%s workers are refused", async (workers) => {
  expect((await tryServer(CORRIDOR, { workers })).error.message).toContain(`workers is ${workers}`);
});

test("every worker's world follows edits that it was not there for", async () => {
  const robots = [0.01, 0.02, 0.03].map((y) => ({
    robot: CORRIDOR.robot,
    waypoints: [
      [0, y],
      [10, y],
    ],
  }));
  const client = await openSocket(await startServer({ ...CORRIDOR, robots }, { workers: 3 }));
  const lengthsAfter = async (...messages) => {
    for (const message of messages) client.send(message);
    await client.next("change", ({ ref }) => ref === messages.at(-1).ref);
    await client.next("planned", ({ revision }) => revision === client.of("change").length);
    return Object.values(
      Object.fromEntries(client.of("plan").map(({ robotId, plan }) => [robotId, plan.length > 10.01])),
    );
  };
  expect(await lengthsAfter(post("a", 3, 9), post("b", 5, 0, 1))).toEqual([true, true, true, true]);
  expect(await lengthsAfter(post("b", 5, 9, 2))).toEqual([false, false, false, false]);
  expect(await lengthsAfter({ type: "obstacle.remove", id: "b" }, post("a", 7, 0, 3))).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test("a robot's progress waits behind its plan while that is rendered, and no other client does", async () => {
  const server = await startServer();
  const [watcher, driver] = [await openSocket(server), await openSocket(server)];
  server.workers.hold();
  watcher.send({ type: "subscribe", dt: 0.5, explain: true });
  await watcher.next("subscribed");
  driver.send(poseAt(0));
  await driver.next("progress");
  await watcher.next("change");
  server.workers.release();
  await watcher.next("progress");
  const replies = watcher.all.filter(({ type }) => type === "plan" || type === "progress");
  expect(replies).toMatchObject([{ plan: { trajectory: expect.any(Array) } }, { type: "progress" }]);
});

test("a plan whose renderer dies is sent plain, with a warning", async () => {
  const server = await startServer();
  const watcher = await openSocket(server);
  server.workers.hold();
  watcher.send({ type: "subscribe", dt: 0.5 });
  const [thread] = await once(server.workers, "task");
  thread.emit("exit");
  expect((await watcher.next("plan")).plan).toMatchObject({ length: 10, warnings: [{ code: "not-rendered" }] });
});

test("a job that has been told to yield gives no result, and the robot is still planned for", async () => {
  const server = await startServer({ ...CORRIDOR, obstacles: [post("post").obstacle] });
  const client = await openSocket(server);
  const interrupts = [];
  server.workers.hold();
  server.workers.on("task", (_, { signals }) => interrupts.push(signals));
  client.send({
    type: "waypoints.set",
    waypoints: [
      [0, 0],
      [9, 0],
    ],
  });
  await once(server.workers, "task");
  Atomics.store(interrupts[0], 0, 1);
  server.workers.release();
  expect((await client.next("plan")).plan.status).toBe("ok");
  expect(interrupts).toHaveLength(2);
});

test("the planner's own faults are counted", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  expect((await get(server, "/metrics")).body).toContain("\nfairway_planner_faults_total 0\n");
  server.workers.hold();
  client.send(post("post"));
  const [thread] = await once(server.workers, "task");
  thread.emit("message", { type: "done", value: { faults: [{ cause: "shape" }, { cause: "timing" }] } });
  expect((await get(server, "/metrics")).body).toContain("\nfairway_planner_faults_total 2\n");
});
