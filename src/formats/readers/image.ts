/** A grey picture, top row first. A shade runs from 0 to `white`; anything above marks a pixel that is not opaque. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly white: number;
  readonly shades: Uint8Array | Uint16Array | Uint32Array;
}
