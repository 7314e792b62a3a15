import { expect } from "vitest";
import { flatten } from "../../src/geometry/flatten.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import { endOf, startOf } from "../../src/geometry/span.ts";
import { plan } from "../../src/index.ts";
import { World } from "../../src/world/world.ts";
import { scenarioOf } from "./live.ts";
import { checkPlan } from "./oracle.ts";

export const rectangle = (width, height) => [
  [0, 0],
  [width, 0],
  [width, height],
  [0, height],
];

export const LAWN = { robot: { radius: 0.25 }, boundary: rectangle(6, 4), cover: { width: 0.5 }, waypoints: [[1, 1]] };

/** A plan in which the oracle finds no fault, given the user's waypoints and the plan's own between them. */
export function soundCover(input) {
  const [scenario, result] = [scenarioOf(input), plan({ timeLimit: 60, ...input })];
  expect(result.error).toBeUndefined();
  const waypoints = result.waypoints.map(({ id, span }) => {
    const [x, y] = span > 0 ? endOf(result.spans[span - 1]) : startOf(result.spans[0]);
    return scenario.waypoints.find((own) => own.id === id) ?? { id, x, y };
  });
  expect(checkPlan({ ...scenario, waypoints }, result)).toEqual([]);
  return result;
}

/** The share of the free area that the working spans sweep, and its size, by points on a slanted lattice. */
export function coveredBy(spans, input) {
  const scenario = scenarioOf(input);
  const { width, polygon = scenario.boundary } = scenario.cover;
  const world = new World(scenario);
  const pieces = spans.filter(({ working }) => working).flatMap((span) => flatten(span, width / 200));
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((axis) => pick(...polygon.map((p) => p[axis]))));
  const points = Array.from({ length: 3000 }, (_, i) =>
    [(i + 0.5) / 3000, (i * 0.618034 + 0.3) % 1].map((share, axis) => low[axis] + share * (high[axis] - low[axis])),
  ).filter((p) => encloses(polygon, p) && world.solidAt(p) === undefined && world.isFree(p, 0));
  const swept = points.filter((p) =>
    pieces.some((piece) => distanceToSegment(p, startOf(piece), endOf(piece)) <= width / 2),
  );
  return {
    covered: swept.length / points.length,
    size: (points.length / 3000) * (high[0] - low[0]) * (high[1] - low[1]),
  };
}
