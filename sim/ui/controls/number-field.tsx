import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Message } from "../../../src/model/message.ts";
import { tidy } from "../../model/shapes.ts";
import { trimmed } from "../../model/words.ts";
import { useDashboard } from "../page.ts";

interface Common {
  readonly label: string;
  /** Angles are typed in degrees and sent in radians. */
  readonly unit: string;
  readonly value: number | undefined;
  readonly step?: number;
  readonly min?: number;
  readonly unlabelled?: boolean;
}

/** A field with a `fallback` may be left empty, and then shows that. An `edit` may answer with the reason why not. */
type Props = Common &
  (
    | { readonly fallback?: undefined; edit(value: number): Message }
    | { readonly fallback: number | string; edit(value: number | undefined): Message | string }
  );

export function NumberField(props: Props) {
  const { label, unit, value, fallback, step = 0.1, min = -Infinity, unlabelled } = props;
  const { editor } = useDashboard();
  const [typed, setTyped] = useState<string>();
  const [reason, setReason] = useState<string>();
  const id = useId();
  const unsent = useRef(false);
  const factor = unit.startsWith("°") ? 180 / Math.PI : 1;
  const text = (number: number | string = "") => (typeof number === "number" ? trimmed(number * factor, 4) : number);
  useEffect(() => {
    if (!unsent.current) setTyped(undefined);
  }, [value]);

  function messageFor(entry: string): Message | string {
    if (entry === "" && props.fallback !== undefined) return props.edit(undefined);
    const number = entry === "" ? Number.NaN : Number(entry.replace(",", "."));
    if (!Number.isFinite(number)) return "Type a number.";
    return number < min ? `It must be at least ${min}.` : props.edit(number / factor);
  }

  async function commit(entry: string): Promise<void> {
    unsent.current = false;
    const message = messageFor(entry.trim());
    const refusal = typeof message === "string" ? message : await editor.attempt(message);
    setReason(refusal);
    if (!unsent.current) setTyped(undefined);
  }

  function onKeyDown({ key, shiftKey, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }): boolean {
    if (key === "Enter" && unsent.current) void commit(currentTarget.value);
    if (key === "Escape") {
      unsent.current = false;
      setTyped(undefined);
      setReason(undefined);
      currentTarget.blur();
    }
    if (key !== "ArrowUp" && key !== "ArrowDown") return false;
    const from = Number(currentTarget.value || text(fallback)) || 0;
    void commit(String(Math.max(min, tidy(from + (key === "ArrowUp" ? step : -step) * (shiftKey ? 10 : 1)))));
    return true;
  }

  return (
    <div class="field">
      {!unlabelled && <label for={id}>{label}</label>}
      <span class="entry">
        <input
          id={id}
          type="text"
          inputMode={min >= 0 ? "decimal" : "text"}
          autocomplete="off"
          aria-label={label}
          aria-invalid={Boolean(reason)}
          aria-describedby={`${id}-unit`}
          value={typed ?? text(value)}
          placeholder={text(fallback)}
          onInput={({ currentTarget }) => {
            unsent.current = true;
            setTyped(currentTarget.value);
          }}
          onBlur={({ currentTarget }) => unsent.current && commit(currentTarget.value)}
          onKeyDown={(event) => onKeyDown(event) && event.preventDefault()}
        />
        <span id={`${id}-unit`}>{unit}</span>
      </span>
      {reason && (
        <p class="reason" role="alert">
          {reason}
        </p>
      )}
    </div>
  );
}
