import { checkGridSize } from "../grid.ts";
import { refuse } from "../refusal.ts";
import type { Image } from "./image.ts";

const [NEWLINE, RETURN, SPACE, HASH, ZERO, NINE] = [..."\n\r #09"].map((character) => character.charCodeAt(0));

/** Reads the whole numbers of a header or a plain raster, between white space and comments. */
class Numbers {
  at = 2;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  next(): number {
    const bytes = this.#bytes;
    for (let comment = false; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      comment = byte === HASH || (comment && byte !== NEWLINE && byte !== RETURN);
      if (!comment && byte > SPACE) break;
    }
    const start = this.at;
    let value = 0;
    while (bytes[this.at] >= ZERO && bytes[this.at] <= NINE) value = value * 10 + bytes[this.at++] - ZERO;
    if (this.at === start) refuse(`The image is damaged or cut short: a whole number must come at byte ${start}.`);
    return value;
  }
}

/** Binary (P5) and plain (P2) images of any depth. */
export function readPgm(bytes: Uint8Array, plain: boolean): Image {
  const numbers = new Numbers(bytes);
  const [width, height, white] = [numbers.next(), numbers.next(), numbers.next()];
  checkGridSize(width, height);
  if (white < 1 || white > 0xffff) refuse(`The image's greatest shade must be from 1 to 65535, not ${white}.`);
  const count = width * height;
  const size = count * (white > 0xff && !plain ? 2 : 1);
  // One byte ends the header, unless it was written as text on Windows.
  const crlf =
    bytes[numbers.at] === RETURN && bytes[numbers.at + 1] === NEWLINE && bytes.length >= numbers.at + 2 + size;
  const raster = bytes.subarray(numbers.at + (crlf ? 2 : 1));
  if (raster.length < size)
    refuse(`The image is cut short: ${raster.length} bytes cannot hold ${width} × ${height} pixels.`);
  const imageOf = (shades: Uint8Array | Uint32Array): Image => ({
    width,
    height,
    white,
    rowAt: (row) => shades.subarray(row * width, (row + 1) * width),
  });
  if (!plain && size === count) return imageOf(raster);
  const shades = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    shades[i] = Math.min(plain ? numbers.next() : raster[2 * i] * 256 + raster[2 * i + 1], white + 1);
  }
  return imageOf(shades);
}
