import { checkCount, invalidInput, LIMITS, tooDeep } from "./limits.ts";
import type { Failure } from "./plan.ts";

/** Text this short costs little to parse however it nests, and the schemas refuse it afterwards. */
export const SHORT_TEXT = 65_536;

/**
 * More than a document within the other limits needs: 2,000,000 circles are 6,000,000 lists and objects, and a path
 * of 5,000,000 points is 15,000,000 values. Far more would fill the heap before any other limit could be checked.
 */
const MOST = { containers: 6_500_000, values: 16_000_000, keys: 100_000 };

const [QUOTE, BACKSLASH, COLON, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\:,[]{}',
  (sign) => sign.charCodeAt(0),
);

/**
 * How many lists and objects JSON text has, about how many values, and the most keys in one object. It is undefined
 * for text that nests past the limit: parsing millions of open brackets would take gigabytes.
 */
function survey(text: string): typeof MOST | undefined {
  const keysAt = new Uint32Array(LIMITS.depth + 1);
  let [depth, containers, commas, keys] = [0, 0, 0, 0];
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) i += code === BACKSLASH ? 1 : 0;
    else if (code === COMMA) commas++;
    else if (code === COLON) keys = Math.max(keys, ++keysAt[depth]);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth = Math.max(0, depth - 1);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > LIMITS.depth) return undefined;
      keysAt[depth] = 0;
      containers++;
    }
  }
  return { containers, values: commas + containers, keys };
}

/** Refuses JSON text that is too bulky to be parsed. */
export function checkBulk(text: string, whole: "message" | "file"): Failure | undefined {
  if (text.length <= SHORT_TEXT) return undefined;
  const found = survey(text);
  if (!found) return tooDeep(`The ${whole}`);
  return (
    checkCount(found.containers, MOST.containers, `lists and objects in the ${whole}`) ??
    checkCount(found.values, MOST.values, `values in the ${whole}`) ??
    checkCount(found.keys, MOST.keys, "keys in one object")
  );
}

/** The value that one message's text holds, still to be checked by `parseMessage`. */
export function decodeMessage(text: string): { readonly value: unknown } | Failure {
  const tooBulky = checkBulk(text, "message");
  if (tooBulky) return tooBulky;
  try {
    return { value: JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text) };
  } catch (error) {
    const fault = text.trim() === "" ? "is empty" : `is not JSON (${(error as SyntaxError).message})`;
    return invalidInput(`The message ${fault}. Send one JSON object at a time, on one line.`);
  }
}
