// Each input is small, or is wrong beyond its size, so a reader that went on to read it would give another answer.
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { openFile } from "../../src/files/open.ts";
import { surveyYaml } from "../../src/formats/syntax/yaml-survey.ts";
import { read, refusalOf, rosYaml } from "../support/formats.ts";
import { scratchFolder } from "../support/server.ts";

function chunk(type, data = Buffer.alloc(0)) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function png(side, depth, rows, ...others) {
  const header = Buffer.from([0, 0, side >> 8, side & 255, 0, 0, side >> 8, side & 255, depth, 0, 0, 0, 0]);
  const chunks = [chunk("IHDR", header), ...others, chunk("IDAT", deflateSync(rows)), chunk("IEND")];
  return { others: { "floor.pgm": Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]) } };
}

test("a PNG may not inflate to more than its pixels, and its colour profile is not inflated at all", async () => {
  expect(await refusalOf("a.yaml", rosYaml(), png(10, 8, Buffer.alloc(1e6)))).toMatch(/^limit-exceeded.*inflate/);
  const profile = chunk("iCCP", Buffer.from("name\0\0not deflated"));
  expect((await read("a.yaml", rosYaml(), png(10, 8, Buffer.alloc(110), profile))).map.runs).toEqual([0, 100]);
});

test("a chequerboard is refused before all its runs are listed", async () => {
  const rows = Array.from({ length: 3200 }, (_, row) => Buffer.alloc(401, row % 2 ? 0x55 : 0xaa).fill(0, 0, 1));
  expect(await refusalOf("a.yaml", rosYaml(), png(3200, 1, Buffer.concat(rows)))).toMatch(/^limit-exceeded.*runs/);
});

test.each([
  ["a.json", "lists and objects", () => "{}".repeat(6_500_001)],
  ["a.json", "values", () => `[${",".repeat(16_000_001)}`],
  ["a.dxf", "corners", () => "\n10\n1\n20\n".repeat(2_000_001)],
  ["a.waypoints", "rows", () => "1\n".repeat(300_001)],
  ["a.kml", "positions", () => "1,1 ".repeat(2_800_000)],
  ["a.yaml", "64", () => "[".repeat(100_000)],
  ["a.yaml", "64", () => "- ".repeat(100_000)],
  ["a.yaml", "waypoints", () => `waypoints:\n${"- 1\n".repeat(100_002)}]`],
  ["a.yaml", "waypoints", () => `robots:\n  - waypoints: [${"1,".repeat(100_002)}`],
])("%s past the limit of %s is refused before it is parsed", async (name, words, text) => {
  expect(await refusalOf(name, text())).toMatch(new RegExp(`^limit-exceeded.*${words}`));
});

test("a file one byte over 256 MB is refused", () => {
  const file = join(scratchFolder(), "a.json");
  writeFileSync(file, "");
  truncateSync(file, 256 * 2 ** 20 + 1);
  expect(openFile(file).error).toEqual({ code: "limit-exceeded", message: expect.stringContaining("256 MB") });
});

test("YAML's survey counts neither a waypoint's keys, nor what follows the list, nor brackets in text", () => {
  const waypoints = "  - x: 1\n    y: 2\n".repeat(50_001);
  const text = `name: "${"[".repeat(99)}" # ${"[".repeat(99)}\nwaypoints:\n${waypoints}boundary:\n${"  - 1\n".repeat(50_001)}`;
  expect(() => surveyYaml(text)).not.toThrow();
});

test("blocks nest no deeper for having been measured from the inside out", async () => {
  const insert = (level) => `0 INSERT 2 B${level} 10 0 20 0`;
  const blocks = Array.from(
    { length: 200 },
    (_, level) => `0 BLOCK 2 B${level} ${level ? insert(level - 1) : "0 LINE 10 0 20 0 11 5 21 0"} 0 ENDBLK`,
  );
  const drawing = (...levels) =>
    `0 SECTION 2 BLOCKS ${blocks.join(" ")} 0 ENDSEC 0 SECTION 2 ENTITIES ${levels.map(insert).join(" ")} 0 ENDSEC 0 EOF `.replaceAll(
      " ",
      "\n",
    );
  expect((await read("a.dxf", drawing(30, 60))).obstacles).toHaveLength(2);
  expect(await refusalOf("a.dxf", drawing(40, 80, 120))).toMatch(/^limit-exceeded.*64/);
});
