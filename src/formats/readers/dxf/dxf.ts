// A CAD drawing as walls. What cannot be read is always said, since a dropped wall is a collision.
import { boxAround } from "../../../geometry/box.ts";
import { add, distance, dot, type Point, scale, subtract } from "../../../geometry/point.ts";
import { LIMITS } from "../../../model/limits.ts";
import type { Obstacle, Shape } from "../../../model/scenario.ts";
import { type Content, note, offer, type ReadContext, spelt, warn } from "../../content.ts";
import { describeSize, outermostPoints, outlineOf } from "../../extent.ts";
import { FormatError, limit, quote, refuse, tally } from "../../refusal.ts";
import { expected } from "../../syntax/data.ts";
import { METRES_PER_UNIT } from "../../units.ts";
import { type Entity, numberIn, parseDrawing, pointIn } from "./drawing.ts";
import { figuresOf } from "./figures.ts";
import { type Placed, placeEntities, type Transform } from "./placing.ts";
import { hasOnlyFitPoints } from "./splines.ts";
import { UNIT_BY_CODE } from "./units.ts";
import { shapesOfWall } from "./walls.ts";

const ANNOTATION =
  /^(M?TEXT|ATTRIB|ATTDEF|(ARC_)?DIMENSION|(M|MULTI)?LEADER|TOLERANCE|POINT|VIEWPORT|ACAD_TABLE|XLINE|RAY)$/;
/** A circle up to this radius in metres is a solid post. A larger one may be a round room, and so is a wall. */
const LARGEST_POST = 1;
/** No floor is smaller or larger than this across, in metres. */
const LIKELY_SIZE = [2, 5000];

function postOf(circle: Entity, transform: Transform): Shape | undefined {
  const [stored, storedRadius] = [pointIn(circle, 10), numberIn(circle, 40)];
  const center = transform(stored);
  const [u, v] = [add(stored, [storedRadius, 0]), add(stored, [0, storedRadius])].map((rim) =>
    subtract(transform(rim), center),
  );
  const [radius, other] = [distance([0, 0], u), distance([0, 0], v)];
  const isRound = Math.abs(radius - other) + Math.abs(dot(u, v)) / radius < 1e-7;
  return isRound && radius <= LARGEST_POST ? { circle: { center, radius } } : undefined;
}

/** Undefined for an entity that cannot be read, and none for one that is a mere point. */
function shapesOf({ entity, transform }: Placed): Shape[] | undefined {
  if (!transform) return undefined;
  const toFloor = (point: Point): Point => {
    const placed = transform(point);
    if (placed.every((value) => Math.abs(value) <= LIMITS.coordinate)) return placed;
    throw new FormatError("limit-exceeded", `This ${entity.type} lies beyond the limit of ±1e8 m.`, entity.line);
  };
  const post = entity.type === "CIRCLE" ? postOf(entity, toFloor) : undefined;
  if (post) return [post];
  return figuresOf(entity)?.flatMap((figure): Shape[] => {
    if ("wall" in figure)
      return shapesOfWall(figure.wall.map((span) => ({ ...span, points: span.points.map(toFloor) })));
    const corners = figure.filled
      .map(toFloor)
      .filter((corner, index, all) => all.findIndex((other) => distance(corner, other) === 0) === index);
    return corners.length < 2 ? [] : [corners.length > 2 ? { polygon: corners } : { polyline: corners }];
  });
}

/** A layer that came in with a referenced drawing is named "drawing$0$LAYER" or "drawing|LAYER". */
const shortName = (layer: string): string => layer.split(/\$\d+\$|\|/).at(-1) ?? layer;

function matches(pattern: string, layer: string): boolean {
  const [first, ...parts] = pattern.toLowerCase().split("*");
  const last = parts.pop();
  return [layer, shortName(layer)].some((spelling) => {
    const name = spelling.toLowerCase();
    if (last === undefined) return name === first;
    const reached = parts.reduce(
      (at, part) => (name.includes(part, at) ? name.indexOf(part, at) + part.length : Infinity),
      first.length,
    );
    return name.startsWith(first) && name.endsWith(last) && reached + last.length <= name.length;
  });
}

const namesOf = (layers: Iterable<string>): string[] => [...new Set([...layers].map(shortName))].sort();

const listed = (layers: Iterable<string>): string => namesOf(layers).join(", ");

