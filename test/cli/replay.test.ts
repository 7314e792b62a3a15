import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { afterAll, describe, expect, test } from "vitest";
import { ProgressLine } from "../../src/cli/progress-line.ts";
import { HEADER } from "../../src/formats/recording.ts";
import { runCli } from "../support/cli.ts";
import { pose, post, remove, set } from "../support/live.ts";

const folder = mkdtempSync(join(tmpdir(), "fairway-replay-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const scenario = {
  robot: { radius: 0.3 },
  obstacles: [post("aside", 2, 1, 0.2)],
  waypoints: [
    [0, 0],
    [4, 0],
  ],
};

function recording(messages, tail = "") {
  const entries = [{ type: "scenario.set", scenario }, ...messages].map((message, time) => ({ time, message }));
  return saved("run.jsonl", [HEADER, ...entries].map((line) => `${JSON.stringify(line)}\n`).join("") + tail);
}

describe("fairway replay", () => {
  test("drives the bundled scenario, which shows a repair, a shortcut and a wait", async () => {
    const { code, stdout, stderr } = await runCli(["replay", "scenarios/come-and-go.json"]);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/repaired locally.*shortcut taken.*no-route.*The robot arrived.*least gap +0\.1/s);
  });

  test("exits 1 if the robot does not arrive, and 2 for bad input", async () => {
    const file = saved(
      "shut.json",
      JSON.stringify({ ...scenario, events: [{ time: 1, ...set(post("lid", 4, 0, 1)) }] }),
    );
    const { code, stdout } = await runCli(["replay", file, "--json"]);
    expect([code, JSON.parse(stdout).status]).toEqual([1, "stranded"]);
    expect((await runCli(["replay", join(folder, "missing.json")])).code).toBe(2);
    expect((await runCli(["replay", file, "--noise", "-1"])).code).toBe(2);
  });

  test("judges the poses of a recording, up to a line that was cut short", async () => {
    const { code, stdout } = await runCli([
      "replay",
      recording([pose(0, 0), pose(4, 0)], '{"time": 3, "mess'),
      "--json",
    ]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      arrived: true,
      time: 2,
      leastGap: expect.closeTo(0.5),
      trackingError: null,
    });
    const crash = await runCli(["replay", recording([pose(0, 0), pose(2, 0.8), pose(4, 0)])]);
    expect([crash.code, crash.stdout]).toEqual([1, expect.stringContaining("hit aside")]);
  });

  test("plays a recording whose server was down for a day, and whose poses name that server's plans", async () => {
    const stamped = (x, time, following) => ({ ...pose(x, 0), time, following });
    const frame = { type: "obstacles.set", group: "laser", obstacles: [], time: 1.7e9 };
    const poses = [stamped(0, 1.7e9, 40), frame, stamped(2, 1.7e9 + 90_000, 900), stamped(4, 1.7e9 + 90_001, 900)];
    const { stdout } = await runCli(["replay", recording(poses), "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ status: "ok", replans: 0 });
  });

  test("says why a robot has not arrived", async () => {
    const said = async (last) => (await runCli(["replay", recording([pose(0, 0), pose(2, 0), last])])).stdout;
    expect(await said(pose(3.5, 0))).toMatch(/came to rest 0.500 m from waypoint.*arriveDistance/);
    expect(await said({ ...pose(3, 0), speed: 1 })).toMatch(/still driving, 1.000 m from/);
  });

  test("compares two recorded robots at the same instants, though they report at different rates", async () => {
    const moving = (robotId, x, y, heading) => ({ type: "pose", robotId, x, y, heading, speed: 1 });
    const crossing = (startY) => [
      { type: "robot.set", robotId: "b", robot: { radius: 0.3 } },
      moving("b", 3, startY, Math.PI / 2),
      ...[1, 2, 3, 4].map((x) => moving("default", x, 0, 0)),
      moving("b", 3, startY + 5, Math.PI / 2),
    ];
    expect((await runCli(["replay", recording(crossing(-3))])).stdout).toContain("hit robot b");
    expect((await runCli(["replay", recording(crossing(-1))])).stdout).not.toContain("hit");
  });

  test("judges a recording without poses by its last plan", async () => {
    expect((await runCli(["replay", recording([set(post("lid", 4, 0, 1))])])).code).toBe(1);
    expect((await runCli(["replay", recording([set(post("lid", 4, 0, 1)), remove("lid")])])).code).toBe(0);
  });

  test("names a bad line of a recording, and a flag that a recording has no use for", async () => {
    expect((await runCli(["replay", recording([remove("ghost")])])).stderr).toMatch(/line 3.*ghost/);
    expect((await runCli(["replay", recording([], "nonsense\n")])).stderr).toMatch(/line 3/);
    expect((await runCli(["replay", recording([]), "--seed", "2"])).stderr).toContain("--seed");
  });
});

test("progress is drawn and wiped on a terminal, and nowhere else", async () => {
  const written = [true, false].map((isTTY) => {
    const output = Object.assign(new PassThrough(), { isTTY });
    const line = new ProgressLine(output);
    line.show(() => "3 s");
    line.clear();
    return text(output.end());
  });
  expect(await Promise.all(written)).toEqual(["\r\x1b[K3 s\r\x1b[K", ""]);
});
