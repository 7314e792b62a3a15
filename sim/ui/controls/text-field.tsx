import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

export interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly unit?: string;
  readonly unlabelled?: boolean;
  readonly inputMode?: "decimal" | "text";
  /** It takes the keyboard when it appears, with its text selected. */
  readonly offered?: boolean;
  /** The text that Up (1) or Down (−1) makes of `text`, ten times as far with Shift. */
  stepped?(text: string, steps: number): string;
  /** Resolves to the reason if the text is refused. */
  commit(text: string): Promise<string | undefined> | string;
}

export const Reason = ({ text }: { text?: string }) =>
  text ? (
    <p class="reason" role="alert">
      {text}
    </p>
  ) : null;

/** It shows the value in force, or else what is being typed, or what was refused together with the reason. */
export function TextField(props: TextFieldProps) {
  const { label, value, placeholder, unit, unlabelled, inputMode, offered, stepped } = props;
  const [draft, setDraft] = useState<{ text: string; reason?: string; inForce?: string }>();
  const [untouched, setUntouched] = useState(false);
  const [id, input, unsent] = [useId(), useRef<HTMLInputElement>(null), useRef(false)];
  useLayoutEffect(() => {
    // An edit is shown before it is answered. That a refusal takes it back must not hide the reason.
    if (!unsent.current) setDraft((draft) => (draft?.inForce === value ? draft : undefined));
  }, [value]);
  useLayoutEffect(() => {
    if (offered && matchMedia("(pointer: fine)").matches) {
      input.current?.focus();
      input.current?.select();
      setUntouched(true);
    }
    // A field that is taken away loses the focus too, but what it was about is gone, and its text must not be sent.
    return () => {
      unsent.current = false;
    };
  }, []);

  async function commit(text: string): Promise<void> {
    unsent.current = false;
    const reason = await props.commit(text.trim());
    if (!unsent.current) setDraft(reason ? { text, reason, inForce: value } : undefined);
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const { key, shiftKey, currentTarget } = event;
    if (key === "Enter" && unsent.current) void commit(currentTarget.value);
    if (key === "Escape") {
      // In a dialog, this Esc drops the text and only the next one closes.
      if (draft) event.preventDefault();
      unsent.current = false;
      setDraft(undefined);
      currentTarget.blur();
    }
    if (!stepped || (key !== "ArrowUp" && key !== "ArrowDown")) return;
    event.preventDefault();
    void commit(stepped(currentTarget.value, (key === "ArrowUp" ? 1 : -1) * (shiftKey ? 10 : 1)));
  }

  return (
    <div class="field">
      {!unlabelled && <label for={id}>{label}</label>}
      <span class="entry">
        <input
          ref={input}
          id={id}
          type="text"
          inputMode={inputMode}
          autocomplete="off"
          aria-label={label}
          aria-invalid={Boolean(draft?.reason)}
          aria-describedby={unit && `${id}-unit`}
          data-clean={!draft || undefined}
          data-offered={(untouched && !draft) || undefined}
          value={draft?.text ?? value}
          placeholder={placeholder}
          onInput={({ currentTarget }) => {
            unsent.current = true;
            setDraft({ text: currentTarget.value });
          }}
          onBlur={({ currentTarget }) => {
            setUntouched(false);
            if (unsent.current) void commit(currentTarget.value);
          }}
          onKeyDown={onKeyDown}
        />
        {unit && <span id={`${id}-unit`}>{unit}</span>}
      </span>
      <Reason text={draft?.reason} />
    </div>
  );
}

export const NameField = ({ value, rename }: { value: string; rename: TextFieldProps["commit"] }) => (
  <TextField label="Name" value={value} commit={async (name) => (name === value ? undefined : rename(name))} />
);
