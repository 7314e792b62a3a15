// A YAML parser needs about a kilobyte for each value, so a long file is first measured by its tokens alone.
import { CST, Lexer } from "yaml";
import { LIMITS } from "../../model/limits.ts";
import { refuseOver, tooDeep } from "../refusal.ts";

/** Enough for the most waypoints, with several keys each. Parsing this many takes over a gigabyte. */
const MOST_VALUES = 1_500_000;

const WAYPOINTS_KEY = /^["']?waypoints["']?$/;
const PUNCTUATION = new Set(["comma", "seq-item-ind", "explicit-key-ind", "map-value-ind"]);
const UNSEEN = new Set(["space", "comment", "anchor", "tag", "doc-mode", "byte-order-mark", "flow-error-end"]);

/** Calls `visit` with each token that gives the document its shape, and the column and the depth of brackets it is at. */
function scan(text: string, visit: (type: string, source: string, column: number, depth: number) => void): void {
  let [column, depth, indicators] = [0, 0, 0];
  let plain = false;
  for (const source of new Lexer().lex(text)) {
    // The lexer announces a plain scalar with a token of its own.
    if (source === CST.SCALAR && !plain) {
      plain = true;
      continue;
    }
    const type = plain ? "scalar" : CST.tokenType(source);
    plain = false;
    if (type === "newline") {
      column = indicators = 0;
      continue;
    }
    if (type === "flow-seq-end" || type === "flow-map-end") depth = Math.max(0, depth - 1);
    else if (type && !UNSEEN.has(type)) visit(type, source, column, depth);
    if (type === "flow-seq-start" || type === "flow-map-start") depth++;
    // Block collections nest on one line too, as in "- - - a".
    if (depth === 0 && (type === "seq-item-ind" || type === "explicit-key-ind" || type === "map-value-ind"))
      indicators++;
    if (Math.max(depth, indicators) > LIMITS.depth) throw tooDeep();
    if (type !== "doc-mode") column += source.length;
  }
}

/** Refuses YAML that nests too deep, or has too many waypoints or values, as soon as that shows. */
export function surveyYaml(text: string): void {
  let [values, waypoints] = [0, 0];
  let [last, beforeLast] = ["", ""];
  /** The first token of the value of a `waypoints` key, while that value lasts. */
  let list: { type: string; column: number; depth: number } | undefined;
  scan(text, (type, source, column, depth) => {
    // A list item that is empty, or a further list, has no token of its own.
    if (!PUNCTUATION.has(type) || (source === last && type !== "map-value-ind")) values++;
    if (last === ":" && WAYPOINTS_KEY.test(beforeLast)) list = { type, column, depth };
    else if (list?.type === "flow-seq-start" || list?.type === "flow-map-start") {
      if (depth <= list.depth) list = undefined;
      else if (type === "comma" && depth === list.depth + 1) waypoints++;
    } else if (list && depth === list.depth && column <= list.column) {
      if (column === list.column && type === list.type) waypoints++;
      else list = undefined;
    }
    beforeLast = last;
    last = source;
    if (waypoints > LIMITS.waypoints) refuseOver(LIMITS.waypoints, "waypoints");
    if (values > MOST_VALUES) refuseOver(MOST_VALUES, "values in this YAML file", "JSON may hold more.");
  });
}
