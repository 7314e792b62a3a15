import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { LineSplitter } from "../../src/cli/lines.ts";
import { jsonPieces } from "../../src/cli/output.ts";
import { runProgram } from "../../src/cli/program.ts";
import { runCli } from "../support/cli.ts";
import { bundledProgram } from "../support/program.ts";
import { until } from "../support/until.ts";

const tour = (ref) =>
  JSON.stringify({
    type: "waypoints.set",
    waypoints: [
      [0, 0],
      [3, 4],
    ],
    ref,
  });

test("every line gets exactly one reply, in order, and no input gets none", async () => {
  const input = [`\uFEFF${tour(1)}\r`, "", "{oops", "null", '{"type": "fly", "ref": 2}', tour(3)].join("\n");
  const { code, stdout } = await runCli(["stream"], input);
  const replies = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(replies.map(({ type, ref }) => `${type} ${ref ?? ""}`.trim())).toEqual([
    "plan 1",
    "error",
    "error",
    "error",
    "error 2",
    "plan 3",
  ]);
  expect([code, replies[5].revision, replies[5].plan.length]).toEqual([0, 2, 5]);
  expect(await runCli(["stream", "examples/hall.json"])).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("lines may be cut anywhere, and an overlong one spoils only itself", () => {
  const lines = new LineSplitter(6);
  const bytes = Buffer.from("größ\n1234567\n\nend");
  const byteByByte = [...bytes].flatMap((byte) => [...lines.push(Buffer.of(byte))]);
  expect([...byteByByte, ...lines.end()]).toEqual(["größ", undefined, "", "end"]);
});

test("a reader that falls behind holds the stream back", async () => {
  const held = [];
  const stdout = new Writable({ highWaterMark: 1, write: (_chunk, _encoding, done) => held.push(done) });
  const stdin = Readable.from([Buffer.from(`${tour(1)}\n`.repeat(20))]);
  const running = runProgram(["stream"], { stdin, stdout, stderr: new PassThrough() });
  await until(() => held.length === 1);
  const oneReply = stdout.writableLength;
  for (let count = 1; count <= 20; count++) {
    while (held.length < count) await nextTurn();
    expect(stdout.writableLength).toBeLessThan(1.5 * oneReply);
    held[count - 1]();
  }
  expect(await running).toBe(0);
});

test("a long trajectory is written in pieces that make the same JSON", () => {
  const plan = { status: "ok", unset: undefined, trajectory: Array.from({ length: 25_000 }, (_, time) => ({ time })) };
  const reply = { type: "plan", plan, others: [{ robotId: "b", plan }] };
  const pieces = [...jsonPieces(reply)];
  expect(pieces.join("")).toBe(JSON.stringify(reply));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(JSON.stringify(plan).length / 2);
});

test("as a process it answers at once, and ends quietly when its reader has gone", async () => {
  const child = spawn(process.execPath, [bundledProgram(), "stream"]);
  onTestFinished(() => void child.kill());
  const [errors, exited] = [text(child.stderr), once(child, "exit")];
  child.stdin.write(`${tour("first")}\n`);
  expect(JSON.parse(await once(child.stdout, "data")).ref).toBe("first");
  await once(child.stdout.destroy(), "close");
  child.stdin.write(`${tour("unheard")}\n`);
  expect([(await exited)[0], await errors]).toEqual([0, ""]);
});
