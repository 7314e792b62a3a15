// Numbers as people type them: with a decimal comma, and with a unit or without.
import { DEGREE } from "../../src/model/geo.ts";

/** Units that may stand for one another, each with its size. */
const FAMILIES: readonly Readonly<Record<string, number>>[] = [
  { "°": DEGREE, º: DEGREE, deg: DEGREE, rad: 1 },
  { "°/s": DEGREE, "deg/s": DEGREE, "rad/s": 1 },
  { m: 1, cm: 0.01, mm: 0.001, km: 1000, in: 0.0254, ft: 0.3048 },
  { "m/s": 1, "km/h": 1 / 3.6 },
  { s: 1, ms: 0.001, min: 60 },
];

/** The number in the field's own `unit`, or NaN. */
export function parseTyped(text: string, unit: string): number {
  const plain = text.trim().toLowerCase().replace("−", "-").replace(",", ".");
  const [, digits, suffix] = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/.exec(plain) ?? [];
  if (!suffix || suffix === unit) return Number(digits);
  const sizes = FAMILIES.find((family) => unit in family);
  return sizes ? Number(((Number(digits) * sizes[suffix]) / sizes[unit]).toPrecision(12)) : Number.NaN;
}
