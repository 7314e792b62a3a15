import { checkBulk } from "../../model/decode.ts";
import { LIMITS } from "../../model/limits.ts";
import { accepted, quote, refuse, tooDeep } from "../refusal.ts";
import { lineAt } from "./text.ts";

export const refuseRepeat = (key: string, line: number): never =>
  refuse(`The key ${quote(key)} is given twice. Keep one.`, line);

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

/** `JSON.parse` keeps only the last of two equal keys, which would lose a list of obstacles without a word. */
function checkKeysAndDepth(text: string): void {
  const open: (Set<string> | undefined)[] = [];
  let [stringStart, stringEnd] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      stringStart = at;
      stringEnd = at = endOfString(text, at);
    } else if (character === "{" || character === "[") {
      if (open.push(character === "{" ? new Set() : undefined) > LIMITS.depth) throw tooDeep(lineAt(text, at));
    } else if (character === "}" || character === "]") {
      open.pop();
    } else if (character === ":") {
      const written = text.slice(stringStart + 1, stringEnd);
      const key: string = written.includes("\\") ? JSON.parse(`"${written}"`) : written;
      const keys = open.at(-1);
      if (keys?.has(key)) refuseRepeat(key, lineAt(text, at));
      keys?.add(key);
    }
  }
}

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  CommaExpected: "A comma is missing",
  ColonExpected: "A colon is missing",
  PropertyNameExpected: "A key in double quotes must come",
  ValueExpected: "A value must come",
  InvalidCommentToken: "JSON has no comments, though YAML has. One starts",
  UnexpectedEndOfString: "A closing quote is missing",
  InvalidEscapeCharacter: "A backslash must be doubled",
  EndOfFileExpected: "There is more text after the end,",
};

/** Engines seldom say on which line JSON goes wrong, so a slower parser is asked once the quick one has failed. */
async function refuseSyntax(text: string): Promise<never> {
  const { visit, printParseErrorCode } = await import("jsonc-parser");
  const checkDepth = (_offset: number, _length: number, line: number, _column: number, path: () => unknown[]) => {
    if (path().length >= LIMITS.depth) throw tooDeep(line + 1);
  };
  visit(
    text,
    {
      onArrayBegin: checkDepth,
      onObjectBegin: checkDepth,
      onError(code, offset, length, line, column) {
        if (offset >= text.length) refuse("The JSON is cut short: a bracket is still open.", line + 1);
        const fault = SYNTAX_FAULTS[printParseErrorCode(code)] ?? "This is not JSON";
        refuse(`${fault} at column ${column + 1}: ${quote(text.slice(offset, offset + length))}.`, line + 1);
      },
    },
    { disallowComments: true },
  );
  refuse("This is not valid JSON.");
}

export async function parseJson(text: string): Promise<unknown> {
  accepted(checkBulk(text, "file"));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return refuseSyntax(text);
  }
  checkKeysAndDepth(text);
  return value;
}
