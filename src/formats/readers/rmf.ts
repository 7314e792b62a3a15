// Open-RMF's building.yaml, and the navigation graphs that are made from it: walls, lanes and named places by level.
import { add, cross, distance, dot, type Point, scale, subtract } from "../../geometry/point.ts";
import { rotate } from "../../geometry/sweep.ts";
import type { Lane, Obstacle } from "../../model/scenario.ts";
import { type Content, note, type ReadContext, warn } from "../content.ts";
import { counted, quote, refuse, tally } from "../refusal.ts";
import {
  asFields,
  asList,
  asNumber,
  asPoint,
  asPositive,
  each,
  expected,
  type Fields,
  isFields,
  wordOf,
} from "../syntax/data.ts";
import { chosenLevel, fleetFilter } from "./site-choices.ts";

type Place = (drawn: Point) => Point;

interface Edge {
  readonly ends: readonly [Point, Point];
  /** The editor writes each as [type, value], and a navigation graph as the value alone. */
  readonly parameter: (key: string) => unknown;
  readonly path: string;
}

const placeIn = (row: unknown, path: string): Point => asPoint(asList(row, path).slice(0, 2), path);

class Level {
  readonly path: string;
  readonly vertices: readonly { readonly at: Point; readonly name: string }[];
  readonly #fields: Fields;

  constructor(levels: Fields, name: string) {
    this.path = `levels.${name}`;
    this.#fields = asFields(levels[name], this.path);
    this.vertices = this.each("vertices", (value, path) => {
      const [, , third, fourth] = asList(value, path);
      return { at: placeIn(value, path), name: String((isFields(third) ? third.name : fourth) ?? "") };
    });
  }

  each<T>(key: string, read: (value: unknown, path: string) => T): T[] {
    return each(this.#fields[key] ?? [], `${this.path}.${key}`, read);
  }

  vertex = (index: unknown, path: string): Point =>
    this.vertices[asNumber(index, path)]?.at ??
    expected(`the number of a vertex, under ${this.vertices.length}`, index, path);

  edges(key: string): Edge[] {
    return this.each(key, (value, path) => {
      const [from, to, given] = asList(value, path);
      const parameters = asFields(given ?? {}, `${path}[2]`);
      const ends = [this.vertex(from, `${path}[0]`), this.vertex(to, `${path}[1]`)] as const;
      return { ends, parameter: (name) => [parameters[name]].flat().at(-1), path };
    });
  }

  fiducials(): Map<string, Point> {
    return new Map(this.each("fiducials", (value, path) => [String(asList(value, path)[2]), placeIn(value, path)]));
  }
}

const mean = (points: readonly Point[]): Point => scale(points.reduce(add), 1 / points.length);

/** The turn, scale and shift that best lay one level's fiducials on another's, by least squares. */
function alignment(level: Level, reference: Level): Place | undefined {
  const targets = reference.fiducials();
  const shared = [...level.fiducials()].filter(([name]) => targets.has(name));
  if (shared.length < 2) return undefined;
  const [from, to] = [shared.map(([, at]) => at), shared.map(([name]) => targets.get(name) as Point)];
  const [source, target] = [mean(from), mean(to)];
  const sum = (product: (a: Point, b: Point) => number) =>
    from.reduce((total, at, i) => total + product(subtract(at, source), subtract(to[i], target)), 0);
  const spread = sum((a) => dot(a, a));
  const factor: Point = [sum(dot) / spread, sum(cross) / spread];
  return spread > 0 ? (drawn) => add(target, rotate(subtract(drawn, source), factor)) : undefined;
}

/** Pixels run downwards, and the mean of the measurements gives their size. */
function measured(level: Level, context: ReadContext): Place {
  const sizes = level
    .edges("measurements")
    .map(
      ({ ends, parameter, path }) => asPositive(parameter("distance"), `The distance of ${path}`) / distance(...ends),
    )
    .filter(Number.isFinite);
  if (sizes.length === 0)
    refuse(`${level.path} has no measurement, so its pixels have no size. Add one in the traffic editor.`);
  const size = sizes.reduce((sum, each) => sum + each) / sizes.length;
  note(context, `By ${counted(sizes.length, "measurement")}, a pixel is ${size.toPrecision(4)} m.`);
  return ([x, y]) => [x * size, -y * size];
}

function placeOn(level: Level, building: Fields, levels: Fields, context: ReadContext): Place {
  const system = wordOf(
    building.coordinate_system ?? ("building_name" in building ? "cartesian_meters" : "reference_image"),
  );
  if (system === "cartesian_meters") return (at) => at;
  if (system !== "reference_image")
    expected("reference_image or cartesian_meters", building.coordinate_system, "coordinate_system");
  const reference = new Level(levels, String(building.reference_level_name || Object.keys(levels)[0]));
  const align = reference.path === level.path ? undefined : alignment(level, reference);
  const place = measured(align ? reference : level, context);
  return align ? (drawn) => place(align(drawn)) : place;
}

export function read(building: Fields, context: ReadContext): Content {
  const levels = asFields(building.levels, "levels");
  const names = Object.keys(levels);
  const level = new Level(levels, names[chosenLevel(names, context)]);
  const place = placeOn(level, building, levels, context);
  const walls = level.edges("walls").map(({ ends }, i): Obstacle => ({ id: `wall-${i}`, polyline: ends.map(place) }));
  const holes = level.each("holes", (hole, path) =>
    each(asFields(hole, path).vertices, `${path}.vertices`, level.vertex).map(place),
  );

  const edges = level.edges("lanes");
  const graphOf = ({ parameter }: Edge) => String(parameter("graph_idx") ?? 0);
  const isWanted = fleetFilter(edges.map(graphOf), context);
  const leftOut: string[] = [];
  const lanes = edges.flatMap((edge, i): Lane[] => {
    const { ends, parameter, path } = edge;
    if (!isWanted(graphOf(edge))) return [];
    for (const key of ["orientation", "orientation_constraint", "mutex"])
      if (parameter(key)) leftOut.push(`a lane's ${key}`);
    if (distance(...ends) === 0) {
      leftOut.push("a lane of no length");
      return [];
    }
    const maxSpeed = asNumber(parameter("speed_limit") ?? 0, `The speed_limit of ${path}`);
    const oneWay = !["true", "1"].includes(wordOf(parameter("bidirectional")));
    return [{ id: `lane-${i}`, points: ends.map(place), ...(oneWay && { oneWay }), ...(maxSpeed > 0 && { maxSpeed }) }];
  });
  const stations = level.vertices.flatMap(({ at, name }) => {
    const [x, y] = place(at);
    return name ? { id: name, x, y } : [];
  });

  const [doors, models] = ["doors", "models"].map((key) => level.each(key, () => key).length);
  if (doors > 0) note(context, `Doors are taken to stand open: ${doors}.`);
  if (models > 0) {
    const advice = "Give a map or obstacles for the furniture, or keep to the lanes.";
    warn(context, "skipped", `Left out ${counted(models, "model")}, whose shapes are not in the file. ${advice}`);
  }
  if (isFields(building.lifts)) for (const name of Object.keys(building.lifts)) leftOut.push(`the lift ${quote(name)}`);
  if (leftOut.length > 0) warn(context, "skipped", `Left out: ${tally(leftOut)}.`);
  const obstacles = [...walls, ...holes.map((polygon, i) => ({ id: `hole-${i}`, polygon }))];
  return { format: "Open-RMF building", obstacles, lanes, stations };
}
