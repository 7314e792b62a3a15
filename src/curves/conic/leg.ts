// Conics from one point to another along given headings, where the straight line between the two is free.
import { QUARTER_TURN, turnBetween } from "../../geometry/angle.ts";
import { advance, bearing, distance, lerp, type Point } from "../../geometry/point.ts";
import type { Surroundings } from "../family.ts";
import type { Control } from "../path.ts";
import { LEAST_TURN, type PathBuilder } from "../path-builder.ts";
import { settle } from "./corner.ts";

/** One parabola that turns further than this swings wide of its chord. */
const MOST_TURN = 1.75;

/** Adds the leg from where the builder is. Returns false if it finds no way. */
export function fitLeg(
  builder: PathBuilder,
  leaving: number,
  to: Point,
  arriving: number,
  around: Surroundings,
): boolean {
  const from = builder.at;
  const length = distance(from, to);
  if (length < 1e-6) return Math.abs(turnBetween(leaving, arriving)) < LEAST_TURN;
  const along = bearing(from, to);
  const [out, into] = [turnBetween(along, leaving), turnBetween(along, arriving)];
  // Far from the origin, rounding blurs the bearing of a short leg.
  const blur = LEAST_TURN + (2e-16 * Math.max(Math.abs(from[0]), Math.abs(from[1]))) / length;
  if (Math.abs(out) < blur && Math.abs(into) < blur) {
    builder.lineTo(to);
    return true;
  }
  for (const apexes of controlPolygons(from, to, out, into)) {
    const controls = settleAll(from, apexes, to, around);
    if (!controls) continue;
    for (const control of controls) builder.conic(control);
    return true;
  }
  // Return to the free line halfway. The nearer its ends, the less a curve strays from it.
  if (length > Math.max(0.4 * around.inflationRadius, 1e-5) && around.budget(20)) {
    return fitLeg(builder, leaving, lerp(from, to, 0.5), along, around) && fitLeg(builder, along, to, arriving, around);
  }
  if (around.maxCurvature < Infinity) return false;
  builder.pivot(leaving, -out);
  builder.lineTo(to);
  builder.pivot(along, into);
  return true;
}

/** The apexes to try, plainest first, for headings that are `out` and `into` to the left of the chord. */
function* controlPolygons(from: Point, to: Point, out: number, into: number): Generator<Point[]> {
  const [length, along] = [distance(from, to), bearing(from, to)];
  const turn = Math.abs(out - into);
  const tangentsMeetAhead = out * into < 0 && Math.min(Math.abs(out), Math.abs(into)) > turn / 10;
  if (tangentsMeetAhead && turn < MOST_TURN) {
    yield [advance(from, along + out, (length * Math.sin(Math.abs(into))) / Math.sin(turn))];
  }
  yield [...handle(from, along, out, length), ...handle(to, along + Math.PI, into, length).reverse()];
}

/** The apexes that lead from a point, at `angle` to a chord's bearing, round toward that chord. */
function handle(from: Point, along: number, angle: number, length: number): Point[] {
  if (Math.abs(angle) < MOST_TURN) return [advance(from, along + angle, length / 4)];
  const first = advance(from, along + angle, length / 10);
  return [first, advance(first, along + angle - Math.sign(angle) * QUARTER_TURN, length / 5)];
}

function settleAll(from: Point, apexes: readonly Point[], to: Point, around: Surroundings): Control[] | undefined {
  const controls: Control[] = [];
  let start = from;
  for (const [i, apex] of apexes.entries()) {
    const end = i + 1 < apexes.length ? lerp(apex, apexes[i + 1], 0.5) : to;
    const control = settle([start, apex, end], around);
    if (!control) return undefined;
    controls.push(control);
    start = end;
  }
  return controls;
}
