/** A grey picture. A shade runs from 0 to `white`; anything above marks a pixel that is not opaque. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly white: number;
  /** A row's shades, counting from the top. They hold only until the next call. */
  readonly rowAt: (row: number) => Uint8Array | Uint32Array;
}
