import { appendFileSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Journal } from "../../src/server/journal.ts";
import { runCli } from "../support/cli.ts";
import { scanOf } from "../support/laser.ts";
import { pose, post, scenarioOf, set } from "../support/live.ts";
import { CORRIDOR, openSocket, scratchFolder, startServer } from "../support/server.ts";

const wallAt = (x) => [
  [
    [x, 0.5],
    [x, 0.9],
  ],
];

test("watchers get what a scan changed as obstacles, and nothing of a scan that changed nothing", async () => {
  const server = await startServer(CORRIDOR);
  const [sender, watcher] = [await openSocket(server), await openSocket(server)];
  for (const walls of [wallAt(3), wallAt(3), []]) sender.send(scanOf(walls));
  const [come, gone] = [await watcher.next("change"), await watcher.next("change")];
  expect(come).toMatchObject({ revision: 1, derived: true, message: { type: "obstacle.set" } });
  expect(gone).toMatchObject({ revision: 3, message: { type: "obstacle.remove", id: come.message.obstacle.id } });
  expect(await sender.next("change")).toMatchObject({ revision: 1, message: { type: "scan" } });
});

const SCENARIO = scenarioOf({
  waypoints: [
    [0, 0],
    [1, 0],
    [9, 0],
  ],
  sensing: { memory: 2 },
});

async function opened(file, keeping = {}) {
  const [journal, log] = [new Journal(SCENARIO), []];
  await journal.record(file, (line) => log.push(line), keeping);
  const send = (message) => journal.store.dispatch(journal.accept(message, false).event);
  return { journal, send, log };
}

async function recorded(keeping) {
  const folder = scratchFolder();
  const file = join(folder, "site.jsonl");
  const { journal, send, log } = await opened(file, { partBytes: 10_000, ...keeping });
  send({ ...set({ ...post("spill", 5, -3, 0.2), ttl: 5 }), time: 0 });
  for (let step = 0; step < 40; step++) {
    send({ ...pose(step / 20, 0), time: step / 10 });
    send(scanOf(wallAt(3 + step / 10), step / 20, 0, { time: step / 10 }));
  }
  await journal.close();
  return { folder, file, log, state: journal.store.state };
}

const gist = ({ scenario, revision, transients, robots: [{ pose, itinerary }] }) => {
  return { scenario, revision, pose, itinerary, memory: transients.memory, expiries: transients.expiries };
};

test("a recording with frames is closed in parts, each of which plays, and the last alone resumes it all", async () => {
  const { folder, file, state } = await recorded({});
  const names = readdirSync(folder);
  expect(names.slice(0, 3)).toEqual(["site.jsonl", "site.part-000001.jsonl", "site.part-000002.jsonl"]);
  const parts = names.map((name) => readFileSync(join(folder, name), "utf8"));
  expect(parts.join("").match(/"type":"scan"/g)).toHaveLength(40);
  expect((await runCli(["replay", join(folder, names[2])])).stderr).toBe("");

  const { journal, send } = await opened(file);
  expect(gist(journal.store.state)).toEqual(gist(state));
  expect(journal.store.state.robots[0].itinerary.next).toBe(2);
  expect(journal.store.state.lastPlanId).toBeGreaterThan(state.lastPlanId);
  expect(send({ ...pose(2, 0), time: 6 }).state.scenario.obstacles).toEqual([]);
  await journal.close();
});

test("the oldest parts but the first are deleted, and the log says so", async () => {
  const { folder, log } = await recorded({ keep: 0.03 });
  expect(readdirSync(folder)).toEqual(["site.jsonl", "site.part-000001.jsonl", expect.stringContaining("part-")]);
  expect(log[0]).toMatch(/^Deleted .*part-000002/);
});

test("a process that ends between two parts loses nothing, and a damaged checkpoint is named", async () => {
  const { file, state } = await recorded({});
  renameSync(file, `${file}.next`);
  const { journal } = await opened(file);
  expect(gist(journal.store.state)).toEqual(gist(state));
  await journal.close();
  appendFileSync(file, '{"time":9,"checkpoint":"AAAA"}\n');
  await expect(opened(file)).rejects.toThrow(/line \d+: The checkpoint cannot be read/);
});

test("what expired by the time of arrival is gone after a resume too", async () => {
  const file = join(scratchFolder(), "site.jsonl");
  const before = await opened(file);
  before.send(set({ ...post("spill", 5, -3, 0.2), ttl: 0.001 }));
  await new Promise((resolve) => setTimeout(resolve, 5));
  before.send(set({ ...post("cart", 6, -3, 0.2), ttl: 100 }));
  await before.journal.close();
  const { journal } = await opened(file);
  expect(journal.scenario.obstacles).toMatchObject([{ id: "cart" }]);
  await journal.close();
});
