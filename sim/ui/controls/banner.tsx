import type { ComponentChildren } from "preact";
import type { Tone } from "../../state/journal.ts";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  readonly tone: Tone;
  readonly icon?: IconName;
  readonly title?: ComponentChildren;
  readonly text?: string;
  readonly children?: ComponentChildren;
}

export const Banner = ({ tone, icon = tone === "info" ? undefined : "alert", title, text, children }: Props) => (
  <div class={`banner ${tone}`} role={tone === "error" ? "alert" : "status"}>
    {icon && <Icon name={icon} />}
    <p>
      {title && <strong>{title}</strong>}
      {text}
    </p>
    {children && <div class="row">{children}</div>}
  </div>
);
