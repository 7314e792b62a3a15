// Walks a drawing through its inserted blocks, giving each entity its place on the floor.
import { add, direction, leftOf, type Point, scale, subtract } from "../../../geometry/point.ts";
import { DEGREE } from "../../../model/geo.ts";
import { LIMITS } from "../../../model/limits.ts";
import { limit, quote, refuse, tooDeep } from "../../refusal.ts";
import { type Drawing, type Entity, hasFlag, numberIn, POLYLINE, pointIn, textIn } from "./drawing.ts";

export type Transform = (point: Point) => Point;

export interface Placed {
  readonly entity: Entity;
  /** Its own layer, and then those of the inserts that brought it here. */
  readonly layers: readonly string[];
  /** Absent where the entity is tilted out of the floor's plane. */
  readonly transform?: Transform;
}

/** These are stored in the coordinates of their own plane, which a mirrored entity sees from below. */
const IN_OWN_PLANE = new Set(["ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "INSERT", "SOLID", "TRACE", "HATCH"]);
const POLYLINE_3D = POLYLINE.spatial | POLYLINE.gridMesh | POLYLINE.polyface;

function planeOf(entity: Entity, outer: Transform): Transform | undefined {
  const own = IN_OWN_PLANE.has(entity.type) && !(entity.type === "POLYLINE" && hasFlag(entity, POLYLINE_3D));
  if (!own && entity.type !== "ELLIPSE") return outer;
  const [x, y, z] = [numberIn(entity, 210, 0), numberIn(entity, 220, 0), numberIn(entity, 230, 1)];
  if (Math.hypot(x, y) > 1e-6 * Math.abs(z)) return undefined;
  return own && z < 0 ? (point) => outer([-point[0], point[1]]) : outer;
}

const blockOf = (entity: Entity, { blocks }: Drawing): Entity | undefined =>
  entity.type === "INSERT" ? blocks.get(textIn(entity, 2)?.toUpperCase() ?? "") : undefined;

const repeatsOf = (insert: Entity): number[] =>
  [70, 71].map((code) => Math.max(1, Math.floor(numberIn(insert, code, 1))));

const CURVE = /^(ARC|CIRCLE|ELLIPSE|SPLINE)$/;
const PIECES_OF_CURVE = 16;

/** How many pieces some entities stand for, and how many levels of blocks lie under them. */
interface Bulk {
  readonly pieces: number;
  readonly levels: number;
}

const together = (a: Bulk, b: Bulk): Bulk => ({ pieces: a.pieces + b.pieces, levels: Math.max(a.levels, b.levels) });

/** Counts before anything is placed, since a few lines of nested blocks can stand for billions of entities. */
function checkSize(drawing: Drawing): void {
  const known = new Map<Entity, Bulk>();
  const entered = new Set<Entity>();
  const bulkOf = (entity: Entity, depth: number): Bulk => {
    const block = blockOf(entity, drawing);
    if (!block) {
      const own = CURVE.test(entity.type) ? PIECES_OF_CURVE : 1;
      return { pieces: own + entity.children.length + Math.floor(entity.groups.length / 8), levels: 0 };
    }
    let inner = known.get(block);
    if (!inner && entered.has(block)) refuse(`The block ${quote(textIn(entity, 2))} holds itself.`, entity.line);
    if (depth + (inner?.levels ?? 0) > LIMITS.depth) throw tooDeep(entity.line);
    entered.add(block);
    inner ??= total(block.children, depth + 1);
    known.set(block, inner);
    const [columns, rows] = repeatsOf(entity);
    return { pieces: columns * rows * (1 + inner.pieces), levels: inner.levels + 1 };
  };
  const total = (entities: readonly Entity[], depth: number): Bulk =>
    entities.map((entity) => bulkOf(entity, depth)).reduce(together, { pieces: 0, levels: 0 });
  limit(
    Math.min(total(drawing.entities, 0).pieces, Number.MAX_SAFE_INTEGER),
    LIMITS.segments,
    "pieces in the drawing, with its blocks repeated",
  );
}

function* copiesOf(insert: Entity, block: Entity, outer: Transform): Generator<Transform> {
  const [base, at] = [pointIn(block, 10, 0), pointIn(insert, 10, 0)];
  const [scaleX, scaleY] = [41, 42].map((code) => numberIn(insert, code, 1));
  const [stepX, stepY] = [44, 45].map((code) => numberIn(insert, code, 0));
  const along = direction(numberIn(insert, 50, 0) * DEGREE);
  const [columns, rows] = repeatsOf(insert);
  for (let copy = 0; copy < columns * rows; copy++) {
    const [column, row] = [copy % columns, Math.floor(copy / columns)];
    yield (point) => {
      const [x, y] = subtract(point, base);
      return outer(
        add(at, add(scale(along, x * scaleX + column * stepX), scale(leftOf(along), y * scaleY + row * stepY))),
      );
    };
  }
}

/** Everything in model space. An insert is itself given only if its block is not in the file. */
export function placeEntities(drawing: Drawing, toMetres: Transform): Generator<Placed> {
  checkSize(drawing);
  function* place(entities: readonly Entity[], outer: Transform, outerLayers: readonly string[]): Generator<Placed> {
    for (const entity of entities) {
      if (numberIn(entity, 67, 0) === 1) continue;
      const layer = textIn(entity, 8) ?? "0";
      // Inside a block, layer 0 stands for the insert's layer.
      const layers = layer === "0" && outerLayers.length > 0 ? outerLayers : [layer, ...outerLayers];
      const [transform, block] = [planeOf(entity, outer), blockOf(entity, drawing)];
      if (!transform || !block?.children.length) yield { entity, layers, transform };
      else for (const copy of copiesOf(entity, block, transform)) yield* place(block.children, copy, layers);
    }
  }
  return place(drawing.entities, toMetres, []);
}
