// The examples in the manual are run as they are printed.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { plan } from "../src/index.ts";
import { runCli } from "./support/cli.ts";
import { scratchFolder } from "./support/server.ts";

function blocks(page, language) {
  const found = readFileSync(page === "README" ? "README.md" : `docs/${page}.md`, "utf8").matchAll(
    new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"),
  );
  return [...found].map(([, code]) => code);
}

function saved(name, content) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

test.each(["yaml", "json"])("the %s scenario of scenarios.md plans", async (language) => {
  const { code, stderr } = await runCli(["plan", saved(`example.${language}`, blocks("scenarios", language)[0])]);
  expect([code, stderr]).toEqual([0, ""]);
});

test("the messages of messages.md are accepted, and its plan is a real one", async () => {
  const { stdout } = await runCli(["stream"], blocks("messages", "jsonl")[0]);
  expect(stdout.match(/^\{"type":"(plan|progress)"/gm)).toHaveLength(5);
  expect(stdout).not.toContain("failed");
  const rounded = JSON.stringify(
    plan({
      waypoints: [
        [0, 0],
        [3, 4],
      ],
    }),
    (_, value) => (value?.toFixed ? Number(value.toFixed(6)) : value),
  );
  expect(JSON.parse(blocks("messages", "json")[0])).toEqual(JSON.parse(rounded));
});

test("the programs of the README and library.md run", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  for (const code of [...blocks("README", "ts"), ...blocks("library", "ts")]) {
    const source = code.replace(/"fairway-planner\/?(\w*)"/g, (_, entry) =>
      JSON.stringify(resolve(`src/${entry || "index"}.ts`)),
    );
    await import(saved("example.ts", source));
  }
  expect(log.mock.calls).toEqual([
    [expect.any(Array), expect.any(Number), expect.any(Number)],
    [expect.any(Number), expect.any(Number)],
    ["ok"],
  ]);
  log.mockRestore();
});
