import { useSignalEffect } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useState } from "preact/hooks";
import { capitalised } from "../../model/words.ts";
import type { Tab } from "../../state/view-state.ts";
import { usePage } from "../page.ts";
import { Plots } from "../time/plots.tsx";
import { FleetPanel } from "./fleet.tsx";
import { Layers } from "./layers.tsx";
import { Messages } from "./messages.tsx";
import { Method } from "./method.tsx";
import { RobotPanel } from "./robot.tsx";
import { Settings } from "./settings.tsx";
import { Site } from "./site.tsx";
import { Waypoints } from "./waypoints.tsx";

const PANELS: Record<Tab, FunctionComponent> = {
  fleet: FleetPanel,
  plan: () => (
    <>
      <Method />
      <Settings />
    </>
  ),
  plots: Plots,
  waypoints: Waypoints,
  site: Site,
  robot: RobotPanel,
  layers: Layers,
  messages: Messages,
};

/** The panels: beside the map, or in a sheet below it that a tap on the open tab folds away. */
export function Side() {
  const { dashboard, narrow } = usePage();
  const { view, viewModel } = dashboard;
  const [folded, setFolded] = useState(true);
  // With room to spare the plan's panels show at all times, and a fleet's list needs that room.
  const isRoomy = !narrow.value && !viewModel.isFleet.value;
  const absent: Partial<Record<Tab, boolean>> = {
    fleet: !viewModel.isFleet.value && !viewModel.hasBridges.value,
    plan: isRoomy,
    plots: !narrow.value,
  };
  const tabs = (Object.keys(PANELS) as Tab[]).filter((tab) => !absent[tab]);
  const current = tabs.includes(view.tab.value) ? view.tab.value : tabs[0];
  const open = !narrow.value || !folded;
  const Panel = PANELS[current];
  const warnings: Partial<Record<Tab, number>> = {
    fleet: viewModel.troubles.value,
    robot: viewModel.robotWarnings.value.length,
    messages: viewModel.plan.value?.warnings.length,
  };
  useSignalEffect(() => {
    if (!view.spanAt.value || !(narrow.value || viewModel.isFleet.peek())) return;
    view.tab.value = "plan";
    setFolded(false);
  });

  function choose(tab: Tab): void {
    setFolded(tab === current && open);
    view.tab.value = tab;
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const next = (tabs.indexOf(current) + step + tabs.length) % tabs.length;
    choose(tabs[next]);
    event.currentTarget.querySelectorAll("button")[next].focus();
  }

  return (
    <aside class={open ? "open" : undefined}>
      {isRoomy && <Settings />}
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {tabs.map((tab) => (
          <button
            key={tab}
            type="button"
            role="tab"
            aria-selected={open && tab === current}
            tabIndex={tab === current ? 0 : -1}
            onClick={() => choose(tab)}
          >
            {capitalised(tab)}
            {Boolean(warnings[tab]) && (
              <span class={`count ${tab}`} title={tab === "fleet" ? "In trouble" : "Warnings"}>
                {warnings[tab]}
              </span>
            )}
          </button>
        ))}
      </div>
      {open && (
        <div key={current} class="panel" role="tabpanel" aria-label={capitalised(current)}>
          <Panel />
        </div>
      )}
      {isRoomy && <Method />}
    </aside>
  );
}
