import type { Span } from "../geometry/span.ts";
import type { Path } from "./path.ts";

/** The path with each span replaced by some spans, and its marks moved to match. */
export function replaceSpans(path: Path, replacements: readonly (readonly Span[])[]): Path {
  const starts = [0];
  for (const spans of replacements) starts.push(starts[starts.length - 1] + spans.length);
  return {
    ...path,
    spans: replacements.flat(),
    marks: path.marks.map((mark) => starts[mark]),
    ...(path.escape !== undefined && { escape: starts[Math.min(path.escape, replacements.length)] }),
  };
}

/** A span's gear, and its stop if it has one. */
export const gearOf = ({ reverse, stop }: Span): Pick<Span, "reverse" | "stop"> => ({
  ...(reverse && { reverse }),
  ...(stop && { stop }),
});