function onLayers(all: readonly Placed[], context: ReadContext): readonly Placed[] {
  const patterns = context.options.layers;
  const drawn = new Set(all.filter(({ entity }) => !ANNOTATION.test(entity.type)).flatMap(({ layers }) => layers));
  offer(context, "layers", namesOf(drawn));
  offer(context, "units");
  if (!patterns?.length) {
    const option = spelt(context, `--layers from: ${listed(drawn)}`, "layers");
    if (drawn.size > 1) note(context, `Every layer is read as walls. Choose with ${option}.`);
    return all;
  }
  const missing = patterns.find((pattern) => ![...drawn].some((layer) => matches(pattern, layer)));
  if (missing !== undefined) refuse(`Nothing is drawn on a layer ${quote(missing)}. The layers are ${listed(drawn)}.`);
  const isChosen = (layer: string) => patterns.some((pattern) => matches(pattern, layer));
  const others = [...drawn].filter((layer) => !isChosen(layer));
  if (others.length > 0) note(context, `Layers left out: ${listed(others)}.`);
  return all.filter(({ layers }) => layers.some(isChosen));
}

function reportSkipped(types: readonly string[], context: ReadContext): void {
  const [harmless, doubtful] = [true, false].map((wanted) => types.filter((type) => ANNOTATION.test(type) === wanted));
  if (harmless.length > 0) note(context, `Annotations skipped: ${tally(harmless)}.`);
  if (doubtful.length > 0)
    warn(context, "skipped", `Not read: ${tally(doubtful)}. If a wall is drawn only so, explode it into lines first.`);
}

function reportFitted(placed: readonly Placed[], context: ReadContext): void {
  const fitted = placed.find(({ entity }) => hasOnlyFitPoints(entity));
  if (!fitted) return;
  const advice = "Between them, its program may have drawn another curve. Save it with control points to be sure.";
  warn(context, "curve-assumed", `The spline at line ${fitted.entity.line} has only fit points. ${advice}`);
}

function reportUnits(obstacles: readonly Obstacle[], unit: string | undefined, context: ReadContext): void {
  const box = boxAround(outermostPoints({ obstacles }));
  const across = Math.max(box[2] - box[0], box[3] - box[1]);
  if (obstacles.length === 0 || context.options.units || (unit && across >= LIKELY_SIZE[0] && across <= LIKELY_SIZE[1]))
    return;
  const reading = unit
    ? `Its units are ${unit}, which makes`
    : "It gives no units that Fairway knows. Read as metres, that makes";
  warn(
    context,
    "units-doubtful",
    `${reading} it ${describeSize(box)}. If that is wrong, set ${spelt(context, "--units", "units")}.`,
  );
}

function wallsOf(all: readonly Placed[]): { obstacles: Obstacle[]; skipped: string[] } {
  const obstacles: Obstacle[] = [];
  const skipped: string[] = [];
  const copies = new Map<Entity, number>();
  for (const { entity } of all) copies.set(entity, (copies.get(entity) ?? 0) + 1);
  let segments = 0;
  for (const placed of all) {
    const { entity, layers } = placed;
    const shapes = shapesOf(placed);
    if (!shapes?.length) skipped.push(shapes ? "POINT" : entity.type);
    const own = (shapes ?? []).reduce((sum, shape) => sum + outlineOf(shape).length - 1, 0);
    // Taking its other copies to be as large finds a drawing that is too large before the work is done.
    const left = copies.get(entity) ?? 1;
    limit(segments + own * left, LIMITS.segments, "segments in the drawing");
    copies.set(entity, left - 1);
    segments += own;
    for (const shape of shapes ?? [])
      obstacles.push({ id: `${shortName(layers[0]).slice(0, 60)}:${entity.line}`, ...shape });
  }
  return { obstacles, skipped };
}

export function read(text: string, context: ReadContext): Content {
  const drawing = parseDrawing(text);
  const { units } = context.options;
  const [unit, metres] = units
    ? [units, METRES_PER_UNIT.get(units) ?? expected("mm, cm, m, in or ft", units, "units")]
    : (UNIT_BY_CODE[drawing.unitCode] ?? [undefined, 1]);
  const placed = onLayers([...placeEntities(drawing, (point) => scale(point, metres))], context);
  const { obstacles, skipped } = wallsOf(placed);
  if (obstacles.length === 0 && skipped.length > 0)
    refuse(`The drawing holds no walls that can be read, only ${tally(skipped)}.`);
  reportSkipped(skipped, context);
  reportFitted(placed, context);
  reportUnits(obstacles, unit, context);
  return { format: `DXF drawing (unit: ${unit ?? "m"})`, obstacles };
}
