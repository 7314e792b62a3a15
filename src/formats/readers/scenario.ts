// A scenario that lends its floor or its waypoints to another, which may lie about a different origin.

import { add, bearing, type Point } from "../../geometry/point.ts";
import { toGeographic } from "../../model/geo.ts";
import { movedObstacle } from "../../model/moving.ts";
import { parseScenario } from "../../model/parse.ts";
import { positionOf, type Scenario, type Waypoint } from "../../model/scenario.ts";
import { type Content, type ReadContext, warn } from "../content.ts";
import { project } from "../places.ts";
import { accepted } from "../refusal.ts";
import type { Fields } from "../syntax/data.ts";

type Move = (point: Point) => Point;

function moved(scenario: Scenario, move: Move): Scenario {
  // Meridians converge, so east at one origin is not quite east at another.
  const turnAt = (point: Point) => bearing(move(point), move(add(point, [1, 0])));
  const movedPlace = (waypoint: Waypoint): Waypoint => {
    const [at, { heading, face }] = [positionOf(waypoint), waypoint];
    const [x, y] = move(at);
    return {
      ...waypoint,
      x,
      y,
      ...(face && { face: move(face) }),
      ...(heading !== undefined && { heading: heading + turnAt(at) }),
    };
  };
  const { map } = scenario;
  const corner: Point = map ? [map.origin[0], map.origin[1]] : [0, 0];
  return {
    ...scenario,
    boundary: scenario.boundary?.map(move),
    map: map && { ...map, origin: [...move(corner), map.origin[2] + turnAt(corner)] },
    obstacles: scenario.obstacles.map((obstacle) => movedObstacle(obstacle, move)),
    zones: scenario.zones.map((zone) => ({
      ...zone,
      polygon: zone.polygon.map(move),
      ...(zone.direction !== undefined && { direction: zone.direction + turnAt(zone.polygon[0]) }),
    })),
    lanes: scenario.lanes?.map((lane) => ({ ...lane, points: lane.points.map(move) })),
    stations: scenario.stations?.map(movedPlace),
    waypoints: scenario.waypoints.map(movedPlace),
  };
}

export function readScenarioPart(fields: Fields, context: ReadContext): Content {
  const parsed = accepted(parseScenario(fields));
  const { origin } = parsed;
  context.state.origin ??= origin;
  if (origin) context.state.places++;
  const inPlace = !origin || (origin.lat === context.state.origin?.lat && origin.lon === context.state.origin.lon);
  const { boundary, map, obstacles, zones, lanes, stations, waypoints, closed } = inPlace
    ? parsed
    : moved(parsed, (point) => project(context, toGeographic(origin, point), "The scenario"));
  const floor = context.role === "waypoints" ? {} : { boundary, map, obstacles, zones, lanes, stations };
  if (context.role === "waypoints" && (boundary || map || obstacles.length > 0))
    warn(context, "skipped", "Only its waypoints are read. Give it as the map too, to keep its walls.");
  const unbound = waypoints.map(({ station: _station, inherited: _inherited, ...rest }) => rest);
  return { format: "scenario", ...floor, waypoints: context.role === "waypoints" ? unbound : waypoints, closed };
}
