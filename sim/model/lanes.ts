// Lanes as shapes, and the places where an edit joins them.
import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { memoized } from "../../src/geometry/memo.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { nearestOnSegment } from "../../src/geometry/segment.ts";
import { type Lane, positionOf, type Scenario } from "../../src/model/scenario.ts";
import { SAME_POINT } from "../../src/search/lanes/lane-graph.ts";
import { minBy } from "./search.ts";
import { boxOf, edgesOf, tidy } from "./shapes.ts";

const SNAP_PIXELS = 12;

export const lineOf = memoized(({ id, points }: Lane) => ({ id, polyline: points }));

export const isSamePoint = (a: Point, b: Point): boolean => distance(a, b) <= SAME_POINT;

/** The lane's point or the station that is near a place, or else the near place on a lane. A lane that ends there joins it. */
export function snapToSite(
  { lanes = [], stations = [] }: Pick<Scenario, "lanes" | "stations">,
  at: Point,
  scale: number,
): Point | undefined {
  const reach = SNAP_PIXELS / scale;
  const around = boxAround([at], reach);
  const near = lanes.map(lineOf).filter((line) => boxesMeet(around, boxOf(line)));
  const nearest = (places: Point[]) => minBy(places, (place) => distance(at, place), reach);
  const point = nearest(near.flatMap(({ polyline }) => polyline)) ?? nearest(stations.map(positionOf));
  const between = nearest(near.flatMap(edgesOf).map(({ a, b }) => nearestOnSegment(at, a, b)));
  return point ?? (between && [tidy(between[0]), tidy(between[1])]);
}
