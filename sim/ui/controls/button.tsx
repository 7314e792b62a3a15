import { Icon, type IconName } from "./icon.tsx";

interface Props {
  readonly label: string;
  readonly icon?: IconName;
  /** With an icon the label is only a tooltip, unless this is set. */
  readonly worded?: boolean;
  readonly shortcut?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly look?: "plain" | "outlined" | "primary";
  /** A double click does it once, as it does with any button that adds or deletes. */
  readonly once?: boolean;
  onClick(): unknown;
}

export function Button(props: Props) {
  const { label, icon, worded = !icon, shortcut, pressed, disabled, look = "plain", onClick } = props;
  const addsOrDeletes = icon === "delete" || (icon === "plus" && worded) || props.once;
  return (
    <button
      type="button"
      class={`button ${look}`}
      title={shortcut ? `${label} (${shortcut})` : worded ? undefined : label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={(event) => {
        // After a click with the mouse, Space should play, and not press this button again.
        if (event.detail > 0) event.currentTarget.blur();
        if (event.detail < 2 || !addsOrDeletes) onClick();
      }}
    >
      {icon && <Icon name={icon} />}
      {worded && <span>{label}</span>}
    </button>
  );
}
