import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../../model/search.ts";
import type { Menu } from "../../state/view-state.ts";

interface Props {
  /** Its `pixel` is in the window. */
  readonly menu: Menu;
  /** The button that opened it, which closes it by its own click. */
  readonly opener?: Element | null;
  onClose(): void;
}

export function Popup({ menu, opener, onClose }: Props) {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = list.current;
    if (!element) return;
    const focused = document.activeElement;
    element.style.left = `${clamp(menu.pixel[0], 4, innerWidth - element.offsetWidth - 4)}px`;
    element.style.top = `${clamp(menu.pixel[1], 4, innerHeight - element.offsetHeight - 4)}px`;
    element.querySelector("button")?.focus();
    const closeIfOutside = ({ target }: Event) =>
      target instanceof Node && !element.contains(target) && !opener?.contains(target) && onClose();
    addEventListener("pointerdown", closeIfOutside, true);
    return () => {
      removeEventListener("pointerdown", closeIfOutside, true);
      if (focused instanceof HTMLElement) focused.focus();
    };
  }, [menu]);

  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    const items = [...(list.current?.querySelectorAll("button") ?? [])];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) items.at((items.findIndex((item) => item.matches(":focus")) + step) % items.length)?.focus();
    if (event.key === "Escape" || event.key === "Tab") onClose();
  }

  return (
    <div ref={list} class="popup" role="menu" onKeyDown={onKeyDown}>
      {menu.entries.map(({ label, run }) => (
        <button
          key={label}
          type="button"
          role="menuitem"
          onClick={() => {
            onClose();
            run();
          }}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
