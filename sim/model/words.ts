// Numbers as people read them.

/** At most this many decimals, with no trailing zeros and no negative zero. */
export const trimmed = (value: number, decimals: number): string => String(Number(value.toFixed(decimals)) + 0);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const metres = (length: number): string => `${length.toFixed(length < 10 ? 2 : 1)} m`;

export const seconds = (time: number): string => `${time.toFixed(1)} s`;

/** A proven gap is a lower bound, so it rounds down, but for the last bits of arithmetic. */
export const gapMetres = (gap: number): string => `${(Math.floor(gap * 1000 + 1e-6) / 1000).toFixed(3)} m`;

export const weightText = (weight: number | null): string =>
  weight === null ? "∞" : trimmed(weight, weight < 100 ? 2 : 0);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The least of 1, 2 and 5 times a power of ten that is at least `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}
