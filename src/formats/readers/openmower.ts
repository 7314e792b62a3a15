// OpenMower's map.json, in metres from the mower's datum. It drives in `mow` and `nav` areas, and keeps out of `obstacle`s.
import { type Area, difference, partsOf, union } from "../../coverage/polygons.ts";
import { boxAround } from "../../geometry/box.ts";
import type { Point } from "../../geometry/point.ts";
import type { Ring } from "../../geometry/ring.ts";
import type { Obstacle, Station } from "../../model/scenario.ts";
import { type Content, note, type ReadContext, warn } from "../content.ts";
import { ringOfBox } from "../extent.ts";
import { quote, refuse, tally } from "../refusal.ts";
import { asFields, asName, asNumber, each, expected, type Fields, optional } from "../syntax/data.ts";

/** `draft` is an area that has no use yet, and also what one with no type is. */
const TYPES = ["mow", "nav", "obstacle", "draft"];

/** In metres, round areas that do not touch. */
const FRAME = 1;

function asPlace(value: unknown, path: string): Point {
  const { x, y } = asFields(value, path);
  return [asNumber(x, `${path}.x`), asNumber(y, `${path}.y`)];
}

function itemOf(value: unknown, path: string) {
  const fields = asFields(value, path);
  const { name, type, active = true } = asFields(fields.properties ?? {}, `${path}.properties`);
  if (typeof active !== "boolean") expected("true or false", active, `${path}.properties.active`);
  const given = optional(name || undefined, `${path}.properties.name`, asName);
  return { fields, path, type: type ?? "draft", active, name: given };
}

function areaOf(value: unknown, path: string) {
  const { fields, type, active, name } = itemOf(value, path);
  // To skip it could be to drive through it.
  if (!TYPES.includes(type as string)) expected(`one of ${TYPES.join(", ")}`, type, `${path}.properties.type`);
  const outline = each(fields.outline, `${path}.outline`, asPlace);
  const isUsed = active && type !== "draft";
  if (isUsed && outline.length < 3) expected("a list of at least 3 points", fields.outline, `${path}.outline`);
  return {
    outline,
    use: active ? type : "inactive",
    id: name ?? optional(fields.id || undefined, `${path}.id`, asName),
  };
}

/** Several rings as one, joined by cuts of no width. */
const asOneRing = (area: Area): Ring =>
  area.length === 1 ? area[0] : area.flatMap((ring, i) => [...ring, ring[0], ...(i > 0 ? [area[0][0]] : [])]);

export function read({ areas: listed, docking_stations: docks }: Fields, context: ReadContext): Content {
  const areas = each(listed, "areas", areaOf);
  const of = (...uses: string[]) => areas.filter(({ use }) => uses.includes(use as string));
  const unionOf = (...uses: string[]) => union(of(...uses).flatMap(({ outline }) => union([outline])));
  const [floor, lawns] = [unionOf("mow", "nav"), unionOf("mow")];
  if (floor.length === 0) refuse('This OpenMower map has no active "mow" or "nav" area that encloses any ground.');
  const unused = of("draft", "inactive").map(({ use, id }) => `${use} area${id ? ` ${quote(id)}` : ""}`);
  if (unused.length > 0) warn(context, "skipped", `Skipped, as the mower does: ${tally(unused)}.`);
  if (of("nav").length > 0 && lawns.length > 0) {
    context.state.areas.push(asOneRing(lawns));
    note(context, 'With --cover, or a "cover" with no polygon, only its "mow" areas are swept.');
  }

  const parts = partsOf(floor);
  const boundary = parts.length === 1 ? parts[0][0] : ringOfBox(boxAround(floor.flat(), FRAME));
  const between = partsOf(parts.length === 1 ? union(parts[0].slice(1)) : difference([boundary], floor));
  const obstacles: Obstacle[] = [
    ...between.map(([polygon, ...holes], i) => ({
      id: `outside-${i + 1}`,
      polygon,
      ...(holes.length > 0 && { holes }),
    })),
    ...of("obstacle").map(({ id, outline }, i) => ({ id: id ?? `obstacle-${i + 1}`, polygon: outline })),
  ];
  const stations = each(docks ?? [], "docking_stations", itemOf).flatMap(
    ({ fields, path, active, name }): Station[] => {
      const [x, y] = asPlace(fields.position, `${path}.position`);
      return active ? [{ id: name ?? "dock", x, y, heading: asNumber(fields.heading, `${path}.heading`) }] : [];
    },
  );
  return { format: "OpenMower map", boundary, obstacles, stations };
}
