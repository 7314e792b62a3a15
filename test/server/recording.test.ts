import fs, { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseMessage } from "../../src/model/parse.ts";
import { EMPTY_SCENARIO } from "../../src/model/scenario.ts";
import { isRecording, readRecording } from "../../src/server/recording.ts";
import { runCli } from "../support/cli.ts";
import { CORRIDOR, get, openSocket, poseAt, post, scratchFolder, startServer, tryServer } from "../support/server.ts";

const HEADER = '{"format":"fairway-recording","version":1}\n';
const line = (time, message) => `${JSON.stringify({ time, message })}\n`;
const OPENING = HEADER + line(0, { type: "scenario.set", scenario: CORRIDOR });

function fileWith(text?: string | Buffer) {
  const file = join(scratchFolder(), "site.jsonl");
  if (text !== undefined) writeFileSync(file, text);
  return file;
}

async function entriesOf(file) {
  const entries = [];
  for await (const entry of readRecording(file)) entries.push(entry);
  return entries;
}

test("each accepted message is in the file by the time it is acknowledged, and no refused one is", async () => {
  const record = fileWith();
  const client = await openSocket(await startServer(CORRIDOR, { record }));
  client.send({ type: "obstacle.remove", id: "ghost" });
  client.send(post("post", 5, 0, "private"));
  await client.next("change");
  const lines = readFileSync(record, "utf8").split("\n");
  expect(`${lines[0]}\n`).toBe(HEADER);
  expect(JSON.parse(lines[1]).message).toMatchObject({ type: "scenario.set", scenario: CORRIDOR });
  expect(JSON.parse(lines[2])).toEqual({ time: expect.any(Number), message: post("post") });
  expect(lines.slice(3)).toEqual([""]);
});

test("a restart keeps the edits, the revision, the pose, the waypoints reached and the clock", async () => {
  const waypoints = { type: "waypoints.set", waypoints: [[0, 0], [2, 0], { id: "goal", x: 9, y: 0 }] };
  const messages = [waypoints, poseAt(0), poseAt(3), post("post", 6)];
  const record = fileWith(OPENING + messages.map((message, i) => line(100 + i, message)).join(""));
  const client = await openSocket(await startServer({ name: "passed over" }, { record }));
  expect(client.snapshot).toMatchObject({ revision: 4, scenario: { obstacles: [{ id: "post" }] } });
  expect(client.snapshot.robots).toMatchObject([{ pose: { x: 3 }, plan: { waypoints: [{ id: "goal" }] } }]);
  client.send(poseAt(3));
  await client.next("change");
  expect((await entriesOf(record)).at(-1).time).toBeGreaterThanOrEqual(103);
});

test("plan ids go on rising after a restart, and stamps are not held against the time that has passed", async () => {
  const record = fileWith();
  const first = await startServer(CORRIDOR, { record });
  const before = await openSocket(first);
  before.send({ ...post("post", 5, 0, "edit"), time: 1000 });
  const { planId } = await before.next("plan", ({ ref }) => ref === "edit");
  await first.close();
  const after = await openSocket(await startServer(CORRIDOR, { record }));
  expect(after.snapshot.robots[0].planId).toBeGreaterThan(planId);
  after.send(poseAt(0, { time: 90_000 }));
  expect(await after.next("progress")).toMatchObject({ planId: after.snapshot.robots[0].planId });
});

test("plan ids rise across a restart, and a stamp from another epoch is neither recorded nor taken after it", async () => {
  const record = fileWith();
  const answers = async (...messages) => {
    const server = await startServer(CORRIDOR, { record });
    const client = await openSocket(server);
    const replies = [];
    for (const [type, message] of messages) {
      client.send({ ...message, ref: replies.length });
      let reply = await client.next(type);
      while (reply.ref !== replies.length) reply = await client.next(type);
      replies.push(reply);
    }
    await server.close();
    return replies;
  };
  const wild = ["error", { ...poseAt(0), time: 1.8e9 }];
  const [, before] = await answers(["plan", { ...post("a", 4), time: 5 }], ["plan", post("b", 6)], wild);
  const [, after] = await answers(wild, ["plan", { ...post("c", 8), time: 4000 }]);
  expect(after.planId).toBeGreaterThan(before.planId);
  expect(readFileSync(record, "utf8")).not.toContain("1800000000");
});

