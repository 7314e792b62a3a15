import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/server.ts";

const programSaying = (word) => `(function () { console.log("${word}"); })`;

/** The launcher beside a small program whose bytecode has been kept. */
function built() {
  const folder = scratchFolder();
  const [launcher, program, cache] = ["fairway.cjs", "program.js", "program.cache"].map((name) => join(folder, name));
  const node = (code) => execFileSync(process.execPath, ["-e", code, launcher], { encoding: "utf8" }).trim();
  copyFileSync("src/cli/launch.cjs", launcher);
  writeFileSync(program, programSaying("old"));
  node("require(process.argv[1]).keepBytecode()");
  const launch = (before = "") =>
    node(`${before};
      const { cachedDataRejected } = require(process.argv[1]).script;
      console.log(cachedDataRejected === false ? "from bytecode" : "from source")`);
  return { program, cache, launch };
}

test("bytecode is used only by the version of Node and the kind of machine that made it", () => {
  const { launch } = built();
  expect(launch()).toBe("old\nfrom bytecode");
  for (const key of ["version", "arch"]) {
    expect(launch(`Object.defineProperty(process, "${key}", { value: "another" })`)).toBe("old\nfrom source");
  }
});

test("a program that has changed runs as it now is, even if its length is the same", () => {
  const { program, launch } = built();
  writeFileSync(program, programSaying("new"));
  expect(launch()).toBe("new\nfrom source");
});

test("bytecode that is damaged, missing or unreadable is passed over", () => {
  const { cache, launch } = built();
  writeFileSync(cache, readFileSync(cache, "latin1").replace("old", "odd"), "latin1");
  expect(launch()).toBe("old\nfrom source");
  rmSync(cache);
  expect(launch()).toBe("old\nfrom source");
  mkdirSync(cache);
  expect(launch()).toBe("old\nfrom source");
});
