import { boxAround, boxesMeet } from "../../src/geometry/box.ts";
import { distance, type Point } from "../../src/geometry/point.ts";
import { encloses } from "../../src/geometry/ring.ts";
import { positionOf, type Shape, type Waypoint } from "../../src/model/scenario.ts";
import type { Picture } from "../draw/picture.ts";
import { type Handle, handlesOf, headingTip } from "../model/handles.ts";
import { BOUNDARY, type Item, shapeOf, waypointItem } from "../model/items.ts";
import type { Layer } from "../model/layers.ts";
import { type Piece, piecesOf } from "../model/pieces.ts";
import { missionsOf, provenPlan } from "../model/scene.ts";
import { cheapest } from "../model/search.ts";
import { boxOf, covers, distanceToOutline } from "../model/shapes.ts";
import { distanceToTrace, spanBox, traceOf } from "../model/trace.ts";

/** What lies under the pointer. */
export type Hit =
  | { readonly part: "waypoint" | "heading"; readonly item: Item; readonly waypoint: Waypoint }
  | { readonly part: "handle"; readonly item: Item; readonly shape: Shape; readonly handle: Handle }
  | { readonly part: "shape"; readonly item: Item; readonly shape: Shape }
  | { readonly part: "path"; readonly robotId: string; readonly piece: Piece; readonly insertAt: number }
  | { readonly part: "triangle"; readonly piece: Piece };

export interface Probe {
  readonly at: Point;
  /** How far off, in metres, still counts as a hit. */
  readonly reach: number;
  readonly scale: number;
}

type Finder = (picture: Picture, probe: Probe) => Hit | undefined;

const WAYPOINT_PIXELS = 13;

const waypoint: Finder = ({ scene, selected, robotId: shown }, { at, reach, scale }) => {
  const grips = [...missionsOf(scene.scenario)].flatMap(([robotId, { waypoints }]) =>
    waypoints.flatMap((one) => {
      const [item, tip] = [waypointItem(one.id, robotId), headingTip(one, scale)];
      // Of stacked waypoints, the one picked in the list is the one that moves.
      const favour = robotId !== shown ? 1 : one.id === selected?.id ? 0.01 : 0.99;
      const grip = (part: "waypoint" | "heading", place: Point) => ({
        part,
        item,
        waypoint: one,
        away: distance(at, place),
        favour,
      });
      return [grip("waypoint", positionOf(one)), ...(tip ? [grip("heading", tip)] : [])];
    }),
  );
  const near = grips.filter(({ away }) => away <= Math.max(reach, WAYPOINT_PIXELS / scale));
  return cheapest(near, ({ away, favour }) => (away + 1 / scale) * favour);
};

const handle: Finder = ({ scene, selected: item }, { at, reach, scale }) => {
  const shape = item && shapeOf(scene.scenario, item);
  if (!item || !shape) return undefined;
  // Inside a small shape the handles must leave room to take hold of the shape itself.
  const [minX, minY, maxX, maxY] = boxOf(shape);
  const limit = covers(shape, at) ? Math.min(reach, (maxX - minX + maxY - minY) / 8) : reach;
  const found = cheapest(handlesOf(shape, scale), (one) => distance(at, one.at), limit);
  return found && { part: "handle", item, shape, handle: found };
};

const path: Finder = ({ scene, robotId: shown }, { at, reach, scale }) => {
  const near = boxAround([at], reach);
  for (const robotId of [shown, ...scene.robots.keys()]) {
    const plan = provenPlan(scene, robotId);
    if (!plan) continue;
    const away = (i: number) =>
      boxesMeet(near, spanBox(plan.spans[i])) ? distanceToTrace(traceOf(plan.spans[i], scale), at) : Infinity;
    const span = cheapest(plan.spans.keys(), away, reach) ?? -1;
    const piece = piecesOf(plan).find(({ spans }) => spans.includes(span));
    if (!piece) continue;
    const waypoints = missionsOf(scene.scenario).get(robotId)?.waypoints ?? [];
    const next = plan.waypoints.find((mark) => mark.span > span);
    const index = waypoints.findIndex(({ id }) => id === next?.id);
    // The leg that closes a lap leads to waypoint 0, but a waypoint on it comes last.
    const closing = index === 0 && missionsOf(scene.scenario).get(robotId)?.closed;
    return { part: "path", robotId, piece, insertAt: index < 0 || closing ? waypoints.length : index };
  }
  return undefined;
};

function shapeAmong(
  kind: Item["kind"],
  shapes: readonly (Shape & { id: string })[],
  { at, reach }: Probe,
  solid: boolean,
): Hit | undefined {
  const near = boxAround([at], reach);
  const away = (shape: Shape) => {
    if (!boxesMeet(near, boxOf(shape))) return Infinity;
    return solid && covers(shape, at) ? 0 : distanceToOutline(shape, at);
  };
  const shape = cheapest(shapes, away, reach);
  return shape && { part: "shape", item: { kind, id: shape.id }, shape };
}

const insideObstacle: Finder = ({ scene }, probe) =>
  shapeAmong("obstacle", scene.scenario.obstacles, { ...probe, reach: 0 }, true);

const nearObstacle: Finder = ({ scene }, probe) => shapeAmong("obstacle", scene.scenario.obstacles, probe, true);

const boundary: Finder = ({ scene }, { at, reach }) => {
  const shape = shapeOf(scene.scenario, BOUNDARY);
  return shape && distanceToOutline(shape, at) <= reach ? { part: "shape", item: BOUNDARY, shape } : undefined;
};

const zone: Finder = ({ scene }, probe) => shapeAmong("zone", scene.scenario.zones, probe, true);

const triangle: Finder = ({ scene, robotId }, { at }) => {
  const plan = provenPlan(scene, robotId);
  const piece = plan && piecesOf(plan).find(({ workings, polygon }) => workings && encloses(polygon, at));
  return piece && { part: "triangle", piece };
};

/** From the top down, each with the layer that must be on show for it to be hit. */
const FINDERS: readonly (readonly [Finder, Layer?])[] = [
  [waypoint, "waypoints"],
  [handle],
  [insideObstacle, "obstacles"],
  [path, "path"],
  [nearObstacle, "obstacles"],
  [boundary, "obstacles"],
  [triangle, "method"],
  [zone, "zones"],
];

export function hitTest(picture: Picture, probe: Probe): Hit | undefined {
  for (const [find, layer] of FINDERS) {
    const hit = layer && picture.hidden.includes(layer) ? undefined : find(picture, probe);
    if (hit) return hit;
  }
  return undefined;
}
