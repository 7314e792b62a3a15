// The path and its waypoints for a GIS.
import type { Point } from "../../geometry/point.ts";
import { endOf, startOf } from "../../geometry/span.ts";
import { toGeographic } from "../../scenario/geo.ts";
import type { Plan } from "../../scenario/plan.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { samplePlan } from "../sample.ts";

/** GeoJSON proper is always in degrees. This is how Nav2's route graphs say that they hold map metres instead. */
const MAP_METRES = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::3857" } };

/** A GIS draws lines straight in degrees. Over this many metres they bow by well under 0.1 mm. */
const LONGEST_LINE = 20;

export function geojsonOf(plan: Plan, scenario: Scenario) {
  const { origin, name } = scenario;
  const position = (point: Point): Point => {
    if (!origin) return point;
    const { lat, lon } = toGeographic(origin, point);
    return [lon, lat];
  };
  const feature = (type: string, coordinates: unknown, properties: object) => ({
    type: "Feature",
    properties,
    geometry: { type, coordinates },
  });
  const samples = samplePlan(plan, scenario, { spacing: LONGEST_LINE });
  const line = samples.filter(({ at }, index) => index === 0 || String(at) !== String(samples[index - 1].at));
  const { curve, length, duration, clearance, spans } = plan;
  const placeOf = (join: number) =>
    spans[join] ? startOf(spans[join]) : join > 0 ? endOf(spans[join - 1]) : samples[0].at;
  const path = feature(
    "LineString",
    line.map(({ at }) => position(at)),
    { role: "path", name, curve, length, duration, clearance },
  );
  const waypoints = plan.waypoints.map(({ id, span, distance, time }) =>
    feature("Point", position(placeOf(span)), { role: "waypoint", id, distance, time }),
  );
  return {
    type: "FeatureCollection",
    ...(!origin && { crs: MAP_METRES }),
    features: [...(line.length > 1 ? [path] : []), ...waypoints],
  };
}
