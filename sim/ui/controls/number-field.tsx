import { DEGREE } from "../../../src/model/geo.ts";
import type { Message } from "../../../src/model/message.ts";
import { tidy } from "../../model/shapes.ts";
import { parseTyped } from "../../model/typed-number.ts";
import { trimmed } from "../../model/words.ts";
import { useDashboard } from "../page.ts";
import { TextField, type TextFieldProps } from "./text-field.tsx";

interface Common extends Pick<TextFieldProps, "label" | "unlabelled" | "offered"> {
  /** Angles are typed in degrees and sent in radians. */
  readonly unit: string;
  readonly value: number | undefined;
  readonly step?: number;
  readonly min?: number;
}

/** A field with a `fallback` may be left empty, and then shows that. An `edit` may answer with the reason why not. */
type Props = Common &
  (
    | { readonly fallback?: undefined; edit(value: number): Message | string }
    | { readonly fallback: number | string; edit(value: number | undefined): Message | string }
  );

export function NumberField(props: Props) {
  const { label, unit, value, fallback, step = 0.1, min = -Infinity, unlabelled, offered } = props;
  const { editor } = useDashboard();
  const size = unit.startsWith("°") ? DEGREE : 1;
  const text = (number: number | string = "") => (typeof number === "number" ? trimmed(number / size, 4) : number);

  function messageFor(entry: string): Message | string {
    if (entry === "" && props.fallback !== undefined) return props.edit(undefined);
    const number = parseTyped(entry, unit);
    if (!Number.isFinite(number)) return "Type a number.";
    return number < min ? `It must be at least ${min}.` : props.edit(number * size);
  }

  function commit(entry: string) {
    const message = messageFor(entry);
    return typeof message === "string" ? message : editor.attempt(message);
  }

  function stepped(entry: string, steps: number): string {
    const from = entry.trim() ? parseTyped(entry, unit) : Number(text(fallback)) || 0;
    return Number.isFinite(from) ? String(Math.max(min, tidy(from + steps * step))) : entry;
  }

  return (
    <TextField
      {...{ label, unit, unlabelled, offered, commit, stepped }}
      inputMode={min >= 0 ? "decimal" : "text"}
      value={text(value)}
      placeholder={text(fallback)}
    />
  );
}
