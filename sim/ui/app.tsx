import { useLayoutEffect } from "preact/hooks";
import { DropTarget } from "./drop-target.tsx";
import { ExamplesDialog } from "./examples-dialog.tsx";
import { Header } from "./header.tsx";
import { handleKey } from "./keys.ts";
import { KeysDialog } from "./keys-dialog.tsx";
import { MapView } from "./map/map-view.tsx";
import { useDashboard, usePage } from "./page.ts";
import { Side } from "./panels/side.tsx";

import { QuestionDialog } from "./question-dialog.tsx";
import { ScenarioDialog } from "./scenario-dialog.tsx";
import { FleetCharts } from "./time/fleet-charts.tsx";

import { Plots } from "./time/plots.tsx";
import { Timeline } from "./time/timeline.tsx";

/** A file holds no plans to plot. */
function Charts() {
  const { viewModel, playback } = useDashboard();
  const isRun = playback.file.value || (viewModel.watchesFleet.value && playback.mode.value !== "preview");
  return isRun ? <FleetCharts /> : <Plots />;
}

export function App() {
  const page = usePage();
  const dialog = page.dashboard.view.dialog.value;
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => handleKey(page, event);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [page]);
  return (
    <div class="app">
      <Header />
      <MapView />
      {!page.narrow.value && <Charts />}
      <Timeline />
      <Side />
      {dialog === "examples" && <ExamplesDialog />}
      {dialog === "keys" && <KeysDialog />}
      {dialog === "scenario" && <ScenarioDialog />}
      <QuestionDialog />
      <DropTarget />
    </div>
  );
}
