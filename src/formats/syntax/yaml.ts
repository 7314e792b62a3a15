import { SHORT_TEXT } from "../../model/decode.ts";
import { LIMITS } from "../../model/limits.ts";
import { FormatError, refuse, tooDeep } from "../refusal.ts";
import { refuseRepeat } from "./json.ts";
import { lineAt, parseDecimal } from "./text.ts";

const FLAT_LINE = /^([a-z][a-z_]*): +([-\d.]+|[a-z][\w./-]*|\[[-\d., ]+\]) *$/;
const KEYWORD = /^(true|false|null)$/;

function flatValue(text: string): unknown {
  if (/^[a-z]/.test(text)) return KEYWORD.test(text) ? undefined : text;
  const numbers = text.split(/[[\],]/).map((item) => parseDecimal(item.trim()));
  const value = text.startsWith("[") ? numbers.slice(1, -1) : numbers[0];
  return [value].flat().some(Number.isNaN) ? undefined : value;
}

/** What a ROS map saver writes, read without the 55 ms that loading a full parser costs. Undefined for anything else. */
function parseFlat(text: string): object | undefined {
  if (text.length > SHORT_TEXT) return undefined;
  const entries = new Map<string, unknown>();
  for (const line of text.trimEnd().split("\n")) {
    const [, key, written] = FLAT_LINE.exec(line) ?? [];
    const value = key && !KEYWORD.test(key) && !entries.has(key) ? flatValue(written) : undefined;
    if (value === undefined) return undefined;
    entries.set(key, value);
  }
  return Object.fromEntries(entries);
}

const MOST_ALIASES = 10_000;
const MOST_ALIASED_VALUES = 1_000_000;

const aliasBomb = (): FormatError =>
  new FormatError("limit-exceeded", "Its aliases repeat more than the limit allows. Write the values out.");

/** Aliases share their values, so a few lines can stand for a tree that is enormous or has no end. */
function checkExpansion(root: unknown, mostValues: number): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++values > mostValues) throw aliasBomb();
    if (typeof value !== "object" || value === null) return;
    if (depth > LIMITS.depth) throw tooDeep();
    for (const child of Object.values(value)) walk(child, depth + 1);
  };
  walk(root, 1);
}

/** `ros2 topic echo` ends each message with the line that starts another document. */
function withoutClosingRule(text: string): string {
  const trimmed = text.trimEnd();
  return trimmed.endsWith("\n---") ? trimmed.slice(0, -"---".length) : text;
}

async function parseFully(text: string): Promise<unknown> {
  if (text.length > SHORT_TEXT) (await import("./yaml-survey.ts")).surveyYaml(text);
  const { isScalar, parseDocument, visit } = await import("yaml");
  // The library's own search for repeated keys takes quadratic time, which a long Nav2 list would feel.
  const document = parseDocument(withoutClosingRule(text), {
    prettyErrors: false,
    merge: true,
    stringKeys: true,
    uniqueKeys: false,
    logLevel: "error",
  });
  for (const { code, message, pos } of document.errors) {
    const line = lineAt(text, pos[0]);
    if (code === "RESOURCE_EXHAUSTION") throw tooDeep(line);
    refuse(
      code === "MULTIPLE_DOCS"
        ? "A second YAML document starts here. Keep one."
        : `This is not valid YAML. ${message}.`,
      line,
    );
  }
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { value, range } of items.map(({ key }) => key).filter(isScalar)) {
        if (seen.has(value)) refuseRepeat(String(value), lineAt(text, range?.[0] ?? 0));
        seen.add(value);
      }
    },
  });
  return document.toJS({ maxAliasCount: MOST_ALIASES });
}

export async function parseYaml(text: string): Promise<unknown> {
  let value: unknown;
  try {
    value = parseFlat(text) ?? (await parseFully(text));
  } catch (error) {
    if (error instanceof FormatError || !(error instanceof Error)) throw error;
    if (error instanceof RangeError) throw tooDeep();
    if (error.message.includes("alias count")) throw aliasBomb();
    refuse(`This is not valid YAML. ${error.message}.`);
  }
  checkExpansion(value, text.length + MOST_ALIASED_VALUES);
  return value ?? refuse("The file is empty but for comments.");
}
