import { useId, useState } from "preact/hooks";

interface Props {
  readonly value: string;
  /** Resolves to the reason if the name is refused. */
  rename(name: string): Promise<string | undefined>;
}

export function NameField({ value, rename }: Props) {
  const [typed, setTyped] = useState<string>();
  const [reason, setReason] = useState<string>();
  const id = useId();

  async function commit(entry: string): Promise<void> {
    setTyped(undefined);
    setReason(entry === value ? undefined : await rename(entry));
  }

  return (
    <div class="field">
      <label for={id}>Name</label>
      <span class="entry">
        <input
          id={id}
          type="text"
          autocomplete="off"
          aria-invalid={Boolean(reason)}
          value={typed ?? value}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          onBlur={({ currentTarget }) => typed !== undefined && commit(currentTarget.value.trim())}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Escape") currentTarget.value = value;
            if (key === "Escape" || key === "Enter") currentTarget.blur();
          }}
        />
      </span>
      {reason && (
        <p class="reason" role="alert">
          {reason}
        </p>
      )}
    </div>
  );
}
