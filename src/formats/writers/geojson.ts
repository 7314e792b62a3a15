// A plan or a whole site, for a GIS.
import { distance, type Point } from "../../geometry/point.ts";
import { type Ring, ringArea } from "../../geometry/ring.ts";
import { endOf, type Span } from "../../geometry/span.ts";
import type { Plan } from "../../model/plan.ts";
import { NO_SPEED_LIMIT, type Obstacle, positionOf, type Scenario, type Waypoint } from "../../model/scenario.ts";
import { cornersOfGrid } from "../extent.ts";
import { obstaclesOfGrid } from "../grid-obstacles.ts";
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

/** One line for each stretch between changes of gear, and of whether the tool works. */
function linesOf(
  samples: readonly Sample[],
  spans: readonly Span[],
): { points: Point[]; reverse: boolean; working: boolean }[] {
  const lines: ReturnType<typeof linesOf> = [];
  samples.slice(1).forEach(({ at, span }, index) => {
    const [from, reverse, line] = [samples[index].at, spans[span].reverse === true, lines.at(-1)];
    if (distance(from, at) === 0) return;
    const working = spans[span].working === true;
    if (line?.reverse === reverse && line.working === working) line.points.push(at);
    else lines.push({ points: [from, at], reverse, working });
  });
  return lines;
}

type Locate = (point: Point) => Point;

const locator =
  ({ origin }: Scenario): Locate =>
  (point) => {
    if (!origin) return point;
    const { lat, lon } = unproject(origin, point);
    return [lon, lat];
  };

const collection = ({ origin }: Scenario, features: readonly object[]) => ({
  type: "FeatureCollection",
  ...(!origin && { crs: MAP_METRES }),
  features,
});

/** The outside runs anticlockwise and holes clockwise, and each repeats its first point. */
const polygon = (rings: readonly Ring[], position: Locate, properties: object) =>
  feature(
    "Polygon",
    rings.map((ring, i) =>
      (ringArea(ring) > 0 === (i === 0) ? [...ring, ring[0]] : [ring[0], ...ring.toReversed()]).map(position),
    ),
    properties,
  );

const keysOf = ({ x: _x, y: _y, inherited: _inherited, ...keys }: Waypoint) => keys;

const placed = (waypoint: Waypoint, role: string, position: Locate) =>
  feature("Point", position(positionOf(waypoint)), { role, ...keysOf(waypoint) });

function rulesOf({ zones, lanes = [], stations = [] }: Scenario, position: Locate): object[] {
  return [
    ...stations.map((station) => placed(station, "station", position)),
    ...lanes.map(({ points, ...keys }) => feature("LineString", points.map(position), { role: "lane", ...keys })),
    ...zones.map(({ polygon: ring, maxSpeed, ...keys }) => {
      const isLimit = maxSpeed < NO_SPEED_LIMIT || Object.keys(keys).length === 1;
      return polygon([ring], position, { role: "zone", ...keys, ...(isLimit && { maxSpeed }) });
    }),
  ];
}

function solidOf(obstacle: Obstacle, position: Locate): object {
  const keys = { role: "obstacle", id: obstacle.id, margin: obstacle.margin };
  if ("polyline" in obstacle) return feature("LineString", obstacle.polyline.map(position), keys);
  if ("polygon" in obstacle) return polygon([obstacle.polygon, ...(obstacle.holes ?? [])], position, keys);
  return feature("Point", position(obstacle.circle.center), { ...keys, radius: obstacle.circle.radius });
}

/** A scenario's floor, its rules and its waypoints. A grid becomes a rectangle for each block of solid cells. */
export function geojsonOfSite(scenario: Scenario) {
  const { map, obstacles, waypoints } = scenario;
  const position = locator(scenario);
  const edges = map && cornersOfGrid(map);
  const boundary = scenario.boundary ?? edges;
  const cells = map ? obstaclesOfGrid(map) : [];
  // Of two boundaries a reader would take the union, so the grid's edge is a wall.
  const edge = edges && scenario.boundary ? [{ id: "map-edge", polyline: [...edges, edges[0]] }] : [];
  return collection(scenario, [
    ...(boundary ? [polygon([boundary], position, { role: "boundary" })] : []),
    ...[...obstacles, ...cells, ...edge].map((obstacle) => solidOf(obstacle, position)),
    ...rulesOf(scenario, position),
    ...waypoints.map((waypoint) => placed(waypoint, "waypoint", position)),
  ]);
}

export function write(plan: Plan, scenario: Scenario) {
  const { name } = scenario;
  const { curve, length, duration, clearance, covered, spans } = plan;
  const position = locator(scenario);
  const samples = samplePlan(plan, scenario, { spacing: LONGEST_LINE });
  const lines = linesOf(samples, spans).map(({ points, reverse, working }) =>
    feature("LineString", points.map(position), {
      role: "path",
      name,
      reverse,
      curve,
      length,
      duration,
      clearance,
      ...(covered !== undefined && { working, covered }),
    }),
  );
  const given = new Map(scenario.waypoints.map((waypoint) => [waypoint.id, keysOf(waypoint)]));
  const marks = covered === undefined ? plan.waypoints : plan.waypoints.filter(({ id }) => given.has(id));
  const waypoints = marks.map(({ span, ...mark }) =>
    feature("Point", position(span > 0 ? endOf(spans[span - 1]) : samples[0].at), {
      role: "waypoint",
      ...given.get(mark.id),
      ...mark,
    }),
  );
  return collection(scenario, [...lines, ...waypoints, ...rulesOf(scenario, position)]);
}
