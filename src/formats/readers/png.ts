import { type DecodedPng, decode } from "fast-png";
import { checkGridSize } from "../grid.ts";
import { FormatError, refuse } from "../refusal.ts";
import { signatureOf } from "../syntax/text.ts";
import type { Image } from "./image.ts";

/** Offsets in the file. */
const HEADER = { width: 16, height: 20, depth: 24, colourType: 25, interlace: 28, end: 33 };
/** A chunk is its data's length, its type, its data and a checksum. */
const CHUNK = { type: 4, data: 8, overhead: 12 };
const CHANNELS_BY_COLOUR_TYPE = [1, 0, 3, 1, 2, 0, 4];
const BEST_COMPRESSION = 1032;
/** Encoders write chunks of 8 kB or more, which makes 32,768 in the largest file. Some write one for each row. */
const MOST_CHUNKS = 1_000_000;

const DAMAGED = "The PNG image is damaged or cut short. Save it again.";

type Chunk = { readonly type: string; readonly bytes: Uint8Array };

/** The chunks after the header that bear on the pixels. Of the rest, a colour profile could inflate without bound. */
function pixelChunks(bytes: Uint8Array, view: DataView): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = HEADER.end, count = 0; at + CHUNK.overhead <= bytes.length && count < MOST_CHUNKS; count++) {
    const end = at + CHUNK.overhead + view.getUint32(at);
    const type = signatureOf(bytes.subarray(at + CHUNK.type), 4);
    if (["PLTE", "tRNS", "IDAT", "IEND"].includes(type)) chunks.push({ type, bytes: bytes.subarray(at, end) });
    if (type === "IEND") return chunks;
    at = end;
  }
  refuse(DAMAGED);
}

const joined = (parts: Uint8Array[]): Blob => new Blob(parts as Uint8Array<ArrayBuffer>[]);

/** Inflates the data only to count it, and gives up past `most` bytes. */
async function checkInflatedSize(chunks: readonly Chunk[], most: number): Promise<void> {
  const data = chunks.flatMap(({ type, bytes }) => (type === "IDAT" ? bytes.subarray(CHUNK.data, -4) : []));
  const reader = joined(data).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  for (let size = 0; size <= most; ) {
    const { value } = await reader.read().catch(() => refuse(DAMAGED));
    if (!value) return;
    size += value.length;
  }
  await reader.cancel().catch(() => {});
  throw new FormatError("limit-exceeded", "The image's data inflate to more than its pixels can hold. Save it again.");
}

/** The decoder believes the header and inflates all that it is given, so both are checked first. */
async function decodeChecked(bytes: Uint8Array): Promise<DecodedPng> {
  if (bytes.length < HEADER.end) refuse("The image is cut short.");
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height, depth] = [view.getUint32(HEADER.width), view.getUint32(HEADER.height), bytes[HEADER.depth]];
  checkGridSize(width, height);
  if ((width * height * depth) / 8 > bytes.length * BEST_COMPRESSION)
    refuse(`The image is cut short: ${bytes.length} bytes cannot hold ${width} × ${height} pixels.`);
  if (depth < 8 && bytes[HEADER.interlace])
    refuse("An interlaced PNG of under 8 bits a pixel cannot be read. Save it without interlacing.");
  const channels = CHANNELS_BY_COLOUR_TYPE[bytes[HEADER.colourType]];
  if (!channels || depth > 16) refuse(DAMAGED);
  const chunks = pixelChunks(bytes, view);
  // Each row starts with a byte that names its filter, and interlacing makes about twice as many rows.
  await checkInflatedSize(chunks, height * (Math.ceil((width * channels * depth) / 8) + 2) + 8);
  const kept = joined([bytes.subarray(0, HEADER.end), ...chunks.map((chunk) => chunk.bytes)]);
  try {
    return decode(await kept.arrayBuffer(), { checkCrc: true });
  } catch {
    refuse(DAMAGED);
  }
}

/** One number for each channel of each pixel of a row. Samples of under 8 bits come packed, and a row starts a new byte. */
function samplesOf({ data, depth, width, channels }: DecodedPng, row: number): ArrayLike<number> {
  if (depth >= 8) return data.subarray(row * width * channels, (row + 1) * width * channels);
  const start = row * Math.ceil((width * depth) / 8);
  const samples = new Uint8Array(width);
  for (let column = 0, bit = 0; column < width; column++, bit += depth)
    samples[column] = (data[start + (bit >> 3)] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
  return samples;
}

/** A shade is the sum of red, green and blue, which keeps their mean exact. */
export async function readPng(bytes: Uint8Array, ignoreAlpha: boolean): Promise<Image> {
  const png = await decodeChecked(bytes);
  const { width, height, channels, palette, transparency } = png;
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
  const shades = new Uint32Array(width);
  const rowAt = (row: number) => {
    const samples = samplesOf(png, row);
    for (let column = 0, at = 0; column < width; column++, at += channels) {
      const alpha = channels % 2 ? full : samples[at + channels - 1];
      shades[column] = listed
        ? (listed[samples[at]] ?? white + 1)
        : shade(samples[at], samples[at + colour], samples[at + 2 * colour], alpha);
    }
    return shades;
  };
  return { width, height, white, rowAt };
}
