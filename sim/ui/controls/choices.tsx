interface SwitchProps {
  readonly label: string;
  readonly hint?: string;
  readonly on: boolean;
  onChange(on: boolean): unknown;
}

/** It shows only what it is told, so a change that is refused leaves it as it was. */
export const Switch = ({ label, hint, on, onChange }: SwitchProps) => (
  <button type="button" class="switch" role="switch" aria-checked={on} title={hint} onClick={() => onChange(!on)}>
    <span class="track" />
    {label}
  </button>
);

interface SelectProps<T> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly T[];
  readonly unlabelled?: boolean;
  text?(option: NoInfer<T>): string;
  onChange(option: T): unknown;
}

export function Select<T>({ label, value, options, unlabelled, text = String, onChange }: SelectProps<T>) {
  return (
    <label class="select">
      {!unlabelled && <span>{label}</span>}
      <select
        aria-label={label}
        value={text(value)}
        onChange={({ currentTarget }) => {
          const chosen = options[currentTarget.selectedIndex];
          currentTarget.value = text(value);
          onChange(chosen);
        }}
      >
        {options.map((option) => (
          <option key={option} value={text(option)}>
            {text(option)}
          </option>
        ))}
      </select>
    </label>
  );
}
