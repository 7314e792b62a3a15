import { expect, test } from "vitest";
import { CORRIDOR, get, openSocket, poseAt, post, startServer, tryServer } from "../support/server.ts";

const dropped = (server) => server.log.filter((line) => line.includes("dropped"));

test("a client that stops reading is dropped, and the others miss nothing", async () => {
  const server = await startServer(CORRIDOR, { limits: { unsentBytes: 100_000 } });
  const [slow, quick] = [await openSocket(server), await openSocket(server)];
  slow.socket.pause();
  const scenario = { description: "x".repeat(500_000) };
  let sent = 0;
  for (; dropped(server).length === 0 && sent < 200; sent++) {
    quick.send({ type: "scenario.set", scenario });
    await quick.next("planned");
  }
  expect(dropped(server)).toEqual(["Client 1 is dropped: it reads too slowly."]);
  expect(quick.of("change")).toHaveLength(sent);
  slow.socket.resume();
  expect(await slow.closed).toBe(1006);
  // The snapshot alone is five times the limit, which does not make a client slow.
  const again = await openSocket(server);
  again.send(post("post"));
  await again.next("plan");
  expect(dropped(server)).toHaveLength(1);
});

test("a client that answers no ping is dropped", async () => {
  const server = await startServer(CORRIDOR, { parts: { heartbeatMs: 10 }, limits: { missedPings: 20 } });
  const [live, mute] = [await openSocket(server), await openSocket(server, { autoPong: false })];
  await mute.closed;
  await live.next("heartbeat");
  expect(dropped(server)).toEqual(["Client 2 is dropped: it does not answer pings."]);
});

test("a message over the size limit closes its socket, and no other", async () => {
  const server = await startServer(CORRIDOR, { limits: { messageBytes: 1000 } });
  const [large, small] = [await openSocket(server), await openSocket(server)];
  large.send(post("x".repeat(1000)));
  expect(await large.closed).toBe(1009);
  small.send(post("post"));
  expect((await small.next("change")).revision).toBe(1);
});

test("messages over the rate limit are each refused, and other clients are not", async () => {
  const server = await startServer(CORRIDOR, { limits: { messagesPerSecond: 2 } });
  const [flood, calm] = [await openSocket(server), await openSocket(server)];
  for (let ref = 0; ref < 200; ref++) flood.send(poseAt(0, { ref }));
  flood.socket.close();
  await flood.closed;
  expect(flood.of("error").length).toBeGreaterThan(100);
  expect(flood.of("error").length + flood.of("change").length).toBe(200);
  expect(flood.of("error")[0]).toMatchObject({ ref: expect.any(Number), error: { code: "limit-exceeded" } });
  calm.send(post("post", 5, 0, "calm"));
  await calm.next("change", ({ ref }) => ref === "calm");
});

test("clients and forms of plan beyond their limits are refused", async () => {
  const server = await startServer(CORRIDOR, { limits: { clients: 2, views: 1 } });
  const [first, second] = [await openSocket(server), await openSocket(server)];
  await expect(openSocket(server)).rejects.toThrow("503");
  first.send({ type: "subscribe", dt: 1 });
  await first.next("subscribed");
  second.send({ type: "subscribe", dt: 2 });
  expect((await second.next("error")).error.code).toBe("limit-exceeded");
  second.send({ type: "subscribe", dt: 1 });
  await second.next("subscribed");
});

test("shutting down tells the clients, waits for no deaf one, and frees the port", async () => {
  const server = await startServer();
  const port = Number(new URL(server.url).port);
  expect((await tryServer(CORRIDOR, { port })).error.message).toMatch(`Port ${port} is in use`);
  const [client, deaf] = [await openSocket(server), await openSocket(server)];
  deaf.socket.pause();
  await server.close();
  expect((await client.next("notice")).code).toBe("shutting-down");
  expect(await client.closed).toBe(1001);
  expect((await startServer(CORRIDOR, { port })).url).toBe(server.url);
});

test("/metrics counts what happened, in Prometheus's format", async () => {
  const server = await startServer();
  const client = await openSocket(server);
  client.send({ type: "nonsense" });
  client.send(post("on the goal", 10, 0));
  await client.next("planned");
  const { body, headers } = await get(server, "/metrics");
  const samples = body
    .trimEnd()
    .split("\n")
    .filter((line) => !line.startsWith("# "));
  expect(headers["content-type"]).toContain("version=0.0.4");
  for (const sample of samples) expect(sample).toMatch(/^[a-z_]+(\{[a-z]+="[^"]+"\})? [\d.e-]+$/);
  expect(samples).toEqual(
    expect.arrayContaining([
      "fairway_clients 1",
      'fairway_messages_total{outcome="accepted"} 1',
      'fairway_messages_total{outcome="refused"} 1',
      'fairway_plans_total{status="ok"} 1',
      'fairway_plans_total{status="failed"} 1',
      'fairway_planning_seconds_bucket{le="+Inf"} 2',
    ]),
  );
});
