import { invalidInput, LIMITS, limitExceeded } from "./limits.ts";
import type { Failure } from "./plan.ts";

/** Text this short costs little to parse however it nests, and the schemas refuse it afterwards. */
const SHORT_TEXT = 65_536;

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\[]{}', (sign) =>
  sign.charCodeAt(0),
);

/** Whether JSON text nests past the limit. Parsing millions of open brackets would take gigabytes. */
export function textNestsTooDeep(text: string): boolean {
  let depth = 0;
  let quoted = false;
  for (let i = 0; i < text.length && depth <= LIMITS.depth; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) i += code === BACKSLASH ? 1 : 0;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
  }
  return depth > LIMITS.depth;
}

/** The value that one message's text holds, still to be checked by `parseMessage`. */
export function decodeMessage(text: string): { readonly value: unknown } | Failure {
  if (text.length > SHORT_TEXT && textNestsTooDeep(text)) {
    return limitExceeded(`The message is nested over ${LIMITS.depth} deep, the limit.`);
  }
  try {
    return { value: JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text) };
  } catch (error) {
    const fault = text.trim() === "" ? "is empty" : `is not JSON (${(error as SyntaxError).message})`;
    return invalidInput(`The message ${fault}. Send one JSON object at a time, on one line.`);
  }
}
