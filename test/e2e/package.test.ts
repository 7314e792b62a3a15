// The tarball as a user gets it. Its dependencies are links to those installed here, so no registry is needed.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { launch } from "./programs.ts";

const project = mkdtempSync(join(tmpdir(), "fairway-user-"));
const installed = join(project, "node_modules", manifest.name);
const bin = join(installed, manifest.bin.fairway);
const run = (program, ...args) => execFileSync(program, args, { cwd: project, encoding: "utf8" });

beforeAll(() => {
  const packed = execFileSync("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", project]);
  mkdirSync(installed, { recursive: true });
  run("tar", "xzf", String(packed).trim().split("\n").at(-1), "--strip-components=1", "-C", installed);
  for (const name of [...Object.keys(manifest.dependencies), "@types/node"]) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link);
  }
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
});

afterAll(() => rmSync(project, { recursive: true }));

test("every entry has strict types and loads, and the programs of version 1.0 type-check", () => {
  const entries = Object.keys(manifest.exports).filter((key) => manifest.exports[key].types);
  const imports = entries.map((key) => `Object.keys(await import("${join(manifest.name, key)}")).length`);
  writeFileSync(join(project, "entries.ts"), `export {};\nconsole.log(Math.min(${imports}) > 0);`);
  for (const name of ["program", "curves"])
    copyFileSync(`test/fixtures/version-1-${name}.ts`, join(project, `${name}.ts`));
  const flags = "--strict --module nodenext --target es2022 --types node entries.ts program.ts curves.ts";
  run(resolve("node_modules/.bin/tsc"), ...flags.split(" "));
  expect(run(process.execPath, "entries.js")).toBe("true\n");
});

test("the program plans, covers and serves its dashboard, and the manual has its picture", async () => {
  expect(run(bin, "--version").trim()).toBe(manifest.version);
  const garden = join(installed, "scenarios/garden.yaml");
  expect(JSON.parse(run(bin, "plan", garden, "--json")).covered).toBeGreaterThan(0.9);
  const server = launch(bin, ["serve", join(installed, "examples/hall.json"), "--port", "0"]);
  await server.says("http:");
  const [url] = server.printed.match(/http:\S+/);
  const [, script] = (await (await fetch(url)).text()).match(/<script[^>]* src="(.*?)"/);
  expect((await fetch(new URL(script, url))).status).toBe(200);
  expect(existsSync(join(installed, "docs/dashboard.png"))).toBe(true);
});
