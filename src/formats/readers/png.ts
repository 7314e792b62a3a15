import { type DecodedPng, decode } from "fast-png";
import { checkGridSize } from "../grid.ts";
import { refuse } from "../refusal.ts";
import type { Image } from "./image.ts";

const HEADER = { width: 16, height: 20, depth: 24, interlace: 28, end: 33 };
const BEST_COMPRESSION = 1032;

/** The decoder believes the header, so the header is checked first. */
function decodeChecked(bytes: Uint8Array): DecodedPng {
  if (bytes.length < HEADER.end) refuse("The image is cut short.");
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height, depth] = [view.getUint32(HEADER.width), view.getUint32(HEADER.height), bytes[HEADER.depth]];
  checkGridSize(width, height);
  if ((width * height * depth) / 8 > bytes.length * BEST_COMPRESSION)
    refuse(`The image is cut short: ${bytes.length} bytes cannot hold ${width} × ${height} pixels.`);
  if (depth < 8 && bytes[HEADER.interlace])
    refuse("An interlaced PNG of under 8 bits a pixel cannot be read. Save it without interlacing.");
  try {
    return decode(bytes, { checkCrc: true });
  } catch {
    refuse("The PNG image is damaged or cut short. Save it again.");
  }
}

/** One number for each channel of each pixel. Samples of under 8 bits come packed, and each row starts a new byte. */
function samplesOf({ data, depth, width, height }: DecodedPng): ArrayLike<number> {
  if (depth >= 8) return data;
  const rowBits = Math.ceil((width * depth) / 8) * 8;
  return new Uint8Array(width * height).map((_, pixel) => {
    const bit = Math.floor(pixel / width) * rowBits + (pixel % width) * depth;
    return (data[bit >> 3] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  });
}

/** A shade is the sum of red, green and blue, which keeps their mean exact. */
export function readPng(bytes: Uint8Array, ignoreAlpha: boolean): Image {
  const png = decodeChecked(bytes);
  const { width, height, channels, palette, transparency } = png;
  const samples = samplesOf(png);
  const full = palette && channels === 1 ? 255 : 2 ** png.depth - 1;
  const white = 3 * full;
  const shade = (red: number, green: number, blue: number, alpha = full): number => {
    const keyed =
      transparency &&
      red === transparency[0] &&
      green === (transparency[1] ?? red) &&
      blue === (transparency[2] ?? red);
    return ignoreAlpha || (alpha === full && !keyed) ? red + green + blue : white + 1;
  };
  const listed =
    channels === 1 ? palette?.map(([red, green, blue, alpha]) => shade(red, green, blue, alpha)) : undefined;
  const colour = channels >= 3 ? 1 : 0;
  const shades = full > 255 ? new Uint32Array(width * height) : new Uint16Array(width * height);
  for (let pixel = 0, at = 0; pixel < shades.length; pixel++, at += channels) {
    const alpha = channels % 2 ? full : samples[at + channels - 1];
    shades[pixel] = listed
      ? (listed[samples[at]] ?? white + 1)
      : shade(samples[at], samples[at + colour], samples[at + 2 * colour], alpha);
  }
  return { width, height, white, shades };
}
