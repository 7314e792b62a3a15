import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/server.ts";

const HALL = "examples/hall.json";

function saved(name, text) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

test('"-" is standard input wherever a file is read', async () => {
  const converted = async (args, input) => JSON.parse((await runCli(["convert", ...args], input)).stdout);
  expect(await converted(["-"], readFileSync(HALL, "utf8"))).toEqual(await converted([HALL]));
  expect((await converted([HALL, "--waypoints", "-"], "x,y\n1,2\n")).waypoints).toMatchObject([{ x: 1, y: 2 }]);
  expect((await converted([HALL, "--map", "-"], "type octile\nheight 1\nwidth 2\nmap\n.@")).map.runs).toEqual([1, 1]);
  const { stdout: plan } = await runCli(["plan", HALL, "--json"]);
  expect((await runCli(["check", HALL, "-"], plan)).stdout).toContain("The path is clear.");
});

test.each([
  [["plan", "-", "--waypoints", "-"], "one standard input"],
  [["check", "-", "-"], "one standard input"],
  [["stream", "--map", "-"], "carries the messages"],
  [["serve", "--record", "a", "--record", "b"], "takes one file"],
  [["plan", HALL, "--tolerance", "-1"], "0 or more"],
])("%j is refused", async (args, words) => {
  expect(await runCli(args, "{}")).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});

test("--tolerance goes to each waypoint that has none", async () => {
  const { stdout } = await runCli(["convert", "-", "--tolerance", "0.5"], "x,y,tolerance\n0,0,\n1,0,0\n2,0,\n");
  expect(JSON.parse(stdout).waypoints.map(({ tolerance }) => tolerance)).toEqual([0.5, 0, 0.5]);
});

test("every --map holds, and every -o is written", async () => {
  const grid = (name, row) => saved(name, `type octile\nheight 3\nwidth 5\nmap\n.....\n${row}\n.....\n`);
  const [wall, open] = [grid("wall.map", "..@.."), grid("open.map", ".....")];
  const [json, svg] = [saved("a.json", ""), saved("a.svg", "")];
  const flags = ["--map", wall, "--map", open, "--radius", "0.2", "-o", json, "-o", svg];
  await runCli(["plan", "-", ...flags], "x,y\n0.5,1.5\n4.5,1.5\n");
  expect(JSON.parse(readFileSync(json, "utf8")).length).toBeGreaterThan(4.2);
  expect(readFileSync(svg, "utf8")).toContain("<svg");
});

const HOSTILE = JSON.stringify({
  origin: { lat: 0, lon: 30 },
  waypoints: [[0, 0], { id: "a\x1b[2J\x9b\r", x: 3, y: 0 }],
});

test.each(["plan", "plan --json", "plan --format csv", "plan --format geojson", "convert"])(
  "%s escapes control characters",
  async (command) => {
    const { stdout } = await runCli([...command.split(" "), "-"], HOSTILE);
    expect(stdout).toContain("a\\u001b[2J\\u009b");
    expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
  },
);

test("a mission leaves each waypoint's yaw to the vehicle", async () => {
  const { stdout } = await runCli(["plan", "-", "--format", "qgc"], HOSTILE);
  const rows = stdout.trim().split("\n").slice(1);
  expect(rows.map((row) => row.split("\t")[7])).toEqual(["0", "NaN", "NaN"]);
});