describe("a recording of version 1, with every type of message,", () => {
  const file = "test/fixtures/version-1/recording.jsonl";
  const text = readFileSync(file, "utf8");

  test("is read with every line and every field", async () => {
    const written = text
      .trim()
      .split("\n")
      .slice(1)
      .map((entry) => JSON.parse(entry));
    const entries = await entriesOf(file);
    expect(entries).toHaveLength(20);
    expect(entries.map((entry) => ({ ...entry, message: parseMessage(entry.message, EMPTY_SCENARIO) }))).toMatchObject(
      written,
    );
  });

  test("is resumed by a server, with the effect of each", async () => {
    const record = fileWith(text);
    const { snapshot } = await openSocket(await startServer(CORRIDOR, { record }));
    const withIds = (...ids) => ids.map((id) => ({ id }));
    expect(snapshot).toMatchObject({
      revision: 19,
      scenario: {
        name: "Every key of version 1",
        curve: "hybrid",
        robot: { radius: 0.3, maxSpeed: 1 },
        map: { runs: [84, 1, 11] },
        waypoints: withIds("start", "gate", "goal"),
        obstacles: withIds("rack", "Tür", "seen-0", "seen-1"),
        zones: withIds("wet"),
        robots: withIds("tug"),
      },
      robots: [{ pose: { x: 5, y: 1 }, plan: { status: "ok", waypoints: [] } }, { robotId: "tug" }],
    });
    expect(readFileSync(record, "utf8")).toBe(text);
  });

  test("is replayed to its end", async () => {
    const { code, stdout } = await runCli(["replay", file, "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "ok",
      robots: [{ arrived: true, time: 1.822 }, { robotId: "cart" }],
    });
    expect(code).toBe(0);
  });
});

test("a recording cut at any byte gives its whole lines, and no others", async () => {
  const lines = [HEADER, line(0, { type: "scenario.set", scenario: {} }), line(1, post("Tür ⚠"))];
  const bytes = Buffer.from(lines.join(""));
  const file = fileWith();
  for (let size = 0; size <= bytes.length; size++) {
    writeFileSync(file, bytes.subarray(0, size));
    const whole = [bytes.length - Buffer.byteLength(lines[2]), bytes.length].filter((end) => size >= end - 1);
    expect(await entriesOf(file), `${size} bytes`).toHaveLength(whole.length);
  }
});

test.each([
  ["a header cut short", HEADER.slice(0, 9), 0],
  ["a first scenario cut short", OPENING.slice(0, -9), 0],
  ["a last line cut short", OPENING + line(1, post("a")).slice(0, -9), 0],
  ["no last line feed", OPENING + line(1, post("a")).trim(), 1],
  ["the line ends and mark of Windows", `\uFEFF${(OPENING + line(1, post("a"))).replaceAll("\n", "\r\n")}\r\n`, 1],
  ["a line longer than one read", OPENING + line(1, post("é".repeat(100_000))), 1],
])("a server carries on a recording with %s", async (_, text, kept) => {
  const record = fileWith(text);
  const client = await openSocket(await startServer(CORRIDOR, { record }));
  client.send(post("new"));
  expect((await client.next("change")).revision).toBe(kept + 1);
  expect(await isRecording(record)).toBe(true);
  expect((await entriesOf(record)).slice(kept + 1)).toMatchObject([{ message: { obstacle: { id: "new" } } }]);
});

test.each([
  [JSON.stringify(CORRIDOR), /not a Fairway recording/],
  ['{"format":"fairway-recording","version":2}\n', /version 2/],
  [`${OPENING}{"time":1,"mess\n${line(2, post("a"))}`, /line 3/],
  [OPENING + line(1, { type: "obstacle.remove", id: "ghost" }), /line 3: There is no obstacle/],
  [HEADER + line(0, post("a")), /line 2: The first message/],
])("file %# is refused by name and left as it is", async (text, complaint) => {
  const record = fileWith(text);
  const { error } = await tryServer(CORRIDOR, { record });
  expect(error.message).toMatch(complaint);
  expect(error.message).toContain(record);
  expect(readFileSync(record, "utf8")).toBe(text);
});

test("a place where no recording can be made is refused", async () => {
  const folder = scratchFolder();
  expect((await tryServer(CORRIDOR, { record: folder })).error.message).toContain("it is a folder");
  expect((await tryServer(CORRIDOR, { record: join(folder, "no", "such") })).error.message).toContain("no such");
});

test("a full disk refuses messages, tells everyone, and is got over once there is room", async () => {
  const record = fileWith();
  const server = await startServer(CORRIDOR, { record });
  const [sender, other] = [await openSocket(server), await openSocket(server)];
  const { writeSync } = fs;
  const disk = vi.spyOn(fs, "writeSync");
  onTestFinished(() => {
    disk.mockRestore();
    syncBuiltinESMExports();
  });
  disk.mockImplementationOnce((descriptor, bytes) => writeSync(descriptor, bytes, 0, 10));
  disk.mockImplementationOnce(() => {
    throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();

  sender.send(post("refused"));
  expect((await sender.next("error")).error.message).toContain("the disk is full");
  expect((await other.next("notice")).code).toBe("recording-failed");
  expect((await get(server, "/healthz")).status).toBe(503);
  sender.send(post("kept"));
  expect(await other.next("change")).toMatchObject({ revision: 1, message: { obstacle: { id: "kept" } } });
  expect((await get(server, "/healthz")).status).toBe(200);
  expect(await entriesOf(record)).toHaveLength(2);
});

test.each([
  ["deleted", (file) => rmSync(file)],
  ["another program", (file) => appendFileSync(file, line(1, post("theirs")))],
])("nothing is acknowledged into a file that is no longer ours (%s)", async (complaint, meddle) => {
  const record = fileWith();
  const client = await openSocket(await startServer(CORRIDOR, { record }));
  meddle(record);
  client.send(post("post"));
  expect((await client.next("error")).error.message).toContain(complaint);
});
