import { checkGridSize } from "../grid.ts";
import { refuse } from "../refusal.ts";
import type { Image } from "./image.ts";

const [NEWLINE, RETURN, SPACE, HASH, ZERO, NINE] = [..."\n\r #09"].map((character) => character.charCodeAt(0));

/** Binary (P5) and plain (P2) images of any depth. */
export function readPgm(bytes: Uint8Array, plain: boolean): Image {
  let at = 2;
  /** The next whole number of the header or a plain raster, past white space and comments. */
  const next = (): number => {
    for (let comment = false; at < bytes.length; at++) {
      comment = bytes[at] === HASH || (comment && bytes[at] !== NEWLINE && bytes[at] !== RETURN);
      if (!comment && bytes[at] > SPACE) break;
    }
    const start = at;
    let value = 0;
    while (bytes[at] >= ZERO && bytes[at] <= NINE) value = value * 10 + bytes[at++] - ZERO;
    return at > start ? value : refuse(`The image is damaged or cut short: a whole number must come at byte ${start}.`);
  };
  const [width, height, white] = [next(), next(), next()];
  checkGridSize(width, height);
  if (white < 1 || white > 0xffff) refuse(`The image's greatest shade must be from 1 to 65535, not ${white}.`);
  const count = width * height;
  const size = count * (white > 0xff && !plain ? 2 : 1);
  // One byte ends the header, unless it was written as text on Windows.
  const crlf = bytes[at] === RETURN && bytes[at + 1] === NEWLINE && bytes.length >= at + 2 + size;
  const raster = bytes.subarray(at + (crlf ? 2 : 1));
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
    shades[i] = Math.min(plain ? next() : raster[2 * i] * 256 + raster[2 * i + 1], white + 1);
  }
  return imageOf(shades);
}
