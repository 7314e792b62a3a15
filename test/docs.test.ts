// The examples in the manual are run as they are printed.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { plan } from "../src/index.ts";
import { runCli } from "./support/cli.ts";
import { scratchFolder } from "./support/server.ts";

function blocks(page, language) {
  const text = readFileSync(page === "README" ? "README.md" : `docs/${page}.md`, "utf8");
  const found = text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"));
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

test("the site of site.md plans", async () => {
  const { code, stderr } = await runCli(["plan", saved("site.yaml", blocks("site", "yaml")[0])]);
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

/** Moves to a folder with the files that the manual names, for commands to write in. */
function enterCopy(files: Record<string, string> = {}) {
  const [home, copy] = [process.cwd(), scratchFolder()];
  for (const folder of ["scenarios", "examples"]) cpSync(folder, join(copy, folder), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(copy, name), content);
  process.chdir(copy);
  onTestFinished(() => process.chdir(home));
}

/** As much of a shell as the manual uses. It throws on any other line. */
async function runLine(line) {
  const [, table, file] = /^printf '(.*)' > (\S+)$/.exec(line) ?? [];
  if (file) {
    writeFileSync(file, table.replaceAll("\\n", "\n"));
    return { code: 0 };
  }
  const [, input, words, output] = /^(?:echo '(.*)' \| )?(?:npx )?fairway (.*?)(?: > (\S+))?(?: +#.*)?$/.exec(line);
  const result = await runCli(words.split(" "), input);
  if (output) writeFileSync(output, result.stdout);
  return result;
}

test.each(["README", "commands", "formats", "exports"])("the commands of %s succeed", async (page) => {
  const lines = blocks(page, "sh").flatMap((block) => block.match(/^(?!npm ).+/gm) ?? []);
  expect(lines.length).toBeGreaterThan(1);
  enterCopy();
  for (const line of lines) expect(await runLine(line), line).toMatchObject({ code: 0 });
});

test.each([
  ["guide-robot", "robot.yaml"],
  ["guide-fleet", "fleet.yaml"],
  ["guide-mower", "lawn.yaml"],
])("the steps of %s succeed", async (page, file) => {
  // A server does not end, and mowing the whole lawn takes seconds.
  const lines = blocks(page, "sh").flatMap((block) => block.match(/^(?!fairway (serve|replay lawn)).+/gm) ?? []);
  expect(lines).not.toEqual([]);
  enterCopy({ [file]: blocks(page, "yaml")[0] });
  for (const line of lines) expect(await runLine(line), line).toMatchObject({ code: 0 });
});

test("the failure in guide-robot is the one that is printed", async () => {
  const [command, ...shown] = blocks("guide-robot", "console")[0].replace("$ ", "").split("\n");
  enterCopy({ "robot.yaml": blocks("guide-robot", "yaml")[0] });
  expect(await runLine(command)).toMatchObject({ code: 1, stderr: shown.join("\n") });
});

test("check prints what check.md shows", async () => {
  const [write, check, ...shown] = blocks("check", "console")[0].replaceAll("$ ", "").split("\n");
  enterCopy();
  await runLine(write);
  expect(await runLine(check)).toMatchObject({ code: 1, stdout: shown.join("\n") });
});

test("the README leads to every page", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(readdirSync("docs").filter((name) => name.endsWith(".md") && !readme.includes(`(docs/${name})`))).toEqual([]);
});

test("every link within the manual leads to a file, and to a heading if it names one", () => {
  const pages = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
  const anchorsOf = (page) =>
    readFileSync(page, "utf8")
      .toLowerCase()
      .match(/(?<=^#+ ).*/gm)
      .map((heading) => heading.replace(/[^\w -]/g, "").replaceAll(" ", "-"));
  const links = pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
});
