import { encode } from "fast-png";
import { describe, expect, test } from "vitest";
import { pgm, pictureOf, read, refusalOf, rosYaml } from "../support/formats.ts";

const SHADES = [254, 0, 205, 255, 100, 206];
const PICTURE = [".##", ".#."];
const BINARY = pgm("P5\n# saved\n3 2\n255\n", SHADES);
const withImage = (image) => ({ others: { "floor.pgm": image } });
const rosMap = (image, keys?) => read("m.yaml", rosYaml(keys), withImage(image));
const png = (channels, data, more = {}) =>
  encode({ width: 3, height: 2, channels, data: Uint8Array.from(data), ...more });

describe("a ROS map", () => {
  test.each([
    ["binary PGM", BINARY],
    ["PGM with a CRLF header", pgm("P5\r\n3 2\r\n255\r\n", SHADES)],
    ["plain PGM", `P2 3 2 255 # rows\n${SHADES.join("\n")}`],
    [
      "16-bit PGM",
      pgm(
        "P5 3 2 65535\n",
        SHADES.flatMap((shade) => [shade, shade]),
      ),
    ],
    ["plain PGM with a byte order mark", `\ufeffP2 3 2 255\r\n${SHADES.join(" ")}`],
    ["plain PGM in UTF-16", Buffer.from(`\ufeffP2 3 2 255\n${SHADES.join(" ")}`, "utf16le")],
    ["16-bit PGM with shades beyond its white", pgm("P5 3 2 256\n", [1, 0, 9, 0, 9, 0, 1, 0, 9, 0, 1, 0])],
    ["PGM of two shades", pgm("P5 3 2 1\n", [1, 0, 0, 1, 0, 1])],
    ["grey PNG", png(1, SHADES)],
    ["16-bit PNG", png(1, [], { depth: 16, data: Uint16Array.from(SHADES, (shade) => shade * 257) })],
    [
      "colour PNG",
      png(
        3,
        SHADES.flatMap((shade) => (shade === 206 ? [255, 108, 255] : [shade, shade, shade])),
      ),
    ],
    [
      "PNG with white that is not opaque",
      png(
        4,
        SHADES.flatMap((shade) => (shade < 206 ? [255, 255, 255, 254] : [255, 255, 255, 255])),
      ),
    ],
    ["1-bit PNG", png(1, [0b10000000, 0b10100000], { depth: 1 })],
    [
      "PNG with a palette",
      png(1, [1, 0, 2, 1, 0, 1], {
        palette: [
          [0, 0, 0],
          [254, 254, 254],
          [205, 205, 205],
        ],
      }),
    ],
  ])("reads a %s", async (_, image) => {
    const { map, codes } = await rosMap(image);
    expect(map).toMatchObject({ resolution: 0.5, origin: [1, -2, 0] });
    expect([pictureOf(map), codes]).toEqual([PICTURE, []]);
  });

  test.each([
    [{ mode: "Scale" }, PICTURE, []],
    [{ mode: '"trinary" # as saved' }, PICTURE, []],
    [{ negate: true }, ["#.#", "###"], []],
    [{ mode: "raw" }, ["#.#", "###"], []],
    [{ free_thresh: 0.25 }, [".#.", ".#."], ["unexplored-is-free"]],
    [{ origin: "[0, 0, 1.5]" }, PICTURE, ["map-yaw"]],
    [{ origin: "[0, 0, -nan]" }, PICTURE, ["map-yaw"]],
  ])("obeys %j", async (keys, picture, warnings) => {
    const { map, codes } = await rosMap(BINARY, keys);
    expect([pictureOf(map), codes]).toEqual([picture, warnings]);
  });

  const claiming = (side) => {
    const bytes = Buffer.from(png(1, SHADES));
    for (const at of [16, 20]) bytes.writeUInt32BE(side, at);
    return bytes;
  };

  test.each([
    [{ resolution: undefined }, BINARY, /m.yaml: resolution is missing/],
    [{ origin: "[0, 0]" }, BINARY, /origin must be \[x, y, yaw\]/],
    [{ mode: "fuzzy" }, BINARY, /trinary, scale or raw/],
    [{ free_thresh: 19.6 }, BINARY, /free_thresh must be from 0 to 1/],
    [{}, "BM....", /floor.pgm: This is a BMP/],
    [{}, BINARY.subarray(0, -1), /cut short/],
    [{}, png(1, SHADES).subarray(0, -20), /damaged/],
    [{}, "P5 100000 100000 255\n", /^limit-exceeded.*100,000,000/],
    [{}, "P2 9000 9000 255\n0", /cut short/],
    [{}, claiming(100_000), /^limit-exceeded/],
    [{}, claiming(9000), /cut short/],
  ])("refuses bad case %#", async (keys, image, message) => {
    expect(await refusalOf("m.yaml", rosYaml(keys), withImage(image))).toMatch(message);
  });
});

describe("a Moving AI grid", () => {
  test("has its first row at the top, and water is solid", async () => {
    const { map } = await read("a.map", "type octile\r\nheight 2\r\nwidth 3\r\nmap\r\n.@W\r\nGTS\r\n\r\n");
    expect([pictureOf(map), map.resolution]).toEqual([PICTURE, 1]);
  });

  test.each([
    ["height 2\nwidth 3\nmap\n...\n..", /line 6: This row has 2 cells/],
    ["height 2\nwidth 3\nmap\n...", /1 rows/],
    ["height 99999\nwidth 99999\nmap\n.", /^limit-exceeded/],
  ])("refuses %j", async (text, message) => {
    expect(await refusalOf("a.map", `type octile\n${text}`)).toMatch(message);
  });
});

test("a navgrid has its first row at the bottom, and rows of one length", async () => {
  const navgrid = {
    nodeSizeMeters: 0.3,
    grid: [
      [false, true, false],
      [false, true, true],
    ],
  };
  const { map, said } = await read("navgrid.json", navgrid);
  expect([pictureOf(map), map.resolution]).toEqual([PICTURE, 0.3]);
  expect(said).toContain("radius 0");
  expect(await refusalOf("navgrid.json", { ...navgrid, grid: [[true], []] })).toMatch(/grid\[1\] has 0 cells/);
});
