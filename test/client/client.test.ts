import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { connect } from "../../src/client/client.ts";
import { CORRIDOR, Inbox, openSocket, poseAt, post, startServer } from "../support/server.ts";

function watch(client) {
  const events = new Inbox();
  client.listen(events.add);
  onTestFinished(() => client.close());
  return { client, events };
}

const WAYS = { "a socket": (server) => connect(server.url), "the same process": (server) => server.connect() };

test.each(Object.keys(WAYS))(
  "over %s, each message gets its own answer and the mirror is the server's state",
  async (way) => {
    const server = await startServer();
    const { client, events } = watch(WAYS[way](server));
    await client.ready();
    const other = await openSocket(server);
    other.send(post("theirs", 3, 4, 1));
    const answers = await Promise.all([
      client.send({ type: "robot.set", robotId: "tug", robot: { radius: 0.5 } }),
      client.send({ type: "obstacle.remove", id: "ghost" }),
      client.send({
        type: "waypoints.set",
        robotId: "tug",
        waypoints: [
          [0, 2],
          [9, 2],
        ],
        ref: "mine",
      }),
      client.send(poseAt(0)),
    ]);
    expect(answers).toMatchObject([
      { message: { type: "robot.set" } },
      { type: "error" },
      { ref: "mine", message: { waypoints: [{ x: 0 }, { x: 9 }] } },
      { message: { type: "pose" } },
    ]);
    await other.next("change", ({ revision }) => revision === 4);
    await client.send(post("last"));
    await events.next("planned", ({ revision }) => revision === 5);
    await client.send(poseAt(0.01));
    await events.next("progress", ({ revision }) => revision === 6);

    const { scenario, robots } = (await openSocket(server)).snapshot;
    expect(client.state).toMatchObject({ revision: 6, awaited: undefined });
    expect(client.state.scenario).toEqual(scenario);
    const essence = ({ robotId, plan, pose, progress }) => ({ robotId, plan, pose, progress });
    expect([...client.state.robots.values()].map(essence)).toEqual(robots.map(essence));
  },
);

test("plans count as awaited from an edit until they have come", async () => {
  const server = await startServer();
  const { client, events } = watch(connect(server.url));
  await client.ready();
  server.workers.hold();
  await client.send(post("post"));
  expect(client.state.awaited).toBe(1);
  server.workers.release();
  await events.next("planned");
  expect(client.state.awaited).toBeUndefined();
});

test("after a restart it reconnects, subscribes again, takes the new state, and has queued nothing", async () => {
  const server = await startServer();
  const { client, events } = watch(connect(server.url, { dt: 1 }));
  await client.ready();
  await client.send(post("post"));
  await server.close();
  expect((await events.next("disconnected")).reason).toBe("The server has shut down.");
  expect(client.connected).toBe(false);
  expect(client.state.scenario.obstacles).toHaveLength(1);
  expect((await client.send(post("late"))).type).toBe("disconnected");

  await startServer(
    {
      waypoints: [
        [0, 0],
        [3, 4],
      ],
    },
    { port: Number(new URL(server.url).port) },
  );
  const { plan } = await events.next("plan", ({ plan }) => plan.length === 5);
  expect(plan.trajectory[1].time).toBe(1);
  expect(client.state).toMatchObject({ revision: 0, scenario: { obstacles: [] } });
});

test("it gives the server's reason for a refusal, and takes a token from the address", async () => {
  const token = "steering+0123456789";
  const { url } = await startServer(CORRIDOR, { token });
  const refused = watch(connect(url, { token: "wrong" }));
  await refused.events.next("disconnected", ({ reason }) => reason.includes("token is wrong"));
  const waiting = refused.client.ready();
  refused.client.close();
  await expect(waiting).rejects.toThrow("closed");
  const { client } = watch(connect(`${url}?token=${encodeURIComponent(token)}#view`));
  expect((await client.ready()).maySteer).toBe(true);
});

test("a server that goes silent is given up within 3 s, and what was on its way is answered", async () => {
  const { snapshot } = await openSocket(await startServer());
  const mute = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  mute.on("connection", (socket) => socket.send(JSON.stringify(snapshot)));
  await once(mute, "listening");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => {
    vi.useRealTimers();
    mute.close();
  });
  const { client } = watch(connect(`ws://127.0.0.1:${mute.address().port}/ws`));
  await client.ready();
  const answer = client.send(post("post"));
  vi.advanceTimersByTime(2000);
  expect(client.connected).toBe(true);
  vi.advanceTimersByTime(1000);
  expect(await answer).toEqual({ type: "disconnected", reason: "The server has gone silent." });
});
