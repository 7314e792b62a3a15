import { formatCount } from "../../src/model/limits.ts";
// Numbers as people read them.

/** At most this many decimals, with no trailing zeros and no negative zero. */
export const trimmed = (value: number, decimals: number): string => String(Number(value.toFixed(decimals)) + 0);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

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

/** As a stopwatch shows it: 0:07, 12:30 or 3:05:00. */
export function stopwatch(time: number): string {
  const [hours, minutes, rest] = [time / 3600, (time / 60) % 60, time % 60].map(Math.floor);
  const padded = (count: number) => String(count).padStart(2, "0");
  return hours > 0 ? `${hours}:${padded(minutes)}:${padded(rest)}` : `${minutes}:${padded(rest)}`;
}

/** In the one unit that suits it, rounded down. */
export function duration(time: number): string {
  if (time < 120) return `${Math.floor(time)} s`;
  return time < 7200 ? `${Math.floor(time / 60)} min` : `${Math.floor(time / 3600)} h`;
}

/** With two decimals, and no negative zero. */
export const reading = (value: number, unit: string): string =>
  `${value.toFixed(2).replace(/^-(0\.00)$/, "$1")} ${unit}`;
