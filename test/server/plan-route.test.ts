import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plan } from "../../src/index.ts";
import { CORRIDOR, openSocket, poseAt, post, scratchFolder, startServer } from "../support/server.ts";
import { until } from "../support/until.ts";

const WITH_POST = { ...CORRIDOR, obstacles: [post("post").obstacle] };

async function ask({ url }, scenario, query = "", options = {}) {
  const body = typeof scenario === "string" ? scenario : JSON.stringify(scenario);
  const response = await fetch(`${url}plan${query}`, { method: "POST", body, ...options });
  const text = await response.text();
  return { code: response.status, headers: response.headers, text, ...(text[0] === "{" && JSON.parse(text)) };
}

test("it answers as the library does, whole or in chunks, and changes nothing", async () => {
  const server = await startServer();
  const { text } = await ask(server, WITH_POST, "?dt=0.5&explain=true");
  expect(text).toBe(`${JSON.stringify(plan(WITH_POST, { dt: 0.5, explain: true }))}\n`);
  const body = ReadableStream.from([...JSON.stringify(WITH_POST)].map((sign) => Buffer.from(sign)));
  expect((await ask(server, "", "", { body, duplex: "half" })).spans).toEqual(JSON.parse(text).spans);
  expect((await openSocket(server)).snapshot).toMatchObject({ revision: 0, scenario: { obstacles: [] } });
});

test("each kind of failure has its status, and says why", async () => {
  const server = await startServer(CORRIDOR, { limits: { messageBytes: 2000 } });
  const tooLong = " ".repeat(2001);
  const cases = [
    [422, /post/, { ...CORRIDOR, obstacles: [post("post", 10).obstacle] }],
    [400, /not JSON/, "{"],
    [400, /empty/, ""],
    [400, /no waypoints/, {}],
    [400, /no option "DT"/, CORRIDOR, "?DT=1"],
    [400, /dt should be/, CORRIDOR, "?dt="],
    [400, /twice/, CORRIDOR, "?dt=1&dt=2"],
    [413, /200,000 samples/, CORRIDOR, "?dt=0.00001"],
    [413, /60 s/, { ...CORRIDOR, timeLimit: 61 }],
    [413, /over the limit/, tooLong],
    [413, /over the limit/, "", "", { body: ReadableStream.from([Buffer.from(tooLong)]), duplex: "half" }],
  ];
  for (const [code, words, ...question] of cases)
    expect(await ask(server, ...question)).toMatchObject({ code, error: { message: expect.stringMatching(words) } });
  expect((await fetch(`${server.url}plan`)).status).toBe(405);
});

test("a scenario that names a file is refused alike whether the file is there or not", async () => {
  const server = await startServer();
  const folder = scratchFolder();
  writeFileSync(join(folder, "here.json"), JSON.stringify(CORRIDOR));
  const namings = [
    (map) => ({ map }),
    (file) => ({ map: { file } }),
    (waypoints) => ({ waypoints }),
    (lanes) => ({ lanes }),
    (file) => ({ zones: [{ file }] }),
  ];
  for (const naming of namings) {
    const [here, gone] = await Promise.all(
      ["here.json", "gone.json"].map((name) => ask(server, { ...CORRIDOR, ...naming(join(folder, name)) })),
    );
    expect([here.code, here.text.replace("here.json", "gone.json")]).toEqual([400, gone.text]);
  }
});

test("it needs the steering token and an allowed origin, whose browser is told that it may read", async () => {
  const [token, watchToken, origin] = ["steering-0123456789", "watching-0123456789", "https://fleet.example"];
  const server = await startServer(CORRIDOR, { token, watchToken, allowOrigins: [origin] });
  const codeOf = async (query, headers = {}) => (await ask(server, CORRIDOR, query, { headers })).code;
  expect([await codeOf(""), await codeOf(`?token=${watchToken}`), await codeOf(`?token=${token}`)]).toEqual([
    401, 403, 200,
  ]);
  const authorization = `Bearer ${token}`;
  expect(await codeOf("", { authorization, origin: "https://other.example" })).toBe(403);
  for (const options of [{ method: "OPTIONS", headers: { origin } }, { headers: { origin, authorization } }]) {
    const { code, headers } = await ask(server, CORRIDOR, "", options);
    expect([code, headers.get("access-control-allow-origin")]).toEqual([200, origin]);
  }
});

test("requests that never end delay no replan, are limited, and free their workers when their senders leave", async () => {
  const server = await startServer(CORRIDOR, { limits: { planRequests: 3 } });
  const { workers } = server;
  const robot = await openSocket(server);
  const stuck = [];
  workers.on("task", (thread, { type }) => type === "document" && stuck.push(thread));
  workers.hold();
  const senders = [1, 2, 3].map(() =>
    request(`${server.url}plan`, { method: "POST", agent: false }).on("error", () => {}),
  );
  await Promise.all(senders.map((sender) => once(sender.end(JSON.stringify(CORRIDOR)), "finish")));
  await until(() => stuck.length === 2);
  for (const thread of stuck) thread.removeAllListeners("message");
  workers.release();
  robot.send(poseAt(1, { speed: 1 }));
  robot.send(post("post", 4, 0, "blocked"));
  expect((await robot.next("plan", ({ ref }) => ref === "blocked")).plan.status).toBe("ok");
  expect((await ask(server, CORRIDOR)).code).toBe(503);
  for (const sender of senders) sender.destroy();
  await expect.poll(async () => (await ask(server, CORRIDOR)).code, { timeout: 20_000 }).toBe(200);
});

test("a worker that dies costs only its request", async () => {
  const server = await startServer();
  server.workers.on("task", function die(thread, { type }) {
    if (type !== "document") return;
    server.workers.off("task", die);
    queueMicrotask(() => thread.emit("error", new Error("out of memory")));
  });
  expect(await ask(server, CORRIDOR)).toMatchObject({ code: 500, error: { code: "internal-error" } });
  expect((await ask(server, CORRIDOR)).status).toBe("ok");
});
