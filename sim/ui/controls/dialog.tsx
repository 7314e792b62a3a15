import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useDashboard } from "../page.ts";
import { Button } from "./button.tsx";

interface Props {
  readonly title: string;
  readonly small?: boolean;
  readonly children: ComponentChildren;
  onClose?(): void;
}

export function Dialog({ title, small, children, onClose }: Props) {
  const { dialog } = useDashboard().view;
  const element = useRef<HTMLDialogElement>(null);
  const close = () => element.current?.close();
  useLayoutEffect(() => {
    element.current?.showModal();
    element.current?.focus();
  }, []);
  return (
    <dialog
      ref={element}
      aria-label={title}
      tabIndex={-1}
      class={small ? "small" : undefined}
      onClose={onClose ?? (() => (dialog.value = undefined))}
      onPointerDown={({ target }) => target === element.current && close()}
    >
      <div class="sheet">
        <div class="row spread">
          <h2>{title}</h2>
          <Button label="Close" icon="close" onClick={close} />
        </div>
        {children}
      </div>
    </dialog>
  );
}
