// The path and its waypoints for a GIS.
import { distance, type Point } from "../../geometry/point.ts";
import { endOf, type Span } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import type { Scenario } from "../../model/scenario.ts";
import { unproject } from "../places.ts";
import { type Sample, samplePlan } from "../sample.ts";

/** GeoJSON proper is always in degrees. This is how Nav2's route graphs say that they hold map metres instead. */
const MAP_METRES = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::3857" } };

/** A GIS draws lines straight in degrees. Over this many metres they bow by well under 0.1 mm. */
const LONGEST_LINE = 20;

const feature = (type: string, coordinates: unknown, properties: object) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

/** One line for each stretch between changes of gear. */
function linesOf(samples: readonly Sample[], spans: readonly Span[]): { points: Point[]; reverse: boolean }[] {
  const lines: ReturnType<typeof linesOf> = [];
  samples.slice(1).forEach(({ at, span }, index) => {
    const [from, reverse, line] = [samples[index].at, spans[span].reverse === true, lines.at(-1)];
    if (distance(from, at) === 0) return;
    if (line?.reverse === reverse) line.points.push(at);
    else lines.push({ points: [from, at], reverse });
  });
  return lines;
}

export function geojsonOf(plan: Plan, scenario: Scenario) {
  const { origin, name } = scenario;
  const { curve, length, duration, clearance, spans } = plan;
  const position = (point: Point): Point => {
    if (!origin) return point;
    const { lat, lon } = unproject(origin, point);
    return [lon, lat];
  };
  const samples = samplePlan(plan, scenario, { spacing: LONGEST_LINE });
  const lines = linesOf(samples, spans).map(({ points, reverse }) =>
    feature("LineString", points.map(position), { role: "path", name, reverse, curve, length, duration, clearance }),
  );
  const waypoints = plan.waypoints.map(({ span, ...mark }) =>
    feature("Point", position(span > 0 ? endOf(spans[span - 1]) : samples[0].at), { role: "waypoint", ...mark }),
  );
  return { type: "FeatureCollection", ...(!origin && { crs: MAP_METRES }), features: [...lines, ...waypoints] };
}
