import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { spawnPlanner } from "../../src/server/planner-thread.ts";
import { CORRIDOR, get, openSocket, poseAt, post, startServer } from "../support/server.ts";

const spawn = () => spawnPlanner(new URL("./faulty-worker.ts", import.meta.url));

const isOk = ({ plan }) => plan.status === "ok";

test("a worker that crashes is replaced, and one that spins delays no heartbeat, snapshot or health check", async () => {
  const waypoints = [[0, 0], { id: "passed", x: 2, y: 0 }, { id: "goal", x: 10, y: 0 }];
  const server = await startServer(
    { ...CORRIDOR, waypoints, timeLimit: 1000 },
    { parts: { spawn, heartbeatMs: 20 }, limits: { missedPings: Infinity } },
  );
  const client = await openSocket(server);
  for (const x of [0, 1, 3]) client.send(poseAt(x));
  client.send(post("crash", 6, 0, "edit"));
  expect(await client.next("notice")).toMatchObject({
    code: "planner-replaced",
    message: expect.stringContaining("made to crash"),
  });
  expect(await client.next("plan", ({ ref }) => ref === "edit")).toMatchObject({
    plan: { error: { code: "timeout" } },
  });
  const { plan } = await client.next("plan", (reply) => reply.revision === 4 && isOk(reply));
  expect(plan.spans[0].points[0]).toEqual([3, 0]);
  expect(plan.waypoints.map(({ id }) => id)).toEqual(["goal"]);
  expect(plan.length).toBeGreaterThan(7.05);
  expect((await get(server, "/metrics")).body).toContain("\nfairway_planners_replaced_total 1\n");

  client.send(post("spin", 0, 9));
  await client.next("change", ({ revision }) => revision === 5);
  const late = await openSocket(server);
  for (let beats = 0; beats < 3; beats++) await late.next("heartbeat");
  late.send(post("after", 0, 8));
  expect(await late.next("change")).toMatchObject({ revision: 6 });
  expect(await get(server, "/healthz")).toMatchObject({ status: 200, body: "ok\n" });
  expect(late.snapshot).toMatchObject({ revision: 5, planning: true });
  expect(late.of("plan")).toEqual([]);
});

test("a planner that overruns is ended and replaced, and the edit that it sat on is planned", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  const [planner] = server.planners;
  const terminate = vi.spyOn(planner, "terminate");
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  planner.hold();
  client.send(post("post"));
  await once(planner, "round");
  vi.advanceTimersByTime(19_999);
  expect(terminate).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(terminate).toHaveBeenCalled();
  expect((await client.next("notice")).message).toContain("no answer for 20 s");
  expect((await get(server, "/healthz")).status).toBe(503);
  vi.advanceTimersByTime(1);
  expect((await client.next("plan", isOk)).plan.length).toBeGreaterThan(10);
  expect((await get(server, "/healthz")).status).toBe(200);
});

test("a planner that dies between rounds is replaced without waiting for a message", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  server.planners[0].emit("exit");
  expect((await client.next("plan")).plan.status).toBe("failed");
  expect((await client.next("plan")).plan.status).toBe("ok");
  expect(server.planners).toHaveLength(2);
});

test("messages are refused, and not piled up, while the planner is too far behind", async () => {
  const server = await startServer(CORRIDOR, { limits: { backlogMessages: 3 } });
  const [planner] = server.planners;
  const client = await openSocket(server);
  planner.hold();
  client.send(poseAt(0));
  await once(planner, "round");
  for (const ref of [1, 2, 3, 4]) client.send(post("post", 5, ref, ref));
  expect(await client.next("error")).toMatchObject({ ref: 4, error: { code: "limit-exceeded" } });
  planner.release();
  await client.next("plan", ({ ref }) => ref === 3);
  client.send(post("post", 5, 4, 5));
  await client.next("plan", ({ ref }) => ref === 5);
});
