import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { CORRIDOR, openSocket, post, scratchFolder, spawnServe, startServer } from "../support/server.ts";

test("after kill -9 in mid-line, a restart has every acknowledged change", async () => {
  const record = join(scratchFolder(), "site.jsonl");
  const server = await spawnServe(["--record", record]);
  const client = await openSocket(server);
  for (let i = 0; i < 3000; i++) client.send(post(`post-${i}`, i, 9));
  await client.next("change", ({ revision }) => revision === 100);
  server.child.kill("SIGKILL");
  await Promise.all([server.exited, client.closed]);
  // A signal seldom lands inside a write, so the half line that it would leave is added.
  appendFileSync(record, '{"time":9,"message":{"type":"obstacle.set","obst');

  const again = await openSocket(await startServer(CORRIDOR, { record }));
  const acknowledged = client.of("change").map(({ message }) => message.obstacle);
  expect(again.snapshot.scenario.obstacles.slice(0, acknowledged.length)).toEqual(acknowledged);
  again.send(post("after"));
  await again.next("change");
  const lines = readFileSync(record, "utf8").trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toHaveLength(again.snapshot.revision + 3);
});

test("a write that the system cuts short is an error; the token stays out of the log; SIGTERM ends cleanly", async () => {
  const record = join(scratchFolder(), "site.jsonl");
  const token = "steering-0123456789";
  const server = await spawnServe(["--record", record], { env: { FAIRWAY_TOKEN: token }, fileBlocks: "2048" });
  await expect(openSocket(server)).rejects.toThrow("401");
  const client = await openSocket(server, { query: `?token=${token}` });
  const before = readFileSync(record, "utf8");
  client.send({ type: "scenario.set", scenario: { description: "x".repeat(3_000_000) } });
  expect((await client.next("error")).error.message).toContain(`${record} cannot be written`);
  expect(readFileSync(record, "utf8")).toBe(before);
  client.send({
    type: "waypoints.set",
    waypoints: [
      [0, 0],
      [3, 4],
    ],
  });
  expect(await client.next("plan")).toMatchObject({ revision: 1, plan: { length: 5 } });

  server.child.kill("SIGTERM");
  expect(await server.exited).toEqual([0, null]);
  expect(await client.closed).toBe(1001);
  expect(await server.stderr).toMatch(/Client 1 joined.*cannot be written.*shutting down/s);
  expect(await server.stderr).not.toContain(token);
});

test("a port in use, or one that is none, is bad input with a plain message", async () => {
  const { port } = new URL((await startServer()).url);
  expect(await runCli(["serve", "--port", port])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("in use"),
  });
  expect(await runCli(["serve", "--port", "70000"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("65535"),
  });
});
