// The map server's format: a YAML file that gives an image its scale, place and thresholds.
import type { Grid } from "../../model/scenario.ts";
import { type Content, type ReadContext, warn } from "../content.ts";
import { runsOf } from "../grid.ts";
import { openLinked } from "../linked-file.ts";
import { blaming, refuse } from "../refusal.ts";
import { asList, asNumber, asPositive, expected, type Fields, wordOf } from "../syntax/data.ts";
import { readText, signatureOf } from "../syntax/text.ts";
import type { Image } from "./image.ts";
import { readPgm } from "./pgm.ts";

/** The shade that map savers give to space that was never seen. */
const UNEXPLORED = 205;
/** In raw mode a shade is an occupancy in per cent, and map savers count this much as free. */
const RAW_FREE = 25;

const OTHER_IMAGES: readonly (readonly [RegExp, string])[] = [
  [/^BM/, "a BMP image"],
  [/^\xff\xd8/, "a JPEG image"],
  [/^GIF/, "a GIF image"],
  [/^(II\*|MM.\*)/, "a TIFF image"],
  [/^P[1346]/, "a PBM or PPM image"],
];

async function readImage(bytes: Uint8Array, ignoreAlpha: boolean): Promise<Image> {
  const signature = signatureOf(bytes, 6);
  if (/^P[25]/.test(signature)) return readPgm(bytes, signature[1] === "2");
  // An editor may have saved a plain PGM with a byte order mark, or as UTF-16.
  if (/^(\xef\xbb\xbfP2|\xff\xfeP.2|\xfe\xff.P.2)/s.test(signature))
    return readPgm(new TextEncoder().encode(readText(bytes)), true);
  if (signature.startsWith("\x89PNG")) return (await import("./png.ts")).readPng(bytes, ignoreAlpha);
  const kind = OTHER_IMAGES.find(([pattern]) => pattern.test(signature))?.[1] ?? "not an image that Fairway reads";
  refuse(`This is ${kind}. Save the map as PGM or PNG.`);
}

function readOrigin(value: unknown, context: ReadContext): Grid["origin"] {
  const origin = asList(value, "origin");
  if (origin.length !== 3) expected("[x, y, yaw]", value, "origin");
  const lost = /^[-+]?\.?nan$/i.test(wordOf(origin[2]));
  const yaw = lost ? 0 : asNumber(origin[2], "origin[2]");
  if (lost) warn(context, "map-yaw", "The origin's yaw is not a number, and is taken as 0.");
  if (yaw !== 0) warn(context, "map-yaw", `The map is turned by its yaw of ${yaw} rad, which Nav2 and AMCL ignore.`);
  return [asNumber(origin[0], "origin[0]"), asNumber(origin[1], "origin[1]"), yaw];
}

function asThreshold(value: unknown, path: string): number {
  const threshold = asNumber(value, path);
  return threshold >= 0 && threshold <= 1 ? threshold : expected("from 0 to 1", value, path);
}

/** What a shade says. `occupancy` is in per cent, as the map server gives it, and undefined where that is unknown. */
type Grading = (shade: number, white: number) => { readonly isFree: boolean; readonly occupancy?: number };

const rawGrading: Grading = (shade, white) => {
  const value = Math.round((shade * 255) / white);
  return { isFree: value <= RAW_FREE, occupancy: value <= 100 ? value : undefined };
};

/** `trinary` and `scale` differ only in how they grade what lies between the thresholds. */
function gradingOf(fields: Fields, mode: string): Grading {
  if (mode === "raw") return rawGrading;
  if (mode !== "trinary" && mode !== "scale") expected("trinary, scale or raw", fields.mode, "mode");
  const negate = wordOf(fields.negate);
  if (!["0", "1", "false", "true"].includes(negate)) expected("0 or 1", fields.negate, "negate");
  const [free, occupied] = ["free_thresh", "occupied_thresh"].map((key) => asThreshold(fields[key], key));
  return (shade, white) => {
    const dark = (negate === "1" || negate === "true" ? shade : white - shade) / white;
    const between = mode === "scale" ? Math.round((100 * (dark - free)) / (occupied - free)) : undefined;
    return { isFree: dark < free && dark <= occupied, occupancy: dark < free ? 0 : dark > occupied ? 100 : between };
  };
}

/**
 * Nav2's costmap filters keep their masks in this format too, and nothing in a file says that it is one. A speed
 * mask's thresholds leave no shade free; otherwise only the name tells.
 */
function maskKindOf({ image, free_thresh }: Fields, mode: string, file: string): "speed" | "keep-out" | undefined {
  const names = [file, String(image)].map((name) => name.replace(/^.*[\\/]/, "")).join(" ");
  if (/keep[-_ ]?out/i.test(names)) return "keep-out";
  const isGraded = mode === "scale" && Number(free_thresh) === 0;
  return isGraded || /speed[-_ ]?(mask|filter|limit)/i.test(names) || (mode !== "trinary" && /speed/i.test(names))
    ? "speed"
    : undefined;
}

export async function read(fields: Fields, context: ReadContext): Promise<Content> {
  if (typeof fields.image !== "string" || !fields.image)
    expected("the name of a PGM or PNG file", fields.image, "image");
  const resolution = asPositive(fields.resolution, "resolution");
  const origin = readOrigin(fields.origin, context);
  const mode = wordOf(fields.mode ?? "trinary");
  const grade = gradingOf(fields, mode);
  const file = await openLinked(context.file, "image", fields.image);
  const image = await blaming(file.name, () => readImage(file.bytes, mode === "raw"));
  const { width, height, white, rowAt } = image;
  const mask = maskKindOf(fields, mode, context.file.name);
  if (mask === "speed") {
    const { readSpeedMask } = await import("./speed-mask.ts");
    return readSpeedMask(image, { resolution, origin }, (shade) => grade(shade, white).occupancy, context);
  }

  const solid = new Uint8Array(Math.max(256, white + 2)).map((_, shade) =>
    shade <= white && grade(shade, white).isFree ? 0 : 1,
  );
  const unexplored = Math.round((UNEXPLORED * white) / 255);
  let freesUnexplored = false;
  const rowFromBottom = (row: number) => {
    const shades = rowAt(height - 1 - row);
    freesUnexplored ||= white >= 255 && !solid[unexplored] && shades.includes(unexplored);
    return shades;
  };
  const runs = runsOf(height, rowFromBottom, solid);
  if (freesUnexplored && !mask) {
    const message =
      "Grey 205, which marks unexplored space, counts as free. Set free_thresh to 0.196 to make it solid.";
    warn(context, "unexplored-is-free", message);
  }
  const map = { resolution, origin, width, height, runs };
  return mask ? { format: "Nav2 keep-out mask", map, isMask: true } : { format: "ROS map", map };
}
