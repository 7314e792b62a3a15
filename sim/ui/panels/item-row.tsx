import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Warning } from "../../../src/model/plan.ts";
import { type Item, placeOf, sameItem } from "../../model/items.ts";
import { remove, rename } from "../../state/commands.ts";
import { Button } from "../controls/button.tsx";
import { Icon } from "../controls/icon.tsx";
import { NameField } from "../controls/text-field.tsx";
import { Warnings } from "../controls/warnings.tsx";
import { useDashboard } from "../page.ts";

interface Props {
  readonly item: Item;
  readonly marker: ComponentChildren;
  readonly summary: string;
  readonly warnings?: readonly Warning[];
  /** Buttons beside Delete. */
  readonly actions?: ComponentChildren;
  /** The item's fields, shown while it is selected. */
  readonly children: ComponentChildren;
}

export function ItemRow({ item, marker, summary, warnings = [], actions, children }: Props) {
  const dashboard = useDashboard();
  const { viewModel, view } = dashboard;
  const row = useRef<HTMLLIElement>(null);
  const open = sameItem(viewModel.selected.value, item);
  const error = viewModel.error.value;
  const culprits: Partial<Record<Item["kind"], string>> = {
    waypoint: error?.waypointId,
    obstacle: error?.obstacle,
    boundary: error?.obstacle,
  };
  const blamed = item.id === culprits[item.kind];
  const badge = blamed ? error : warnings[0];
  // Not before the paint: the panel about the span that an obstacle bends may just be taking its room.
  useEffect(() => {
    if (open) row.current?.scrollIntoView({ block: "nearest" });
  }, [open]);

  function toggle(): void {
    view.select(open ? undefined : item);
    const place = placeOf(viewModel.scenario.value, item);
    if (place && !open) dashboard.reveal(place);
  }

  return (
    <li ref={row} class={open ? "item open" : "item"}>
      <div class="row">
        <button type="button" class="title" aria-expanded={open} onClick={toggle}>
          {marker}
          <span class="name">{item.id}</span>
          {badge && (
            <span
              class={blamed ? "badge error" : "badge warning"}
              role="img"
              aria-label={blamed ? "Failure" : "Warning"}
              title={badge.message}
            >
              <Icon name="alert" />
            </span>
          )}
          {!open && <span class="summary">{summary}</span>}
        </button>
        {open && actions}
        {open && <Button label="Delete" icon="delete" shortcut="Delete" onClick={() => remove(dashboard, item)} />}
      </div>
      {open && (
        <div class="details">
          <Warnings warnings={warnings} />
          {item.kind !== "boundary" && item.kind !== "cover" && (
            <NameField value={item.id} rename={(id) => rename(dashboard, item, id)} />
          )}
          {children}
        </div>
      )}
    </li>
  );
}
