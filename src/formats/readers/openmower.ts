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

/** How the mower is to mow one area. A scenario has one `cover` for all. */
const SETTINGS = ["angle", "outline_count", "outline_overlap_count", "outline_offset"];

/** In metres, round areas that do not touch. */
const FRAME = 1;

function asPlace(value: unknown, path: string): Point {
  const { x, y } = asFields(value, path);
  return [asNumber(x, `${path}.x`), asNumber(y, `${path}.y`)];
}

function itemOf(value: unknown, path: string) {
  const fields = asFields(value, path);
  const properties = asFields(fields.properties ?? {}, `${path}.properties`);
  const [active, mowable] = ["active", "mowable"].map((key) => {
    const { [key]: flag = true } = properties;
    return typeof flag === "boolean" ? flag : expected("true or false", flag, `${path}.properties.${key}`);
  });
  const name = optional(properties.name, `${path}.properties.name`, asName);
  // A lawn that is not to be mown may still be driven on.
  const type = properties.type === "mow" && !mowable ? "nav" : (properties.type ?? "draft");
  return { fields, path, type, active, name, hasSettings: SETTINGS.some((key) => key in properties) };
}

function areaOf(value: unknown, path: string) {
  const { fields, type, active, name, hasSettings } = itemOf(value, path);
  // To skip it could be to drive through it.
  if (!TYPES.includes(type as string)) expected(`one of ${TYPES.join(", ")}`, type, `${path}.properties.type`);
  const outline = each(fields.outline, `${path}.outline`, asPlace);
  const isUsed = active && type !== "draft";
  if (isUsed && outline.length < 3) expected("a list of at least 3 points", fields.outline, `${path}.outline`);
  return {
    outline,
    hasSettings,
    use: active ? type : "inactive",
    id: name ?? optional(fields.id, `${path}.id`, asName),
  };
}

/** Several rings as one, joined by cuts of no width. */
const asOneRing = (area: Area): Ring =>
  area.length === 1 ? area[0] : area.flatMap((ring, i) => [...ring, ring[0], ...(i > 0 ? [area[0][0]] : [])]);

export function read({ areas: listed, docking_stations }: Fields, context: ReadContext): Content {
  const areas = each(listed, "areas", areaOf);
  const of = (...uses: string[]) => areas.filter(({ use }) => uses.includes(use as string));
  const unionOf = (...uses: string[]) => union(of(...uses).flatMap(({ outline }) => union([outline])));
  const [floor, lawns] = [unionOf("mow", "nav"), unionOf("mow")];
  if (floor.length === 0) refuse('This OpenMower map has no active "mow" or "nav" area that encloses any ground.');
  const docks = each(docking_stations ?? [], "docking_stations", itemOf);
  const unused = [
    ...of("draft", "inactive").map(({ use, id }) => `${use} area${id ? ` ${quote(id)}` : ""}`),
    ...docks.flatMap(({ active }) => (active ? [] : "inactive docking station")),
  ];
  if (unused.length > 0) warn(context, "skipped", `Skipped, as the mower does: ${tally(unused)}.`);
  if (of("mow").some(({ hasSettings }) => hasSettings))
    note(context, `Not used: an area's own angle and outline settings. Give "cover" an angle and headlands.`);
  if (of("nav").length > 0) {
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
  const stations = docks.flatMap(({ fields, path, active, name }): Station[] => {
    const [x, y] = asPlace(fields.position, `${path}.position`);
    return active ? [{ id: name ?? "dock", x, y, heading: asNumber(fields.heading, `${path}.heading`) }] : [];
  });
  return { format: "OpenMower map", boundary, obstacles, stations };
}
