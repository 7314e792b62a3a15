// The structure of a DXF file: pairs of lines, a group code and its value, gathered into entities and blocks.
import type { Point } from "../../../geometry/point.ts";
import { LIMITS } from "../../../model/limits.ts";
import { quote, refuse } from "../../refusal.ts";
import { limitMatches, parseDecimal } from "../../syntax/text.ts";

export interface Group {
  readonly code: number;
  readonly value: string;
  readonly line: number;
}

export interface Entity {
  readonly type: string;
  readonly line: number;
  readonly groups: Group[];
  /** A polyline's vertices, or a block's entities. */
  readonly children: Entity[];
}

export interface Drawing {
  /** The value of `$INSUNITS`. */
  readonly unitCode: number;
  readonly entities: readonly Entity[];
  /** By upper-case name. */
  readonly blocks: ReadonlyMap<string, Entity>;
}

function numberOf({ code, value, line }: Group): number {
  const number = parseDecimal(value.replace(",", "."));
  return Number.isNaN(number) ? refuse(`Group ${code} must be a number, not ${quote(value)}.`, line) : number;
}

export const textIn = ({ groups }: Entity, code: number): string | undefined =>
  groups.find((group) => group.code === code)?.value;

export const numbersIn = ({ groups }: Entity, code: number): number[] =>
  groups.filter((group) => group.code === code).map(numberOf);

/** Without a fallback, the group must be there. */
export const numberIn = (entity: Entity, code: number, fallback?: number): number =>
  numbersIn(entity, code)[0] ?? fallback ?? refuse(`This ${entity.type} lacks its group ${code}.`, entity.line);

/** The bits of a polyline's group 70. */
export const POLYLINE = { closed: 1, spatial: 8, gridMesh: 16, closedAcross: 32, polyface: 64 };

export const hasFlag = (entity: Entity, bits: number): boolean => (numberIn(entity, 70, 0) & bits) !== 0;

export const pointIn = (entity: Entity, code: number, fallback?: number): Point => [
  numberIn(entity, code, fallback),
  numberIn(entity, code + 10, fallback),
];

export function pointsIn(entity: Entity, code: number): Point[] {
  const [xs, ys] = [numbersIn(entity, code), numbersIn(entity, code + 10)];
  if (xs.length !== ys.length)
    refuse(`This ${entity.type} has ${xs.length} x values but ${ys.length} y values.`, entity.line);
  return xs.map((x, index) => [x, ys[index]]);
}

/** Cuts a run of groups wherever `code` starts a new one, as at each vertex of a light polyline. */
export function splitAt(entity: Entity, code: number): Entity[] {
  const parts: Entity[] = [];
  for (const group of entity.groups) {
    if (group.code === code) parts.push({ type: entity.type, line: group.line, groups: [], children: [] });
    parts.at(-1)?.groups.push(group);
  }
  return parts;
}

/** The groups from the first of code `from` up to the next of code `to`, for entities that use a code in several senses. */
export function partBetween(entity: Entity, from: number, to: number): Entity {
  const { groups } = entity;
  const start = groups.findIndex(({ code }) => code === from);
  if (start < 0) return { ...entity, groups: [] };
  const end = groups.findIndex(({ code }, index) => index > start && code === to);
  return { ...entity, groups: groups.slice(start, end < 0 ? undefined : end) };
}

function* recordsOf(text: string): Generator<Entity> {
  const lines = text.split("\n");
  let record: Entity | undefined;
  for (let at = lines.findIndex((line) => line.trim()); at + 1 < lines.length; at += 2) {
    const [code, value] = [lines[at].trim(), lines[at + 1].trim()];
    if (!code && !value) continue;
    if (!/^-?\d{1,4}$/.test(code)) refuse(`A DXF group code must come here, not ${quote(code)}.`, at + 1);
    if (Number(code) !== 0) {
      record?.groups.push({ code: Number(code), value, line: at + 2 });
      continue;
    }
    if (record) yield record;
    record = { type: value.toUpperCase(), line: at + 2, groups: [], children: [] };
    if (record.type === "EOF") return;
  }
  if (record?.type !== "ENDSEC") refuse("The drawing is cut short, so walls may be missing.", lines.length);
  yield record;
}

export function parseDrawing(text: string): Drawing {
  limitMatches(text, /\n *10\n.*\n *20\n/, LIMITS.segments, "entities and corners in the drawing");
  const entities: Entity[] = [];
  const blocks = new Map<string, Entity>();
  let unitCode = 0;
  let list: Entity[] | undefined;
  for (const record of recordsOf(text)) {
    const { type, groups } = record;
    if (type === "SECTION") {
      list = textIn(record, 2)?.toUpperCase() === "ENTITIES" ? entities : undefined;
      const units = groups.findIndex(({ value }) => value === "$INSUNITS");
      if (units >= 0 && groups[units + 1]) unitCode = numberOf(groups[units + 1]);
    } else if (type === "BLOCK") {
      blocks.set(textIn(record, 2)?.toUpperCase() ?? "", record);
      list = record.children;
    } else if (type === "ENDSEC" || type === "ENDBLK") list = undefined;
    else if (type === "VERTEX") list?.at(-1)?.children.push(record);
    else if (type !== "SEQEND") list?.push(record);
  }
  return { unitCode, entities, blocks };
}
