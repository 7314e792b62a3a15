// Follows input that a schema refused down to its first fault, and puts that into words.
import * as z from "zod/mini";
import { formatCount, invalidInput, LIMITS, limitExceeded } from "../limits.ts";
import type { Failure } from "../plan.ts";
import { nearestWord, quote, suggestion } from "../suggest.ts";
import { BOUNDED, type Schema, WANTED } from "./values.ts";

type Fields = Record<string, unknown>;
type KeySchemas = z.core.$ZodShape;

export const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;

/** `whole` names the input itself, as in "The scenario". `open` lets be the keys that the schema does not know. */
export function explain(schema: Schema, input: unknown, whole: string, open = false): Failure {
  const subject = (path: string) => path || whole;
  const inside = (path: string, key: string) => (path ? `${path}.${key}` : key);

  function descend(part: Schema, value: unknown, path: string): Failure {
    const definition = definitionOf(part);
    switch (definition.type) {
      case "optional":
      case "nullable":
        return descend(definition.innerType, value, path);
      case "lazy":
        return descend(definition.getter(), value, path);
      case "union":
        return inUnion(definition.options, value, path) ?? mismatch(part, value, path);
      case "object":
        return (isRecord(value) && inObject(definition.shape, value, path)) || mismatch(part, value, path);
      case "array":
        return (Array.isArray(value) && inList(() => definition.element, value, path)) || mismatch(part, value, path);
      case "tuple": {
        const fits = Array.isArray(value) && value.length === definition.items.length;
        return (fits && inList((i) => definition.items[i], value, path)) || mismatch(part, value, path);
      }
      default:
        return mismatch(part, value, path);
    }
  }

  function inList(schemaAt: (index: number) => Schema, items: unknown[], path: string): Failure | undefined {
    const index = items.findIndex((item, i) => !z.validate(schemaAt(i), item));
    return index < 0 ? undefined : descend(schemaAt(index), items[index], `${path}[${index}]`);
  }

  function inObject(shape: KeySchemas, fields: Fields, path: string): Failure | undefined {
    const known = Object.keys(shape);
    // Another version may well have other keys, so the version is the fault to report.
    const otherVersion = "version" in shape && !z.validate(shape.version, fields.version);
    const stranger = open || otherVersion ? undefined : unknownKey(known, fields, path);
    if (stranger) return stranger;
    const key = known.find((name) => !z.validate(shape[name], fields[name]));
    return key === undefined ? undefined : descend(shape[key], fields[key], inside(path, key));
  }

  function unknownKey(known: readonly string[], fields: Fields, path: string): Failure | undefined {
    const key = Object.keys(fields).find((name) => !known.includes(name));
    if (key === undefined) return undefined;
    const offered = known.filter((name) => name !== "$schema");
    return invalidInput(`${subject(path)} has an unknown key ${quote(key)}. ${suggestion(key, offered, "keys here")}`);
  }

  function inUnion(options: readonly Schema[], value: unknown, path: string): Failure | undefined {
    const definitions = options.map(definitionOf);
    if (!isRecord(value)) {
      const kind = Array.isArray(value) ? "tuple" : Number.isFinite(value) ? "number" : undefined;
      const option = options.find((_, i) => definitions[i].type === kind);
      return option && descend(option, value, path);
    }
    const shapes = definitions.flatMap((definition) => (definition.type === "object" ? [definition.shape] : []));
    if (shapes.length === 0) return undefined;
    return "type" in shapes[0] ? inMessage(shapes, value, path) : inLikeliest(shapes, value, path);
  }

  function inMessage(shapes: KeySchemas[], fields: Fields, path: string): Failure | undefined {
    const ofType = shapes.filter((shape) => z.validate(shape.type, fields.type));
    if (ofType.length > 0) return inLikeliest(ofType, fields, path);
    const types = [...new Set(shapes.flatMap((shape) => [...(shape.type._zod.values ?? [])].map(String)))];
    if (typeof fields.type !== "string") {
      return invalidInput(`${subject(path)} needs a "type": one of ${types.join(", ")}.`);
    }
    const advice = suggestion(fields.type, types, "types");
    return invalidInput(`${subject(path)} has an unknown type ${quote(fields.type)}. ${advice}`);
  }

  /** Judges the fields by the form that they have the most required keys of. */
  function inLikeliest(shapes: KeySchemas[], fields: Fields, path: string): Failure | undefined {
    const known = [...new Set(shapes.flatMap(Object.keys))];
    const held = shapes.map((shape) => requiredKeys(shape).filter((key) => key in fields));
    const fullest = held.reduce((most, keys, i) => (keys.length > held[most].length ? i : most), 0);
    // A waypoint that names a station may have a place too.
    const named = held.findIndex((keys) => keys.includes("station"));
    const best = named < 0 ? fullest : named;
    const stranger = unknownKey(known, fields, path);
    if (stranger || held[best].length === 0) return stranger;
    const rival = Object.keys(fields).find((key) => !(key in shapes[best]));
    if (rival === undefined) return inObject(shapes[best], fields, path);
    const own = held[best].find((key) => !shapes.every((shape) => key in shape)) ?? held[best][0];
    return invalidInput(`${subject(path)} has both "${own}" and "${rival}", which do not go together. Keep one.`);
  }

  function mismatch(part: Schema, value: unknown, path: string): Failure {
    if (BOUNDED.has(part) && typeof value === "number" && Math.abs(value) > LIMITS.coordinate) {
      return limitExceeded(`${subject(path)} is ${value}; the limit is ±${formatCount(LIMITS.coordinate)}.`);
    }
    const found = value === undefined ? "is missing" : `is ${describe(value)}`;
    return invalidInput(`${subject(path)} ${found}; it should be ${wantedBy(part)}.${hint(part, value)}`);
  }

  return descend(schema, input, "");
}

const requiredKeys = (shape: KeySchemas): string[] => Object.keys(shape).filter((key) => !shape[key]._zod.optin);

function wantedBy(schema: Schema): string {
  const definition = definitionOf(schema);
  const required = definition.type === "object" ? requiredKeys(definition.shape) : [];
  return WANTED.get(schema) ?? (required.length > 0 ? `an object with ${required.join(", ")}` : "an object");
}

function hint(schema: Schema, value: unknown): string {
  if (typeof value !== "string") return "";
  if (z.validate(schema, Number.parseFloat(value)) && Number.isFinite(Number(value))) return " Leave out the quotes.";
  const nearest = nearestWord(value, [...(schema._zod.values ?? [])].map(String));
  return nearest ? ` Did you mean "${nearest}"?` : "";
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length} ${value.length === 1 ? "item" : "items"}`;
  if (isRecord(value)) return "an object";
  return typeof value === "function" ? "a function" : String(value);
}
