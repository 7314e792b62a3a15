import { expect, test } from "vitest";
import { Problems } from "../../src/bridges/bridge.ts";
import { CORRIDOR, openSocket, startServer } from "../support/server.ts";
import { until } from "../support/until.ts";

const report = (name, more = {}) => ({ type: "bridge", name, status: { state: "idle", problems: [], ...more } });

test("a bridge's status reaches those who watch and those who come later, and is marked when it leaves", async () => {
  const server = await startServer();
  const [bridge, page] = [server.connect(), server.connect()];
  const problems = new Problems(() => {}, bridge, "acme/agv1", "default");
  const heard = [];
  page.listen((event) => event.type === "bridge" && heard.push(event));
  await until(() => page.state?.bridges?.get("acme/agv1"));
  heard.length = 0;
  problems.state = "driving";
  for (const text of ["It is lost.", "x".repeat(5000), "x".repeat(5000)]) problems.set(text[0], text);
  const status = { state: "driving", problems: ["It is lost.", `${"x".repeat(999)}…`], robotId: "default" };
  await until(() => heard.length > 0);
  expect((await server.connect().ready()).bridges.get("acme/agv1")).toEqual(status);
  bridge.close();
  await until(() => page.state.bridges.get("acme/agv1").gone);
  expect(heard.map((event) => event.status)).toEqual([status, { ...status, gone: true }]);
  expect(await page.send({ type: "bridge", name: "acme/agv1", status: null })).toMatchObject({ type: "bridge" });
  expect([page.state.bridges.size, page.state.revision]).toEqual([0, 0]);
});

test("a watcher's report, a bad one and one too many are refused, and a bridge that has gone makes room", async () => {
  const [token, watchToken] = ["steering-0123456789", "watching-0123456789"];
  const server = await startServer(CORRIDOR, { token, watchToken, limits: { bridgeNames: 1 } });
  const watcher = await openSocket(server, { query: `?token=${watchToken}` });
  watcher.send(report("a"));
  expect((await watcher.next("error")).error.message).toContain("watching only");
  const [first, second] = [server.connect(), server.connect()];
  await Promise.all([first.ready(), second.ready()]);
  for (const bad of [{ problems: [7] }, { problems: Array(21).fill("") }, { gone: true }, { state: undefined }])
    expect((await first.send(report("a", bad))).error.message).toContain("status");
  await first.send(report("a"));
  expect((await second.send(report("b"))).error.code).toBe("limit-exceeded");
  first.close();
  await watcher.next("bridge", ({ status }) => status.gone);
  await second.send(report("b"));
  expect([...second.state.bridges.keys()]).toEqual(["b"]);
});
