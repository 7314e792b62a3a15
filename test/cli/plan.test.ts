import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { saveFile } from "../../src/files/save.ts";
import { runCli } from "../support/cli.ts";
import { checkPlan } from "../support/oracle.ts";
import { scratchFolder } from "../support/server.ts";

const HALL = "examples/hall.json";
const EVERYTHING = "test/fixtures/version-1/scenario.json";
const hall = JSON.parse(readFileSync(HALL, "utf8"));

function fileOf(content, name = "scenario.json") {
  const file = join(scratchFolder(), name);
  writeFileSync(file, JSON.stringify(content));
  return file;
}

test("--json prints the plan alone, and flags override the scenario", async () => {
  const { code, stdout, stderr } = await runCli([
    "plan",
    HALL,
    "--json",
    "--dt",
    "0.5",
    "--radius",
    "0.6",
    "--curve",
    "circular",
  ]);
  const plan = JSON.parse(stdout);
  expect([code, stderr, plan.curve, plan.trajectory[1].time]).toEqual([0, "", "circular", 0.5]);
  expect(checkPlan({ ...hall, curve: "circular", robot: { ...hall.robot, radius: 0.6 } }, plan)).toEqual([]);
});

test("the summary gives the figures, and a name cannot steer the terminal", async () => {
  const { code, stdout } = await runCli(["plan", fileOf({ waypoints: [[0, 0], { id: "\u001b[2Jend", x: 3, y: 4 }] })]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/length +5\.000 m\n +duration +6\.00 s/);
  expect(stdout).not.toContain("\u001b");
});

test("--robot plans for another of the scenario's robots", async () => {
  const { stdout } = await runCli(["plan", EVERYTHING, "--robot", "cart", "--json"]);
  expect(JSON.parse(stdout).length).toBeCloseTo(4);
});

test("no path exits with 1", async () => {
  const { code, stdout, stderr } = await runCli(["plan", HALL, "--radius", "1.5"]);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("waypoint-blocked");
});

test.each([
  [[], "Give a scenario file"],
  [["nowhere.json"], "Cannot read nowhere.json: there is no such file"],
  [["examples"], "it is a folder"],
  [[HALL, "--dt", "0"], "a number above 0"],
  [[HALL, "--dt", "1e-9"], "5,000,000"],
  [[HALL, "--radius", "1e9"], "limit"],
  [[HALL, "--raduis", "1"], "--radius"],
  [[HALL, "--layers", "WALLS"], "layers is only for a DXF drawing"],
  [[HALL, "--polygons", "fields"], "polygons is only for a GeoJSON or KML file"],
  [[HALL, "--robot", "cart"], 'no robot "cart"'],
  [[HALL, "-o", "path.xyz"], "names no format"],
  [[HALL, "-o", "nowhere/path.svg"], "Cannot write nowhere/path.svg"],
  [[HALL, "--format", "svg"], "both print"],
])("bad input exits with 2, as a failure value: %j", async (args, words) => {
  const { code, stdout } = await runCli(["plan", ...args, "--json"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    2,
    { status: "failed", error: { message: expect.stringContaining(words) } },
  ]);
});

test("-o takes its format from the ending, and --format alone prints", async () => {
  const file = join(scratchFolder(), "path.ros.json");
  await runCli(["plan", HALL, "-o", file, "--set", "frameId=world"]);
  expect(JSON.parse(readFileSync(file, "utf8")).header).toEqual({ frame_id: "world" });
  expect((await runCli(["plan", HALL, "--format", "ros", "--set", "frameId=world"])).stdout).toBe(
    readFileSync(file, "utf8"),
  );
});

test("-o never overwrites an input, by any name", async () => {
  const file = fileOf(hall);
  symlinkSync(file, `${file}.link.json`);
  expect((await runCli(["plan", file, "-o", `${file}.link.json`])).code).toBe(2);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(hall);
});

test("a write that breaks off leaves the old file, and nothing beside it", async () => {
  const file = fileOf("old", "path.csv");
  function* breaksOff() {
    yield "half";
    throw Object.assign(new Error(), { code: "ENOSPC" });
  }
  expect((await saveFile(file, breaksOff())).error.message).toContain("the disk is full");
  expect([readFileSync(file, "utf8"), readdirSync(join(file, ".."))]).toEqual(['"old"', ["path.csv"]]);
});

test("convert prints a scenario that converts to itself", async () => {
  const { stdout } = await runCli(["convert", EVERYTHING]);
  expect(JSON.parse(stdout).waypoints[2].heading).toBe(Math.PI / 2);
  expect((await runCli(["convert", fileOf(JSON.parse(stdout))])).stdout).toBe(stdout);
});
